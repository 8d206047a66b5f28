import pytest

from workbench.preferences import locate_settings


@pytest.fixture(autouse=True)
def private_settings(tmp_path_factory, monkeypatch):
    """Each test has settings of its own, and none touches the user's."""
    monkeypatch.setenv("LFG_CONFIG_DIR", str(tmp_path_factory.mktemp("settings")))
    locate_settings()


@pytest.fixture
def driver(qtbot):
    """The main window, with no grammar yet."""
    from tests.support.window import Driver

    made = Driver(qtbot)
    yield made
    made.close()


@pytest.fixture
def toy(driver, tmp_path):
    """The main window on a small grammar in `tmp_path / "toy"`, its first sample parsed."""
    from tests.support.toy import write_toy_grammar

    driver.open(write_toy_grammar(tmp_path / "toy"))
    return driver
