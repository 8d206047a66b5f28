"""The table of discriminants, each with what keeping or rejecting it would leave."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QFrame, QHeaderView, QTableView

from engine.debugging.discriminants import Decision, Discriminant, Option
from workbench.parsing.status import short_count
from workbench.theme import MARKS, theme_of
from workbench.widgets import plain_tip

HEADINGS = ("", "Words", "Are", "Kind", "Keep", "Reject")
SHOWN, WORDS, PROPERTY, KIND, KEEP, REJECT = range(len(HEADINGS))
_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()


class Described(NamedTuple):
    option: Option
    words: str
    property: str


class _Model(QAbstractTableModel):
    def __init__(self, view: OptionTable) -> None:
        super().__init__(view)
        self.rows: Sequence[Described] = ()
        self.true: frozenset[Discriminant] = frozenset()
        self._view = view

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return len(HEADINGS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        return HEADINGS[section % len(HEADINGS)] if role == Qt.ItemDataRole.DisplayRole else None

    def data(self, index: _Index, role: int = 0) -> object:
        column = index.column()
        if role == Qt.ItemDataRole.DisplayRole:
            return self._text(self.rows[index.row()], column)
        if role == Qt.ItemDataRole.ToolTipRole:
            text = self._text(self.rows[index.row()], column)
            return "True of the analysis on show" if text and column == SHOWN else plain_tip(text)
        if role == Qt.ItemDataRole.ForegroundRole:
            kind = {KEEP: "ok", REJECT: "error", KIND: "muted"}.get(column, "ink")
            return theme_of(self._view).colour(kind)
        return None

    def _text(self, row: Described, column: int) -> str:
        option = row.option
        if column >= KEEP:
            mark, count = (
                ("ok", option.if_kept) if column == KEEP else ("error", option.if_rejected)
            )
            return f"{MARKS[mark]} {short_count(count)}"
        shown = "●" * (option.discriminant in self.true)
        return (shown, row.words, row.property, option.discriminant.kind)[column]


class OptionTable(QTableView):
    """A click on a count decides, and so do Enter or + (keep) and Delete or - (reject)."""

    decided = Signal(object)  # a Decision

    def __init__(self) -> None:
        super().__init__()
        self._model = _Model(self)
        self.setModel(self._model)
        self.setAccessibleName("Discriminants")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setHighlightSections(False)
        header.setMinimumSectionSize(10)
        for column in (WORDS, PROPERTY):
            header.setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)
        self.clicked.connect(self._click)

    @property
    def rows(self) -> Sequence[Described]:
        return self._model.rows

    @property
    def option(self) -> Option | None:
        index = self.currentIndex()
        return self.rows[index.row()].option if index.isValid() else None

    def show_rows(self, rows: Sequence[Described], total: int) -> None:
        self._model.beginResetModel()
        self._model.rows = rows
        self._model.endResetModel()
        metrics = self.fontMetrics()
        self.verticalHeader().setDefaultSectionSize(metrics.height() + 6)
        counts = max(HEADINGS[REJECT], f"00 {short_count(total)}", key=metrics.horizontalAdvance)
        for column, text in ((SHOWN, ""), (KIND, "constituent"), (KEEP, counts), (REJECT, counts)):
            self.setColumnWidth(column, metrics.horizontalAdvance(text) + metrics.height() + 6)

    def mark_true(self, true: frozenset[Discriminant]) -> None:
        self._model.true = true
        self.viewport().update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or event.text() == "+":
            self._decide(keep=True)
        elif event.key() == Qt.Key.Key_Delete or event.text() == "-":
            self._decide(keep=False)
        else:
            super().keyPressEvent(event)

    def _click(self, index: QModelIndex) -> None:
        if index.column() >= KEEP:
            self._decide(keep=index.column() == KEEP)

    def _decide(self, *, keep: bool) -> None:
        if (option := self.option) is not None:
            self.decided.emit(Decision(option.discriminant, keep))
