"""Partial analyses: the maximal nodes that have f-structures, side by side over the sentence."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from engine.budget import Budget
from engine.cstructure.extraction import make_forest
from engine.cstructure.forest import Constituent, Forest
from engine.lexing.lattice import LexemeLattice
from engine.ranking.evaluator import Evaluator
from engine.ranking.ranking import Ranking
from engine.robust.answers import Piece
from engine.robust.covers import TokenRange, by_tokens, fewest_pieces, token_range


def highest(nodes: list[Constituent]) -> list[Constituent]:
    """Of nodes over one span, those that are not directly under another of them."""
    lower = {daughter for node in nodes for prefix in node.prefixes for _, daughter in prefix.edges}
    return [node for node in nodes if node not in lower] or nodes


def analyse_highest(
    nodes: list[Constituent], lattice: LexemeLattice, evaluator: Evaluator, budget: Budget
) -> Ranking | None:
    """The consistent analyses of nodes over one span, but for those under another of them."""
    while nodes:
        tops = highest(nodes)
        ranking = evaluator.strict(make_forest(lattice, tops, budget), budget, faulty=True)
        if ranking.count:
            return ranking
        nodes = [node for node in nodes if node not in tops]
    return None


def pieces_over(
    cover: Iterable[TokenRange],
    nodes: Mapping[TokenRange, list[Constituent]],
    lattice: LexemeLattice,
    evaluator: Evaluator,
    budget: Budget,
    pruned: bool,
) -> list[Piece]:
    """The analyses of these nodes over each span; a span that has none is skipped."""
    pieces = []
    for span in cover:
        ranking = analyse_highest(nodes.get(span, []), lattice, evaluator, budget)
        if ranking is not None:
            ranking.pruned = pruned
        pieces.append(Piece(*span, ranking))
    return pieces


def partial_analyses(forest: Forest, evaluator: Evaluator, budget: Budget) -> list[Piece]:
    alive = evaluator.survivors(forest, budget) - set(forest.roots)
    nodes = by_tokens(
        (n for n in forest.nodes if n in alive and isinstance(n, Constituent)), forest.lattice
    )
    cover = fewest_pieces(nodes, token_range(forest.lattice))
    pruned = forest.pruned_from is not None
    return pieces_over(cover, nodes, forest.lattice, evaluator, budget, pruned)
