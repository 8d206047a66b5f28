import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog

from tests.support.suites import toy_with_suite


@pytest.fixture
def bench(driver, tmp_path):
    """The main window on the toy grammar and its suite, in `tmp_path`."""
    driver.open(toy_with_suite(tmp_path))
    return driver


@pytest.fixture
def click(driver):
    """Clicks the row of a listing that has this text."""

    def click(listing, text):
        flags = Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchRecursive
        item = listing.findItems(text, flags)[0]
        listing.scrollToItem(item)
        place = listing.visualItemRect(item).center()
        driver.qtbot.mouseClick(listing.viewport(), Qt.MouseButton.LeftButton, pos=place)
        driver.settle()

    return click


@pytest.fixture
def choose(monkeypatch):
    """Answers the next file dialogs."""

    def choose(path):
        for name in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, name, lambda *_, **__: (str(path), ""))
        monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(path)], ""))

    return choose
