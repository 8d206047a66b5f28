"""Partial analyses: the maximal nodes that have f-structures, side by side over the sentence."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from operator import itemgetter

from engine.budget import Budget
from engine.cstructure.extraction import make_forest
from engine.cstructure.forest import Constituent, Forest
from engine.cstructure.positions import TokenMap
from engine.lexing.lattice import LexemeLattice
from engine.ranking.evaluator import Evaluator
from engine.ranking.ranking import Ranking
from engine.robust.answers import Piece

Span = tuple[int, int]


def token_range(lattice: LexemeLattice) -> Span:
    words = [lexeme.word for lexeme in lattice.lexemes]
    return min(word.first for word in words), max(word.last for word in words)


def by_tokens(
    nodes: Iterable[Constituent], lattice: LexemeLattice
) -> dict[Span, list[Constituent]]:
    """The nodes that cover whole tokens."""
    tokens = TokenMap(lattice)
    found = defaultdict(list)
    for node in nodes:
        if node.start < node.end and not any(map(tokens.inside_token, (node.start, node.end))):
            found[tokens.span(node.start, node.end)].append(node)
    return found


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


def partial_analyses(forest: Forest, evaluator: Evaluator, budget: Budget) -> list[Piece]:
    alive = evaluator.survivors(forest, budget) - set(forest.roots)
    nodes = by_tokens(
        (n for n in forest.nodes if n in alive and isinstance(n, Constituent)), forest.lattice
    )
    pieces = []
    for span in fewest_pieces(nodes, token_range(forest.lattice)):
        ranking = analyse_highest(nodes.get(span, []), forest.lattice, evaluator, budget)
        pieces.append(Piece(*span, ranking))
    return pieces


def fewest_pieces(spans: Iterable[Span], whole: Span) -> list[Span]:
    """The cover with the fewest tokens left out, then the fewest pieces."""
    return cheapest_cover(dict.fromkeys(spans, 1), whole, whole[1] + 1)


def cheapest_cover(costs: Mapping[Span, float], whole: Span, left_out: float) -> list[Span]:
    """Spans side by side over the whole; a token that is left out is a span of its own.

    On a tie the earlier spans are the longer, as for someone who reads from the start.
    """
    ending = defaultdict(list)
    for first, last in sorted(costs, reverse=True):
        ending[last].append(first)
    best: dict[int, tuple[float, int]] = {whole[0]: (0, 0)}  # the cost so far, and from where
    for last in range(whole[0] + 1, whole[1] + 1):
        ways = [(best[first][0] + costs[first, last], first) for first in ending[last]]
        best[last] = min([*ways, (best[last - 1][0] + left_out, last - 1)], key=itemgetter(0))
    cover, last = [], whole[1]
    while last > whole[0]:
        cover.append((best[last][1], last))
        last = best[last][1]
    return cover[::-1]
