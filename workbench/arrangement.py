"""Where the docks and panes are: by default, as the user left them, and for a projector."""

from __future__ import annotations

from collections.abc import Collection

from PySide6.QtCore import QByteArray, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication, QMainWindow, QSplitter, QTabWidget, QWidget

from workbench.actions import Registry
from workbench.docks import BOTTOM
from workbench.preferences import Preferences
from workbench.widgets import relative_font

STATE_VERSION = 2
USUAL_SIZE = (1366, 768)
PRESENTATION_SCALE = 1.5
EDITOR_SHARE = FILES_SHARE = 0.42
LESSON_CHARACTERS = 52


class Arrangement(QObject):
    """The welcome screen, lessons and presentation mode hide docks, but not in what is saved."""

    scaled = Signal(float)

    def __init__(self, window: QMainWindow, registry: Registry, splitter: QSplitter) -> None:
        super().__init__(window)
        self._window, self._registry, self._splitter = window, registry, splitter
        self._set_aside: QByteArray | None = None  # the user's own layout, while docks are hidden
        self._welcoming = self._teaching = False
        self._usual_font = QFont(QApplication.font())
        self._presenting = registry.add(
            "present", "&Presentation Mode", self._present, "view/modes", "F5", "present", False
        )
        self._editing = registry.add(
            "show-editor", "Show &Editor", self._show_editor, "view/modes", "Shift+F5", checked=True
        )
        registry.add("full-screen", "&Full Screen", self._toggle_full_screen, "view/modes", "F11")
        registry.add(
            "close-panel", "&Close Panel", self._close_panel, "window/layout", "Ctrl+Shift+W"
        )
        registry.add("reset-layout", "&Reset Layout", self._reset, "window/layout")
        self._titled = registry.add(
            "panel-titles",
            "Show &Title Bars, to Move Panels",
            self._fit_titles,
            "window/layout",
            checked=False,
        )
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._fit_titles)
        for dock in registry.docks.values():
            dock.visibilityChanged.connect(self._note_docks_moved)
            dock.dockLocationChanged.connect(self._note_docks_moved)
        self._arrange()
        self._fit_titles()
        self._default = window.saveState(STATE_VERSION)

    def restore(self, preferences: Preferences) -> None:
        self._window.restoreGeometry(_decoded(preferences.geometry))
        self._window.restoreState(_decoded(preferences.docks), STATE_VERSION)
        self._splitter.restoreState(_decoded(preferences.splitter))

    def save(self, preferences: Preferences) -> None:
        preferences.geometry = _encoded(self._window.saveGeometry())
        preferences.docks = _encoded(self._set_aside or self._window.saveState(STATE_VERSION))
        preferences.splitter = _encoded(self._splitter.saveState())
        if self._presenting.isChecked():
            QApplication.setFont(self._usual_font)

    def set_welcoming(self, welcoming: bool) -> None:
        if welcoming != self._welcoming:
            self._welcoming = welcoming
            self._choose_docks()

    def set_teaching(self, teaching: bool) -> None:
        if teaching != self._teaching:
            self._teaching = teaching
            self._choose_docks()

    def reveal_editor(self) -> None:
        self._editing.setChecked(True)
        self._show_editor()

    def _arrange(self) -> None:
        window = self._window
        room = window.screen().availableGeometry()
        window.resize(min(USUAL_SIZE[0], room.width()), min(USUAL_SIZE[1], room.height()))
        window.setTabPosition(Qt.DockWidgetArea.AllDockWidgetAreas, QTabWidget.TabPosition.North)
        window.setCorner(Qt.Corner.BottomLeftCorner, Qt.DockWidgetArea.LeftDockWidgetArea)
        self._share_room()

    def _share_room(self) -> None:
        window, docks = self._window, self._registry.docks
        line = window.fontMetrics().height()
        window.resizeDocks([docks["files"]], [line * 12], Qt.Orientation.Horizontal)
        files = round(window.height() * FILES_SHARE)
        window.resizeDocks(
            [docks["files"], docks["outline"], docks["problems"]],
            [files, window.height() - files, line * 11],
            Qt.Orientation.Vertical,
        )
        whole = 10_000  # sizes larger than the splitter act as proportions
        self._splitter.setSizes([round(whole * EDITOR_SHARE), round(whole * (1 - EDITOR_SHARE))])

    def _note_docks_moved(self) -> None:
        self._soon.start()

    def _fit_titles(self) -> None:
        """A title bar under a tab says the same thing twice, and takes a line from the panel."""
        for dock in self._registry.docks.values():
            tabbed = any(not other.isHidden() for other in self._window.tabifiedDockWidgets(dock))
            bare = not (self._titled.isChecked() or dock.isFloating()) and (
                tabbed or self._presenting.isChecked()
            )
            blank: QWidget | None = dock.titleBarWidget()
            if bare and blank is None:
                dock.setTitleBarWidget(QWidget())
            elif not bare and blank is not None:
                dock.setTitleBarWidget(None)  # type: ignore[arg-type]
                blank.deleteLater()
            if not (bare or dock.isHidden()):
                dock.restyle_buttons()

    def _close_panel(self) -> None:
        """The one with the keyboard, or else the tab in front: a tab has no button for it."""
        seen = [dock for dock in self._registry.docks.values() if dock.in_sight]
        focus = self._window.focusWidget()
        chosen = [dock for dock in seen if focus and dock.isAncestorOf(focus)] or [
            dock for dock in seen if self._window.dockWidgetArea(dock) == BOTTOM
        ]
        if chosen:
            chosen[0].close()

    def _reset(self) -> None:
        self._window.restoreState(self._default, STATE_VERSION)
        self._set_aside = None
        self.reveal_editor()
        self._share_room()
        self._choose_docks()

    def _present(self) -> None:
        presenting = self._presenting.isChecked()
        QApplication.setFont(self._usual_font)
        if presenting:
            QApplication.setFont(relative_font(self._window, PRESENTATION_SCALE))
        self._choose_docks()
        self._window.statusBar().setVisible(not presenting)
        self.scaled.emit(PRESENTATION_SCALE if presenting else 1.0)

    def _choose_docks(self) -> None:
        if self._set_aside is not None:
            self._window.restoreState(self._set_aside, STATE_VERSION)
            self._set_aside = None
        if self._welcoming:
            self._keep_only(())
        elif self._presenting.isChecked():
            self._keep_only(["problems"])
        elif self._teaching:
            self._keep_only(["lesson", "problems"])
            width = self._window.fontMetrics().averageCharWidth() * LESSON_CHARACTERS
            page = self._registry.docks["lesson"]
            self._window.resizeDocks([page], [width], Qt.Orientation.Horizontal)

    def _keep_only(self, names: Collection[str]) -> None:
        self._set_aside = self._window.saveState(STATE_VERSION)
        for name, dock in self._registry.docks.items():
            dock.setVisible(name in names)
        self._note_docks_moved()

    def _show_editor(self) -> None:
        if editor := self._splitter.widget(0):
            editor.setVisible(self._editing.isChecked())

    def _toggle_full_screen(self) -> None:
        self._window.setWindowState(self._window.windowState() ^ Qt.WindowState.WindowFullScreen)


def _encoded(state: QByteArray) -> str:
    return bytes(state.toBase64().data()).decode("ascii")


def _decoded(text: str) -> QByteArray:
    return QByteArray.fromBase64(text.encode("ascii", "ignore"))
