import pytest


@pytest.fixture(autouse=True)
def work(tmp_path, monkeypatch):
    """The folder of the student's copies."""
    monkeypatch.setenv("LFG_LESSONS_DIR", str(tmp_path / "work"))
    return tmp_path / "work"
