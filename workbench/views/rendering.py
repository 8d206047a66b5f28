"""Figures as PDF, as PNG and on the clipboard. Files need no display."""

from __future__ import annotations

import atexit
import sys
from math import ceil, sqrt

from PySide6.QtCore import (
    QBuffer,
    QCoreApplication,
    QIODevice,
    QLoggingCategory,
    QMarginsF,
    QMimeData,
    QSizeF,
)
from PySide6.QtGui import QGuiApplication, QImage, QImageWriter, QPageSize, QPainter, QPdfWriter
from PySide6.QtWidgets import QApplication

from engine.errors import LFGError
from engine.export.drawing import Drawing
from engine.export.figure import draw_figure
from engine.export.latex import latex_snippet
from engine.export.options import FigureOptions
from engine.export.palette import LIGHT
from engine.export.scripts import sentence_of
from engine.export.svg import svg
from engine.results import Analysis
from workbench.views.painting import measure, paint

_PIXELS_PER_INCH = 96
_POINTS_PER_PIXEL = 72 / _PIXELS_PER_INCH
_PNG_SCALE = 3.0  # 288 dots to the inch; less for a figure that would pass the limits below
_MOST_PIXELS, _LONGEST_SIDE = 40_000_000, 30_000
_LEAST_SCALE = 0.5
_LONGEST_PAGE = 14_400  # points: what PDF readers accept
# Windows and macOS need no display for their own platform, and only it finds their fonts.
_HEADLESS = {"win32": "windows", "darwin": "cocoa"}.get(sys.platform, "offscreen")


def pdf(analysis: Analysis, options: FigureOptions) -> bytes:
    """One page the size of the figure, with its text as text."""
    drawing = _draw(analysis, options)
    scale = min(_POINTS_PER_PIXEL, _LONGEST_PAGE / max(drawing.width, drawing.height))
    size = QSizeF(ceil(drawing.width * scale), ceil(drawing.height * scale))
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(sentence_of(analysis.tokens))
    writer.setCreator("LFG Workbench")
    writer.setResolution(_PIXELS_PER_INCH)
    writer.setPageSize(
        QPageSize(size, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch)
    )
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        painter.scale(scale / _POINTS_PER_PIXEL, scale / _POINTS_PER_PIXEL)
        paint(painter, drawing.shapes, LIGHT)
    return bytes(buffer.data().data())


def png(analysis: Analysis, options: FigureOptions) -> bytes:
    drawing = _draw(analysis, options)
    if _image_scale(drawing) < _LEAST_SCALE:
        raise LFGError("The figure is too large for a legible PNG: export it as SVG or PDF.")
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(_image(drawing))
    return bytes(buffer.data().data())


def copy_figure(analysis: Analysis, options: FigureOptions) -> None:
    """Offer the figure as a picture and as SVG; the program that pastes takes what it can."""
    data = QMimeData()
    data.setImageData(_image(_draw(analysis, options)))
    data.setData("image/svg+xml", svg(analysis, options).encode())
    QGuiApplication.clipboard().setMimeData(data)
    if QGuiApplication.platformName() == "offscreen":
        # That clipboard outlives Python, and would crash on freeing data that Python made.
        atexit.register(QGuiApplication.clipboard().clear)


def copy_latex(analysis: Analysis, options: FigureOptions) -> None:
    QGuiApplication.clipboard().setText(latex_snippet(analysis, options))


def _draw(analysis: Analysis, options: FigureOptions) -> Drawing:
    if QCoreApplication.instance() is None:
        # Fonts need an application, which PySide keeps alive from here on. It must be of the
        # widget kind, or a window made later in this process would abort it.
        QLoggingCategory.setFilterRules("qt.text.font.db=false")  # it reports each fallback
        QApplication(["lfg", "-platform", _HEADLESS])
    return draw_figure(analysis, measure, options)


def _image_scale(drawing: Drawing) -> float:
    by_area = sqrt(_MOST_PIXELS / (drawing.width * drawing.height))
    return min(_PNG_SCALE, by_area, _LONGEST_SIDE / max(drawing.width, drawing.height))


def _image(drawing: Drawing) -> QImage:
    scale = _image_scale(drawing)
    width, height = ceil(drawing.width * scale), ceil(drawing.height * scale)
    # With an alpha channel Qt smooths text in greys, not in one screen's coloured subpixels.
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(LIGHT["paper"])
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        paint(painter, drawing.shapes, LIGHT)
    dots_per_metre = round(scale * _PIXELS_PER_INCH / 0.0254)
    image.setDotsPerMeterX(dots_per_metre)
    image.setDotsPerMeterY(dots_per_metre)
    return image
