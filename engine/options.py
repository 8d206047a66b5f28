"""What a caller may choose about one parse."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    """A stage left at None is on or off as the grammar's manifest says."""

    best: int = 1  # analyses to build; 0 gives the counts alone
    root: str | None = None
    timeout: float | None = 20.0
    strict: bool = False  # no repairs, partial analyses, segmentation or other robust method
    rank: bool = True  # preference rules and internal disambiguation; OT marks always apply
    relaxed: bool | None = None
    repair: bool | None = None
    partial: bool | None = None
    segment: bool | None = None
    bridge_partial: bool | None = None
    skim: bool | None = None
    fragments: bool | None = None
    bridging: bool | None = None
    pacman: bool | None = None
    pcfg: bool | None = None
    hybrid: bool | None = None
    grandparents: bool | None = None
    relax_constraining: bool = False  # `=c` defines its value
    relax_existential: bool = False  # existential constraints, positive or negative, always hold
    model: str | None = None  # a file made by `lfg train`; "" is none, whatever the manifest says
    ranker: bool | None = None  # rank by the model's weights
    prune: bool | None = None  # drop the trees that the model finds unlikely
    cutoff: float | None = None  # for pruning, which it switches on unless `prune` is False
    input_format: Literal["text", "dag", "udag"] = "text"
