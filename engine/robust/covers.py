"""Stretches of tokens, and the cheapest way to cover a sentence with them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from operator import itemgetter

from engine.cstructure.forest import Constituent
from engine.cstructure.positions import TokenMap
from engine.lexing.lattice import LexemeLattice

TokenRange = tuple[int, int]  # the first token, and the one after the last


def token_range(lattice: LexemeLattice) -> TokenRange:
    words = [lexeme.word for lexeme in lattice.lexemes]
    return min(word.first for word in words), max(word.last for word in words)


def by_tokens(
    nodes: Iterable[Constituent], lattice: LexemeLattice
) -> dict[TokenRange, list[Constituent]]:
    """The nodes that cover whole tokens."""
    tokens = TokenMap(lattice)
    found = defaultdict(list)
    for node in nodes:
        if node.start < node.end and not any(map(tokens.inside_token, (node.start, node.end))):
            found[tokens.span(node.start, node.end)].append(node)
    return found


def fewest_pieces(spans: Iterable[TokenRange], whole: TokenRange) -> list[TokenRange]:
    """The cover with the fewest tokens left out, then the fewest pieces."""
    return cheapest_cover(dict.fromkeys(spans, 1), whole, whole[1] + 1)


def cheapest_cover(
    costs: Mapping[TokenRange, float], whole: TokenRange, left_out: float
) -> list[TokenRange]:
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
