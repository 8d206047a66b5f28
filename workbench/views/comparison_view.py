"""Two analyses side by side, with what each has and the other lacks marked."""

from __future__ import annotations

from PySide6.QtCore import Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout, QWidget

from engine.export.differences import NO_DIFFERENCES, Differences, differences
from engine.results import Analysis
from workbench.views.analysis_view import AnalysisView
from workbench.widgets import paper_label


class ComparisonView(QWidget):
    source_requested = Signal(object)  # a Span

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAccessibleName("Comparison of two analyses")
        self.sides = AnalysisView(), AnalysisView()
        self.summary = paper_label("")
        self._titles = paper_label(""), paper_label("")
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(1)
        for column, (title, side) in enumerate(zip(self._titles, self.sides, strict=True)):
            title.setForegroundRole(QPalette.ColorRole.Text)
            layout.addWidget(title, 0, column)
            layout.addWidget(side, 1, column)
            layout.setColumnStretch(column, 1)
            side.source_requested.connect(self.source_requested)
        layout.addWidget(self.summary, 2, 0, 1, 2)
        layout.setRowStretch(1, 1)
        _share_switches(*self.sides)
        self.show_message("Choose two analyses to compare.")

    def show_analyses(
        self,
        left: Analysis | None,
        right: Analysis | None,
        titles: tuple[str, str] = ("First", "Second"),
    ) -> None:
        changes = (differences(left, right), differences(right, left)) if left and right else None
        for index, analysis in enumerate((left, right)):
            self._titles[index].setText(titles[index])
            self.sides[index].setAccessibleName(titles[index])
            if analysis is None:
                self.sides[index].show_message("There is no analysis.")
            else:
                self.sides[index].show_analysis(
                    analysis, changes[index] if changes else NO_DIFFERENCES
                )
        self.summary.setText(_summary(*changes) if changes else "")

    def show_message(self, text: str) -> None:
        for label in (*self._titles, self.summary):
            label.clear()
        for side in self.sides:
            side.show_message(text)

    def set_scale(self, factor: float) -> None:
        for side in self.sides:
            side.set_scale(factor)

    def follow_switches(self, view: AnalysisView) -> None:
        """Draw as `view` does, with PREDs only for instance, and answer the same keys."""
        _share_switches(view, self.sides[0])
        self.addActions(list(view.switches.values()))


def _share_switches(leader: AnalysisView, follower: AnalysisView) -> None:
    for one, other in zip(leader.switches.values(), follower.switches.values(), strict=True):
        other.setChecked(one.isChecked())
        one.toggled.connect(other.setChecked)
        other.toggled.connect(one.setChecked)


def _summary(left: Differences, right: Differences) -> str:
    trees = bool(left.nodes or right.nodes)
    structures = any(side.attributes or side.members for side in (left, right))
    if not (trees or structures):
        return "The same tree and the same f-structure: only the choice of equations differs."
    if trees and structures:
        which = "The trees and the f-structures differ."
    elif trees:
        which = "The trees differ, but the f-structures are the same."
    else:
        which = "The trees are the same, but the f-structures differ."
    return f"{which} A green frame marks what only one side has."
