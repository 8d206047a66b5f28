"""The c-structure on screen."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtCore import QPoint, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QWidget

from engine.export.differences import NO_DIFFERENCES, Differences
from engine.export.drawing import ASCENT, DESCENT, Drawing, Region, Target, Text
from engine.export.options import DEFAULT_OPTIONS, FigureOptions
from engine.export.palette import REPAIRS
from engine.export.scripts import sentence_of
from engine.export.tree_layout import layout_tree
from engine.export.tree_plan import Branch, can_fold, plan_tree
from engine.grammar.source import Origin
from engine.results import Analysis, Problem
from workbench.views.captions import Caption, problem_caption, quoted
from workbench.views.figure_view import FigureView
from workbench.views.painting import paint, palette_of, wash

_STRIP = ASCENT + DESCENT + 3  # the height of the pinned words


class TreeView(FigureView):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("C-structure", parent)
        self._analysis: Analysis | None = None
        self._options = DEFAULT_OPTIONS
        self._names: Mapping[int, str] = {}
        self._changed = NO_DIFFERENCES
        self._branches: dict[int, Branch] = {}
        self._words: list[Text] = []
        # The pinned words do not scroll with the rest.
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)

    def show_tree(
        self,
        analysis: Analysis | None,
        options: FigureOptions,
        names: Mapping[int, str],
        changed: Differences = NO_DIFFERENCES,
    ) -> None:
        self._analysis, self._options = analysis, options
        self._names, self._changed = names, changed
        self.redraw()

    def redraw(self) -> None:
        options = replace(self._options, folded_nodes=self.folded)
        branches = plan_tree(self._analysis, options) if self._analysis else []
        self._branches = {branch.node.id: branch for branch in branches}
        if branches:
            names, changed = self._names, self._changed
            self.draw(lambda measure: layout_tree(branches, measure, names, changed), len(branches))
        else:
            self.clear()

    def show_drawing(self, drawing: Drawing, selected: Target | None = None) -> None:
        super().show_drawing(drawing, selected)
        words = self.regions(lambda target: target.role == "word")
        baseline = max((word.y + word.height for word in words), default=0) - DESCENT
        texts = (shape for shape in self.drawing.shapes if isinstance(shape, Text))
        self._words = [text for text in texts if abs(text.y - baseline) < DESCENT]

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        """When the words are below the pane's edge, pin them to it."""
        if (lift := self._lift()) > 0:
            palette = palette_of(self)
            painter.translate(0, -lift)
            strip = QRectF(rect.left(), self._strip_top(), rect.width(), 2 * _STRIP)
            painter.fillRect(strip, QColor(palette["paper"]))
            painter.fillRect(strip, wash(palette["faint"], 0.08))
            paint(painter, self._words, palette)

    def region_under(self, position: QPoint) -> Region | None:
        point, lift = self.mapToScene(position), self._lift()
        if lift > 0 and point.y() + lift > self._strip_top():
            return self.drawing.region_at(point.x(), self._words[0].y)
        return super().region_under(position)

    def _strip_top(self) -> float:
        return self._words[0].y - ASCENT - 2

    def _lift(self) -> float:
        """How far the words must come up to be seen."""
        bottom = self.mapToScene(0, self.viewport().height()).y()
        return self._strip_top() + _STRIP - bottom if self._words else 0

    def node_region(self, node: int | None) -> Region | None:
        return self.first(lambda target: target.node == node and target.role in ("node", "word"))

    def regions_of(self, structure: int | None) -> list[Region]:
        """The nodes that φ maps to a structure."""
        if structure is None:
            return []
        return self.regions(lambda target: target.role == "node" and target.structure == structure)

    def caption(self, target: Target) -> Caption:
        if isinstance(target.detail, Problem):
            return problem_caption(target.detail)
        if isinstance(target.detail, Origin):
            return Caption("Equation", [target.detail])
        assert self._analysis is not None and target.node is not None
        branch = self._branches[target.node]
        node = branch.node
        words = node.word or sentence_of(self._analysis.tokens[node.first : node.last])
        title = f"{node.category} {quoted(words) if words else '(empty)'}".strip()
        lexical = [o for inner in node.walk() for o in inner.lexical] if node.word else []
        notes = [f"{node.kind.title()}: {REPAIRS[node.kind]}."] if node.kind in REPAIRS else []
        notes += [problem.message for problem in branch.problems]
        origins = lexical if target.role == "word" else [*node.equations, *lexical]
        return Caption(title, origins, node.source, notes)

    def shows_problem(self, target: Target, problem: Problem | None) -> bool:
        if target.role != "node" or target.node is None:
            return False
        return problem in self._branches[target.node].problems

    def fold_key(self, target: Target) -> int | None:
        return (
            target.node
            if target.node is not None and can_fold(self._branches[target.node].node)
            else None
        )

    def neighbour(self, region: Region, key: int) -> Region | None:
        assert region.target.node is not None
        branch = self._branches[region.target.node]
        if key == Qt.Key.Key_Up:
            if region.target.role != "node":
                return self.node_region(branch.node.id)
            mothers = (b for b in self._branches.values() if branch in b.children)
            return self.node_region(next((b.node.id for b in mothers), None))
        if key == Qt.Key.Key_Down:
            if branch.children:
                return self.node_region(min(branch.children, key=lambda b: b.node.first).node.id)
            return self.first(lambda t: t.role == "word" and t.node == branch.node.id)
        direction = 1 if key == Qt.Key.Key_Right else -1
        level = self.regions(lambda target: target.role in ("node", "word"))
        ahead = [r for r in level if abs(r.y - region.y) < 8 and (r.x - region.x) * direction > 0]
        return min(ahead, key=lambda r: abs(r.x - region.x), default=None)
