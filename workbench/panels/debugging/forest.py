"""The packed forest: each node once, opening onto the ways in which it can be built."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHeaderView, QTreeWidget, QTreeWidgetItem

from engine.budget import Budget
from engine.cstructure.filtering import Bracket
from engine.debugging.packing import PackedForest, PackedNode, Way
from engine.pipeline import Parse
from workbench.panels.debugging.base import NO_SENTENCE, ParsePanel, words_of
from workbench.panels.findings import Finding, Line, Link, WhyNot, cite
from workbench.parsing.status import short_count
from workbench.session import Session

OPENED_AT_FIRST = 6  # levels, on the way down to the first ambiguity


class _Row(QTreeWidgetItem):
    def __init__(self, texts: list[str], node: PackedNode, way: Way | None = None) -> None:
        super().__init__(texts)
        self.node, self.way = node, way
        self.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)


class ForestPanel(ParsePanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "The selected node")
        self._forest: PackedForest | None = None
        self._hint = NO_SENTENCE
        self.tree = QTreeWidget()
        self.tree.setUniformRowHeights(True)
        self.tree.setExpandsOnDoubleClick(False)
        self.tree.setAccessibleName("Packed forest")
        self.tree.setFrameShape(QFrame.Shape.NoFrame)
        self.tree.setHeaderLabels(["Node", "Trees"])
        header = self.tree.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.lay_out((self.tree, 2), (self.notes, 1))
        self.tree.itemExpanded.connect(self._unpack)
        self.tree.itemSelectionChanged.connect(self._describe)
        self.tree.itemActivated.connect(self._open_source)

    def forget(self) -> None:
        self.session.engine.discard(self._forest)
        self._forest = None

    def refresh(self) -> None:
        self._show(None)
        self.session.ask("forest", _packed, self._show, failed=self.show_failure)

    def _show(self, forest: PackedForest | None) -> None:
        self._forest = forest
        self.tree.clear()
        if forest is None or not forest.roots:
            self._hint = "There is no tree, so no forest." if self.session.result else NO_SENTENCE
        else:
            self._hint = (
                f"{forest.size:,} nodes hold all the trees. Open a node for the ways to build it; "
                "where there are several, the sentence is ambiguous."
            )
            for root in forest.roots:
                row = self._node_row(root)
                self.tree.addTopLevelItem(row)
                row.setExpanded(True)
        self._describe()

    def _node_row(self, node: PackedNode) -> _Row:
        text = (
            f"{node.category or 'first daughters'}   {words_of(self.tokens, node.first, node.last)}"
        )
        row = _Row([text, short_count(node.trees)], node)
        row.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
        return row

    def _unpack(self, row: _Row) -> None:
        if (forest := self._forest) is not None and not row.childCount():
            number = row.node.number
            self.session.ask(
                ("forest", id(row)),
                lambda _, budget: forest.ways(number, budget),
                partial(self._fill, forest, row),
            )

    def _fill(self, forest: PackedForest, row: _Row, ways: Sequence[Way]) -> None:
        if forest is not self._forest:
            return
        node = row.node
        for way in ways:
            holder = row
            if len(ways) > 1 or way.word:
                holder = _Row([self._way_text(way), short_count(way.trees)], node, way)
                row.addChild(holder)
            else:
                row.way = way
            holder.addChildren([self._node_row(daughter) for daughter in way.daughters])
        if len(ways) == 1 and _depth(row) < OPENED_AT_FIRST:
            for child in map(row.child, range(row.childCount())):
                if isinstance(child, _Row) and child.node.trees > 1:
                    child.setExpanded(True)

    def _way_text(self, way: Way) -> str:
        if way.word:
            return f"→ {way.word}"
        parts = (
            f"[{x.category or '…'} {words_of(self.tokens, x.first, x.last)}]" for x in way.daughters
        )
        return f"→ {' '.join(parts) or 'nothing'}"

    def _describe(self) -> None:
        findings = []
        for row in self.tree.selectedItems():
            assert isinstance(row, _Row)
            node = row.node
            if node.category is None:
                continue
            bracket = Bracket(node.first, node.last, node.category)
            line: Line = Link("Open", bracket), " · ", Link("Analyses with it", WhyNot(bracket))
            if row.way is not None and row.way.source is not None:
                line += (" · ", cite(row.way.source))
            findings.append(Finding("ink", node.category, line))
            self.pointed.emit(bracket)
        self.notes.show_findings(findings, self._hint)

    def _open_source(self, row: _Row) -> None:
        if row.way is not None and row.way.source is not None:
            self.activated.emit(row.way.source)
        else:
            row.setExpanded(True)


def _depth(row: QTreeWidgetItem) -> int:
    depth, above = 0, row.parent()
    while above is not None:
        depth, above = depth + 1, above.parent()
    return depth


def _packed(parse: Parse, budget: Budget) -> PackedForest | None:
    return PackedForest(parse.forest, budget) if parse.forest else None
