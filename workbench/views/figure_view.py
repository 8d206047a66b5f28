"""A canvas whose regions answer to the mouse and the keyboard: the base of both views."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QMenu, QToolTip, QWidget

from engine.budget import Budget
from engine.export.drawing import Box, Drawing, Font, Measure, Region, Target, flatten
from engine.results import Problem
from workbench.views.canvas import ZOOM_STEP, Canvas
from workbench.views.captions import Caption
from workbench.views.painting import measure
from workbench.widgets import menu_text
from workbench.worker import Worker

MOST_AT_ONCE = 400  # nodes or attributes; more would take a noticeable time to lay out

_MARGIN = 12.0
_ARROWS = (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Up, Qt.Key.Key_Down)
_LINKS = ("problem", "value", "equation")  # a single click opens their source
_MOST_SOURCES = 12  # in the context menu


class FigureView(Canvas):
    """The signals `hovered` and `selected` carry a `Target`, or None for the background."""

    hovered = Signal(object)
    selected = Signal(object)
    source_requested = Signal(object)
    refolded = Signal()
    arrived = Signal()  # a large drawing, some time after it was asked for

    def __init__(self, name: str, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAccessibleName(name)
        self.folded: frozenset[int] = frozenset()
        self.current: Region | None = None
        self._hovered: Region | None = None
        self._to_select: Target | None = None  # in the drawing that is on its way
        self._worker = Worker(self)
        self._worker.done.connect(self._arrive)
        self._worker.failed.connect(_fail)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def caption(self, target: Target) -> Caption:
        raise NotImplementedError

    def fold_key(self, target: Target) -> int | None:
        """The id of the node or structure that folding at this target closes."""
        raise NotImplementedError

    def neighbour(self, region: Region, key: int) -> Region | None:
        """Where an arrow key leads."""
        raise NotImplementedError

    def redraw(self) -> None:
        raise NotImplementedError

    def draw(self, lay_out: Callable[[Measure], Box], size: int) -> None:
        """Replace the drawing. What was selected stays so if it is still there.

        A large one is laid out in another thread; until then the old one is only a picture.
        """
        selected = self.current.target if self.current else self._to_select
        self._worker.cancel()
        if size <= MOST_AT_ONCE:
            self.show_drawing(flatten(lay_out(measure), _MARGIN), selected)
        else:
            self.show_drawing(replace(self.drawing, regions=()))
            self._to_select = selected
            self._worker.run(partial(_laid_out, lay_out))

    def clear(self) -> None:
        self.draw(lambda _: Box(), 0)

    def show_drawing(self, drawing: Drawing, selected: Target | None = None) -> None:
        self._hovered = None
        self.set_drawing(drawing)
        self.select(self.first(lambda target: target == selected) if selected else None)

    def regions(self, wanted: Callable[[Target], bool]) -> list[Region]:
        return [region for region in self.drawing.regions if wanted(region.target)]

    def first(self, wanted: Callable[[Target], bool]) -> Region | None:
        return next(iter(self.regions(wanted)), None)

    def reveal_start(self) -> None:
        """Scroll to the first failure, or else to the root."""
        for region in (*self.drawing.regions[:1], self.first(lambda t: t.role == "problem")):
            if region:
                self.reveal(region)

    def select(self, region: Region | None) -> None:
        """Move the selection without a signal."""
        self.current, self._to_select = region, None
        self.light("selected", [region] if region else [])
        self.setAccessibleDescription(self.caption(region.target).title if region else "")

    def light_problem(self, problem: Problem | None) -> None:
        regions = (
            self.regions(lambda target: self.shows_problem(target, problem)) if problem else []
        )
        self.light("problem", regions[:1], problem.kind if problem else "accent")
        if regions:
            self.reveal(regions[0])

    def shows_problem(self, target: Target, problem: Problem | None) -> bool:
        return target.role == "problem" and target.detail == problem

    def toggle_fold(self, target: Target) -> None:
        key = self.fold_key(target)
        if key is not None:
            self.set_folded(self.folded ^ {key})

    def set_folded(self, folded: frozenset[int]) -> None:
        self.folded = folded
        self.redraw()
        self.refolded.emit()

    def clicked(self, event: QMouseEvent) -> None:
        region = self.region_under(event.position().toPoint())
        self._choose(region)
        if region and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.toggle_fold(region.target)
        elif region and region.target.role in _LINKS:
            self._open_source(region.target)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        region = self.region_under(event.position().toPoint())
        if region is None:
            self.fit()
        elif region.target.role == "structure":
            self.toggle_fold(region.target)
        elif region.target.role not in _LINKS:
            self._open_source(region.target)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if not event.buttons():
            self._hover(self.region_under(event.position().toPoint()))

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self._hover(None)
        if not (isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip):
            return super().viewportEvent(event)
        region = self.region_under(event.pos())
        QToolTip.showText(
            event.globalPos(), self.caption(region.target).html if region else "", self
        )
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, current = event.key(), self.current
        if key in _ARROWS and self.drawing.regions:
            following = self.neighbour(current, key) if current else self.drawing.regions[0]
            if following:
                self._choose(following)
                self.reveal(following)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and current:
            self._open_source(current.target)
        elif key == Qt.Key.Key_Space and current:
            self.toggle_fold(current.target)
        elif key == Qt.Key.Key_Escape and current:
            self._choose(None)
        elif event.text() in ("+", "=", "-"):
            self.zoom_by(1 / ZOOM_STEP if event.text() == "-" else ZOOM_STEP)
        elif event.text() == "0":
            self.fit()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        menu = self._menu(self.region_under(event.pos()) if by_mouse else self.current)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(event.globalPos())

    def _arrive(self, drawing: Drawing) -> None:
        self.show_drawing(drawing, self._to_select)
        self.arrived.emit()

    def _menu(self, region: Region | None) -> QMenu:
        menu = QMenu(self)
        if region:
            target = region.target
            for span in self.caption(target).sources[:_MOST_SOURCES]:
                action = menu.addAction(menu_text(f"Go to {span.place}"))
                action.triggered.connect(lambda _=False, s=span: self.source_requested.emit(s))
            if (key := self.fold_key(target)) is not None:
                action = menu.addAction("Unfold" if key in self.folded else "Fold")
                action.triggered.connect(lambda: self.toggle_fold(target))
            menu.addSeparator()
        menu.addActions(self.actions())
        return menu

    def _choose(self, region: Region | None) -> None:
        self.select(region)
        self.selected.emit(region.target if region else None)

    def _hover(self, region: Region | None) -> None:
        if region is self._hovered:
            return
        self._hovered = region
        if region and region.target.role in _LINKS:
            self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        else:
            self.viewport().unsetCursor()
        self.hovered.emit(region.target if region else None)

    def _open_source(self, target: Target) -> None:
        if sources := self.caption(target).sources:
            self.source_requested.emit(sources[0])


def _laid_out(lay_out: Callable[[Measure], Box], budget: Budget) -> Drawing:
    def measure_unless_cancelled(text: str, font: Font) -> float:
        budget.poll()
        return measure(text, font)

    return flatten(lay_out(measure_unless_cancelled), _MARGIN)


def _fail(reason: str) -> None:
    """Raised in the window's thread, where faults of our own are reported."""
    raise RuntimeError(f"a drawing could not be laid out: {reason}")
