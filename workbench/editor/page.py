"""A tab's content: the text, under a bar that appears when the file needs a decision."""

from __future__ import annotations

from PySide6.QtCore import QEvent
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from workbench.editor.code_edit import CodeEdit
from workbench.editor.document import Document, Notice
from workbench.editor.marks import Marks
from workbench.theme import theme_of
from workbench.widgets import plain_label


class NoticeBar(QWidget):
    def __init__(self, notice: Notice) -> None:
        super().__init__()
        self.notice = notice
        self.setAccessibleName(notice.text)
        self.setAutoFillBackground(True)
        label = plain_label(notice.text, wrap=True)
        buttons = QHBoxLayout()
        buttons.addStretch()
        for text, run in notice.choices.items():
            button = QPushButton(text)
            button.clicked.connect(lambda _=False, run=run: run())
            buttons.addWidget(button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(10, 8, 8, 8)
        layout.addWidget(label)
        layout.addLayout(buttons)


class Page(QWidget):
    def __init__(self, document: Document, marks: Marks) -> None:
        super().__init__()
        self.document = document
        self.edit = CodeEdit(document, marks)
        self._bar: NoticeBar | None = None
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(0)
        self._layout.addWidget(self.edit, 1)
        self.setFocusProxy(self.edit)
        document.state_changed.connect(self._show_notice)
        self._show_notice()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._tint_bar()

    def _show_notice(self) -> None:
        notice = self.document.notice
        if self._bar is not None and self._bar.notice is not notice:
            self._bar.hide()
            self._bar.deleteLater()
            self._bar = None
        if notice is not None and self._bar is None:
            self._bar = NoticeBar(notice)
            self._layout.insertWidget(0, self._bar)
            self._tint_bar()
            self._bar.show()

    def _tint_bar(self) -> None:
        if self._bar is not None:
            palette = QPalette()
            palette.setColor(QPalette.ColorRole.Window, theme_of(self).tint(self._bar.notice.kind))
            self._bar.setPalette(palette)
