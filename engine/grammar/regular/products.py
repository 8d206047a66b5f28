"""The operators that need their operands as automata: shuffle, ignore, intersection, complement."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import partial, reduce

from engine.grammar.descriptions import TRUE, And, Description
from engine.grammar.graphs import reachable
from engine.grammar.regular.machines import (
    MOST_ARCS,
    MOST_STATES,
    Effort,
    Machine,
    TooLarge,
    determinise,
)
from engine.grammar.rules import AnyDaughter, Daughter
from engine.grammar.source import Span

OTHER = ""  # stands for every category that a rule does not name

Pair = tuple[int, int]


class Alphabet:
    """The daughters that one rule's wildcards and intersections make, each made once."""

    def __init__(self, categories: Iterable[str], span: Span) -> None:
        self.categories = (*categories, OTHER)
        self.anything = AnyDaughter(TRUE, span)
        self._instances: dict[AnyDaughter, list[Daughter]] = {}
        self._blank: set[Daughter] = set()
        self._joined: dict[tuple[Daughter, Daughter], Daughter] = {}

    def instances(self, wildcard: AnyDaughter) -> list[Daughter]:
        if wildcard not in self._instances:
            made = [Daughter(c, wildcard.description, wildcard.span) for c in self.categories]
            self._instances[wildcard] = made
            if _says_nothing(wildcard.description):
                self._blank.update(made)
        return self._instances[wildcard]

    def join(self, left: Daughter, right: Daughter) -> Daughter:
        """A side that only filters adds no occurrence, however many ways it matches."""
        if left in self._blank:
            return right
        if left is right or (_says_nothing(right.description) and right.label is None):
            return left
        if (left, right) not in self._joined:
            both = And((left.description, right.description))
            label = right.label if left.label is None else left.label
            self._joined[left, right] = Daughter(left.category, both, left.span, label, left.calls)
        return self._joined[left, right]


def _says_nothing(description: Description) -> bool:
    return isinstance(description, And) and not description.parts


def shuffle(parts: Sequence[Machine], effort: Effort) -> Machine:
    """Where no two parts share a daughter, the size is known before anything is built."""
    daughters = [{daughter for row in part.arcs for daughter in row} for part in parts]
    if sum(map(len, daughters)) == len(set().union(*daughters)) and all(p.finals for p in parts):
        states = math.prod(len(part.arcs) for part in parts)
        arcs = sum(sum(map(len, part.arcs)) * (states // len(part.arcs)) for part in parts)
        if states > MOST_STATES or arcs > MOST_ARCS:
            raise TooLarge
    return reduce(partial(_shuffle, effort), parts) if parts else Machine([{}], frozenset({0}))


def _shuffle(effort: Effort, left: Machine, right: Machine) -> Machine:
    def moves(key: Pair) -> Iterator[tuple[Daughter, Pair]]:
        here, there = key
        for daughter, target in left.arcs[here].items():
            yield daughter, (target, there)
        for daughter, target in right.arcs[there].items():
            yield daughter, (here, target)

    return determinise(
        (0, 0), moves, lambda key: key[0] in left.finals and key[1] in right.finals, effort
    )


def ignore(part: Machine, ignored: Machine, effort: Effort) -> Machine:
    outside = -1

    def moves(key: Pair) -> Iterator[tuple[Daughter | None, Pair]]:
        here, there = key
        if there == outside:
            for daughter, target in part.arcs[here].items():
                yield daughter, (target, outside)
            yield None, (here, 0)
            return
        for daughter, target in ignored.arcs[there].items():
            yield daughter, (here, target)
        if there in ignored.finals:
            yield None, (here, outside)

    return determinise(
        (0, outside), moves, lambda key: key[0] in part.finals and key[1] == outside, effort
    )


def intersect(left: Machine, right: Machine, alphabet: Alphabet, effort: Effort) -> Machine:
    """Between two categories the left side's category-less daughters come first: one order."""
    Key = tuple[int, int, bool]  # the last: whether the left side may still move alone
    by_category: list[dict[str | None, list[tuple[Daughter, int]]]] = [{} for _ in right.arcs]
    for row, arcs in zip(by_category, right.arcs, strict=True):
        for daughter, target in arcs.items():
            row.setdefault(daughter.category, []).append((daughter, target))

    def moves(key: Key) -> Iterator[tuple[Daughter, Key]]:
        here, there, left_may_move = key
        for daughter, target in left.arcs[here].items():
            if daughter.category is not None:
                for other, other_target in by_category[there].get(daughter.category, ()):
                    yield alphabet.join(daughter, other), (target, other_target, True)
            elif left_may_move:
                yield daughter, (target, there, True)
        for other, other_target in by_category[there].get(None, ()):
            yield other, (here, other_target, False)

    start: Key = (0, 0, True)
    return determinise(
        start, moves, lambda key: key[0] in left.finals and key[1] in right.finals, effort
    )


def complement(part: Machine, alphabet: Alphabet, effort: Effort) -> Machine:
    def closure(states: Iterable[int]) -> frozenset[int]:
        return frozenset(
            reachable(states, lambda s: (t for d, t in part.arcs[s].items() if d.category is None))
        )

    def moves(states: frozenset[int]) -> Iterator[tuple[Daughter, frozenset[int]]]:
        targets: dict[str | None, list[int]] = {}
        for state in states:
            effort.spend(len(part.arcs[state]))
            for daughter, target in part.arcs[state].items():
                targets.setdefault(daughter.category, []).append(target)
        for blank in alphabet.instances(alphabet.anything):
            yield blank, closure(targets.get(blank.category, ()))

    return determinise(closure([0]), moves, part.finals.isdisjoint, effort)
