"""Steps through analyses: previous, a number that can be typed, next."""

from __future__ import annotations

import re
from decimal import Decimal

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QWidget

from engine.numbers import digits
from workbench.actions import Registry
from workbench.parsing.status import short_count
from workbench.session import Session
from workbench.widgets import plain_label, plain_tip, restyled, tool_button

WIDEST_DIGITS = 14


def read_number(text: str) -> int | None:
    """`1,000`, `1 000`, `1e3` and `10^3` are all a thousand."""
    text = re.sub(r"[\s,_]", "", text)
    found = re.fullmatch(r"(\d+)(?:e(\d{1,5}))?", re.sub(r"^10\^", "1e", text))
    return int(Decimal(found[1])) * 10 ** int(found[2] or 0) if found else None


class Pager(QWidget):
    def __init__(self, session: Session, registry: Registry) -> None:
        super().__init__()
        self._session = session
        self._previous = registry.add(
            "previous-analysis",
            "Pre&vious Analysis",
            lambda: self._step(-1),
            "parse/analyses",
            "F7",
            "previous",
        )
        self._next = registry.add(
            "next-analysis", "&Next Analysis", lambda: self._step(1), "parse/analyses", "F8", "next"
        )
        self.number = QLineEdit()
        self.number.setAccessibleName("Number of the analysis")
        self.number.setToolTip("Type the number of an analysis, such as 3 or 10^12")
        self.number.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.number.editingFinished.connect(self._go_to_typed)
        self.total = plain_label(muted=True)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(4)
        for widget in (
            tool_button(self._previous),
            self.number,
            self.total,
            tool_button(self._next),
        ):
            row.addWidget(widget)
        session.state_changed.connect(self._refresh)
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        if restyled(event):
            self._refresh()
        super().changeEvent(event)

    def _step(self, step: int) -> None:
        self._session.select(self._session.index + step)

    def _go_to_typed(self) -> None:
        if self.number.isModified():
            self.number.setModified(False)
            if (number := read_number(self.number.text())) is not None:
                self._session.select(number - 1)
            self._refresh()

    def _refresh(self) -> None:
        available, index = self._session.available, self._session.index
        self.setVisible(available > 1)
        self._previous.setEnabled(index > 0)
        self._next.setEnabled(index + 1 < available)
        if not self.number.isModified():
            self.number.setText(digits(index + 1))
        self.total.setText(f"of {short_count(available)}")
        self.total.setToolTip(plain_tip(f"Analyses, best first: {digits(available)}"))
        width = min(len(digits(available)), WIDEST_DIGITS) + 2
        self.number.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * width) + 4)
