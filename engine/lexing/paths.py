"""Paths through graphs whose edges all go forward, as those of a lattice do."""

from __future__ import annotations

import math
from collections.abc import Iterable

Edge = tuple[int, int]


def on_cheapest_paths(costs: dict[Edge, int], end: int) -> set[Edge]:
    """The edges of a forward graph that lie on some cheapest path from 0 to `end`."""
    edges = sorted(costs)
    before: dict[int, float] = {0: 0}
    for a, b in edges:
        before[b] = min(before.get(b, math.inf), before.get(a, math.inf) + costs[a, b])
    reached, kept = {end}, set()
    for a, b in reversed(edges):
        if b in reached and before.get(a, math.inf) + costs[a, b] == before[b] < math.inf:
            reached.add(a)
            kept.add((a, b))
    return kept


def on_paths(edges: Iterable[Edge], end: int) -> set[Edge]:
    """The edges that lie on some path from 0 to `end`."""
    return on_cheapest_paths(dict.fromkeys(edges, 0), end)
