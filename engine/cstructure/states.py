"""A category's automaton made deterministic over categories, one state at a time as needed.

Rules that begin alike share their first states, and a sequence of categories has one path however
many annotated daughters it may stand for.
"""

from __future__ import annotations

import itertools
import sys
from collections.abc import Container, Iterable

from engine.grammar.automaton import Arc, RuleAutomaton
from engine.grammar.graphs import reachable

MOST_COLUMNS = 1_000_003  # a prime, so that the keys of items spread over a dictionary
_keys = itertools.count(0, MOST_COLUMNS)


class State:
    """`key` plus the number of the column where an item began identifies the item."""

    __slots__ = (
        "_family",
        "_members",
        "_moves",
        "_useful",
        "automaton",
        "category",
        "final",
        "key",
    )

    def __init__(self, family: _Family, members: tuple[int, ...], final: bool) -> None:
        self.automaton = family.automaton
        self.category = family.category
        self.final = final
        self.key = next(_keys)
        self._family = family
        self._members = members  # the automaton's states that have an arc with a category
        self._moves: dict[str, State] | None = None
        self._useful: list[tuple[str, State]] | None = None

    @property
    def moves(self) -> dict[str, State]:
        if self._moves is None:
            targets: dict[str, list[int]] = {}
            for arc in self.arcs():
                if arc.daughter.category is not None:
                    targets.setdefault(arc.daughter.category, []).append(arc.target)
            state = self._family.state
            self._moves = {sys.intern(name): state(seeds) for name, seeds in targets.items()}
        return self._moves

    @property
    def useful_moves(self) -> list[tuple[str, State]]:
        """The moves after which something is possible that was not before: not optional ones."""
        if self._useful is None:
            moves = self.moves.items()
            self._useful = [
                (category, target)
                for category, target in moves
                if target.final > self.final or not target.moves.items() <= moves
            ]
        return self._useful

    def arcs(self) -> list[Arc]:
        rows = self.automaton.arcs
        return [arc for member in self._members for arc in rows[member]]


class _Family:
    """The states of one category that have been made so far."""

    def __init__(self, automaton: RuleAutomaton) -> None:
        self.automaton = automaton
        self.category = sys.intern(automaton.category)
        self._states: dict[tuple[tuple[int, ...], bool], State] = {}
        self._silent_arcs = any(a.daughter.category is None for row in automaton.arcs for a in row)

    def state(self, seeds: list[int]) -> State:
        rows = self.automaton.arcs
        if self._silent_arcs:
            seeds = passing(self.automaton, seeds)
            members = {s for s in seeds if any(arc.daughter.category for arc in rows[s])}
        else:
            members = {s for s in seeds if rows[s]}
        identity = (tuple(sorted(members)), not self.automaton.finals.isdisjoint(seeds))
        state = self._states.get(identity)
        if state is None:
            state = self._states[identity] = State(self, *identity)
        return state


def initial_state(automaton: RuleAutomaton) -> State:
    return _Family(automaton).state([0])


def passing(
    automaton: RuleAutomaton, states: Iterable[int], empty: Container[str | None] = (None,)
) -> list[int]:
    """The states reached over daughters whose category is in `empty`."""
    rows = automaton.arcs
    return reachable(states, lambda s: [a.target for a in rows[s] if a.daughter.category in empty])
