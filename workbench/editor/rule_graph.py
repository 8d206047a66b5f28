"""The dock that draws which categories each rule uses."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QFontMetricsF, QPainter, QPainterPath, QPen, QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QGraphicsPathItem,
    QGraphicsScene,
    QGraphicsSceneHoverEvent,
    QGraphicsSceneMouseEvent,
    QGraphicsSimpleTextItem,
    QGraphicsView,
    QWidget,
)

from workbench.editor.area import EditorArea
from workbench.editor.assistant import Assistant
from workbench.editor.controls import lay_out_dock, text_box
from workbench.editor.graph_layout import GraphPlan, plan_graph
from workbench.editor.symbols import Symbol
from workbench.theme import Theme, theme_of
from workbench.widgets import restyled, status_label
from workbench.worker import Worker

_LEGEND = "Click a category to open it. A dashed box is unreachable; ↻ uses itself."


class Node(QGraphicsPathItem):
    def __init__(self, name: str, box: QRectF, theme: Theme, opened: Callable[[str], None]) -> None:
        outline = QPainterPath()
        outline.addRoundedRect(box, 5, 5)
        super().__init__(outline)
        self.name = name
        self.box = box
        self.edges: list[QGraphicsPathItem] = []
        self._theme = theme
        self._opened = opened
        self.setAcceptHoverEvents(True)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setZValue(2)

    def mousePressEvent(self, event: QGraphicsSceneMouseEvent) -> None:
        self._opened(self.name)

    def hoverEnterEvent(self, event: QGraphicsSceneHoverEvent) -> None:
        self.light_edges(True)

    def hoverLeaveEvent(self, event: QGraphicsSceneHoverEvent) -> None:
        self.light_edges(False)

    def light_edges(self, lit: bool) -> None:
        colour = self._theme.colour("accent") if lit else self._theme.tint("muted", 0.4)
        for edge in self.edges:
            edge.setPen(QPen(colour, 1.6 if lit else 1.0, edge.pen().style()))
            edge.setZValue(lit)


class RuleGraph(QWidget):
    def __init__(self, area: EditorArea, assistant: Assistant) -> None:
        super().__init__()
        self._area = area
        self._assistant = assistant
        self._plan: GraphPlan | None = None
        self.nodes: dict[str, Node] = {}
        self.root = text_box("Draw from category")
        self.lexical = QCheckBox("Lexical categories")
        self.status = status_label()
        self._scene = QGraphicsScene(self)
        self.view = QGraphicsView(self._scene)
        self.view.setAccessibleName("Rule graph")
        self.view.setFrameShape(QGraphicsView.Shape.NoFrame)
        self.view.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.view.setDragMode(QGraphicsView.DragMode.ScrollHandDrag)
        lay_out_dock(self, {self.root: 1, self.lexical: 0, self.status: 4}, self.view)
        self._worker = Worker(self)
        self._worker.done.connect(self._show)
        self._worker.failed.connect(self.status.setText)
        self._timer = QTimer(self, singleShot=True, interval=150)
        self._timer.timeout.connect(self._replan)
        self.root.textChanged.connect(lambda: self._timer.start())
        self.root.returnPressed.connect(lambda: self._open(self.root.text().strip()))
        self.lexical.toggled.connect(lambda: self._replan())
        area.grammar_changed.connect(self._timer.start)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._replan()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if restyled(event) and self._plan:
            self._draw(self._plan)

    def _replan(self) -> None:
        grammar = self._area.grammar
        if grammar is None:
            self._worker.cancel()
            self._show(GraphPlan([], [], frozenset(), frozenset(), 0))
        elif self.isVisible():
            root = self.root.text().strip() or grammar.start
            lexical = self.lexical.isChecked()
            if not self.nodes:
                self.status.setText("Drawing…")
            self._worker.run(lambda _: plan_graph(grammar, root, lexical))

    def _show(self, plan: GraphPlan) -> None:
        more = f"{plan.left_out:,} more lie further down; draw from a lower category. "
        self.status.setText(more * bool(plan.left_out) + _LEGEND if plan.columns else "No rules.")
        if plan != self._plan:
            self._plan = plan
            self._draw(plan)

    def _draw(self, plan: GraphPlan) -> None:
        self.nodes = {}
        self._scene.clear()
        metrics, left = QFontMetricsF(self.font()), 0.0
        em = metrics.height()
        tallest = max(map(len, plan.columns), default=0)
        for column in plan.columns:
            step = em * min(1.55 * max(tallest / len(column), 1.2), 3.2)  # short columns spread out
            labels = [name + " ↻" * ((name, name) in plan.edges) for name in column]
            width = max(map(metrics.horizontalAdvance, labels)) + em
            for at, (name, label) in enumerate(zip(column, labels, strict=True)):
                box = QRectF(left, (at - (len(column) - 1) / 2) * step, width, em * 1.3)
                self._add_node(plan, name, label, box)
            left += width + 8 * em
        for mother, daughter in plan.edges:
            if mother != daughter:
                self._add_edge(self.nodes[mother], self.nodes[daughter])
        for node in self.nodes.values():
            node.light_edges(False)
        self._scene.setSceneRect(self._scene.itemsBoundingRect().adjusted(-8, -6, 8, 6))
        if plan.columns:
            self.view.centerOn(self.nodes[plan.columns[0][0]])

    def _add_node(self, plan: GraphPlan, name: str, label: str, box: QRectF) -> None:
        theme = theme_of(self)
        node = self.nodes[name] = Node(name, box, theme, self._open)
        if name in plan.unreachable:
            node.setPen(QPen(theme.colour("warning"), 1, Qt.PenStyle.DashLine))
            node.setBrush(theme.tint("warning", 0.08))
        elif name in plan.phrasal:
            node.setPen(QPen(theme.tint("accent", 0.6)))
            node.setBrush(theme.colour("hover"))
        else:
            node.setPen(Qt.PenStyle.NoPen)
            node.setBrush(theme.colour("window"))
        text = QGraphicsSimpleTextItem(label, node)
        text.setFont(self.font())
        text.setBrush(theme.colour("ink"))
        text.setPos(box.center() - text.boundingRect().center())
        self._scene.addItem(node)

    def _add_edge(self, mother: Node, daughter: Node) -> None:
        """An edge within a column loops out to the right; one back up the graph is dashed."""
        forward = daughter.box.left() > mother.box.right()
        back = daughter.box.right() < mother.box.left()
        start = QPointF(mother.box.left() if back else mother.box.right(), mother.box.center().y())
        end = QPointF(
            daughter.box.left() if forward else daughter.box.right(), daughter.box.center().y()
        )
        pull = QPointF(max(abs(end.x() - start.x()) / 2, 20 + abs(end.y() - start.y()) / 4), 0)
        way = 1 if forward else -1  # in which the edge arrives
        path = QPainterPath(start)
        path.cubicTo(start + pull * (-1 if back else 1), end - pull * way, end)
        for side in (-3, 3):
            path.moveTo(end)
            path.lineTo(end + QPointF(-5 * way, side))
        edge = self._scene.addPath(
            path, QPen(Qt.PenStyle.DashLine if back else Qt.PenStyle.SolidLine)
        )
        mother.edges.append(edge)
        daughter.edges.append(edge)

    def _open(self, name: str) -> None:
        self._assistant.show_definition(Symbol("category", name))
