"""The one registry of a window's actions, menus, shortcuts and docks."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QWidget

from workbench.docks import LEFT, LazyDock
from workbench.icon_set import icon as load_icon

# Each menu with its groups, in order. A submenu's groups come in order of arrival.
MENUS = {
    "file": ("&File", "new open save export quit"),
    "edit": ("&Edit", "undo clipboard find code"),
    "view": ("&View", "modes editor theme"),
    "go": ("&Go", "panes code history tabs"),
    "parse": ("&Parse", "run analyses problems steps questions options"),
    "drawing": ("&Drawing", "switches zoom"),
    "test": ("&Test", "run suite profile treebank evaluation"),
    "window": ("&Window", "grammar sentence testing layout"),
    "help": ("&Help", "start pages parts about"),
}

# Qt reads Ctrl as Cmd there, with which the system takes these keys. Meta is the Control key.
_TAKEN_ON_MACOS = ("Ctrl+Space", "Ctrl+Shift+Tab", "Ctrl+H", "Ctrl+M")

Shortcut = str | QKeySequence.StandardKey


def keys_of(shortcuts: str, platform: str) -> list[QKeySequence]:
    keys = filter(None, shortcuts.split("; "))
    taken = _TAKEN_ON_MACOS if platform == "darwin" else ()
    return [QKeySequence(key.replace("Ctrl", "Meta") if key in taken else key) for key in keys]


class Registry:
    """Actions by name. Within a menu, each group is set off by separators."""

    def __init__(self, window: QMainWindow) -> None:
        self._window = window
        self._actions: dict[str, QAction] = {}
        self._menus: dict[str, QMenu] = {}
        self._group_ends: dict[tuple[str, str], QAction] = {}
        self.docks: dict[str, LazyDock] = {}
        for name, (title, groups) in MENUS.items():
            self._menus[name] = window.menuBar().addMenu(title)
            for group in groups.split():
                self._group_end(name, group)

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]

    def __iter__(self) -> Iterator[QAction]:
        return iter(self._actions.values())

    def add(
        self,
        name: str,
        text: str,
        run: Callable[[], object],
        place: str,
        shortcut: Shortcut = "",
        icon: str = "",
        checked: bool | None = None,
    ) -> QAction:
        """Make an action at `place`, which is `menu` or `menu/group`; `checked` makes a switch."""
        action = QAction(text, self._window)
        action.setObjectName(name)
        if isinstance(shortcut, str):
            action.setShortcuts(keys_of(shortcut, sys.platform))
        else:
            action.setShortcuts(shortcut)
        if icon:
            action.setIcon(load_icon(icon))
        if checked is not None:
            action.setCheckable(True)
            action.setChecked(checked)
        action.triggered.connect(lambda: run())
        self.adopt([action], place)
        return action

    def adopt(self, actions: Iterable[QAction], place: str) -> None:
        """List actions that a widget made itself, under their object names or else their text."""
        menu, _, group = place.partition("/")
        for action in actions:
            self._menus[menu].insertAction(self._group_end(menu, group), action)
            if not action.isSeparator():
                self._actions[action.objectName() or action.text()] = action

    def add_submenu(self, name: str, title: str, place: str) -> QMenu:
        """The new menu's `name` is then a place for actions."""
        menu = self._menus[name] = QMenu(title, self._window)
        menu.menuAction().setObjectName(name)
        # Or macOS would move one called Options to the application's menu, as its preferences.
        menu.menuAction().setMenuRole(QAction.MenuRole.NoRole)
        self.adopt([menu.menuAction()], place)
        return menu

    def menu(self, name: str) -> QMenu:
        return self._menus[name]

    def add_dock(self, name: str, build: Callable[[], QWidget]) -> LazyDock:
        """Add one of `docks.PANELS`: on the left under the others, elsewhere as a tab."""
        dock = LazyDock(name, build)
        title, group, shortcut, area, shown, _ = dock.placing
        first = next((each for each in self.docks.values() if each.placing.area == area), None)
        self.docks[name] = dock
        self._window.addDockWidget(area, dock)
        if first is not None and area != LEFT:
            self._window.tabifyDockWidget(first, dock)
            first.raise_()
        if not shown:
            dock.hide()
        self.add(f"show-{name}", title, dock.reveal, f"window/{group}", shortcut)
        return dock

    def _group_end(self, menu: str, group: str) -> QAction:
        if (menu, group) not in self._group_ends:
            self._group_ends[menu, group] = self._menus[menu].addSeparator()
        return self._group_ends[menu, group]
