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

    __slots__ = ("_family", "_moves", "automaton", "category", "final", "key", "members")

    def __init__(
        self,
        automaton: RuleAutomaton,
        members: tuple[int, ...],
        final: bool,
        family: dict[tuple[tuple[int, ...], bool], State],
    ) -> None:
        self.automaton = automaton
        self.category = sys.intern(automaton.category)
        self.members = members  # the automaton's states that have an arc with a category
        self.final = final
        self.key = next(_keys)
        self._family = family
        self._moves: dict[str, State] | None = None

    @property
    def moves(self) -> dict[str, State]:
        if self._moves is None:
            targets: dict[str, list[int]] = {}
            for arc in self.arcs():
                if arc.daughter.category is not None:
                    targets.setdefault(arc.daughter.category, []).append(arc.target)
            self._moves = {
                sys.intern(category): _state(self.automaton, seeds, self._family)
                for category, seeds in targets.items()
            }
        return self._moves

    def arcs(self) -> list[Arc]:
        rows = self.automaton.arcs
        return [arc for member in self.members for arc in rows[member]]


def initial_state(automaton: RuleAutomaton) -> State:
    return _state(automaton, [0], {})


def passing(
    automaton: RuleAutomaton, states: Iterable[int], empty: Container[str | None] = (None,)
) -> list[int]:
    """The states reached over daughters whose category is in `empty`."""
    rows = automaton.arcs
    return reachable(states, lambda s: [a.target for a in rows[s] if a.daughter.category in empty])


def _state(
    automaton: RuleAutomaton, seeds: list[int], family: dict[tuple[tuple[int, ...], bool], State]
) -> State:
    rows = automaton.arcs
    closure = passing(automaton, seeds)
    members = tuple(sorted(s for s in closure if any(a.daughter.category for a in rows[s])))
    identity = (members, not automaton.finals.isdisjoint(closure))
    if identity not in family:
        family[identity] = State(automaton, *identity, family)
    return family[identity]
