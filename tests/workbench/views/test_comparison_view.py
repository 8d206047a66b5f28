import pytest
from PySide6.QtGui import QAction

from engine.export.drawing import Frame
from tests.support.figures import AMBIGUOUS, analyse, parse, texts
from workbench.views.comparison_view import ComparisonView


@pytest.fixture
def view(qtbot):
    made = ComparisonView()
    qtbot.addWidget(made)
    made.show()
    return made


def marked(view):
    parts = [part for side in view.sides for part in (side.tree_view, side.avm_view)]
    frames = ([s for s in part.drawing.shapes if isinstance(s, Frame)] for part in parts)
    return [any(frame.ink == "changed" for frame in each) for each in frames]


def test_differences_are_marked_on_both_sides(view):
    view.show_analyses(*parse(AMBIGUOUS, best=2).analyses)
    assert marked(view) == [True] * 4
    assert view.summary.text().startswith("The trees and the f-structures differ")


def test_equal_analyses_are_said_to_be_so(view):
    view.show_analyses(analyse(AMBIGUOUS), analyse(AMBIGUOUS))
    assert marked(view) == [False] * 4
    assert view.summary.text().startswith("The same tree and the same f-structure")


def test_a_switch_acts_on_both_sides(view):
    view.show_analyses(*parse(AMBIGUOUS, best=2).analyses)
    view.sides[0].findChild(QAction, "figure-preds-only").trigger()
    assert "NUMBER" not in texts(view.sides[1].avm_view.drawing)
