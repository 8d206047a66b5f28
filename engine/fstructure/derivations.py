"""A packed set of derivations: a hypergraph whose paths are trees with their choices."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable
from typing import Any, NamedTuple, TypeAlias

from engine.budget import Budget
from engine.fstructure.plan import Step
from engine.fstructure.transitions import Transition


class Item:
    """A class of derivations: any one of its edges. `size` is the number of its state's records."""

    __slots__ = ("edges", "size")

    def __init__(self, size: int = 0, edges: Iterable[Edge] = ()) -> None:
        self.size = size
        self.edges = list(edges)


class Edge(NamedTuple):
    step: Step
    transition: Transition
    left: Item | None
    right: Item | None
    dependencies: tuple[Any, ...] = ()  # filled in by `engine.ranking.heads`


# One derivation, each edge after those of its left and then its right operand.
Derivation: TypeAlias = list[Edge]


def bottom_up(root: Item, done: Container[Item] = ()) -> list[Item]:
    """The items under a root, each after those it is made from, but for those already done."""
    order: list[Item] = []
    seen: set[Item | None] = {None}
    stack = [(root, False)]
    while stack:
        item, finished = stack.pop()
        if finished:
            order.append(item)
        elif item not in seen and item not in done:
            seen.add(item)
            stack.append((item, True))
            for _, _, left, right, _ in item.edges:
                if left not in seen:
                    stack.append((left, False))  # type: ignore[arg-type]
                if right not in seen:
                    stack.append((right, False))  # type: ignore[arg-type]
    return order


def counts(root: Item, budget: Budget) -> dict[Item | None, int]:
    """How many derivations each item has."""
    found: dict[Item | None, int] = {None: 1}
    for item in bottom_up(root):
        budget.poll()
        found[item] = sum([found[left] * found[right] for _, _, left, right, _ in item.edges])
    return found


def count(root: Item, budget: Budget) -> int:
    return counts(root, budget)[root]


def filtered(root: Item, keep: Callable[[Edge], bool], budget: Budget) -> Item:
    """The derivations whose edges are all kept."""
    copies: dict[Item | None, Item | None] = {None: None}
    for item in bottom_up(root):
        budget.poll(100 * len(item.edges))
        edges = [
            Edge(edge.step, edge.transition, copies[edge.left], copies[edge.right], edge[4])
            for edge in item.edges
            if edge.left in copies and edge.right in copies and keep(edge)
        ]
        if edges:
            copies[item] = Item(item.size, edges)
    return copies.get(root) or Item()


def any_one(root: Item) -> Item:
    """A single derivation, found without looking at the others."""
    top = Item(root.size)
    stack = [(root, top)]
    while stack:
        item, copy = stack.pop()
        edge = item.edges[0]
        left, right = (x and Item(x.size) for x in (edge.left, edge.right))
        copy.edges.append(edge._replace(left=left, right=right))
        stack += [(x, y) for x, y in ((edge.left, left), (edge.right, right)) if x and y]
    return top
