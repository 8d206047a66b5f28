"""The window's panels: what each is called, where it goes, and whether it shows at first."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QAbstractButton, QDockWidget, QMainWindow, QWidget

from workbench.icon_set import icon

Panel = TypeVar("Panel", bound=QWidget)

LEFT = Qt.DockWidgetArea.LeftDockWidgetArea
RIGHT = Qt.DockWidgetArea.RightDockWidgetArea
BOTTOM = Qt.DockWidgetArea.BottomDockWidgetArea
ROOMY_SHARE = 0.4
_BUTTONS = {"qt_dockwidget_closebutton": "close", "qt_dockwidget_floatbutton": "float"}


class Placing(NamedTuple):
    title: str
    group: str  # of the Window menu
    shortcut: str = ""
    area: Qt.DockWidgetArea = BOTTOM
    shown: bool = False
    roomy: bool = False  # a table, a graph or a page needs more of the window than a list


PANELS = {
    "files": Placing("Files", "grammar", "Ctrl+1", LEFT, shown=True),
    "outline": Placing("Outline", "grammar", "Ctrl+T", LEFT, shown=True),
    "lexicon": Placing("Lexicon", "grammar", "Ctrl+Shift+L", roomy=True),
    "rule-graph": Placing("Rule Graph", "grammar", roomy=True),
    "search": Placing("Search", "grammar"),
    "lesson": Placing("Lesson", "grammar", area=LEFT),
    "problems": Placing("Problems", "sentence", "Ctrl+2", shown=True),
    "why": Placing("Why Not", "sentence", "Ctrl+3", shown=True),
    "choices": Placing("Choices", "sentence", "Ctrl+4", shown=True),
    "steps": Placing("Steps", "sentence", "Ctrl+5", shown=True),
    "chart": Placing("Chart", "sentence", "Ctrl+6", shown=True),
    "lattice": Placing("Lattice", "sentence", "Ctrl+7"),
    "forest": Placing("Forest", "sentence", "Ctrl+8"),
    "word": Placing("Word", "sentence"),
    "tests": Placing("Tests", "testing", "Ctrl+9", shown=True),
    "treebank": Placing("Treebank", "testing"),
    "report": Placing("Evaluation", "testing", area=RIGHT, roomy=True),
}


class LazyDock(QDockWidget):
    """A dock whose content is built when it is first seen or asked for."""

    sighted = Signal(bool)  # whether it can be seen

    def __init__(self, name: str, build: Callable[[], QWidget]) -> None:
        self.placing = PANELS[name]
        super().__init__(self.placing.title)
        self.setObjectName(name)
        self._build = build
        self._content: QWidget | None = None
        # While a layout is being restored, every tab is in front for a moment.
        self._settled = QTimer(self, singleShot=True, interval=0)
        self._settled.timeout.connect(self._look)
        self.visibilityChanged.connect(lambda: self._settled.start())

    @property
    def in_sight(self) -> bool:
        # A dock behind another's tab is shown too, but off the window's edge.
        return self.isVisible() and (self.isFloating() or self.geometry().right() >= 0)

    def content(self) -> QWidget:
        if self._content is None:
            self._content = self._build()
            self.setWidget(self._content)
        return self._content

    def content_as(self, kind: type[Panel]) -> Panel:
        content = self.content()
        assert isinstance(content, kind)
        return content

    def reveal(self) -> None:
        """Bring the dock to the front and give it the keyboard."""
        was_hidden = self.isHidden()
        self.show()
        self.raise_()
        self.content().setFocus()
        if was_hidden and self.placing.roomy:
            self._make_room()

    def restyle_buttons(self) -> None:
        """Qt's own icons can hardly be seen in the dark, and come back whenever the dock moves."""
        for name, picture in _BUTTONS.items():
            if button := self.findChild(QAbstractButton, name):
                button.setIcon(icon(picture))

    def _make_room(self) -> None:
        window = self.parentWidget()
        if isinstance(window, QMainWindow) and not self.isFloating():
            if window.dockWidgetArea(self) in (LEFT, RIGHT):
                size, way = window.width(), Qt.Orientation.Horizontal
            else:
                size, way = window.height(), Qt.Orientation.Vertical
            window.resizeDocks([self], [round(size * ROOMY_SHARE)], way)

    def _look(self) -> None:
        if self.in_sight:
            self.content()
        self.sighted.emit(self.in_sight)
