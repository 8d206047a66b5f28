"""Labelled bars over stretches of a sentence, packed in rows under its words."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QPainter, QPen
from PySide6.QtWidgets import (
    QAbstractItemView,
    QFrame,
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
)

from workbench.theme import theme_of
from workbench.widgets import plain_tip

MOST_BARS = 3000
_NUMBER = Qt.ItemDataRole.UserRole
_WIDEST = 18  # characters, for one column


class Bar(NamedTuple):
    start: int
    end: int
    label: str
    kind: str  # a colour of the theme; "muted" is drawn dashed
    tip: str = ""
    band: int = 0  # bars of one band share no row with those of another


class SpanTable(QTableWidget):
    def __init__(self, accessible_name: str) -> None:
        super().__init__()
        self.bars: Sequence[Bar] = ()
        self._items: list[QTableWidgetItem] = []
        self.setAccessibleName(accessible_name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setItemDelegate(_BarPainter(self))
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setHighlightSections(False)

    @property
    def chosen(self) -> list[int]:
        """The numbers of the selected bars, from the start of the sentence."""
        numbers = {item.data(_NUMBER) for item in self.selectedItems()}
        return sorted(numbers, key=lambda number: self.bars[number][:2])

    def item_of(self, number: int) -> QTableWidgetItem:
        return self._items[number]

    def show_bars(self, headings: Sequence[str], bars: Sequence[Bar]) -> None:
        """Earlier bars get higher rows; beyond `MOST_BARS` they are left out."""
        self.clearSelection()
        self.clearSpans()
        self.setRowCount(0)
        self.bars, self._items = bars[:MOST_BARS], []
        rows, metrics = _rows(self.bars), self.fontMetrics()
        self.setColumnCount(len(headings))
        self.setHorizontalHeaderLabels(headings)
        self.verticalHeader().setDefaultSectionSize(metrics.height() + 8)
        self.setRowCount(max(rows, default=-1) + 1)
        widths = [metrics.horizontalAdvance(heading) for heading in headings]
        for number, (bar, row) in enumerate(zip(self.bars, rows, strict=True)):
            item = QTableWidgetItem(bar.label)
            item.setData(_NUMBER, number)
            item.setToolTip(plain_tip(bar.tip))
            self.setItem(row, bar.start, item)
            self._items.append(item)
            length = bar.end - bar.start
            if length > 1:
                self.setSpan(row, bar.start, 1, length)
            if length <= 2:
                share = metrics.horizontalAdvance(bar.label[: _WIDEST * length]) // length
                widths[bar.start : bar.end] = [max(w, share) for w in widths[bar.start : bar.end]]
        for column, width in enumerate(widths):
            self.setColumnWidth(column, width + 20)


def _rows(bars: Sequence[Bar]) -> list[int]:
    taken: list[int] = []  # the columns of each row, as bits
    rows: list[int] = []
    top = 0
    for at, bar in enumerate(bars):
        if at and bar.band != bars[at - 1].band:
            top = len(taken)
        columns = (1 << bar.end) - (1 << bar.start)
        row = next((r for r in range(top, len(taken)) if not taken[r] & columns), len(taken))
        if row == len(taken):
            taken.append(0)
        taken[row] |= columns
        rows.append(row)
    return rows


class _BarPainter(QStyledItemDelegate):
    def __init__(self, table: SpanTable) -> None:
        super().__init__(table)
        self._table = table

    def paint(
        self,
        painter: QPainter,
        option: QStyleOptionViewItem,
        index: QModelIndex | QPersistentModelIndex,
    ) -> None:
        theme, number, table = theme_of(self._table), index.data(_NUMBER), self._table
        painter.save()
        painter.fillRect(option.rect, theme.colour("paper"))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        frame = option.rect.toRectF().adjusted(2.5, 2.5, -2.5, -1.5)
        if number is not None:
            bar, selected = table.bars[number], QStyle.StateFlag.State_Selected in option.state
            dashes = Qt.PenStyle.DashLine if bar.kind == "muted" else Qt.PenStyle.SolidLine
            painter.setPen(QPen(theme.tint(bar.kind, 1 if selected else 0.55), 1, dashes))
            plain = theme.tint(bar.kind, 0 if bar.kind == "muted" else 0.08)
            painter.setBrush(theme.colour("selection") if selected else plain)
            painter.drawRoundedRect(frame, 4, 4)
            painter.setPen(theme.colour("muted" if bar.kind == "muted" else "ink"))
            seen = frame.intersected(table.viewport().rect().toRectF())  # of a long bar
            room = round(seen.width()) - 4
            text = option.fontMetrics.elidedText(bar.label, Qt.TextElideMode.ElideRight, room)
            painter.drawText(seen, Qt.AlignmentFlag.AlignCenter, text)
        elif QStyle.StateFlag.State_HasFocus in option.state:
            painter.setPen(QPen(theme.colour("muted"), 1, Qt.PenStyle.DotLine))
            painter.drawRoundedRect(frame, 4, 4)
        painter.restore()
