"""The stepper: the solution one equation at a time, drawn in the parse pane."""

from __future__ import annotations

import re
from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QFrame,
    QHeaderView,
    QPushButton,
    QSizePolicy,
    QTreeWidget,
    QTreeWidgetItem,
)

from engine.debugging.stepper import Stage, Stepper
from engine.export.scripts import embedded
from engine.grammar.source import Origin
from workbench.panels.debugging.base import NO_SENTENCE, ParsePanel
from workbench.panels.findings import Finding, Line, problem_finding, trail
from workbench.session import Session
from workbench.theme import MARKS
from workbench.views.analysis_view import AnalysisView
from workbench.widgets import plain_label, relative_font, tool_button

EQUATION_SCALE = 1.3
HINT = "Step forward to solve the equations one by one, and watch the f-structure grow above."


class StepsPanel(ParsePanel):
    def __init__(
        self, session: Session, view: AnalysisView, back: QAction, forward: QAction
    ) -> None:
        super().__init__(session, "The current step")
        self._view = view
        self._stepper: Stepper | None = None
        self._waiting = 0  # steps asked for before the equations were listed
        self.list = QTreeWidget()
        self.list.setUniformRowHeights(True)
        self.list.setRootIsDecorated(False)
        self.list.setHeaderHidden(True)
        self.list.setAccessibleName("Equations, in the order in which they are solved")
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setColumnCount(3)
        self.list.header().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.equation = plain_label()
        self.equation.setAccessibleName("Current equation")
        self.equation.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.equation.setFont(relative_font(self, EQUATION_SCALE, bold=True))
        self.to_failure = QPushButton("Skip to the Problem")
        self.leave = QPushButton("Whole Analysis")
        bar = [tool_button(back), tool_button(forward), self.equation, self.to_failure, self.leave]
        self.lay_out((self.list, 2), (self.notes, 3), bar=bar)
        for button in (self.to_failure, self.leave):
            button.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.list.currentItemChanged.connect(self._ask_stage)
        self.list.itemActivated.connect(self._open_source)
        self.to_failure.clicked.connect(self._go_to_failure)
        self.leave.clicked.connect(lambda: self._go(-1))
        session.analysis_changed.connect(self.outdate)

    @property
    def row(self) -> int:
        """The last step taken, or -1 while the whole analysis is on show."""
        return self.list.currentIndex().row()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self.equation.setFont(relative_font(self, EQUATION_SCALE, bold=True))
        super().changeEvent(event)

    def step(self, by: int) -> None:
        if self._stepper is None:
            self._waiting += by
        else:
            self._go(min(max(self.row + by, 0), len(self._stepper.steps) - 1))

    def set_in_sight(self, in_sight: bool) -> None:
        if not in_sight:
            self._go(-1)
        super().set_in_sight(in_sight)

    def forget(self) -> None:
        self.session.engine.discard(self._stepper)
        self._stepper, self._waiting = None, 0

    def refresh(self) -> None:
        self.list.clear()
        self._ask_stage()
        self.to_failure.setEnabled(False)
        if self.session.analysis is None:
            self.say(
                "There is no analysis to step through." if self.session.result else NO_SENTENCE
            )
        elif not self.offer_pieces(self.session.analysis, "step through its equations"):
            self.session.ask_shown("steps", Stepper, self._show_steps, self.show_failure)

    def _go(self, row: int) -> None:
        self.list.setCurrentIndex(self.list.model().index(row, 0))

    def _show_steps(self, stepper: Stepper) -> None:
        self._stepper = stepper
        for number, step in enumerate(stepper.steps, 1):
            mark = f"{MARKS['error']} " * step.fails
            item = QTreeWidgetItem(
                [f"{mark}{number} ", f"{step.owner}   ", _left_to_right(step.text)]
            )
            item.setTextAlignment(0, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            self.list.addTopLevelItem(item)
        for column in (0, 1):
            self.list.resizeColumnToContents(column)
        self.to_failure.setEnabled(any(step.fails for step in stepper.steps))
        if self._waiting:
            self.step(self._waiting)

    def _go_to_failure(self) -> None:
        steps = self._stepper.steps if self._stepper else ()
        rows = [row for row, step in enumerate(steps) if step.fails]
        if rows:
            self._go(next((row for row in rows if row > self.row), rows[0]))

    def _ask_stage(self) -> None:
        stepper, row = self._stepper, self.row
        self.leave.setEnabled(row >= 0)
        if stepper is None or row < 0:
            if self.equation.text():
                self._view.show_fstructure(None)
            self.equation.clear()
            self.say(HINT)
            return
        self.equation.setText(_left_to_right(stepper.steps[row].text))
        show = partial(self._show_stage, stepper, row)
        self.session.ask("stage", lambda _, budget: stepper.after(row + 1, budget), show)

    def _show_stage(self, stepper: Stepper, row: int, stage: Stage) -> None:
        if stepper is not self._stepper or row != self.row:
            return
        step = stepper.steps[row]
        caption = f"After step {row + 1} of {len(stepper.steps)}"
        self._view.show_fstructure(
            stage.fstructure, stage.problems, caption, stage.names, stage.tree
        )
        self._view.select_node(step.node)
        if step.origin:
            self.cited.emit(step.origin.span)
        findings = [Finding("ink", step.owner, _spaced(step.origin))] if step.origin else []
        problems = stage.problems if step.fails or not step.origin else ()
        findings += map(problem_finding, problems)
        self.notes.show_findings(findings, "Nothing is missing, and every constraint holds.")

    def _open_source(self) -> None:
        if self._stepper is not None and (origin := self._stepper.steps[self.row].origin):
            self.activated.emit(origin.span)


def _spaced(origin: Origin) -> Line:
    equation, *places = trail(origin)
    return equation, " ", *places


def _left_to_right(equation: str) -> str:
    """A right-to-left word must not take the brackets around it along."""
    return re.sub(r"\w+", lambda word: embedded(word[0]), equation)
