"""Which packed derivations have an edge of some kind: counted by inside-outside, or split off."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable
from functools import partial
from typing import NamedTuple, TypeVar

from engine.budget import Budget
from engine.fstructure.derivations import Edge, Item, bottom_up, count, counts, filtered

Fact = TypeVar("Fact", bound=Hashable)


class Tally(NamedTuple):
    derivations: int
    fingerprint: int  # the same for facts that the same edges have


def tallies(
    root: Item, facts_of: Callable[[Edge], Collection[Fact]], budget: Budget
) -> dict[Fact, Tally]:
    """For each fact, exactly how many derivations have it at least once.

    Inside-outside counts occurrences, so the few facts that one derivation can have twice are
    counted again, by taking away the derivations that lack them.
    """
    order, inside = bottom_up(root), counts(root, budget)
    outside: dict[Item | None, int] = defaultdict(int, {root: 1})
    totals: dict[Fact, int] = defaultdict(int)
    fingerprints: dict[Fact, int] = defaultdict(int)
    for item in reversed(order):
        budget.poll()
        around = outside[item]
        for edge in item.edges:
            lefts, rights = inside[edge.left], inside[edge.right]
            outside[edge.left] += around * rights
            outside[edge.right] += around * lefts
            through, mark = around * lefts * rights, id(edge) ** 3
            for fact in facts_of(edge):
                totals[fact] += through
                fingerprints[fact] += mark
    for fact in _repeatable(order, facts_of, list(totals), budget):
        without = filtered(root, partial(_lacks, fact, facts_of), budget)
        totals[fact] = inside[root] - count(without, budget)
    return {fact: Tally(total, fingerprints[fact]) for fact, total in totals.items()}


def _lacks(fact: Fact, facts_of: Callable[[Edge], Collection[Fact]], edge: Edge) -> bool:
    return fact not in facts_of(edge)


def _repeatable(
    order: list[Item],
    facts_of: Callable[[Edge], Collection[Fact]],
    facts: list[Fact],
    budget: Budget,
) -> list[Fact]:
    bits = {fact: 1 << number for number, fact in enumerate(facts)}
    under: dict[Item | None, int] = {None: 0}
    twice = 0
    for item in order:
        budget.poll(len(facts) // 8)
        possible = 0
        for edge in item.edges:
            left, right = under[edge.left], under[edge.right]
            own = sum([bits[fact] for fact in facts_of(edge)])
            twice |= left & right | own & (left | right)
            possible |= left | right | own
        under[item] = possible
    return [fact for fact, bit in bits.items() if twice & bit]


def having(root: Item, test: Callable[[Edge], bool], budget: Budget) -> Item:
    """The derivations in which some edge passes the test."""
    with_one: dict[Item | None, Item] = {}
    without: dict[Item | None, Item | None] = {None: None}
    for item in bottom_up(root):
        budget.poll(200 * len(item.edges))
        some, none = [], []
        for edge in item.edges:
            left, right = edge.left, edge.right
            if test(edge):
                some.append(edge)
                continue
            if left in with_one:
                some.append(edge._replace(left=with_one[left]))
            if left in without and right in with_one:
                some.append(edge._replace(left=without[left], right=with_one[right]))
            if left in without and right in without:
                none.append(edge._replace(left=without[left], right=without[right]))
        if some:
            with_one[item] = Item(item.size, some)
        if none:
            without[item] = Item(item.size, none) if some else item
    return with_one.get(root) or Item()
