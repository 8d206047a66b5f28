"""Partial analyses: the maximal nodes that have f-structures, side by side over the sentence."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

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


def analyse_highest(
    nodes: list[Constituent], lattice: LexemeLattice, evaluator: Evaluator, budget: Budget
) -> Ranking | None:
    """The consistent analyses of nodes over one span, but for those under another of them."""
    while nodes:
        lower = {
            daughter for node in nodes for prefix in node.prefixes for _, daughter in prefix.edges
        }
        highest = [node for node in nodes if node not in lower] or nodes
        ranking = evaluator.strict(make_forest(lattice, highest, budget), budget, faulty=True)
        if ranking.count:
            return ranking
        nodes = [node for node in nodes if node not in highest]
    return None


def partial_analyses(forest: Forest, evaluator: Evaluator, budget: Budget) -> list[Piece]:
    alive = evaluator.survivors(forest, budget) - set(forest.roots)
    nodes = by_tokens(
        (n for n in forest.nodes if n in alive and isinstance(n, Constituent)), forest.lattice
    )
    pieces = []
    for span in _cover(list(nodes), token_range(forest.lattice)):
        ranking = analyse_highest(nodes.get(span, []), forest.lattice, evaluator, budget)
        pieces.append(Piece(*span, ranking))
    return pieces


def _cover(spans: list[Span], whole: Span) -> list[Span]:
    """The fewest tokens left out, then the fewest pieces; a token left out is a span of its own."""
    ending = defaultdict(list)
    for first, last in sorted(spans):
        ending[last].append(first)
    best: dict[int, tuple[int, int, int]] = {whole[0]: (0, 0, 0)}  # left out, pieces, from where
    for last in range(whole[0] + 1, whole[1] + 1):
        ways = [(best[first][0], best[first][1] + 1, first) for first in ending[last]]
        best[last] = min([*ways, (best[last - 1][0] + 1, best[last - 1][1], last - 1)])
    cover, last = [], whole[1]
    while last > whole[0]:
        cover.append((best[last][2], last))
        last = best[last][2]
    return cover[::-1]
