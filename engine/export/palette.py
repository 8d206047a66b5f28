"""The colours and marks of drawings, shared by exported figures and the window."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

from engine.results import Analysis, ProblemKind

Ink: TypeAlias = (
    ProblemKind | Literal["paper", "text", "line", "faint", "repair", "changed", "accent"]
)
Palette: TypeAlias = Mapping[Ink, str]

# Every ink but the paper has a contrast of at least 4.5 against the paper.
LIGHT: Palette = {
    "paper": "#ffffff",
    "text": "#16181d",
    "line": "#30343b",
    "faint": "#5c6672",
    "accent": "#1f5fbf",
    "inconsistent": "#c4222e",
    "incomplete": "#ad5200",
    "incoherent": "#7d3cc8",
    "constraint": "#06707e",
    "repair": "#b0307a",
    "changed": "#17752f",
}
DARK: Palette = {
    "paper": "#1b1e23",
    "text": "#e8eaee",
    "line": "#c3c8d1",
    "faint": "#9ba5b1",
    "accent": "#79b0ff",
    "inconsistent": "#ff8585",
    "incomplete": "#ffab5e",
    "incoherent": "#c9a2ff",
    "constraint": "#55cddb",
    "repair": "#ff8fcb",
    "changed": "#62cf7d",
}

TINT = 0.13  # the opacity of an ink used as a background


@dataclass(frozen=True, slots=True)
class Failure:
    """How a kind of failure is told apart without colour, and what it means."""

    mark: str
    meaning: str


FAILURES: Mapping[ProblemKind, Failure] = {
    "inconsistent": Failure("✕", "values clash"),
    "incomplete": Failure("□", "function missing"),
    "incoherent": Failure("▲", "function not governed"),
    "constraint": Failure("◆", "requirement not met"),
}

# By the kind of tree node.
REPAIRS: Mapping[str, str] = {
    "inserted": "not in the sentence",
    "skipped": "left out of the analysis",
    "absorbed": "no rule of the grammar attaches it",
    "pieces": "no analysis of the whole",
}


def failures_in(analysis: Analysis) -> dict[ProblemKind, str]:
    """What the legend must explain, with the meanings."""
    failed = {problem.kind for problem in analysis.problems}
    return {kind: failure.meaning for kind, failure in FAILURES.items() if kind in failed}


def repairs_in(analysis: Analysis) -> dict[str, str]:
    kinds = {node.kind for node in analysis.tree.walk()}
    return {kind: meaning for kind, meaning in REPAIRS.items() if kind in kinds}
