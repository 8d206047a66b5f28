"""Lays the rules' annotations over a forest, as cells that operations fill from other cells."""

from __future__ import annotations

import zlib
from collections import defaultdict
from collections.abc import Iterator
from math import prod
from typing import Any, NamedTuple

from engine.budget import Budget
from engine.cstructure.forest import Constituent, Forest, Prefix, Repaired
from engine.fstructure import goals as g
from engine.fstructure.compiler import Compiler, sister
from engine.fstructure.operations import LAST_DAUGHTER, ROOTS, Context, Operation
from engine.grammar.automaton import Arc, RuleAutomaton
from engine.grammar.lexicon import Entry
from engine.lexing.lattice import Lexeme
from engine.values import by_value

MOST_ALTERNATIVES = 32  # an entry with more is solved in stages, packing between them
CLOSE = Operation(("root",), keeps=())


class Step(NamedTuple):
    """One way to fill a cell."""

    operation: Operation
    left: Cell | None = None
    right: Cell | None = None
    arc: Arc | None = None
    daughter: Constituent | None = None  # attached, or passed over if it is skipped
    finishes: Constituent | None = None
    lexeme: Lexeme | None = None


class Cell:
    """A forest node in one state of its rule. The last three fields are the forest solver's."""

    __slots__ = ("bundle", "constituent", "context", "items", "steps", "taken")

    def __init__(self, context: Context, constituent: Constituent | None = None) -> None:
        self.context = context
        self.constituent = constituent
        self.steps: list[Step] = []
        self.taken = self.steps  # fewer, if it was skimmed
        self.bundle: Any = None
        self.items: dict[int, Any] = {}


@by_value
class Plan:
    forest: Forest
    cells: list[Cell]  # each after those it is made from

    @property
    def root(self) -> Cell:
        return self.cells[-1]


def _key(*parts: object) -> int:
    return zlib.crc32(repr(parts).encode())


class _Annotations:
    """The operations of one automaton, made as the forests need them."""

    def __init__(self, automaton: RuleAutomaton, compiler: Compiler, complete: bool) -> None:
        self.automaton = automaton
        self.compiler = compiler
        name = automaton.category
        self.start = Operation((name, 0), keeps=(*ROOTS, LAST_DAUGHTER))
        self.finish = Operation((name,), category=name, complete=complete, key=_key(name))
        self.incoming: dict[tuple[int, str | None], list[tuple[int, Arc]]] = defaultdict(list)
        for state, arcs in enumerate(automaton.arcs):
            for arc in arcs:
                self.incoming[arc.target, arc.daughter.category].append((state, arc))
        self._live = self._live_sisters()
        self._operations: dict[Arc | int, Operation] = {}
        self._successors: dict[tuple[frozenset[int], str], frozenset[int]] = {}
        self.initial = self._closure({0})

    def _live_sisters(self) -> list[set[str]]:
        """For each state, the earlier daughters that a later annotation names."""
        arcs = self.automaton.arcs
        live: list[set[str]] = [set() for _ in arcs]
        changed = any(arc.daughter.label is not None for out in arcs for arc in out)
        while changed:
            changed = False
            for state in reversed(range(len(arcs))):
                for arc in arcs[state]:
                    named = self.compiler.variables(arc.daughter.description)
                    names = {name for name in named if name[0] == "$"} | live[arc.target]
                    changed |= not names <= live[state]
                    live[state] |= names
        return live

    def _closure(self, states: set[int]) -> frozenset[int]:
        stack = list(states)
        while stack:
            for arc in self.automaton.arcs[stack.pop()]:
                if arc.daughter.category is None and arc.target not in states:
                    states.add(arc.target)
                    stack.append(arc.target)
        return frozenset(states)

    def after(self, states: frozenset[int], category: str) -> frozenset[int]:
        found = self._successors.get((states, category))
        if found is None:
            arcs = (arc for state in states for arc in self.automaton.arcs[state])
            found = self._closure({a.target for a in arcs if a.daughter.category == category})
            self._successors[states, category] = found
        return found

    def _keeps(self, state: int) -> tuple[str, ...]:
        return (*ROOTS, LAST_DAUGHTER, *sorted(self._live[state]))

    def crossing(self, source: int, arc: Arc) -> Operation:
        if arc not in self._operations:
            daughter, name = arc.daughter, self.automaton.category
            self._operations[arc] = Operation(
                (name, arc.target),
                self.compiler.goal(daughter.description),
                self._keeps(arc.target),
                None if daughter.label is None else sister(daughter.label),
                key=_key(name, arc.target, self.automaton.arcs[source].index(arc)),
            )
        return self._operations[arc]

    def staying(self, state: int) -> Operation:
        if state not in self._operations:
            context = (self.automaton.category, state)
            self._operations[state] = Operation(context, keeps=self._keeps(state))
        return self._operations[state]


