"""The boxes, buttons and switches that the editor's bars and docks share."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLineEdit,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from workbench.editor.query import Query
from workbench.icon_set import icon
from workbench.widgets import status_label


def text_box(name: str) -> QLineEdit:
    box = QLineEdit(placeholderText=name, clearButtonEnabled=True)
    box.setAccessibleName(name)
    return box


def flat_button(name: str, run: Callable[[], object], picture: str = "") -> QToolButton:
    button = QToolButton(autoRaise=bool(picture))
    button.setText(name)
    button.setAccessibleName(name)
    if picture:
        button.setIcon(icon(picture))
        button.setToolTip(name)
    button.clicked.connect(lambda: run())
    return button


class QueryForm(QObject):
    """The owner lays the widgets out."""

    changed = Signal()

    def __init__(self, parent: QWidget, prompt: str) -> None:
        super().__init__(parent)
        self.sought = text_box(prompt)
        self.replacement = text_box("Replace with")
        self.status = status_label()
        self.switches = [
            self._switch("Aa", "Match case"),
            self._switch("|ab|", "Whole words"),
            self._switch(".*", "Regular expression"),
        ]
        self.sought.textChanged.connect(self.changed)

    def query(self) -> Query | None:
        text = self.sought.text()
        return Query(text, *(switch.isChecked() for switch in self.switches)) if text else None

    def start(self, selected: str) -> None:
        if selected and "\n" not in selected:
            self.sought.setText(selected)
        self.sought.selectAll()
        self.sought.setFocus()

    def _switch(self, text: str, name: str) -> QToolButton:
        switch = QToolButton(autoRaise=True)
        switch.setCheckable(True)
        switch.setText(text)
        switch.setToolTip(name)
        switch.setAccessibleName(name)
        switch.toggled.connect(self.changed)
        return switch


def lay_out_dock(dock: QWidget, controls: dict[QWidget, int], content: QWidget) -> None:
    """A row of controls, each with its share of the width, over the content."""
    row = QHBoxLayout()
    row.setContentsMargins(6, 4, 6, 4)
    row.setSpacing(8)
    for control, stretch in controls.items():
        row.addWidget(control, stretch)
    layout = QVBoxLayout(dock)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    layout.addLayout(row)
    layout.addWidget(content)
    dock.setFocusProxy(next(iter(controls)))
