"""Asks whether a grammar may contact its lexicon server. Nothing waits for the answer."""

from __future__ import annotations

from PySide6.QtCore import Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from engine.errors import LFGError
from engine.notations.remote import consent
from workbench.session import Session
from workbench.theme import theme_of
from workbench.widgets import plain_label


class ServerQuestion(QWidget):
    """A bar and not a dialog, because the manifest is read again at every pause in typing."""

    allowed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._server = self._declined = ""
        self.setAccessibleName("Question about a lexicon server")
        self.text = plain_label(wrap=True)
        self.allow_button = QPushButton("Allow This Server")
        self.allow_button.clicked.connect(self._allow)
        self.decline_button = QPushButton("Not Now")
        self.decline_button.clicked.connect(self._decline)
        buttons = QHBoxLayout()
        buttons.addStretch()
        buttons.addWidget(self.decline_button)
        buttons.addWidget(self.allow_button)
        column = QVBoxLayout(self)
        column.addWidget(self.text)
        column.addLayout(buttons)
        session.grammar_changed.connect(self._refresh)
        self.hide()

    def ask_again(self) -> None:
        self._declined = ""
        self._refresh()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme_of(self).tint("warning"))

    def _refresh(self) -> None:
        grammar = self._session.grammar
        self._server = grammar.awaited_server if grammar else ""
        if grammar is None:
            self._declined = ""
        self.text.setText(
            f"This grammar takes its words from {self._server}. {consent.WHAT_IS_SENT} "
            "If you allow it, you will not be asked again."
        )
        self.setVisible(self._server not in ("", self._declined))

    def _allow(self) -> None:
        try:
            consent.allow(self._server)
        except LFGError as error:
            self.text.setText(str(error))
        else:
            self.hide()
            self.allowed.emit()

    def _decline(self) -> None:
        self._declined = self._server
        self.hide()
