import re

from PySide6.QtCore import QEvent
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QMenu

from tests.support.files import PROJECT
from workbench.actions import MENUS, keys_of
from workbench.manual import Manual
from workbench.theme import DARK, LIGHT
from workbench.typesetting import blocks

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


def swallows(widget, keys):
    event = QKeyEvent(QEvent.Type.ShortcutOverride, keys[0].key(), keys[0].keyboardModifiers())
    event.ignore()
    QApplication.sendEvent(widget, event)
    return event.isAccepted()


def test_text_boxes_swallow_no_shortcut_but_those_of_the_edit_menu(toy):
    registry = toy.window.registry
    own = registry.menu("edit").actions()
    keys = [key for action in registry if action not in own for key in action.shortcuts()]
    assert swallows(toy.pane.box, registry["copy"].shortcut())
    for box in (toy.pane.box, toy.window.editor.current()):
        assert [key.toString() for key in keys if swallows(box, key)] == []
    # End of line and delete line under X11, whichever platform runs this test.
    assert {"Ctrl+E", "Ctrl+U"}.isdisjoint(key.toString() for key in keys)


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


def test_keys_that_macos_keeps_for_itself_move_to_the_control_key():
    def texts(platform):
        return [key.toString() for key in keys_of("Ctrl+Space; Ctrl++; Ctrl+H", platform)]

    assert texts("darwin") == ["Meta+Space", "Ctrl++", "Meta+H"]
    assert texts("win32") == ["Ctrl+Space", "Ctrl++", "Ctrl+H"]


def test_an_open_manual_follows_the_theme(driver):
    driver.trigger("page-xlfg")
    page = driver.window.findChild(Manual).text.document()
    for name, theme in (("dark", DARK), ("light", LIGHT)):
        driver.trigger(f"theme-{name}")
        shades = (block.blockFormat().background() for block in blocks(page))
        assert {x.color().name() for x in shades if x.isOpaque()} == {theme.window}
