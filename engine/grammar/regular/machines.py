"""Finite automata over daughter occurrences: building, determinising and trimming them."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import Generic, TypeVar

from engine.budget import Budget
from engine.errors import LFGError
from engine.grammar.graphs import cycles, reachable
from engine.grammar.rules import Daughter
from engine.values import by_value

MOST_STATES = 20_000
MOST_ARCS = 250_000
MOST_STEPS = 2_000_000  # of all the subset constructions for one rule
_POLLED = 1000  # steps between polls

Key = TypeVar("Key", bound=Hashable)


class TooLarge(LFGError):
    """A right side needs a larger automaton than the limits allow."""


class Effort:
    """The work on one rule, which has a limit and can be stopped."""

    def __init__(self, budget: Budget | None = None) -> None:
        self._budget, self._steps = budget, 0

    def spend(self, steps: int) -> None:
        before, self._steps = self._steps, self._steps + steps
        if self._steps > MOST_STEPS:
            raise TooLarge
        if self._budget is not None and before // _POLLED != self._steps // _POLLED:
            self._budget.poll()


@by_value
class Machine:
    """Deterministic over occurrences; starts in state 0; every other state leads to a final one."""

    arcs: list[dict[Daughter, int]]
    finals: frozenset[int]


def determinise(
    start: Key,
    moves: Callable[[Key], Iterable[tuple[Daughter | None, Key]]],
    is_final: Callable[[Key], bool],
    effort: Effort,
) -> Machine:
    """The subset construction on an automaton given by its moves; None labels a silent move."""
    subsets = _Subsets(moves, is_final, effort)
    subsets.number((start,))
    arcs: list[dict[Daughter, int]] = []
    total = 0
    for members, _ in subsets.found:
        targets: dict[Daughter, list[Key]] = {}
        for member in members:
            effort.spend(len(subsets.labelled[member]))
            for daughter, target in subsets.labelled[member]:
                targets.setdefault(daughter, []).append(target)
        arcs.append({daughter: subsets.number(tuple(to)) for daughter, to in targets.items()})
        total += len(targets)
        if total > MOST_ARCS or len(subsets.found) > MOST_STATES:
            raise TooLarge
    finals = frozenset(state for state, (_, final) in enumerate(subsets.found) if final)
    return trimmed(arcs, finals)


class _Subsets(Generic[Key]):
    """Subsets are told apart only by members with labelled moves, which merges most equal ones."""

    def __init__(
        self,
        moves: Callable[[Key], Iterable[tuple[Daughter | None, Key]]],
        is_final: Callable[[Key], bool],
        effort: Effort,
    ) -> None:
        self.found: list[tuple[list[Key], bool]] = []
        self.labelled: dict[Key, list[tuple[Daughter, Key]]] = {}
        self._moves = moves
        self._is_final = is_final
        self._silent: dict[Key, list[Key]] = {}
        self._by_seeds: dict[tuple[Key, ...], int] = {}
        self._by_members: dict[tuple[frozenset[Key], bool], int] = {}
        self._effort = effort

    def number(self, seeds: tuple[Key, ...]) -> int:
        if seeds not in self._by_seeds:
            closure = reachable(seeds, self._silent_moves)
            members = [key for key in closure if self.labelled[key]]
            final = any(map(self._is_final, closure))
            state = self._by_members.setdefault((frozenset(members), final), len(self.found))
            if state == len(self.found):
                self.found.append((members, final))
            self._by_seeds[seeds] = state
            self._effort.spend(len(closure))
        return self._by_seeds[seeds]

    def _silent_moves(self, key: Key) -> list[Key]:
        if key not in self._silent:
            moves = list(self._moves(key))
            self._silent[key] = [target for daughter, target in moves if daughter is None]
            self.labelled[key] = [(d, target) for d, target in moves if d is not None]
        return self._silent[key]


def trimmed(arcs: list[dict[Daughter, int]], finals: frozenset[int]) -> Machine:
    sources: list[list[int]] = [[] for _ in arcs]
    for state, row in enumerate(arcs):
        for target in row.values():
            sources[target].append(state)
    live = sorted(reachable(finals, sources.__getitem__))
    if len(live) == len(arcs):
        return Machine(arcs, finals)
    number = {state: new for new, state in enumerate(live)}
    rows = [{d: number[to] for d, to in arcs[state].items() if to in number} for state in live]
    return Machine(rows or [{}], frozenset(number[state] for state in finals))


def cut_silent_loops(machine: Machine, effort: Effort) -> Machine:
    """Keep the paths that reach no state twice on daughters without a category alone.

    The strings of categories stay the same. A machine without such a loop is returned as it is.
    """

    def silent(state: int) -> list[int]:
        return [to for daughter, to in machine.arcs[state].items() if daughter.category is None]

    looping = {state for loop in cycles(range(len(machine.arcs)), silent) for state in loop}
    if not looping:
        return machine

    Visit = tuple[int, frozenset[int]]  # a state, and those left since the last category

    def moves(key: Visit) -> Iterable[tuple[Daughter, Visit]]:
        state, left = key
        left |= {state} & looping
        for daughter, target in machine.arcs[state].items():
            if daughter.category is not None:
                yield daughter, (target, frozenset())
            elif target not in left:
                yield daughter, (target, left)

    start: Visit = (0, frozenset())
    return determinise(start, moves, lambda key: key[0] in machine.finals, effort)
