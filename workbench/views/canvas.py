"""A drawing that can be fitted, zoomed and panned, with some of its regions lit."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from PySide6.QtCore import QEvent, QPoint, QRect, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPen,
    QResizeEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QGraphicsItem,
    QGraphicsScene,
    QGraphicsView,
    QStyleOptionGraphicsItem,
    QWidget,
)

from engine.export.drawing import Drawing, Frame, Region, Shape, Text
from engine.export.palette import LIGHT, Ink
from workbench.views.painting import paint, palette_of, rectangle, wash

Layer = Literal["problem", "linked", "selected", "hovered"]

ZOOM_STEP = 1.25
_LEAST_ZOOM, _MOST_ZOOM = 0.02, 8.0
_NATURAL = 1.15  # a drawing that has room is shown this large
_LEGIBLE = 0.55  # it is shrunk this far to fit
_SCROLLED = 0.68  # and shown this large if it must scroll anyway
_MARGIN = 4
# Opacity of the fill, and width of the outline.
_STYLES: dict[Layer, tuple[float, float]] = {
    "linked": (0.10, 0.0),
    "hovered": (0.13, 0.0),
    "selected": (0.08, 1.3),
    "problem": (0.0, 1.6),
}


class _Picture(QGraphicsItem):
    """A whole drawing as one item: thousands of items are slow to make and to throw away."""

    def __init__(self) -> None:
        super().__init__()
        self.drawing = Drawing(0, 0)
        self.palette = LIGHT
        self.lit: dict[Layer, tuple[Sequence[Region], Ink]] = {}
        self.setFlag(QGraphicsItem.GraphicsItemFlag.ItemUsesExtendedStyleOption)

    def replace(self, drawing: Drawing) -> None:
        self.prepareGeometryChange()
        self.drawing, self.lit = drawing, {}
        self.update()

    def boundingRect(self) -> QRectF:
        return QRectF(0, 0, self.drawing.width, self.drawing.height)

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for layer, (regions, ink) in self.lit.items():
            opacity, weight = _STYLES[layer]
            colour = self.palette[ink]
            painter.setBrush(wash(colour, opacity))
            painter.setPen(QPen(QColor(colour), weight) if weight else QPen(Qt.PenStyle.NoPen))
            for region in regions:
                painter.drawRoundedRect(rectangle(region).adjusted(-2.5, -0.5, 2.5, 0.5), 3, 3)
        area = option.exposedRect.adjusted(-20, -20, 20, 20)
        exposed = area.left(), area.top(), area.right(), area.bottom()
        paint(painter, (s for s in self.drawing.shapes if _meets(s, *exposed)), self.palette)


def _meets(shape: Shape, left: float, top: float, right: float, bottom: float) -> bool:
    if isinstance(shape, Text | Frame):
        foot = shape.y + (shape.height if isinstance(shape, Frame) else 0)
        return shape.x < right and shape.x + shape.width > left and shape.y < bottom and foot > top
    xs, ys = zip(*shape.points, strict=True)
    return bool(min(xs) < right and max(xs) > left and min(ys) < bottom and max(ys) > top)


class Canvas(QGraphicsView):
    """Follows the size of its pane until the user zooms."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._picture = _Picture()
        scene = QGraphicsScene(self)
        scene.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        scene.addItem(self._picture)
        self.setScene(scene)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
        self.setAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
        # A drawing that is fitted again must not slide away from its top left corner.
        self.setTransformationAnchor(QGraphicsView.ViewportAnchor.NoAnchor)
        self.setAcceptDrops(False)  # a dropped grammar is the window's
        self.setMouseTracking(True)
        self._scale = 1.0
        self._sizing: Literal["legible", "whole", "manual"] = "legible"
        self._grip: QPoint | None = None
        self._dragged = False
        # Kept in sight until the user scrolls: the legend and scroll bars arrive a moment late.
        self._revealed: Region | None = None
        for bar in self.horizontalScrollBar(), self.verticalScrollBar():
            bar.actionTriggered.connect(self._let_go)

    @property
    def drawing(self) -> Drawing:
        return self._picture.drawing

    @property
    def zoom(self) -> float:
        return self.transform().m11()

    @property
    def legible_width(self) -> float:
        """The least room in which the drawing needs no scrolling sideways."""
        return self.drawing.width * _LEGIBLE * self._scale + 2 * _MARGIN

    def set_drawing(self, drawing: Drawing) -> None:
        self._let_go()
        self._picture.replace(drawing)
        self.setSceneRect(self._picture.boundingRect())
        self._refit()

    def light(self, layer: Layer, regions: Sequence[Region], ink: Ink = "accent") -> None:
        if self.lit(layer) or regions:
            self._picture.lit[layer] = regions, ink
            self._picture.update()

    def lit(self, layer: Layer) -> Sequence[Region]:
        return self._picture.lit.get(layer, ((), "accent"))[0]

    def reveal(self, region: Region) -> None:
        """Scroll to a region; of a large one, to its top left corner."""
        width, height = (side / self.zoom / 2 for side in (self.width(), self.height()))
        area = QRectF(region.x, region.y, min(region.width, width), min(region.height, height))
        self.ensureVisible(area, 24, 40)
        self._revealed = region

    def region_under(self, position: QPoint) -> Region | None:
        point = self.mapToScene(position)
        return self.drawing.region_at(point.x(), point.y())

    def set_scale(self, factor: float) -> None:
        """Enlarge for a projector."""
        self._scale = factor
        self.reset_zoom()

    def reset_zoom(self) -> None:
        self._sizing = "legible"
        self._refit()

    def fit(self) -> None:
        """Show all of the drawing, however small that makes it."""
        self._sizing = "whole"
        self._refit()

    def zoom_by(self, factor: float, around: QPoint | None = None) -> None:
        self._sizing = "manual"
        around = around or self.viewport().rect().center()
        fixed = self.mapToScene(around)
        self._set_zoom(self.zoom * factor)
        self._pan(around - self.mapFromScene(fixed))

    def clicked(self, event: QMouseEvent) -> None:
        """The left button went down and up without dragging."""

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        self._picture.palette = palette_of(self)
        painter.fillRect(rect, QColor(self._picture.palette["paper"]))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._refit()
        if self._revealed:
            self.reveal(self._revealed)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(ZOOM_STEP ** (event.angleDelta().y() / 120), event.position().toPoint())
        else:
            super().wheelEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        pinch = Qt.NativeGestureType.ZoomNativeGesture
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == pinch:
            self.zoom_by(1 + event.value(), event.position().toPoint())
            return True
        return super().viewportEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            self._grip, self._dragged = event.position().toPoint(), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip is None:
            return
        moved = event.position().toPoint() - self._grip
        if self._dragged or moved.manhattanLength() >= QApplication.startDragDistance():
            self._grip, self._dragged = event.position().toPoint(), True
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            self._pan(moved)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        was_click = self._grip is not None and not self._dragged
        self._grip = None
        self.viewport().unsetCursor()
        if was_click and event.button() == Qt.MouseButton.LeftButton:
            self.clicked(event)

    def _let_go(self) -> None:
        self._revealed = None

    def _pan(self, by: QPoint) -> None:
        self._let_go()
        for bar, step in (self.horizontalScrollBar(), by.x()), (self.verticalScrollBar(), by.y()):
            bar.setValue(bar.value() - step)

    def _refit(self) -> None:
        drawing = self.drawing
        if self._sizing == "manual" or not (drawing.width and drawing.height):
            return
        # The size without scroll bars, so that their coming and going changes nothing.
        room = self.maximumViewportSize()
        across, down = (
            (room.width() - _MARGIN) / drawing.width,
            (room.height() - _MARGIN) / drawing.height,
        )
        zoom = min(across, down, _NATURAL * self._scale)
        if self._sizing == "legible" and zoom < _LEGIBLE * self._scale:
            zoom = _SCROLLED * self._scale
            # Scrolling one way is much easier than both.
            beside_bar = across - self.verticalScrollBar().sizeHint().width() / drawing.width
            if beside_bar >= _LEGIBLE * self._scale:
                zoom = min(zoom, beside_bar)
        self._set_zoom(zoom)

    def _set_zoom(self, zoom: float) -> None:
        zoom = min(max(zoom, _LEAST_ZOOM), _MOST_ZOOM)
        self.setTransform(QTransform.fromScale(zoom, zoom))
