"""A window with an item's old and new analysis side by side."""

from __future__ import annotations

from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from engine.evaluation.snapshots import Snapshot
from engine.export.scripts import elided, printable
from workbench.views.comparison_view import ComparisonView
from workbench.widgets import plain_label, relative_font

LONGEST_SENTENCE = 300


class ChangeWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Before and After")
        self.setSizeGripEnabled(True)
        self.resize(round(parent.width() * 0.9), round(parent.height() * 0.66))
        self.move(parent.x() + round(parent.width() * 0.05), parent.y())  # clear of the list
        self.sentence, self.remark = plain_label(wrap=True), plain_label(muted=True, wrap=True)
        self.sentence.setFont(relative_font(self, 1.15, bold=True))
        self.view = ComparisonView()
        words = QVBoxLayout()
        words.setContentsMargins(10, 8, 10, 4)
        words.setSpacing(2)
        words.addWidget(self.sentence)
        words.addWidget(self.remark)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(words)
        column.addWidget(self.view, 1)

    def compare(self, sentence: str, remark: str, sides: dict[str, Snapshot | None]) -> None:
        """`sides` holds the old and the new analysis by title."""
        self.sentence.setText(printable(elided(sentence, LONGEST_SENTENCE)))
        self.remark.setText(remark)
        old, new = (snapshot.analysis() if snapshot else None for snapshot in sides.values())
        before, after = sides
        self.show()
        self.view.show_analyses(old, new, (before, after))
        self.raise_()
