"""Every phrase in a sentence that has an f-structure, whether or not a sentence could use it."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from engine.budget import Budget, Exhausted
from engine.cstructure import earley
from engine.cstructure.extraction import make_forest
from engine.cstructure.forest import Constituent
from engine.cstructure.positions import TokenMap
from engine.lexing.lattice import LexemeLattice
from engine.robust.answers import Piece
from engine.robust.covers import TokenRange, by_tokens
from engine.robust.partial import pieces_over
from engine.robust.stages import Stages

# In tokens. When longer phrases take too long, shorter ones still cover the sentence.
LONGEST_PHRASES = (None, 12, 4)


class Phrases:
    """`well_formed` and `consistent` hold the nodes over each span; the second holds the first."""

    def __init__(self, lattice: LexemeLattice, stages: Stages, budget: Budget) -> None:
        self.lattice = lattice
        self._evaluator = stages.evaluator
        nodes = earley.all_constituents(stages.backbone, lattice, budget)
        tokens = TokenMap(lattice)
        faults: dict[Constituent, int] = {}
        for longest in LONGEST_PHRASES:
            short = [x for x in nodes if longest is None or _length(x, tokens) <= longest]
            share = budget.share(0.6)
            try:
                forest = stages.pruned(make_forest(lattice, short, share), share)
                faults = self._evaluator.root_faults(forest, share)
                self._pruned = forest.pruned_from is not None
                break
            except Exhausted as reason:
                if longest == LONGEST_PHRASES[-1]:
                    raise
                stages.gave_up("The search for long phrases", reason)
        self.consistent = by_tokens(faults, lattice)
        self.well_formed = by_tokens((x for x in faults if not faults[x]), lattice)

    def pieces(
        self, cover: list[TokenRange], nodes: Mapping[TokenRange, list[Constituent]], budget: Budget
    ) -> list[Piece]:
        return pieces_over(cover, nodes, self.lattice, self._evaluator, budget, self._pruned)


def of_categories(
    nodes: Mapping[TokenRange, list[Constituent]], categories: Collection[str]
) -> Mapping[TokenRange, list[Constituent]]:
    """No categories means any."""
    if not categories:
        return nodes
    kept = {span: [x for x in own if x.category in categories] for span, own in nodes.items()}
    return {span: own for span, own in kept.items() if own}


def _length(node: Constituent, tokens: TokenMap) -> int:
    first, last = tokens.span(node.start, node.end)
    return last - first
