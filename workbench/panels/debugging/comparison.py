"""A window that shows two of the analyses side by side."""

from __future__ import annotations

from functools import partial

from PySide6.QtWidgets import QDialog, QHBoxLayout, QSpinBox, QVBoxLayout, QWidget

from engine.budget import Budget
from engine.debugging.subsets import Subset
from engine.results import Analysis
from workbench.session import Session
from workbench.views.comparison_view import ComparisonView

LARGEST_NUMBER = 2**31 - 1  # that a spin box holds


class ComparisonWindow(QDialog):
    """It follows the session, so an edit or a choice shows at once."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self._session = session
        self.setWindowTitle("Compare Analyses")
        self.setSizeGripEnabled(True)
        self.resize(parent.size() * 0.94)
        self.view = ComparisonView()
        self.numbers = QSpinBox(), QSpinBox()
        row = QHBoxLayout()
        row.setContentsMargins(0, 6, 0, 0)
        for side, box in zip(("left", "right"), self.numbers, strict=True):
            box.setAccessibleName(f"Number of the analysis on the {side}")
            box.setPrefix("Analysis ")
            box.setKeyboardTracking(False)
            box.valueChanged.connect(self._ask)
            row.addStretch()
            row.addWidget(box)
            row.addStretch()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(row)
        column.addWidget(self.view, 1)
        session.analysis_changed.connect(self._ask)

    def compare(self, left: int, right: int) -> None:
        self._fit_ranges()
        for box, number in zip(self.numbers, (left, right), strict=True):
            box.setValue(min(number + 1, LARGEST_NUMBER))
        self.show()
        self.raise_()
        self._ask()

    def _fit_ranges(self) -> None:
        for box in self.numbers:
            box.setRange(1, max(1, min(self._session.available, LARGEST_NUMBER)))

    def _ask(self) -> None:
        if not self.isVisible():
            return
        if self._session.available < 2:
            self.view.show_message("There are not two analyses to compare.")
            return
        self._fit_ranges()
        work = partial(_pair, [box.value() - 1 for box in self.numbers])
        self._session.ask_shown("compare", work, self._show)

    def _show(self, pair: list[Analysis]) -> None:
        left, right = (
            f"Ranks lower by {x.ranked_below}" if x.ranked_below else "Best" for x in pair
        )
        self.view.show_analyses(pair[0], pair[1], (left, right))


def _pair(numbers: list[int], subset: Subset, _: int, budget: Budget) -> list[Analysis]:
    return [subset.analysis(number, budget) for number in numbers]
