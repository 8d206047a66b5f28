"""The keys and menu items that the manual names are in the window."""

import re

from PySide6.QtGui import QAction, QKeySequence, QShortcut

from tests.support.files import PROJECT

MANUAL = " ".join(
    " ".join(page.read_text(encoding="utf-8").split()) for page in PROJECT.glob("docs/*.md")
)
KEY = re.compile(
    r"(?:(?:Ctrl|Alt|Shift)\+)*F\d+\b|(?:Ctrl|Alt)\+(?:Shift\+|Alt\+)?(?:[A-Z]\w*|[^\sa-z])"
)
WIDGET_KEYS = {"Alt+Down"}  # the sentence box handles it itself


def test_the_keys_are_bound(toy):
    window = toy.window
    bound = [key for action in window.findChildren(QAction) for key in action.shortcuts()]
    bound += [key for shortcut in window.findChildren(QShortcut) for key in shortcut.keys()]  # noqa: SIM118
    named = set(KEY.findall(MANUAL)) - WIDGET_KEYS
    assert len(named) > 30
    assert {key for key in named if QKeySequence(key) not in bound} == set()


def test_the_menu_items_exist(toy):
    def label(action):
        return action.text().replace("&", "").partition(",")[0].rstrip(".…")

    missing = []
    for title in toy.window.menuBar().actions():
        title.menu().aboutToShow.emit()
        labels = tuple(filter(None, map(label, title.menu().actions())))
        items = re.findall(rf"\b{label(title)} [>▸] (?=([A-Z].{{0,50}}))", MANUAL)
        missing += [f"{label(title)} > {item}" for item in items if not item.startswith(labels)]
    assert missing == []
