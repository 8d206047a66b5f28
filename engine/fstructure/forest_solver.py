"""The forest solver: f-structures computed bottom-up on the forest, by classes of derivations.

A cell holds one state for each class: the derivations that agree on what an equation higher up
can reach. Operations are memoised on states and on whole bundles of them, and states hold no
positions or word names, so the tables serve one sentence after another.

What is reachable is learnt, not guessed. A view starts out hiding nearly everything; when an
equation touches something hidden, the views that hid it are widened and the pass is repeated.
Only a pass without touches counts, so the views affect the time and never the answer.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from copy import deepcopy

from engine.budget import Budget
from engine.collector import discard
from engine.cstructure.forest import Constituent
from engine.fstructure.compiler import Compiler, Labels
from engine.fstructure.derivations import Edge, Item
from engine.fstructure.operations import Context, Operation
from engine.fstructure.packing import WHOLE, State, Views
from engine.fstructure.plan import CLOSE, Cell, Plan, Step
from engine.fstructure.transitions import HOPELESS, Mode, PackingMachine, Transition

# Internal disambiguation: given a node's analyses, as if it were the root, those to keep.
Filter = Callable[[Item], Item]
NO_STATE = -1
SCOUTS = 24  # states for each cell in a pass that only looks for touches
# Kept from one sentence to the next. Whole f-structures name their words, so they seldom recur.
MOST_TRANSITIONS, MOST_WHOLE_TRANSITIONS = 200_000, 10_000
SKIMMED_FROM = 4  # how many states skimming looks for, for each that it keeps


class TooManyClasses(Exception):
    """Solving without packing was the wrong bet."""


class Bundle:
    """States, each with the fewest faults that it can be had with. Equal bundles are one object."""

    __slots__ = ("faults",)

    def __init__(self, faults: dict[int, int]) -> None:
        self.faults = faults


_Way = tuple[int, int, Transition]  # with the states of its operands
_Touching = list[tuple[Step, list[_Way]]]  # the ways that touched something hidden


class _Outcome:
    """What an operation makes of two bundles."""

    __slots__ = ("bundle", "touching", "ways")

    def __init__(self, bundle: Bundle, touching: list[_Way]) -> None:
        self.bundle = bundle
        self.touching = touching
        self.ways: dict[int, list[_Way]] | None = None  # by state, made only for useful cells


class _Tables:
    """What is remembered of one operation under its current view."""

    __slots__ = ("outcomes", "transitions")

    def __init__(self) -> None:
        self.transitions: dict[tuple[int, int], list[Transition]] = {}
        self.outcomes: dict[tuple[Bundle, Bundle], _Outcome] = {}


class ForestSolver:
    """Without views it keeps whole f-structures, which is quickest when there are few.

    With a beam, a cell keeps only so many states for each number of faults, and only the more
    promising pairs are tried. That is for the relaxed pass alone, whose counts nobody relies on.
    """

    def __init__(
        self, compiler: Compiler, mode: Mode, watched: Labels, views: Views | None, beam: int | None
    ) -> None:
        self._compiler = compiler
        self._tolerance = mode.tolerance
        self._beam = beam
        self._machine = PackingMachine(compiler, mode, watched)
        self._views = views
        self._lessons = 0
        self._forget()
        self._budget = Budget()
        self._narrowed = False  # the last pass left states out to save time
        self.disambiguated = False  # the last solution lost derivations to a filter
        self.skimmed = False  # or to skimming

    def _forget(self) -> None:
        self._traits = deepcopy(self._compiler.traits)
        self._states: list[State] = []
        self._numbers: dict[State, int] = {}
        self._bundles: dict[frozenset[tuple[int, int]], Bundle] = {}
        self._unions: dict[frozenset[Bundle], Bundle] = {}
        self._tables: dict[Operation, _Tables] = defaultdict(_Tables)
        self._size = 0
        self._absent = Bundle({NO_STATE: 0})

    def solve(
        self,
        plan: Plan,
        budget: Budget,
        *,
        faulty: bool = False,
        filters: Mapping[str, Filter] | None = None,
        most_classes: int | None = None,
        width: int | None = None,
    ) -> Item:
        """Of each class the least faulty analyses; `faulty` admits any that are consistent.

        With a `width` it skims: no cell keeps more states than that.
        """
        self._settle(plan, budget, filters or {}, most_classes, width)
        return self._analyses(plan.root, max(self._tolerance, faulty))

    def root_faults(self, plan: Plan, budget: Budget, width: int | None) -> dict[Constituent, int]:
        """The roots that have a consistent f-structure: 0 if one is well-formed, else 1."""
        self._settle(plan, budget, {}, None, width)
        found = {}
        for step in plan.root.steps:
            faults = [n for way, n in self._ways(step) if way[2].faults < HOPELESS]
            if faults and step.left and step.left.constituent:
                found[step.left.constituent] = min(faults)
        return found

    def _settle(
        self,
        plan: Plan,
        budget: Budget,
        filters: Mapping[str, Filter],
        most_classes: int | None,
        width: int | None,
    ) -> None:
        most = MOST_WHOLE_TRANSITIONS if self._views is None else MOST_TRANSITIONS
        if self._size > most or self._traits != self._compiler.traits:
            discard(self._states, self._numbers, self._bundles, self._unions, self._tables)
            self._forget()
        self._catch_up()
        self._budget = budget
        self.skimmed = False
        scouting = self._views is not None and self._beam is None and width is None
        while True:
            self.disambiguated = self._narrowed = False
            if not self._learn(self._pass(plan, filters, most_classes, width, scouting)):
                if not self._narrowed:
                    return
                scouting = False

    def survivors(self, plan: Plan) -> set[Constituent]:
        """The nodes that had an f-structure in the last solution."""
        return {c.constituent for c in plan.cells if c.constituent and c.bundle.faults}

    def _pass(
        self,
        plan: Plan,
        filters: Mapping[str, Filter],
        most_classes: int | None,
        width: int | None,
        scouting: bool,
    ) -> _Touching:
        """A pass that will be repeated only has to find touches, which a few states do cheaply."""
        touching: _Touching = []
        for cell in plan.cells:
            if width is None:
                self._fill(cell, cell.steps, touching)
            else:
                self._skim(cell, touching, width)
            if (scouting or touching) and len(cell.bundle.faults) > SCOUTS:
                self._narrow(cell, SCOUTS)
                self._narrowed = True
            if most_classes is not None and len(cell.bundle.faults) > most_classes:
                raise TooManyClasses
            if filters and cell.constituent and cell.constituent.category in filters:
                self._disambiguate(cell, filters[cell.constituent.category], touching)
        return touching

    def _fill(self, cell: Cell, steps: list[Step], touching: _Touching) -> None:
        self._budget.poll()
        cell.taken = steps
        bundles = set()
        for step in steps:
            outcome = self._outcome(step)
            bundles.add(outcome.bundle)
            if outcome.touching:
                touching.append((step, outcome.touching))
        cell.bundle = bundles.pop() if len(bundles) == 1 else self._union(frozenset(bundles))
        cell.items = {}

    def _skim(self, cell: Cell, touching: _Touching, width: int) -> None:
        """Takes steps until there are states to choose from, and keeps the most promising."""
        found: set[int] = set()
        steps = cell.steps
        for taken, step in enumerate(steps[:-1], 1):
            found.update(s for s, faults in self._outcome(step).bundle.faults.items() if not faults)
            if len(found) >= SKIMMED_FROM * width:
                steps = steps[:taken]
                self.skimmed = True
                break
        self._fill(cell, steps, touching)
        if len(cell.bundle.faults) > width:
            self._narrow(cell, width)
            self.skimmed = True

    def _narrow(self, cell: Cell, width: int) -> None:
        faults, states = cell.bundle.faults, self._states
        order = sorted(faults, key=lambda s: (faults[s], len(states[s].demands), s))
        cell.bundle = self._bundle({state: faults[state] for state in order[:width]})

    def _bundle(self, faults: dict[int, int]) -> Bundle:
        if self._beam is not None and len(faults) > self._beam:
            faults = {x: n for x, n, place in self._by_promise(faults) if place <= self._beam}
        key = frozenset(faults.items())
        if key not in self._bundles:
            self._budget.poll(200 + 120 * len(faults))
            self._bundles[key] = Bundle(faults)
        return self._bundles[key]

    def _by_promise(self, faults: dict[int, int]) -> list[tuple[int, int, int]]:
        """States with their faults and their place, from 1, among those with as many faults.

        The fault may lie anywhere, so faultless states must not crowd out the others.
        """
        if self._beam is None or len(faults) == 1:
            return [(state, count, 1) for state, count in faults.items()]
        places: Counter[int] = Counter()
        placed = []
        for state in sorted(faults, key=lambda s: (len(self._states[s].demands), s)):
            count = faults[state]
            places[count] += 1
            placed.append((state, count, places[count] * max(1, count - 1)))
        return placed

    def _union(self, bundles: frozenset[Bundle]) -> Bundle:
        if bundles not in self._unions:
            merged: dict[int, int] = {}
            for bundle in bundles:
                for state, faults in bundle.faults.items():
                    if faults < merged.get(state, HOPELESS):
                        merged[state] = faults
            self._unions[bundles] = self._bundle(merged)
        return self._unions[bundles]

    def _operands(self, step: Step) -> tuple[Bundle, Bundle]:
        left, right = step[1], step[2]
        absent = self._absent
        return absent if left is None else left.bundle, absent if right is None else right.bundle

    def _outcome(self, step: Step) -> _Outcome:
        key = self._operands(step)
        outcomes = self._tables[step[0]].outcomes
        outcome = outcomes.get(key)
        if outcome is None:
            best: dict[int, int] = {}
            touching = []
            for way, faults in self._ways(step):
                transition = way[2]
                if faults < best.get(transition.state, HOPELESS):
                    best[transition.state] = faults
                if transition.touches:
                    touching.append(way)
            outcome = outcomes[key] = _Outcome(self._bundle(best), touching)
            self._size += 1
        return outcome

    def _ways(self, step: Step) -> list[tuple[_Way, int]]:
        """Every transition between the operands' states, with its total faults.

        A strict pass only tells faulty from faultless, and keeps the faulty for their touches.
        """
        operation = step.operation
        known = self._tables[operation].transitions
        lefts, rights = self._operands(step)
        most = self._tolerance
        ways = []
        beam, candidates = self._beam or 1, self._by_promise(rights.faults)
        for left, left_faults, left_place in self._by_promise(lefts.faults):
            self._budget.poll()
            for right, right_faults, right_place in candidates:
                below = left_faults + right_faults
                if (most and below > most) or left_place * right_place > beam:
                    continue
                transitions = known.get((left, right))
                if transitions is None:
                    transitions = known[left, right] = self._transitions(operation, left, right)
                for transition in transitions:
                    faults = below + transition.faults
                    if right_faults and transition.seals:
                        continue
                    if not most:
                        ways.append(((left, right, transition), 1 if faults else 0))
                    elif faults <= most:
                        ways.append(((left, right, transition), faults))
        return ways

    def _transitions(self, operation: Operation, left: int, right: int) -> list[Transition]:
        states, machine = self._states, self._machine
        view = WHOLE if self._views is None else self._views[operation.context]
        operands = (states[left] if left >= 0 else None, states[right] if right >= 0 else None)
        transitions = []
        for state, kept in machine.outcomes(operation, operands, view, self._budget):
            number = self._numbers.setdefault(state, len(states))
            new = number == len(states)
            if new:
                states.append(state)
            self._budget.poll(400 + len(kept) * (350 if new else 20))
            transitions.append(Transition(number, machine, kept))
        self._size += 1 + len(transitions)
        return transitions

    def _ways_to(self, step: Step, state: int) -> list[_Way]:
        outcome = self._outcome(step)
        if state not in outcome.bundle.faults:
            return []
        if outcome.ways is None:
            ways = defaultdict(list)
            for way, _ in self._ways(step):
                ways[way[2].state].append(way)
            self._size += sum(map(len, ways.values())) // 8
            outcome.ways = ways
        return outcome.ways[state]

    def _learn(self, touching: _Touching) -> bool:
        """Follow each touch down to every view that hid its attribute; true if one was widened."""
        if self._views is None:
            return False
        seen: set[tuple[Cell, int, int, str]] = set()
        stack: list[tuple[Cell, int, int, str]] = []

        def blame(step: Step, left: int, right: int, number: int, label: str) -> None:
            size = len(self._states[left].records) if left >= 0 else 0
            cell, state = (step.left, left) if number < size else (step.right, right)
            number -= 0 if number < size else size
            assert cell is not None
            key = (cell, state, number, label)
            if key not in seen and self._states[state].hides(number, label):
                seen.add(key)
                stack.append(key)

        for step, ways in touching:
            self._budget.poll()
            for left, right, transition in ways:
                for number, label in transition.touches:
                    blame(step, left, right, number, label)
        lessons: dict[tuple[Context, int], dict[tuple[int, str], None]] = defaultdict(dict)
        while stack:
            self._budget.poll()
            cell, state, number, label = stack.pop()
            lessons[cell.context, state][number, label] = None
            for step in cell.taken:
                for left, right, transition in self._ways_to(step, state):
                    for origin in transition.origins[number]:
                        blame(step, left, right, origin, label)
        for (context, state), hidden in lessons.items():
            self._budget.poll()
            paths = self._states[state].paths()
            for number, label in hidden:
                self._views.learn(context, paths[number], label)
        return self._catch_up()

    def _catch_up(self) -> bool:
        """Forget what was computed under views that have been widened since; true if any has."""
        if self._views is None or self._lessons == len(self._views.widened):
            return False
        widened = set(self._views.widened[self._lessons :])
        self._lessons = len(self._views.widened)
        for operation in [known for known in self._tables if known.context in widened]:
            discard(self._tables.pop(operation))
        return True

    def _analyses(self, root: Cell, most_faults: int) -> Item:
        """The root's states are all alike, so its edges are kept whatever their faults."""
        item = Item()
        pending: list[tuple[Cell, int]] = []
        for step in root.taken:
            for (left, _, transition), faults in self._ways(step):
                if faults <= most_faults and transition.faults < HOPELESS:
                    below = self._item(step.left, left, pending)
                    item.edges.append(Edge(step, transition, below, None))
        while pending:
            self._expand(*pending.pop(), pending)
        return item

    def _item(self, cell: Cell | None, state: int, pending: list[tuple[Cell, int]]) -> Item | None:
        if cell is None:
            return None
        item: Item | None = cell.items.get(state)
        if item is None:
            item = cell.items[state] = Item(len(self._states[state].records))
            pending.append((cell, state))
        return item

    def _expand(self, cell: Cell, state: int, pending: list[tuple[Cell, int]]) -> None:
        edges = cell.items[state].edges
        wanted = cell.bundle.faults[state]
        any_faults = wanted and not self._tolerance
        for step in cell.taken:
            ways = self._ways_to(step, state)
            if ways:
                lefts, rights = self._operands(step)
                for left, right, transition in ways:
                    faults = lefts.faults[left] + rights.faults[right] + transition.faults
                    if any_faults or faults == wanted:
                        first = self._item(step.left, left, pending)
                        second = self._item(step.right, right, pending)
                        edges.append(Edge(step, transition, first, second))
        self._budget.poll(200 + 100 * len(edges))

    def _disambiguate(self, cell: Cell, keep: Filter, touching: _Touching) -> None:
        trial = Cell(CLOSE.context)
        trial.steps.append(Step(CLOSE, cell))
        self._fill(trial, trial.steps, touching)
        analyses = self._analyses(trial, 1)
        kept = keep(analyses) if analyses.edges else analyses
        if kept is analyses:
            return
        self.disambiguated = True
        states = {t: left for (left, _, t), _ in self._ways(trial.steps[0])}
        items: dict[int, Item] = {}
        for edge in kept.edges:
            assert edge.left is not None
            item = items.setdefault(states[edge.transition], Item(edge.left.size))
            item.edges += edge.left.edges
        cell.items = items
        cell.bundle = self._bundle({state: cell.bundle.faults[state] for state in items})