class Planner:
    def __init__(self, compiler: Compiler, complete: frozenset[str]) -> None:
        self._compiler = compiler
        self._complete = complete
        self._annotations: dict[RuleAutomaton, _Annotations] = {}
        self._words: dict[tuple[Entry, int | None], list[Operation]] = {}
        self._insertions: dict[str, Operation] = {}

    @property
    def entries(self) -> int:
        return len(self._words)

    def plan(self, forest: Forest, budget: Budget) -> Plan:
        positions = self._compiler.traits.positions
        plan = Plan(forest, list(self._cells(forest, budget))[::-1])
        if self._compiler.traits.positions != positions:  # found out only half way through
            return self.plan(forest, budget)
        return plan

    def _of(self, automaton: RuleAutomaton) -> _Annotations:
        if automaton not in self._annotations:
            complete = automaton.category in self._complete
            self._annotations[automaton] = _Annotations(automaton, self._compiler, complete)
        return self._annotations[automaton]

    def _possible_states(self, forest: Forest, budget: Budget) -> dict[Prefix, frozenset[int]]:
        possible: dict[Prefix, frozenset[int]] = {}
        for node in forest.nodes:
            if isinstance(node, Prefix):
                budget.poll()
                annotations = self._of(node.automaton)
                ways = {
                    (possible[left], None if last.repaired is Repaired.SKIPPED else last.category)
                    for left, last in node.edges
                }
                reached = [old if c is None else annotations.after(old, c) for old, c in ways]
                if len(reached) > 1:
                    reached = [frozenset().union(*reached)]
                possible[node] = reached[0] if reached else annotations.initial
        return possible

    def _cells(self, forest: Forest, budget: Budget) -> Iterator[Cell]:
        """Top down, so that only states on the way to a complete rule get a cell."""
        possible = self._possible_states(forest, budget)
        whole = {n: Cell((n.category,), n) for n in forest.nodes if isinstance(n, Constituent)}
        states: dict[Prefix, dict[int, Cell]] = {prefix: {} for prefix in possible}

        def cell_of(prefix: Prefix, state: int) -> Cell:
            cells = states[prefix]
            if state not in cells:
                cells[state] = Cell((prefix.automaton.category, state))
            return cells[state]

        root = Cell(CLOSE.context)
        root.steps = [Step(CLOSE, whole[constituent]) for constituent in forest.roots]
        yield root
        for node in reversed(forest.nodes):
            if isinstance(node, Constituent):
                if node.repaired is not Repaired.SKIPPED:
                    cell = whole[node]
                    yield cell
                    yield from self._fill_leaf(cell, node)
                    for prefix in node.prefixes:
                        finish = self._of(prefix.automaton).finish
                        for state in sorted(prefix.automaton.finals & possible[prefix]):
                            cell.steps.append(Step(finish, cell_of(prefix, state), finishes=node))
                continue
            budget.poll(150 * len(node.edges))
            annotations = self._of(node.automaton)
            incoming, crossing = annotations.incoming, annotations.crossing
            for state in _epsilon_order(annotations, list(states[node]), possible[node]):
                cell = cell_of(node, state)
                steps = cell.steps
                if state == 0 and not node.edges:
                    steps.append(Step(annotations.start))
                for left, last in node.edges:
                    if last.repaired is Repaired.SKIPPED:
                        if state in possible[left]:
                            stay = annotations.staying(state)
                            steps.append(Step(stay, cell_of(left, state), daughter=last))
                        continue
                    for source, arc in incoming.get((state, last.category), ()):
                        if source in possible[left]:
                            operation = crossing(source, arc)
                            steps.append(
                                Step(operation, cell_of(left, source), whole[last], arc, last)
                            )
                if not node.edges or any(d.repaired is not Repaired.SKIPPED for _, d in node.edges):
                    for source, arc in incoming.get((state, None), ()):
                        if source in possible[node]:
                            steps.append(
                                Step(crossing(source, arc), cell_of(node, source), None, arc)
                            )
                yield cell

    def _fill_leaf(self, cell: Cell, node: Constituent) -> Iterator[Cell]:
        """Adds the steps for a node's words, and yields the cells of their earlier stages."""
        if node.repaired is Repaired.INSERTED:
            name = node.category
            operation = self._insertions.setdefault(name, Operation((name,), category=name))
            cell.steps.append(Step(operation, finishes=node))
        for lexeme in node.lexemes:
            *earlier, last = self._stages(lexeme, node)
            cells: list[Cell] = []
            for operation in earlier:
                stage = Cell(operation.context)
                stage.steps.append(Step(operation, cells[-1] if cells else None, lexeme=lexeme))
                cells.append(stage)
            cell.steps.append(
                Step(last, cells[-1] if cells else None, finishes=node, lexeme=lexeme)
            )
            yield from reversed(cells)

    def _stages(self, lexeme: Lexeme, node: Constituent) -> list[Operation]:
        entry = lexeme.entry
        assert entry is not None
        goal = self._compiler.goal(entry.description)
        position = lexeme.start if self._compiler.traits.positions else None
        if (entry, position) not in self._words:
            *earlier, last = _split(goal)
            keeps = tuple(
                dict.fromkeys((*ROOTS, *sorted(self._compiler.variables(entry.description))))
            )
            name = entry.category
            # Not its line, or an edit elsewhere in the lexicon would change how ties are broken.
            rivals = [x.entry for x in node.lexemes if x.entry and x.entry.form == entry.form]
            key = _key(entry.form, name, rivals.index(entry))
            self._words[entry, position] = [
                *(
                    Operation(
                        (name, entry.form, at), part, keeps, position=position, key=key + at + 1
                    )
                    for at, part in enumerate(earlier)
                ),
                Operation((name,), last, ROOTS, None, name, name in self._complete, position, key),
            ]
        return self._words[entry, position]


