"""The one registry of a window's actions, menus, shortcuts and docks."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDockWidget, QMainWindow, QMenu, QWidget

from workbench.icon_set import icon as load_icon

MENUS = {
    "file": "&File",
    "edit": "&Edit",
    "go": "&Go",
    "parse": "&Parse",
    "test": "&Test",
    "drawing": "&Drawing",
    "view": "&View",
    "window": "&Window",
    "help": "&Help",
}

Shortcut = str | QKeySequence.StandardKey


class LazyDock(QDockWidget):
    """A dock whose content is built when it is first shown or asked for."""

    def __init__(self, name: str, title: str, build: Callable[[], QWidget]) -> None:
        super().__init__(title)
        self.setObjectName(name)
        self._build = build
        self._content: QWidget | None = None
        self.visibilityChanged.connect(self._build_if_visible)

    def content(self) -> QWidget:
        if self._content is None:
            self._content = self._build()
            self.setWidget(self._content)
        return self._content

    def reveal(self) -> None:
        """Bring the dock to the front and give it the keyboard."""
        self.show()
        self.raise_()
        self.content().setFocus()

    def _build_if_visible(self, visible: bool) -> None:
        # A dock behind another's tab is shown too, but off the window's edge.
        if visible and (self.isFloating() or self.geometry().right() >= 0):
            self.content()


class Registry:
    """Actions by name. Within a menu, each group is set off by separators, in order of arrival."""

    def __init__(self, window: QMainWindow) -> None:
        self._window = window
        self._actions: dict[str, QAction] = {}
        self._menus = {name: window.menuBar().addMenu(title) for name, title in MENUS.items()}
        self._group_ends: dict[tuple[str, str], QAction] = {}
        self.docks: dict[str, LazyDock] = {}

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
            action.setShortcuts(QKeySequence.listFromString(shortcut) if shortcut else [])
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
        self.adopt([menu.menuAction()], place)
        return menu

    def menu(self, name: str) -> QMenu:
        return self._menus[name]

    def add_dock(
        self,
        name: str,
        title: str,
        build: Callable[[], QWidget],
        area: Qt.DockWidgetArea = Qt.DockWidgetArea.BottomDockWidgetArea,
        shortcut: str = "",
        shown: bool = True,
    ) -> LazyDock:
        """Add a dock and its entry in Window: on the left under the others, elsewhere as a tab."""
        first = next(
            (dock for dock in self.docks.values() if self._window.dockWidgetArea(dock) == area),
            None,
        )
        dock = self.docks[name] = LazyDock(name, title, build)
        self._window.addDockWidget(area, dock)
        if first is not None and area != Qt.DockWidgetArea.LeftDockWidgetArea:
            self._window.tabifyDockWidget(first, dock)
            first.raise_()
        if not shown:
            dock.hide()
        self.add(f"show-{name}", title, dock.reveal, "window/docks", shortcut)
        return dock

    def _group_end(self, menu: str, group: str) -> QAction:
        if (menu, group) not in self._group_ends:
            self._group_ends[menu, group] = self._menus[menu].addSeparator()
        return self._group_ends[menu, group]
