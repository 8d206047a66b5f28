"""Works the editor of the real main window, on the starter grammar of either notation."""

from pathlib import Path

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QHelpEvent, QTextDocument
from PySide6.QtWidgets import QAbstractButton, QApplication, QMessageBox, QToolTip

from engine.grammar.source import Span
from workbench.editor.starter import create_grammar


class Writer:
    def __init__(self, driver, folder, notation):
        self.driver, self.qtbot, self.folder = driver, driver.qtbot, folder
        self.area, self.registry = driver.window.editor, driver.window.registry
        self.tools = driver.window.tools
        self.prompt = self.tools.assistant.prompt
        self.tools.assistant.indexer.delay.setInterval(0)
        self.messages = []
        self.area.message.connect(self.messages.append)
        driver.window.activateWindow()
        driver.open(create_grammar(folder, notation))
        self.settle()

    def settle(self):
        self.driver.settle()
        self.qtbot.waitUntil(lambda: self.tools.assistant.indexer.fresh, timeout=60_000)
        self.qtbot.wait(1)

    def path(self, role):
        return next(path for path in self.folder.iterdir() if role in path.name)

    def open(self, role):
        return self.area.open_file(str(self.path(role)))

    def text(self, role):
        return self.area.documents.text_of(str(self.path(role)))

    def point_at(self, role, marked):
        """Put the cursor at the ¦ in the first place that reads `marked`."""
        text = self.text(role)
        head = text[: text.index(marked.replace("¦", "")) + marked.index("¦")].split("\n")
        self.area.open_span(Span(str(self.path(role)), len(head), len(head[-1]) + 1))
        return self.area.current()

    def type(self, text):
        for character in text:
            self.qtbot.keyClicks(QApplication.activePopupWidget() or self.area.current(), character)

    def run(self, action):
        self.registry[action].trigger()

    def answer(self, text):
        self.prompt.answer.setText(text)
        self.qtbot.keyClick(self.prompt.answer, Qt.Key.Key_Return)

    def dock(self, name):
        self.registry.docks[name].reveal()
        return self.registry.docks[name].content()

    @property
    def line(self):
        edit = self.area.current()
        return edit.source.lines[edit.place()[0]]

    @property
    def file(self):
        return Path(self.area.current().source.path)


def press(widget, label):
    buttons = widget.findChildren(QAbstractButton)
    next(button for button in buttons if button.text() == label and button.isVisible()).click()


def tooltip(widget, point):
    """The plain text of the tooltip at a point of a widget."""
    event = QHelpEvent(QEvent.Type.ToolTip, point, widget.mapToGlobal(point))
    QApplication.sendEvent(widget, event)
    document = QTextDocument()
    document.setHtml(QToolTip.text())
    return document.toPlainText()


def tooltip_at_cursor(edit):
    return tooltip(edit.viewport(), edit.cursorRect().center() + QPoint(1, 0))


def answer_prompts(monkeypatch, button):
    """Answer each question about unsaved changes with a button; gives the questions asked."""
    asked = []
    answer = getattr(QMessageBox.StandardButton, button)
    monkeypatch.setattr(QMessageBox, "exec", lambda box: asked.append(box.text()) or answer)
    return asked
