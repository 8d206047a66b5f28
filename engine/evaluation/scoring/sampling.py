"""Draws a derivation uniformly, in a way that does not depend on how derivations are packed.

The packing, and the order of edges, vary with what a parser has seen before. So each draw is
among the steps of all the items that are still possible, sorted by what they say of the sentence.
"""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Generator, Mapping, Sequence
from typing import TypeVar

from engine.budget import Budget
from engine.fstructure.derivations import Edge, Item, counts
from engine.ranking.extraction import Indexed

T = TypeVar("T")

_Weights = Mapping[Item, int]  # in how many ways the rest of the derivation can use each item
_Way = tuple[Item, int, Edge]


def draw(root: Item, dice: random.Random, budget: Budget) -> Indexed:
    inside = counts(root, budget)
    found: Indexed = []
    stack = [_draw({root: 1}, inside, dice)]
    drawn: Item | None = None
    while stack:
        budget.poll()
        try:
            stack.append(_draw(stack[-1].send(drawn), inside, dice))
            drawn = None
        except StopIteration as finished:
            stack.pop()
            found.append(finished.value)
            drawn = found[-1][0]
    return found


def _draw(
    weights: _Weights, inside: Mapping[Item | None, int], dice: random.Random
) -> Generator[_Weights, Item | None, tuple[Item, int]]:
    """Yields the items that each operand may be, and is sent the one that was drawn."""
    steps: dict[str, list[_Way]] = defaultdict(list)
    for item in weights:
        for index, edge in enumerate(item.edges):
            steps[_signature(edge)].append((item, index, edge))
    groups = [steps[signature] for signature in sorted(steps)]
    sizes = [sum(weights[x] * inside[e.left] * inside[e.right] for x, _, e in g) for g in groups]
    ways = _pick(groups, sizes, dice)
    lefts: dict[Item, int] = defaultdict(int)
    for item, _, edge in ways:
        if edge.left is not None:
            lefts[edge.left] += weights[item] * inside[edge.right]
    left = (yield lefts) if lefts else None
    ways = [way for way in ways if way[2].left is left]
    rights: dict[Item, int] = defaultdict(int)
    for item, _, edge in ways:
        if edge.right is not None:
            rights[edge.right] += weights[item]
    right = (yield rights) if rights else None
    ways = [way for way in ways if way[2].right is right]
    return _pick(ways, [weights[item] for item, _, _ in ways], dice)[:2]


def _signature(edge: Edge) -> str:
    step = edge.step
    places = [(x.start, x.end) for x in (step.daughter, step.finishes, step.lexeme) if x]
    operands = [cell and cell.context for cell in (step.left, step.right)]
    return repr((step.operation.key, places, operands, edge.transition.choices))


def _pick(options: Sequence[T], sizes: Sequence[int], dice: random.Random) -> T:
    """`random.choices` would turn the sizes into floats, which they outgrow."""
    number = dice.randrange(sum(sizes)) if len(options) > 1 else 0
    for option, size in zip(options[:-1], sizes, strict=False):
        number -= size
        if number < 0:
            return option
    return options[-1]
