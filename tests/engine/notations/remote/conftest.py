import pytest


@pytest.fixture(autouse=True)
def private_folders(tmp_path, monkeypatch):
    monkeypatch.setenv("LFG_CONFIG_DIR", str(tmp_path / "config"))
    monkeypatch.setenv("LFG_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr("engine.notations.remote.consent._for_this_process", set())
