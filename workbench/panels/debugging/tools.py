"""Puts the debugging docks and commands in the window, and links them to the drawings."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow

from engine.budget import Budget
from engine.cstructure.filtering import Bracket
from engine.debugging.stepper import Stage, Stepper
from engine.debugging.subsets import Subset
from engine.results import Tree
from workbench.actions import Registry
from workbench.editor.positions import index_at_unit
from workbench.panels.debugging.base import ParsePanel
from workbench.panels.debugging.chart import ChartPanel
from workbench.panels.debugging.choices import ChoicesPanel
from workbench.panels.debugging.comparison import ComparisonWindow
from workbench.panels.debugging.forest import ForestPanel
from workbench.panels.debugging.lattice import LatticePanel
from workbench.panels.debugging.steps import StepsPanel
from workbench.panels.debugging.why import WhyPanel
from workbench.panels.findings import Compare, CompareMore, Target, Undo, WhyNot
from workbench.parsing.pane import ParsePane
from workbench.session import Session

Panel = TypeVar("Panel", bound=ParsePanel)


class DebuggingTools(QObject):
    activated = Signal(object)  # a link's target
    cited = Signal(object)  # a Span

    def __init__(
        self, window: QMainWindow, session: Session, registry: Registry, pane: ParsePane
    ) -> None:
        super().__init__(window)
        self._window, self._session, self._registry, self._pane = window, session, registry, pane
        self.comparison: ComparisonWindow | None = None
        self._scale = 1.0
        self._problem = -1  # the one last stepped to
        self._arriving = 0  # the direction of a step into another analysis
        self._add_actions()
        self._add_docks()
        pane.view.node_selected.connect(self._follow_node)
        session.analysis_changed.connect(self._follow_analysis)

    def follow(self, target: Target) -> None:
        match target:
            case Bracket():
                self._reveal("chart", ChartPanel).open_edge(target)
            case WhyNot(bracket):
                self._reveal("why", WhyPanel).ask(bracket)
            case Undo(decision):
                self._reveal("choices", ChoicesPanel).undo(decision)
            case Compare(left, right):
                self._compare(left, right)
            case CompareMore():
                self._reveal("choices", ChoicesPanel).compare_more()

    def set_scale(self, factor: float) -> None:
        self._scale = factor
        if self.comparison is not None:
            self.comparison.view.set_scale(factor)

    def _add_actions(self) -> None:
        add = self._registry.add
        add("compare", "&Compare Analyses", self._compare_with_shown, "parse/analyses", "Ctrl+D")
        add(
            "why-not",
            "Wh&y Not This Phrase?",
            self._ask_about_selection,
            "parse/questions",
            "Ctrl+B",
        )
        step, place = self._step_problem, "parse/problems"
        add("previous-problem", "Previous Problem", partial(step, -1), place, "Shift+F4")
        add("next-problem", "Next Pro&blem", partial(step, 1), place, "F4")
        step, place = self._step, "parse/steps"
        add("step-back", "Previous Step", partial(step, -1), place, "Shift+F9", "previous")
        add("step-forward", "Next S&tep", partial(step, 1), place, "F9", "next")
        self.at_node = QAction("F-structure as at the Selected No&de", self, checkable=True)
        self.at_node.setObjectName("fstructure-at-node")
        self.at_node.triggered.connect(self._follow_selection)

    def _add_docks(self) -> None:
        session, registry, view = self._session, self._registry, self._pane.view
        back, forward = registry["step-back"], registry["step-forward"]
        docks: dict[str, Callable[[], ParsePanel]] = {
            "why": lambda: WhyPanel(session),
            "choices": lambda: ChoicesPanel(session, registry["compare"]),
            "steps": lambda: StepsPanel(session, view, back, forward),
            "chart": lambda: ChartPanel(session),
            "lattice": lambda: LatticePanel(session),
            "forest": lambda: ForestPanel(session),
        }
        for name, make in docks.items():
            registry.add_dock(name, partial(self._build, name, make))

    def _build(self, name: str, make: Callable[[], ParsePanel]) -> ParsePanel:
        panel = make()
        panel.activated.connect(self.activated)
        panel.cited.connect(self.cited)
        panel.pointed.connect(self._select_node)
        self._registry.docks[name].sighted.connect(panel.set_in_sight)
        panel.set_in_sight(True)
        return panel

    def _reveal(self, name: str, kind: type[Panel]) -> Panel:
        dock = self._registry.docks[name]
        dock.reveal()
        panel = dock.content_as(kind)
        panel.set_in_sight(True)  # the dock says so only later
        return panel

    def _nodes(self) -> list[Tree]:
        analysis = self._session.analysis
        return list(analysis.tree.walk()) if analysis else []

    def _select_node(self, bracket: Bracket) -> None:
        fitting = (
            node.id
            for node in self._nodes()
            if bracket in (Bracket(node.first, node.last, name) for name in (node.category, None))
        )
        self._pane.view.select_node(next(fitting, None))

    def _follow_selection(self) -> None:
        region = self._pane.view.tree_view.current
        self._pane.view.show_fstructure(None)
        self._follow_node(region.target.node if region else None)

    def _follow_node(self, number: int | None) -> None:
        node = next((node for node in self._nodes() if node.id == number), None)
        chart = self._registry.docks["chart"].widget()
        if node is not None and isinstance(chart, ChartPanel):
            chart.select_span(node.first, node.last)
        if not self.at_node.isChecked():
            return

        def stage(subset: Subset, index: int, budget: Budget) -> Stage | None:
            if node is None or subset.answer.ranking is None:
                return None
            return Stepper(subset, index, budget).at_node(node.id, budget)

        self._session.ask_shown("at-node", stage, partial(self._show_at_node, node))

    def _show_at_node(self, node: Tree | None, stage: Stage | None) -> None:
        view = self._pane.view
        if node is None or stage is None:
            view.show_fstructure(None)
            return
        caption = f"As it stood at {node.category}, before anything higher in the tree"
        view.show_fstructure(stage.fstructure, stage.problems, caption, tree=stage.tree)
        view.select_node(node.id)

    def _ask_about_selection(self) -> None:
        """The words selected in the sentence box, if any, are selected in the dock."""
        box, result = self._pane.box, self._session.result
        text = box.text()
        start, end = (
            len(text[: index_at_unit(text, max(unit, 0))].lstrip())
            for unit in (box.selectionStart(), box.selectionEnd())
        )
        panel = self._reveal("why", WhyPanel)
        if result is not None and text.strip() == result.sentence:
            inside = [at for at, x in enumerate(result.tokens) if x.start < end and start < x.end]
            if inside:
                panel.words.select(inside[0], inside[-1] + 1)
                panel.category.setFocus()

    def _step(self, by: int) -> None:
        self._reveal("steps", StepsPanel).step(by)

    def _compare_with_shown(self) -> None:
        self._compare(0, max(self._session.index, 1))

    def _compare(self, left: int, right: int) -> None:
        if self.comparison is None:
            self.comparison = ComparisonWindow(self._session, self._window)
            self.comparison.view.source_requested.connect(self.activated)
            self.comparison.view.follow_switches(self._pane.view)
            self.set_scale(self._scale)
        self.comparison.compare(left, right)

    def _step_problem(self, by: int) -> None:
        """Through the problems of the analysis on show, and on into the next analysis."""
        session = self._session
        problems = session.analysis.problems if session.analysis else ()
        if 0 <= self._problem + by < len(problems):
            self._problem += by
            self.activated.emit(problems[self._problem])
        elif problems and 0 <= session.index + by < session.available:
            self._arriving = by
            session.select(session.index + by)

    def _follow_analysis(self) -> None:
        analysis, by, self._arriving = self._session.analysis, self._arriving, 0
        self._problem = len(analysis.problems) if analysis and by < 0 else -1
        if by:
            self._step_problem(by)
