"""The welcome screen: ways to start, the lessons, the sample grammars and recent ones."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QPalette
from PySide6.QtWidgets import (
    QCommandLinkButton,
    QFrame,
    QHBoxLayout,
    QLabel,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from workbench.icon_set import icon
from workbench.theme import MARKS, theme_of
from workbench.widgets import menu_text, plain_label, relative_font

COLUMN_CHARACTERS = 36


@dataclass(frozen=True, slots=True)
class Choice:
    title: str
    description: str
    icon: QIcon
    run: Callable[[], object]


@dataclass(frozen=True, slots=True)
class Section:
    title: str
    choices: Sequence[Choice]
    empty_text: str = ""
    stacked: bool = False  # under the section before it, rather than beside it


class Welcome(QScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Welcome")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setWidgetResizable(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)

    def fill(self, sections: Sequence[Section], error: str = "") -> None:
        columns = QHBoxLayout()
        columns.setSpacing(28)
        column = None
        for section in sections:
            if column is None or not section.stacked:
                column = QVBoxLayout()
                column.setSpacing(18)
                column.addStretch()
                columns.addLayout(column)
            column.insertLayout(column.count() - 1, self._section(section))
        body = QVBoxLayout()
        body.setSpacing(26)
        body.addStretch(2)
        body.addLayout(self._heading())
        if error:
            label = plain_label(f"{MARKS['error']} Cannot open that grammar: {error}", wrap=True)
            colours = QPalette()
            colours.setColor(QPalette.ColorRole.Text, theme_of(self).colour("error"))
            label.setPalette(colours)
            label.setObjectName("error")
            label.setFont(relative_font(self, 1, bold=True))
            body.addWidget(label)
        body.addLayout(columns)
        body.addStretch(3)
        page = QWidget()
        centred = QHBoxLayout(page)
        centred.addStretch()
        centred.addLayout(body)
        centred.addStretch()
        if old := self.takeWidget():
            old.deleteLater()  # the button that asked for this may be on it
        self.setWidget(page)
        self.setFocusProxy(page.findChild(QCommandLinkButton) or page)

    def _heading(self) -> QHBoxLayout:
        logo = QLabel()
        logo.setPixmap(icon("application").pixmap(64, 64))
        title = plain_label("LFG Workbench")
        title.setFont(relative_font(self, 2.2, bold=True))
        words = QVBoxLayout()
        words.setSpacing(2)
        words.addWidget(title)
        words.addWidget(
            plain_label("Write a grammar, parse a sentence, see why it fails.", muted=True)
        )
        row = QHBoxLayout()
        row.setSpacing(16)
        row.addWidget(logo)
        row.addLayout(words, 1)
        return row

    def _section(self, section: Section) -> QVBoxLayout:
        width = self.fontMetrics().averageCharWidth() * COLUMN_CHARACTERS + 40
        column = QVBoxLayout()
        column.setSpacing(4)
        title = plain_label(section.title, muted=True)
        title.setFont(relative_font(self, 1.1, bold=True))
        title.setMinimumWidth(width)
        column.addWidget(title)
        column.addWidget(QFrame(frameShape=QFrame.Shape.HLine, frameShadow=QFrame.Shadow.Sunken))
        for choice in section.choices:
            column.addWidget(self._button(choice, width))
        if not section.choices:
            column.addWidget(plain_label(section.empty_text, muted=True, wrap=True))
        return column

    def _button(self, choice: Choice, width: int) -> QCommandLinkButton:
        button = QCommandLinkButton(menu_text(choice.title, COLUMN_CHARACTERS), choice.description)
        button.setIcon(choice.icon)
        button.setFlat(True)
        button.setAutoDefault(True)  # so that Enter presses it
        button.setFixedWidth(width)
        button.setCursor(Qt.CursorShape.PointingHandCursor)
        button.clicked.connect(lambda: choice.run())
        return button
