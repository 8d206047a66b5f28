"""An analysis's tree and f-structure, linked by the φ mapping."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QLabel, QSplitter, QStackedLayout, QVBoxLayout, QWidget

from engine.export.avm_plan import structure_names
from engine.export.differences import NO_DIFFERENCES, Differences
from engine.export.drawing import Target
from engine.export.options import FigureOptions, Part
from engine.results import Analysis, FStructure, Problem, Tree
from workbench.views.avm_view import AvmView, Shown
from workbench.views.canvas import ZOOM_STEP
from workbench.views.legend_bar import LegendBar
from workbench.views.rendering import copy_figure, copy_latex
from workbench.views.tree_view import TreeView
from workbench.widgets import paper_label

_EMPTY = "Type a sentence and press Enter to see its tree and f-structure."
_LEAST_SHARE, _MOST_SHARE = 0.3, 0.62  # of the room, for the tree
_HANDLE_ROOM = 16
_SWITCHES = {
    "equations": "Show &Equations",
    "morphemes": "Show &Morphemes",
    "preds_only": "PREDs &Only",
    "names": "&Name the F-structures",
    "mirror": "Mirror &Right-to-Left Trees",
}


class AnalysisView(QWidget):
    source_requested = Signal(object)  # a Span
    node_selected = Signal(object)  # a node's id, or None
    problem_selected = Signal(object)  # a Problem

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAccessibleName("Analysis")
        self.tree_view, self.avm_view, self.legend = TreeView(), AvmView(), LegendBar()
        self._views = self.tree_view, self.avm_view
        self._analysis: Analysis | None = None
        self._changed = NO_DIFFERENCES
        self._substitute: Shown | None = None
        self._substitute_tree: Tree | None = None
        self._problem: Problem | None = None
        self._linked: int | None = None
        self._divided_by_user = False
        self._new_sentence = False  # its drawings are yet to be fitted and scrolled to their start
        self._message = paper_label(_EMPTY)
        self._caption = paper_label("")
        self._splitter = QSplitter()
        self._pages = QStackedLayout(self)
        self._lay_out()
        self.switches = {name: self._switch(name, text) for name, text in _SWITCHES.items()}
        self._make_commands()
        for view in self._views:
            view.hovered.connect(self._hover)
            view.selected.connect(self._select)
            view.source_requested.connect(self.source_requested)
            view.refolded.connect(self._relight)
            view.arrived.connect(self._arrange)
        self.show_analysis(None)

    @property
    def analysis(self) -> Analysis | None:
        return self._analysis

    @property
    def busy(self) -> bool:
        """Whether a large drawing is still being laid out."""
        return any(view.busy for view in self._views)

    def show_analysis(
        self, analysis: Analysis | None, changed: Differences = NO_DIFFERENCES
    ) -> None:
        """Folds and zoom outlast a reparse that gives the same tree."""
        before, self._analysis, self._changed = self._analysis, analysis, changed
        self._substitute = self._problem = self._linked = None
        same_tree = bool(before and analysis and _outline(before) == _outline(analysis))
        for view in self._views:
            view.select(None)
            if not same_tree:
                view.folded = frozenset()
        if before and analysis and _phi(before) != _phi(analysis):
            self.avm_view.folded = frozenset()
        self._caption.hide()
        self._pages.setCurrentIndex(1 if analysis else 0)
        for action in self._commands:
            action.setEnabled(analysis is not None)
        if not (before and analysis and before.tokens == analysis.tokens):
            self._new_sentence = True
            for view in self._views:
                view.clear()
        self._redraw()

    def show_message(self, text: str = _EMPTY) -> None:
        """Say what to do next, in place of an analysis."""
        self._message.setText(text)
        self.show_analysis(None)

    def show_fstructure(
        self,
        fstructure: FStructure | None,
        problems: Sequence[Problem] = (),
        caption: str = "",
        names: Mapping[int, str] | None = None,
        tree: Tree | None = None,
    ) -> None:
        """Show another f-structure in place of the analysis's, or with None go back to that.

        The φ mapping stays live if it uses the same ids, or comes with a `tree` that has its ids.
        `names` labels structures, as f1.
        """
        self._substitute = Shown(fstructure, problems, names=names or {}) if fstructure else None
        if tree is not self._substitute_tree:
            self._substitute_tree, self._linked = tree, None
        self._caption.setText(caption)
        self._caption.setVisible(bool(fstructure and caption))
        self._redraw(divide=False)

    def select_problem(self, problem: Problem | None) -> None:
        self._problem = problem
        self._relight()

    def select_node(self, node: int | None) -> None:
        """Select a node as a click would, but without `node_selected`."""
        region = self.tree_view.node_region(node)
        self.tree_view.select(region)
        self.avm_view.select(None)
        self._link(region.target.structure if region else None)
        if region:
            self.tree_view.reveal(region)

    def set_scale(self, factor: float) -> None:
        for part in (*self._views, self.legend):
            part.set_scale(factor)

    def options(self) -> FigureOptions:
        """The options under which an export looks like the screen."""
        on = {name: action.isChecked() for name, action in self.switches.items()}
        return FigureOptions(
            equations=on["equations"],
            morphemes=on["morphemes"],
            preds_only=on["preds_only"],
            names=on["names"],
            mirror=on["mirror"],
            folded_nodes=self.tree_view.folded,
            folded_structures=self.avm_view.folded,
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._divide()

    def _lay_out(self) -> None:
        self._splitter.addWidget(self.tree_view)
        self._splitter.addWidget(_column(self._caption, self.avm_view))
        self._splitter.splitterMoved.connect(self._keep_division)
        self._pages.addWidget(self._message)
        self._pages.addWidget(_column(self._splitter, self.legend))
        self.setFocusProxy(self.tree_view)

    def _switch(self, name: str, text: str) -> QAction:
        action = QAction(text, self)
        action.setObjectName(f"figure-{name.replace('_', '-')}")
        action.setCheckable(True)
        action.setChecked(getattr(FigureOptions(), name))
        action.toggled.connect(self._options_changed)
        return action

    def _make_commands(self) -> None:
        self.zooms = [
            self._command("zoom-in", "Zoom &In", lambda: self._zoom(ZOOM_STEP)),
            self._command("zoom-out", "Zoom O&ut", lambda: self._zoom(1 / ZOOM_STEP)),
            self._command("fit", "&Fit the Drawings", self._fit),
            self._command("unfold", "Unfold &All", self._unfold),
        ]
        self.picture_copies = [
            self._command("copy-tree", "Copy &Tree", lambda: self._copy(copy_figure, "tree")),
            self._command(
                "copy-fstructure",
                "Copy F-&structure",
                lambda: self._copy(copy_figure, "fstructure"),
            ),
        ]
        latex = self._command(
            "copy-latex", "Copy as &LaTeX", lambda: self._copy(copy_latex, "both")
        )
        self._commands = [*self.zooms, *self.picture_copies, latex]
        for group in (list(self.switches.values()), self.zooms, [*self.picture_copies, latex]):
            separator = QAction(self)
            separator.setSeparator(True)
            for view in self._views:
                view.addActions([*group, separator])

    def _command(self, name: str, text: str, run: Callable[[], None]) -> QAction:
        action = QAction(text, self)
        action.setObjectName(f"figure-{name}")
        action.triggered.connect(run)
        return action

    def _options_changed(self) -> None:
        self._redraw()

    def _redraw(self, divide: bool = True) -> None:
        analysis, options = self._analysis, self.options()
        names = structure_names(analysis.tree) if analysis and options.names else {}
        shown = self._substitute
        if shown and analysis and self._substitute_tree:
            analysis = replace(analysis, tree=self._substitute_tree, problems=tuple(shown.problems))
            names = {}
        elif shown:
            names = dict(shown.names)
        elif analysis:
            shown = Shown(
                analysis.fstructure, analysis.problems, analysis.tree, names, self._changed
            )
        self.legend.show_legend(analysis)
        self.tree_view.show_tree(analysis, options, names, self._changed)
        self.avm_view.show_avm(shown, options)
        self._arrange(divide)

    def _arrange(self, divide: bool = True) -> None:
        if not self.busy:
            if divide:
                self._divide()
            for view in self._views if self._new_sentence else ():
                view.reset_zoom()
                view.reveal_start()
            self._new_sentence = False
        self._relight()

    def _divide(self) -> None:
        """Share the room so that both drawings come out at much the same size."""
        if self._divided_by_user or self._analysis is None:
            return
        tall = self.height() > 1.25 * self.width()
        self._splitter.setOrientation(
            Qt.Orientation.Vertical if tall else Qt.Orientation.Horizontal
        )
        tree, avm = (v.drawing.height if tall else v.drawing.width for v in self._views)
        share = tree / (tree + avm)
        if not tall:
            # If one of them must scroll, let it be the f-structure: half a tree says little.
            whole_tree = self.tree_view.legible_width / max(self.width() - _HANDLE_ROOM, 1)
            share = max(share, whole_tree) if whole_tree <= _MOST_SHARE else share
        share = min(max(share, _LEAST_SHARE), _MOST_SHARE)
        self._splitter.setSizes([round(10_000 * share), round(10_000 * (1 - share))])

    def _keep_division(self) -> None:
        self._divided_by_user = True

    def _hover(self, target: Target | None) -> None:
        for view in self._views:
            view.light("hovered", view.regions_of(target.structure) if target else [])

    def _select(self, target: Target | None) -> None:
        from_tree = self.sender() is self.tree_view
        (self.avm_view if from_tree else self.tree_view).select(None)
        detail = target.detail if target else None
        self._problem = detail if isinstance(detail, Problem) else None
        self._link(target.structure if target else None, scroll_tree=not from_tree)
        if self._problem:
            self.problem_selected.emit(self._problem)
        elif from_tree:
            self.node_selected.emit(target.node if target else None)

    def _link(self, structure: int | None, scroll_tree: bool = False) -> None:
        self._linked = structure
        other = self.tree_view if scroll_tree else self.avm_view
        if regions := other.regions_of(structure):
            other.reveal(regions[0])
        self._relight()

    def _relight(self) -> None:
        for view in self._views:
            view.light("linked", view.regions_of(self._linked))
            view.light_problem(self._problem)

    def _zoom(self, factor: float) -> None:
        for view in self._views:
            view.zoom_by(factor)

    def _fit(self) -> None:
        for view in self._views:
            view.fit()

    def _unfold(self) -> None:
        for view in self._views:
            view.set_folded(frozenset())

    def _copy(self, copy: Callable[[Analysis, FigureOptions], None], part: Part) -> None:
        if self._analysis:
            copy(self._analysis, replace(self.options(), part=part))


def _column(*widgets: QWidget) -> QWidget:
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for widget in widgets:
        layout.addWidget(widget, stretch=0 if isinstance(widget, QLabel | LegendBar) else 1)
    return column


def _outline(analysis: Analysis) -> list[tuple[int, str, int, int]]:
    return [(node.id, node.category, node.first, node.last) for node in analysis.tree.walk()]


def _phi(analysis: Analysis) -> tuple[object, ...]:
    return analysis.tokens, [node.structure for node in analysis.tree.walk()]
