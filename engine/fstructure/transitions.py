"""Applies one operation to packed operands, in every way that it can be applied."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from engine.budget import Budget, Exhausted
from engine.fstructure.compiler import Compiler, Labels
from engine.fstructure.constraints import Checker, Demand
from engine.fstructure.equations import Machine
from engine.fstructure.facts import Event
from engine.fstructure.goals import Assign, quickly
from engine.fstructure.operations import Operation, perform
from engine.fstructure.packing import Packer, State, View, is_open, thaw
from engine.fstructure.routes import INVERSE
from engine.fstructure.sealing import sealed_nodes
from engine.fstructure.unification import ATOM, FORM, NEW, Failure, Node, Site, atom_names, find
from engine.fstructure.wellformedness import is_ungoverned, never_open, owed_now

MOST_CHOICES = 2000  # in one operation; only a path that builds what it follows gets there
HOPELESS = 1000  # the faults of a wrong guess by the solver, which no user should be shown


class Transition:
    """What one list of choices makes of two states."""

    __slots__ = ("choices", "events", "faults", "forms", "origins", "seals", "state", "touches")

    def __init__(self, state: int, machine: PackingMachine, kept: list[Node]) -> None:
        self.state = state
        self.faults = machine.faults
        self.choices = tuple([choice for choice, _ in machine.made])
        self.events: tuple[Event, ...] = tuple(machine.events)
        self.touches = tuple(machine.touches)
        self.seals = bool(machine.sealed)  # the daughter's faults can no longer be mended
        # For each of the state's records, the operands' masked nodes, and its semantic form.
        self.origins = [node.origins for node in kept]
        self.forms = [node.source if node.kind == FORM else NEW for node in kept]


class Mode(NamedTuple):
    tolerance: int = 0  # how many faults an analysis may have; 0 is the strict pass
    dependencies: bool = False


class PackingMachine(Machine):
    """A fault found by assuming that hidden attributes stay as they are never fails at once.

    The derivation has to go on, marked as faulty, so that an equation which does reach them is
    seen to touch them.
    """

    def __init__(self, compiler: Compiler, mode: Mode, watched: Labels) -> None:
        super().__init__(compiler, mode.dependencies)
        self._tolerance = self._most_faults = mode.tolerance
        self._watched = watched
        self._atoms: dict[str, Node] = {}
        self._script: list[int] = []
        self.made: list[tuple[int, int]] = []
        self.faults = 0
        self.sealed: set[Node] = set()

    def atom(self, name: str) -> Node:
        node = self._atoms.get(name)
        if node is None:
            node = self._atoms[name] = Node(ATOM, name)
        return node

    def _violation(self) -> None:
        self.faults += 1
        if self.faults > self._tolerance:
            raise Failure

    def clash(self, first: Node, second: Node, site: Site) -> None:
        self._violation()

    def reject(self, goal: Assign) -> None:
        self._violation()

    def choose(self, count: int) -> int:
        if count == 1:
            return 0
        depth = len(self.made)
        if depth > MOST_CHOICES:
            raise Exhausted("an uncertain path keeps building the attributes that it follows")
        choice = self._script[depth] if depth < len(self._script) else 0
        self.made.append((choice, count))
        return choice

    def outcomes(
        self,
        operation: Operation,
        operands: tuple[State | None, State | None],
        view: View,
        budget: Budget,
    ) -> Iterator[tuple[State, list[Node]]]:
        """Starts afresh for each list of choices, which costs less than undoing would."""
        left, right = operands
        self._script = []
        self._tolerance = 0 if operation.strict else self._most_faults
        while True:
            budget.poll()
            self.nodes, self.linked, self.tasks, self.demands = [], [], [], []
            self.events, self.made, self.must_be_complete = [], [], []
            self.touches, self.faults = set(), 0
            try:
                mother = None if left is None else thaw(left, self)
                size, inherited = len(self.nodes), len(self.demands)
                daughter = None if right is None else thaw(right, self)
                of_daughter = self.demands[inherited:]
                roots = perform(self, operation, mother, daughter)
                self.sealed = set()
                if right is not None and not self._most_faults:
                    self._seal(sealed_nodes(self, roots, size, len(right.records)), of_daughter)
                packer = Packer(self, view)
                packer.mark_roots(roots)
                self._close(packer)
                yield packer.state(roots), packer.kept
            except Failure:
                pass
            made = self.made[:]
            while made and made[-1][0] + 1 == made[-1][1]:
                made.pop()
            if not made:
                return
            self._script = [choice for choice, _ in made]
            self._script[-1] += 1

    def _seal(self, sealed: set[Node], of_daughter: list[Demand]) -> None:
        """What was assumed of the daughter's hidden parts is now certain."""
        self.sealed = sealed
        if sealed:
            weak = {id(demand) for demand in of_daughter if demand.weak}
            self.demands = [x._replace(weak=False) if id(x) in weak else x for x in self.demands]

    def _fault_at(self, node: Node, count: int = 1) -> None:
        if find(node) in self.sealed:
            raise Failure
        self.faults += count

    def _close(self, packer: Packer) -> None:
        """Decide all that can be decided, given what the packer keeps open."""
        if self.tasks:
            if any(task.blocker and self.can_never_have(*task.blocker) for task in self.tasks):
                raise Failure
            for task in packer.mark_tasks():
                if task.blocker and not (task.for_members and task.passed):
                    self._fault_at(task.blocker[0], HOPELESS if task.for_members else 1)
        if self.demands:
            self._check_demands()
            packer.mark_demands()
        watched, governable = self._watched, self.compiler.governable
        for node in self.nodes:
            if node.forward is not None or not node.arcs or node.kind == FORM:
                continue
            kept = node.kept
            for label, value in node.arcs.items():
                closed = node.number == NEW or (kept is not None and label not in kept)
                if governable[label] and is_ungoverned(self, node, label):
                    if self.can_never_have(node, label):
                        raise Failure
                    if closed:
                        self._fault_at(node)
                if closed and watched[label]:
                    value = find(value)
                    atoms = atom_names(value) if value.kind >= ATOM else frozenset()
                    self.events.append(("feature", label, atoms))

    def can_never_have(self, node: Node, function: str) -> bool:
        if not self.compiler.governable[function] or self._tolerance or self.touches:
            return False
        node = find(node)
        if self.traits.late_government or function[0] == INVERSE or self.form_of(node) is None:
            return False
        # A conjunction's PRED may come before the conjuncts that will govern the function.
        if not node.governs and self.compiler.nondistributive[self.pred]:
            return False
        return is_ungoverned(self, node, function)

    def _check_demands(self) -> None:
        checker = Checker(self, is_open)
        checker.sealed = self.sealed
        undecided = []
        for demand in self.demands:
            term, kind, weak, owner, _ = demand
            if kind == "deadline":
                undecided.append(demand)
                continue
            checker.assumed = False
            if owner is not None and owed_now(self, demand):
                checker.is_open = never_open
                verdict = checker.simplify(term)
                checker.is_open = is_open
            else:
                verdict = checker.simplify(term)
            weak = weak or checker.assumed
            if not isinstance(verdict, bool):
                weak = weak and kind != "dependency"
                undecided.append(quickly(Demand, (verdict, kind, weak, owner, None)))
            elif verdict or kind == "dependency":
                continue
            elif kind == "assumption":
                raise Failure
            elif weak or self.touches:
                self.faults += 1
            else:
                self._violation()
        self.demands = undecided
        for head, (function, governed), dependent in checker.dependencies:
            self.events.append(("depends", head.source, function, governed, dependent.source))
