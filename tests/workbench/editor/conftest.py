import pytest

from tests.support.editing import Writer
from workbench.editor.area import EditorArea
from workbench.preferences import Preferences


@pytest.fixture(autouse=True)
def private_drafts(tmp_path, monkeypatch):
    monkeypatch.setenv("LFG_CACHE_DIR", str(tmp_path / "cache"))


@pytest.fixture
def area(qtbot):
    """The editor alone."""
    area = EditorArea(Preferences())
    area.documents.notation = "xlfg"
    qtbot.addWidget(area)
    area.resize(600, 400)
    area.show()
    qtbot.waitExposed(area)
    yield area
    area.close_all()


@pytest.fixture
def opened(area, tmp_path):
    """Writes a file and opens it."""

    def open_file(content, name="a.lexicon"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path, area.open_file(str(path))

    return open_file


@pytest.fixture
def xlfg(driver, tmp_path):
    return Writer(driver, tmp_path / "mine", "xlfg")


@pytest.fixture(params=["xlfg", "xle"])
def either(driver, tmp_path, request):
    return Writer(driver, tmp_path / "mine", request.param)
