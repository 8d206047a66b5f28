"""What a figure shows."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

Part: TypeAlias = Literal["both", "tree", "fstructure"]


@dataclass(frozen=True, slots=True)
class FigureOptions:
    part: Part = "both"
    equations: bool = False  # under the tree's nodes and words
    morphemes: bool = False
    preds_only: bool = False
    names: bool = False  # f1, f2... on nodes and structures: the φ mapping, for print
    legend: bool = True
    mirror: bool = True  # a right-to-left sentence runs from right to left
    folded_nodes: frozenset[int] = frozenset()
    folded_structures: frozenset[int] = frozenset()


DEFAULT_OPTIONS = FigureOptions()
