"""One right side as an automaton, by Thompson's construction, without recursion."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce

from engine.grammar.regular import products
from engine.grammar.regular.machines import MOST_ARCS, Effort, Machine, TooLarge, determinise
from engine.grammar.rules import (
    AnyDaughter,
    Complement,
    Concat,
    Daughter,
    Ignore,
    Intersection,
    Repeat,
    RightSide,
    Rule,
    Shuffle,
    Union,
    operands,
)

_Product = Shuffle | Intersection | Complement | Ignore


def subexpressions(right_side: RightSide) -> Iterator[RightSide]:
    """Each part once, even if macros share it, after its own parts and from left to right."""
    seen = {id(right_side)}
    stack = [(right_side, iter(operands(right_side)))]
    while stack:
        for part in stack[-1][1]:
            if id(part) not in seen:
                seen.add(id(part))
                if isinstance(part, Daughter):  # most are, and need no place on the stack
                    yield part
                    continue
                stack.append((part, iter(operands(part))))
                break
        else:
            yield stack.pop()[0]


def plain_daughters(rule: Rule) -> Sequence[Daughter]:
    """The daughters of a rule without operators, as most are in a large grammar."""
    side = rule.right_side
    parts = side.parts if isinstance(side, Concat) else (side,)
    daughters = [part for part in parts if isinstance(part, Daughter)]
    return daughters if len(daughters) == len(parts) else ()


def named_categories(rule: Rule) -> list[str]:
    return _categories(plain_daughters(rule) or subexpressions(rule.right_side))


def _categories(parts: Iterable[RightSide]) -> list[str]:
    named = (part.category for part in parts if isinstance(part, Daughter))
    return [category for category in dict.fromkeys(named) if category is not None]


def compile_rule(rule: Rule, effort: Effort) -> Machine:
    """Wildcards that survive have one arc whose category is `products.OTHER`."""
    parts = list(subexpressions(rule.right_side))
    alphabet = products.Alphabet(_categories(parts), rule.span)
    compiled: dict[int, Machine] = {}
    for part in parts:
        if isinstance(part, _Product):
            machines = [_Thompson(alphabet, compiled, effort).machine(o) for o in operands(part)]
            compiled[id(part)] = _product(part, machines, alphabet, effort)
    return _Thompson(alphabet, compiled, effort).machine(rule.right_side)


def _product(
    part: _Product, machines: list[Machine], alphabet: products.Alphabet, effort: Effort
) -> Machine:
    if isinstance(part, Shuffle):
        return products.shuffle(machines, effort)
    if isinstance(part, Ignore):
        return products.ignore(machines[0], machines[1], effort)
    if isinstance(part, Complement):
        return products.complement(machines[0], alphabet, effort)
    if not machines:
        return products.complement(Machine([{}], frozenset()), alphabet, effort)
    return reduce(lambda left, right: products.intersect(left, right, alphabet, effort), machines)


class _Thompson:
    """Each task links two states by an expression, and adds no move into the first."""

    def __init__(
        self, alphabet: products.Alphabet, compiled: dict[int, Machine], effort: Effort
    ) -> None:
        self._effort = effort
        self._alphabet = alphabet
        self._compiled = compiled
        self._moves: list[list[tuple[Daughter | None, int]]] = [[], []]
        self._tasks: list[tuple[RightSide, int, int]] = []
        self._size = 0

    def machine(self, expression: RightSide) -> Machine:
        if id(expression) in self._compiled:
            return self._compiled[id(expression)]
        self._tasks.append((expression, 0, 1))
        while self._tasks:
            self._grow(1)
            self._link(*self._tasks.pop())
        return determinise(0, self._moves.__getitem__, lambda state: state == 1, self._effort)

    def _grow(self, size: int) -> None:
        self._size += size
        self._effort.spend(size)
        if self._size > MOST_ARCS:
            raise TooLarge

    def _state(self) -> int:
        self._grow(1)
        self._moves.append([])
        return len(self._moves) - 1

    def _link(self, expression: RightSide, source: int, target: int) -> None:
        if isinstance(expression, Daughter):
            self._moves[source].append((expression, target))
        elif isinstance(expression, AnyDaughter):
            instances = self._alphabet.instances(expression)
            self._grow(len(instances))
            self._moves[source] += [(daughter, target) for daughter in instances]
        elif isinstance(expression, Union):
            self._tasks += [(part, source, target) for part in reversed(expression.parts)]
        elif isinstance(expression, Concat):
            for part in expression.parts:
                source = self._then(source, part)
            self._moves[source].append((None, target))
        elif isinstance(expression, Repeat):
            self._repeat(expression, source, target)
        else:
            self._embed(self._compiled[id(expression)], source, target)

    def _then(self, source: int, part: RightSide) -> int:
        after = self._state()
        self._tasks.append((part, source, after))
        return after

    def _repeat(self, repeat: Repeat, source: int, target: int) -> None:
        if repeat.most is not None and repeat.most < repeat.least:
            return
        for _ in range(repeat.least):
            source = self._then(source, repeat.part)
        if repeat.most is None:
            loop = self._state()
            self._moves[source].append((None, loop))
            self._moves[self._then(loop, repeat.part)].append((None, loop))
            source = loop
        else:
            for _ in range(repeat.most - repeat.least):
                self._moves[source].append((None, target))
                source = self._then(source, repeat.part)
        self._moves[source].append((None, target))

    def _embed(self, machine: Machine, source: int, target: int) -> None:
        self._grow(sum(map(len, machine.arcs)))
        states = [self._state() for _ in machine.arcs]
        self._moves[source].append((None, states[0]))
        for state, arcs in zip(states, machine.arcs, strict=True):
            self._moves[state] += [(daughter, states[to]) for daughter, to in arcs.items()]
        for final in sorted(machine.finals):
            self._moves[states[final]].append((None, target))
