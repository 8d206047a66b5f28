"""Drives the main window as a user would."""

from pathlib import Path

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QTextCursor

from workbench.main_window import MainWindow
from workbench.preferences import Preferences


class Driver:
    def __init__(self, qtbot, preferences=None):
        self.qtbot = qtbot
        self.window = MainWindow(preferences or Preferences())
        self.session, self.pane = self.window.session, self.window.pane
        self.window.editing.pause.setInterval(5)
        self.window.resize(1366, 768)
        self.window.show()
        qtbot.waitExposed(self.window)

    def close(self):
        self.window.shut_down()
        self.window.editor.close_all()
        self.window.deleteLater()

    def settle(self):
        """Wait until the engine has answered everything and the panels have caught up."""
        pause, engine = self.window.editing.pause, self.session.engine

        def idle():
            return not (pause.isActive() or engine.pending() or self.pane.view.busy)

        while True:
            self.qtbot.waitUntil(idle, timeout=60_000)
            self.qtbot.wait(1)
            if idle():  # a panel that has just caught up may have asked for more
                return

    def open(self, spec, sentence=None):
        self.window.open_grammar(str(spec), sentence)
        self.settle()

    def enter(self, sentence):
        self.pane.box.setText(sentence)
        self.qtbot.keyClick(self.pane.box, Qt.Key.Key_Return)

    def parse(self, sentence):
        self.enter(sentence)
        self.settle()

    def trigger(self, name):
        self.window.registry[name].trigger()
        self.settle()

    def edit_of(self, suffix):
        path = next(file.path for file in self.session.grammar.files if file.path.endswith(suffix))
        return self.window.editor.open_file(path)

    def replace(self, suffix, old, new):
        """Select `old` in the file whose name ends with `suffix`, and type over it."""
        edit = self.edit_of(suffix)
        edit.moveCursor(QTextCursor.MoveOperation.Start)
        assert edit.find(old), old
        edit.insertPlainText(new)

    @property
    def verdict(self):
        return self.pane.status.verdict.text()

    @property
    def summary(self):
        return self.pane.status.summary.text()

    @property
    def problems(self):
        return self.window.registry.docks["problems"].content()

    @property
    def cursor_place(self):
        edit = self.window.editor.current()
        return Path(edit.source.path).name, edit.textCursor().blockNumber() + 1

    def click_link(self, text, browser=None):
        """Click, with the mouse, the first link whose text holds `text`."""
        browser = browser or self.problems
        found = browser.document().find(text)
        while not found.isNull() and not found.charFormat().isAnchor():
            found = browser.document().find(text, found)
        assert not found.isNull(), browser.toPlainText()
        found.setPosition(found.selectionStart() + 1)
        browser.verticalScrollBar().setValue(0)
        browser.verticalScrollBar().setValue(browser.cursorRect(found).top())
        place = browser.cursorRect(found).center() + QPoint(1, 0)
        self.qtbot.mouseClick(browser.viewport(), Qt.MouseButton.LeftButton, pos=place)
        self.settle()
