"""Earley's predictor, scanner and completer, building the forest as they go (Scott, 2008).

A column is made once, from what arrives at it and from the columns before it. A plain parse has
one column for each position; recovery makes several, one for each way of getting there.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence

from engine.budget import Budget, OutOfMemory
from engine.cstructure.backbone import Backbone
from engine.cstructure.forest import Constituent, Prefix
from engine.cstructure.guide import Lookahead
from engine.cstructure.states import MOST_COLUMNS, State
from engine.lexing.lattice import Lexeme

STEPS_PER_POLL = 4000
BYTES_PER_STEP = 120

# A state, the number of the column where its rule began, and the daughters so far.
Item = tuple[State, int, Prefix]
# A lexeme, and the number of the column that it leaves.
Scan = tuple[int, Lexeme]
# Daughters, each with the items that it moves.
Agenda = list[tuple[Sequence[Item], Constituent]]


class Column:
    __slots__ = ("complete", "items", "number", "position", "predictable", "waiting")

    def __init__(self, number: int, position: int, predictable: Container[str]) -> None:
        self.predictable = predictable  # the categories whose rules may begin here
        self.number = number
        self.position = position
        self.items: list[Item] = []
        # By the category awaited; each item is in the state that the category will move it to.
        self.waiting: dict[str, list[Item]] = {}
        # What ends here, by category and the column where it began.
        self.complete: dict[tuple[str, int], Constituent] = {}


class Table:
    """The columns of one parse. They name each other by number, so the table has no cycles."""

    def __init__(self, backbone: Backbone, budget: Budget) -> None:
        self.backbone = backbone
        self.budget = budget
        self.columns: list[Column] = []

    def blank(self, position: int) -> Column:
        if len(self.columns) >= MOST_COLUMNS:
            raise OutOfMemory("the chart has too many columns")
        self.columns.append(Column(len(self.columns), position, self.backbone.automata))
        return self.columns[-1]

    def fill(
        self,
        position: int,
        lookahead: Lookahead,
        scans: Iterable[Scan] = (),
        goals: Iterable[str] = (),
    ) -> Column:
        """The column that these lexemes lead to; `goals` are predicted whatever awaits them."""
        column = self.blank(position)
        agenda: Agenda = []
        for origin, lexeme in scans:
            assert lexeme.entry is not None
            category = lexeme.entry.category
            word = column.complete.get((category, origin))
            if word is None:
                word = Constituent(category, lexeme.start, position)
                column.complete[category, origin] = word
                agenda.append((self.columns[origin].waiting.get(category, ()), word))
            word.lexemes.append(lexeme)
        for goal in goals:
            column.waiting[goal] = []
            self._predict(column, goal)
        self.close(column, lookahead, agenda)
        return column

    def _predict(self, column: Column, category: str) -> None:
        if category in column.predictable:
            state = self.backbone.initial(category)
            prefix = Prefix(state.automaton, column.position, column.position)
            column.items.append((state, column.number, prefix))

    def close(
        self, column: Column, lookahead: Lookahead, agenda: Agenda, completes: bool = True
    ) -> None:
        """Move items over the daughters on the agenda, and go on until nothing new follows.

        This is the parser's inner loop, kept in one piece because calls would double its time.
        """
        columns, poll = self.columns, self.budget.poll
        here, position = column.number, column.position
        items, waiting, complete = column.items, column.waiting, column.complete
        allows_empty = self.backbone.empty_constituents
        prefixes: dict[int, Prefix] = {}
        empties: dict[str, Constituent] = {}
        ended = position if completes else 0  # rules that began before this may end
        done = steps = 0
        while True:
            if steps > STEPS_PER_POLL:
                poll(steps * BYTES_PER_STEP)
                steps = 0
            if agenda:
                movers, daughter = agenda.pop()
                steps += len(movers)
                for state, origin, shorter in movers:
                    if lookahead[state] is None:
                        continue
                    key = state.key + origin
                    prefix = prefixes.get(key)
                    if prefix is None:
                        if shorter.start == position and state is self.backbone.initial(
                            state.category
                        ):
                            continue  # empty daughters have led back to the start of the rule
                        prefix = prefixes[key] = Prefix(state.automaton, shorter.start, position)
                        items.append((state, origin, prefix))
                    prefix.edges.append((shorter, daughter))
                continue
            if done == len(items):
                break
            state, origin, prefix = items[done]
            done += 1
            moves = lookahead[state] or ()
            steps += len(moves) + 2
            for category, target in moves:
                mover = (target, origin, prefix)
                if category in waiting:
                    waiting[category].append(mover)
                    if empties and category in empties:
                        agenda.append(((mover,), empties[category]))
                else:
                    waiting[category] = [mover]
                    self._predict(column, category)
            if state.final and (prefix.start < ended or (allows_empty and origin == here)):
                category = state.category
                mother = complete.get((category, origin))
                if mother is None:
                    mother = Constituent(category, prefix.start, position)
                    complete[category, origin] = mother
                    agenda.append((columns[origin].waiting.get(category, ()), mother))
                    if origin == here:
                        empties[category] = mother
                mother.prefixes.append(prefix)
        poll(steps * BYTES_PER_STEP)
