"""The left-corner guide: which moves can lead anywhere, given the categories of the next word."""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping

from engine.cstructure.states import State, passing
from engine.grammar.automaton import RuleAutomaton
from engine.grammar.graphs import reachable

MOST_LOOKAHEADS = 4096  # kept between sentences

Moves = tuple[tuple[str, State], ...]


class Lookahead(dict[State, Moves | None]):
    """The moves of each state that suit the next word; None if an item in it is a dead end."""

    def __init__(self, viable: Container[str] | None) -> None:
        self._viable = viable  # the categories that can come next; None: any

    def __missing__(self, state: State) -> Moves | None:
        viable = self._viable
        moves = tuple([move for move in state.moves.items() if viable is None or move[0] in viable])
        self[state] = found = moves if moves or state.final else None
        return found


class Guide:
    def __init__(self, automata: Mapping[str, RuleAutomaton], empty_constituents: bool) -> None:
        self.nullable = _nullable(automata) if empty_constituents else frozenset()
        self.anything = Lookahead(None)
        self._lookaheads: dict[frozenset[str], Lookahead] = {}
        self._mothers: dict[str | None, list[str]] = {}  # by left corner
        empty = {None, *self.nullable}
        for category, automaton in automata.items():
            rows = automaton.arcs
            corners = {a.daughter.category for s in passing(automaton, [0], empty) for a in rows[s]}
            for corner in corners:
                self._mothers.setdefault(corner, []).append(category)

    def begun_by(self, categories: Iterable[str]) -> list[str]:
        """These categories, and those whose first word can have one of them."""
        mothers = self._mothers
        return reachable(categories, lambda category: mothers.get(category, ()))

    def lookahead(self, categories: frozenset[str]) -> Lookahead:
        if categories not in self._lookaheads:
            if len(self._lookaheads) >= MOST_LOOKAHEADS:
                self._lookaheads.clear()
            self._lookaheads[categories] = Lookahead(self.nullable.union(self.begun_by(categories)))
        return self._lookaheads[categories]


def _nullable(automata: Mapping[str, RuleAutomaton]) -> frozenset[str]:
    """The categories that can cover no words; each state is visited at most once."""
    empty: set[str | None] = {None}
    blocked: dict[str | None, list[tuple[RuleAutomaton, int]]] = {}
    agenda = [(automaton, 0) for automaton in automata.values()]
    seen = set()
    while agenda:
        automaton, state = place = agenda.pop()
        if place in seen or automaton.category in empty:
            continue
        seen.add(place)
        if state in automaton.finals:
            empty.add(automaton.category)
            agenda += blocked.pop(automaton.category, ())
        for arc in automaton.arcs[state]:
            category = arc.daughter.category
            queue = agenda if category in empty else blocked.setdefault(category, [])
            queue.append((automaton, arc.target))
    return frozenset(category for category in empty if category is not None)
