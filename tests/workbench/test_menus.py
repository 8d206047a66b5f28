import re

import pytest
from PySide6.QtWidgets import QApplication, QMenu

from tests.support.files import PROJECT
from workbench.actions import MENUS
from workbench.manual import Manual

MOST_ENTRIES = 20


def entries(menu):
    return [action for action in menu.actions() if not action.isSeparator()]


def menus_of(driver):
    return [menu for menu in driver.window.findChildren(QMenu) if menu.title()]


def test_no_two_actions_share_a_shortcut(driver):
    keys = [key.toString() for action in driver.window.registry for key in action.shortcuts()]
    assert {key for key in keys if keys.count(key) > 1} == set()


def test_no_shortcut_takes_a_character_from_a_mac_keyboard(driver):
    keys = [key.toString() for action in driver.window.registry for key in action.shortcuts()]
    assert [key for key in keys if re.fullmatch(r"Alt\+\d", key)] == []


def test_no_menu_is_crowded_or_has_a_mnemonic_twice(driver):
    assert len(menus_of(driver)) > len(MENUS)
    clashes = {}
    for menu in menus_of(driver):
        assert len(entries(menu)) <= MOST_ENTRIES, menu.title()
        letters = re.findall(r"&(\w)", " ".join(x.text() for x in entries(menu)).lower())
        clashes[menu.title()] = {letter for letter in letters if letters.count(letter) > 1}
    assert {title: twice for title, twice in clashes.items() if twice} == {}


@pytest.mark.parametrize("start", ["go-to-sentence", "go-to-editor"])
def test_text_boxes_do_not_swallow_the_window_s_shortcuts(toy, qtbot, start):
    with qtbot.waitActive(toy.window):
        toy.window.activateWindow()
    for name in ("go-to-editor", "look-up", "why-not", "show-choices", "figure-preds-only"):
        toy.trigger(start)
        action = toy.window.registry[name]
        with qtbot.waitSignal(action.triggered, timeout=1000):
            qtbot.keySequence(QApplication.focusWidget(), action.shortcut())


def test_the_help_menu_reaches_every_page_with_the_beginner_s_first(driver):
    def reachable(menu):
        for action in entries(menu):
            inner = [x for x in menus_of(driver) if x.menuAction() is action]
            yield from reachable(inner[0]) if inner else [action]

    pages = {
        action.objectName().removeprefix("page-"): action
        for action in reachable(driver.window.registry.menu("help"))
        if action.objectName().startswith("page-")
    }
    assert set(pages) == {path.stem for path in (PROJECT / "docs").glob("*.md")}
    order = ["window", "lessons", "debugging", "xlfg", "command-line", "architecture"]
    assert [name for name in pages if name in order] == order
    for action in pages.values():
        action.trigger()
        assert driver.window.findChild(Manual).text.toPlainText().startswith(action.text())
