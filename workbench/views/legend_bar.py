"""The key to the marks of the analysis on show."""

from __future__ import annotations

from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from engine.export.drawing import Drawing, Text, flatten
from engine.export.marks import legend
from engine.results import Analysis
from workbench.views.painting import measure, paint, palette_of

_MARGIN = 6.0


class LegendBar(QWidget):
    """Takes no room when there is nothing to explain."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAccessibleName("Legend")
        self._analysis: Analysis | None = None
        self._scale = 1.0
        self._drawing = Drawing(0, 0)
        self._lay_out()

    def show_legend(self, analysis: Analysis | None) -> None:
        self._analysis = analysis
        self._lay_out()

    def set_scale(self, factor: float) -> None:
        self._scale = factor
        self._lay_out()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def paintEvent(self, event: QPaintEvent) -> None:
        palette = palette_of(self)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(palette["paper"]))
            painter.scale(self._scale, self._scale)
            painter.translate(_MARGIN, 0)
            paint(painter, self._drawing.shapes, palette)

    def _lay_out(self) -> None:
        room = self.width() / self._scale - 4 * _MARGIN
        box = legend(self._analysis, measure, room) if self._analysis else None
        self._drawing = flatten(box, _MARGIN) if box else Drawing(0, 0)
        texts = [shape.runs for shape in self._drawing.shapes if isinstance(shape, Text)]
        entries = ("".join(run.text for run in runs) for runs in texts if len(runs) > 1)
        self.setAccessibleDescription("; ".join(entries))
        self.setFixedHeight(round(self._drawing.height * self._scale))
        self.update()
