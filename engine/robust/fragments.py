"""Two ways to cover a sentence with phrases: XLE's fragments, and bridging (Flickinger, Packard).

Fragments are well-formed, and leave out as few words as they can. A bridge joins any phrases that
are consistent, even a verb phrase without its subject, and a lone word costs as much as a phrase.
"""

from __future__ import annotations

from collections.abc import Collection

from engine.budget import Budget
from engine.robust.answers import Answer, Piece
from engine.robust.covers import cheapest_cover, fewest_pieces, token_range
from engine.robust.phrases import Phrases, of_categories


def fragments(phrases: Phrases, categories: Collection[str], budget: Budget) -> Answer | None:
    nodes = of_categories(phrases.well_formed, categories)
    cover = fewest_pieces(nodes, token_range(phrases.lattice))
    return _side_by_side("fragments", phrases.pieces(cover, nodes, budget), phrases)


def bridged(phrases: Phrases, budget: Budget) -> Answer | None:
    """The fewest bridges; among those, the fewest words left out, then ill-formed phrases."""
    whole = token_range(phrases.lattice)
    size = whole[1] + 1
    nodes = {**phrases.consistent, **phrases.well_formed}
    costs = {span: size * size + (span not in phrases.well_formed) for span in nodes}
    cover = cheapest_cover(costs, whole, size * size + size)
    return _side_by_side("bridging", phrases.pieces(cover, nodes, budget), phrases)


def _side_by_side(method: str, pieces: list[Piece], phrases: Phrases) -> Answer | None:
    if not any(piece.ranking for piece in pieces):
        return None
    return Answer("partial", method, method, pieces, phrases.lattice.tokens)
