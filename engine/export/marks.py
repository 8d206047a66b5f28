"""The marks of failures and repairs, drawn as shapes so that no font is needed, and the legend."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf

from engine.export.drawing import (
    SMALL,
    SMALL_ITALIC,
    Box,
    Font,
    Frame,
    Line,
    Measure,
    Run,
    Shape,
    Target,
    beside,
    framed,
    stacked,
    text_box,
)
from engine.export.palette import Ink, failures_in, repairs_in
from engine.results import Analysis, Problem, ProblemKind

_LEGEND_FONT = Font(14)
_LEGEND_GAP = 18.0
_SHAPES: dict[ProblemKind, list[Shape]] = {
    "inconsistent": [
        Line(((2, -9), (10, -1)), "inconsistent", 2.0),
        Line(((2, -1), (10, -9)), "inconsistent", 2.0),
    ],
    "incomplete": [Line(((2, -9), (10, -9), (10, -1), (2, -1), (2, -9)), "incomplete", 1.6)],
    "incoherent": [Line(((1, -1), (6, -10), (11, -1), (1, -1)), "incoherent", filled=True)],
    "constraint": [Line(((1, -5), (6, -10), (11, -5), (6, 0), (1, -5)), "constraint", filled=True)],
}


def mark(kind: ProblemKind, target: Target | None = None) -> Box:
    return Box(12, 13, 3, list(_SHAPES[kind]), target=target)


def marks(problems: Iterable[Problem], node: int | None = None) -> Box:
    """One mark for each kind among the problems, standing for the first of that kind."""
    firsts: dict[ProblemKind, Problem] = {}
    for problem in problems:
        firsts.setdefault(problem.kind, problem)
    return beside((mark(k, Target("problem", node, p.structure, p)) for k, p in firsts.items()), 1)


def slot(ink: Ink, width: float = 30) -> Box:
    """The dashed place of something that is not there."""
    return Box(width, 14, 5, [Frame(0.5, -12, width - 1, 15, ink, "dashed", 2)])


def struck(box: Box) -> Box:
    box.shapes.append(Line(((-2, -4), (box.width + 2, -4)), "repair", 1.1))
    return box


def divider(ascent: float, descent: float) -> Box:
    """What stands between pieces that were analysed apart."""
    return Box(2, ascent, descent, [Line(((1, -ascent), (1, descent)), "repair", dashed=True)])


def legend(analysis: Analysis, measure: Measure, width: float = inf) -> Box | None:
    """A key to the marks that this analysis has, wrapped to a width."""
    lines: list[list[Box]] = []
    used = inf
    for sample, name, meaning, ink in _legend_entries(analysis, measure):
        runs = Run(name, _LEGEND_FONT, ink), Run(meaning, _LEGEND_FONT, "faint")
        entry = beside((sample, text_box(measure, *runs)), 5)
        if not lines or used + entry.width > width:
            lines.append([])
            used = 0
        lines[-1].append(entry)
        used += entry.width + _LEGEND_GAP
    return stacked([beside(line, _LEGEND_GAP) for line in lines], 2) if lines else None


def _legend_entries(analysis: Analysis, measure: Measure) -> Iterable[tuple[Box, str, str, Ink]]:
    for kind, meaning in failures_in(analysis).items():
        yield mark(kind), kind, f": {meaning}", kind
    for name, meaning in repairs_in(analysis).items():
        yield _repair_sample(name, measure), name, f": {meaning}", "repair"


def _repair_sample(name: str, measure: Measure) -> Box:
    if name == "inserted":
        return framed(text_box(measure, Run("X", SMALL, "repair")), "repair", "dashed")
    if name == "absorbed":
        return text_box(measure, Run("X", SMALL, "repair"))
    if name == "skipped":
        return struck(text_box(measure, Run("word", SMALL_ITALIC, "repair")))
    return divider(12, 4)
