"""Paints the engine's drawings with Qt, and measures their text."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen
from PySide6.QtWidgets import QWidget

from engine.export.drawing import (
    DASHES,
    FONT_FAMILIES,
    FRAME_WEIGHT,
    Font,
    Frame,
    Line,
    Region,
    Shape,
    Text,
)
from engine.export.palette import DARK, LIGHT, TINT, Palette
from engine.export.scripts import embedded, printable
from workbench.theme import theme_of


def palette_of(widget: QWidget) -> Palette:
    return DARK if theme_of(widget).dark else LIGHT


@lru_cache(maxsize=20_000)
def measure(text: str, font: Font) -> float:
    """Any thread may measure, so it shares no font with the one that paints."""
    return QFontMetricsF(_new_font(font)).horizontalAdvance(_settable(text))


def rectangle(area: Region | Frame) -> QRectF:
    return QRectF(area.x, area.y, area.width, area.height)


def wash(colour: str, opacity: float) -> QColor:
    washed = QColor(colour)
    washed.setAlphaF(opacity)
    return washed


def paint(painter: QPainter, shapes: Iterable[Shape], palette: Palette) -> None:
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
    for shape in shapes:
        if isinstance(shape, Text):
            _paint_text(painter, shape, palette)
        elif isinstance(shape, Line):
            _paint_line(painter, shape, palette)
        else:
            _paint_frame(painter, shape, palette)


def _new_font(font: Font) -> QFont:
    made = QFont(list(FONT_FAMILIES))
    made.setStyleHint(QFont.StyleHint.Serif)
    made.setPixelSize(font.size)
    made.setItalic(font.italic)
    # Hinted glyphs do not scale evenly, so zoomed text would outgrow its brackets.
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return made


_qt_font = cache(_new_font)


@lru_cache(maxsize=256)
def _pen(colour: str, weight: float = FRAME_WEIGHT, dashed: bool = False) -> QPen:
    pen = QPen(QColor(colour), weight)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap if dashed else Qt.PenCapStyle.RoundCap)
    if dashed:
        pen.setDashPattern([length / weight for length in DASHES])
    return pen


def _settable(text: str) -> str:
    return embedded(printable(text))


def _paint_text(painter: QPainter, text: Text, palette: Palette) -> None:
    x = text.x
    if text.centred:
        x += (text.width - sum(measure(run.text, run.font) for run in text.runs)) / 2
    for run in text.runs:
        painter.setFont(_qt_font(run.font))
        painter.setPen(_pen(palette[run.ink]))
        painter.drawText(QPointF(x, text.y), _settable(run.text))
        x += measure(run.text, run.font)


def _paint_line(painter: QPainter, line: Line, palette: Palette) -> None:
    path = QPainterPath(QPointF(*line.points[0]))
    rest = line.points[1:]
    if line.curved:
        for first, second, end in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
            path.cubicTo(*first, *second, *end)
    else:
        for x, y in rest:
            path.lineTo(x, y)
    painter.setPen(_pen(palette[line.ink], line.weight, line.dashed))
    painter.setBrush(QColor(palette[line.ink]) if line.filled else Qt.BrushStyle.NoBrush)
    painter.drawPath(path)


def _paint_frame(painter: QPainter, frame: Frame, palette: Palette) -> None:
    if frame.style == "tint":
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(wash(palette[frame.ink], TINT))
    else:
        painter.setPen(_pen(palette[frame.ink], dashed=frame.style == "dashed"))
        painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRoundedRect(rectangle(frame), frame.radius, frame.radius)
