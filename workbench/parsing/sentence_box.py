"""The line in which a sentence is typed, with earlier sentences and the grammar's samples."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QMenu

from workbench.icon_set import icon
from workbench.widgets import menu_text

HISTORY_LENGTH = 100
HISTORY_IN_MENU = 12
LONGEST_TEXT = 10_000_000  # Qt would cut a paste at 32,767 characters without a word


class SentenceBox(QLineEdit):
    """Up goes back through the history; Down comes forward again, and on into the samples."""

    submitted = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.history: list[str] = []  # latest first
        self.samples: Sequence[str] = ()
        self._position = -1  # in the history; -1 is the draft, and below it are the samples
        self._draft = ""
        self.setAccessibleName("Sentence")
        self.setPlaceholderText("Type a sentence and press Enter")
        self.setToolTip(
            "Enter parses. Up recalls earlier sentences, Down offers samples.\n"
            "“NP: the dog” parses a phrase of one category.\n"
            "“I saw [NP the dog]” asks for the analyses with that phrase, or why there are none."
        )
        self.setMaxLength(LONGEST_TEXT)
        self.setTextMargins(4, 3, 4, 3)
        self.menu = QMenu(self)
        self.menu.aboutToShow.connect(self._fill_menu)
        opener = self.addAction(icon("history"), QLineEdit.ActionPosition.TrailingPosition)
        opener.setText("Samples and earlier sentences (Alt+Down)")
        opener.triggered.connect(self._open_menu)
        self.returnPressed.connect(self.submit)
        self.textEdited.connect(self._start_draft)

    def submit(self) -> None:
        text = self.text().strip()
        if text:
            self.history = list(dict.fromkeys([text, *self.history]))[:HISTORY_LENGTH]
        self._start_draft()
        self.submitted.emit(text)

    def submit_text(self, text: str) -> None:
        self.setText(text)
        self.submit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self._open_menu()
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._recall(1 if event.key() == Qt.Key.Key_Up else -1)
        else:
            super().keyPressEvent(event)

    def _start_draft(self) -> None:
        self._position = -1

    def _recall(self, step: int) -> None:
        if self._position == -1:
            self._draft = self.text()
        earlier = [text for text in self.history if text != self._draft]
        samples = [text for text in self.samples if text != self._draft]
        texts = [*reversed(samples), self._draft, *earlier]
        self._position = max(-1 - len(samples), min(self._position + step, len(earlier) - 1))
        self.setText(texts[self._position + 1 + len(samples)])

    def _open_menu(self) -> None:
        self.menu.setMinimumWidth(self.width())
        self.menu.popup(self.mapToGlobal(self.rect().bottomLeft()))

    def _fill_menu(self) -> None:
        self.menu.clear()
        earlier = [text for text in self.history if text not in self.samples]
        for title, texts in (("Earlier", earlier[:HISTORY_IN_MENU]), ("Samples", self.samples)):
            if texts:
                self.menu.addSection(title)
            for text in texts:
                self.menu.addAction(menu_text(text), partial(self.submit_text, text))
        if self.menu.isEmpty():
            self.menu.addAction("Sentences that you parse will be listed here").setEnabled(False)
