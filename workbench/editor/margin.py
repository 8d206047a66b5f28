"""The strip beside the text: line numbers and marks."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QHelpEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QToolTip, QWidget

from workbench.editor.marks import Mark
from workbench.theme import Theme, theme_of
from workbench.widgets import plain_tip

if TYPE_CHECKING:
    from workbench.editor.code_edit import CodeEdit

_BAR = 3  # pixels
_MOST_WRAPS = 100  # rows of one line that are marked as its continuation


def marks_html(marks: list[Mark]) -> str:
    texts = dict.fromkeys(mark.text for mark in marks)
    return "".join(map(plain_tip, texts))


class Margin(QWidget):
    """An error is a disc and a warning a triangle; other marks are bars next to the text."""

    def __init__(self, edit: CodeEdit) -> None:
        super().__init__(edit)
        self.setAccessibleName("Line numbers and marks")
        self._edit = edit

    def wanted_width(self) -> int:
        metrics = self._edit.fontMetrics()
        digits = max(len(str(len(self._edit.source.lines))), 2)
        return metrics.height() + metrics.horizontalAdvance("0" * digits) + 3 * _BAR

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().event(event)
        line = self._edit.cursorForPosition(QPoint(0, event.pos().y())).blockNumber() + 1
        marks = self._edit.marks.on_lines(self._edit.source.path, line, line)
        QToolTip.showText(event.globalPos(), marks_html(marks), self)
        return True

    def paintEvent(self, event: QPaintEvent) -> None:
        edit, theme = self._edit, theme_of(self)
        rows = edit.rows_in_view()
        marks = edit.marks.on_lines(edit.source.path, rows[0][0] + 1, rows[-1][0] + 1)
        current = edit.textCursor().blockNumber()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(event.rect(), theme.colour("paper"))
            painter.setFont(edit.font())
            ink, faint = theme.colour("ink"), theme.tint("muted", 0.75)
            for line, top, height in rows:
                row = QRectF(0, top, self.width() - 2 * _BAR, height)
                painter.setPen(ink if line == current else faint)
                align = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                wraps = max(edit.document().findBlockByNumber(line).lineCount(), 1)
                part = QRectF(0, top, row.width(), height / wraps)
                painter.drawText(part, align, str(line + 1))
                painter.setPen(theme.tint("muted", 0.45))
                for below in range(1, min(wraps, _MOST_WRAPS)):
                    painter.drawText(part.translated(0, below * part.height()), align, "↪")
                if kinds := {mark.kind for mark in marks if _shows_on(mark, line + 1)}:
                    self._paint_marks(painter, row, kinds, theme)

    def _paint_marks(self, painter: QPainter, row: QRectF, kinds: set[str], theme: Theme) -> None:
        size = self._edit.fontMetrics().height()
        centre, radius = QPointF(size / 2 + 1, row.top() + size / 2), size * 0.27
        painter.setPen(Qt.PenStyle.NoPen)
        if "error" in kinds:
            painter.setBrush(theme.colour("error"))
            painter.drawEllipse(centre, radius, radius)
        elif "warning" in kinds:
            painter.setBrush(theme.colour("warning"))
            corners = ((0, -1.05), (1.15, 0.95), (-1.15, 0.95))
            painter.drawPolygon([centre + QPointF(x, y) * radius for x, y in corners])
        bar = QRectF(self.width() - _BAR, row.top(), _BAR, row.height())
        if "problem" in kinds:
            painter.fillRect(bar, theme.colour("error"))
        elif "unused" in kinds:
            painter.setPen(QPen(theme.colour("muted"), 2, Qt.PenStyle.DotLine))
            painter.drawLine(bar.topLeft() + QPointF(1, 1), bar.bottomLeft() + QPointF(1, -1))


def _shows_on(mark: Mark, line: int) -> bool:
    span = mark.span
    return line == span.line or (
        mark.kind in ("problem", "unused") and span.line < line <= span.end_line
    )