def _epsilon_order(
    annotations: _Annotations, wanted: list[int], possible: frozenset[int]
) -> list[int]:
    """The wanted states and those that lead to them without a daughter, the last ones first."""
    order: list[int] = []
    seen: set[int] = set()
    stack = [(state, False) for state in wanted]
    while stack:
        state, finished = stack.pop()
        if finished:
            order.append(state)
        elif state not in seen:
            seen.add(state)
            stack.append((state, True))
            sources = annotations.incoming.get((state, None), ())
            stack += [(source, False) for source, _ in sources if source in possible]
    return order[::-1]


def _alternatives(goal: g.Goal) -> int:
    if isinstance(goal, g.Choice):
        return sum(map(_alternatives, goal.goals))
    return prod(map(_alternatives, goal.goals)) if isinstance(goal, g.Sequence) else 1


def _split(goal: g.Goal) -> list[g.Goal]:
    """Independent disjunctions are solved one after the other rather than multiplied out."""
    if _alternatives(goal) <= MOST_ALTERNATIVES:
        return [goal]
    stages: list[list[g.Goal]] = [[]]
    size = 1
    stack = [goal]
    while stack:
        part = stack.pop()
        if isinstance(part, g.Sequence) and not part.needs:
            stack += reversed(part.goals)
            continue
        count = _alternatives(part)
        if count > 1 < size and size * count > MOST_ALTERNATIVES:
            stages.append([])
            size = 1
        stages[-1].append(part)
        size *= count
    return [g.Sequence(tuple(stage)) for stage in stages]
