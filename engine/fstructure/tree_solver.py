"""The tree solver: one derivation, solved on one graph, with provenance and without giving up."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from engine.budget import Budget
from engine.cstructure.forest import Constituent
from engine.cstructure.positions import TokenMap
from engine.fstructure import goals as g
from engine.fstructure import provenance as p
from engine.fstructure.compiler import Compiler
from engine.fstructure.constraints import Checker, Demand
from engine.fstructure.equations import Machine, Scope, Task
from engine.fstructure.operations import perform
from engine.fstructure.plan import CLOSE, Step
from engine.fstructure.provenance import Draft, Said, Trace
from engine.fstructure.unification import ATOM, FORM, STRUCTURE, Failure, Node, Site, find
from engine.fstructure.wellformedness import is_ungoverned, never_open, owed_now
from engine.lexing.lattice import LexemeLattice, Word

# A step, and a source of its choices: given the number of alternatives, the one to take.
Replay = tuple[Step, Callable[[int], int]]
MOST_CLASHES = 1000  # in one operation; two sets can overrule each other for ever
# With more undecided demands, they wait for the end: checking them at each step is quadratic in
# the sentence's length, and only tells at which node one failed.
MOST_PENDING = 100


@dataclass(slots=True)
class _Operand:
    draft: Draft
    roots: Scope | None = None
    tasks: list[Task] = field(default_factory=list)
    demands: list[Demand] = field(default_factory=list)
    linked: list[Node] = field(default_factory=list)


def recorded(choices: Iterable[int]) -> Callable[[int], int]:
    """Replays the forest solver's choices."""
    remaining: Iterator[int] = iter(choices)
    return lambda count: min(next(remaining, 0), count - 1)


class TreeSolver(Machine):
    tracing = True

    def __init__(self, compiler: Compiler, lattice: LexemeLattice) -> None:
        super().__init__(compiler)
        self.lattice = lattice
        self.faults: list[p.Fault] = []
        self.marks: list[str] = []
        self.wrong_guess = False  # the choices were not a derivation at all
        self.root = Draft()
        self._tokens = TokenMap(lattice)
        self._choose = recorded(())
        self._mother = Draft()
        self._daughter: Draft | None = None
        self._scope: Scope = {}
        self._earlier_faults = 0
        self._shelved: list[Demand] = []

    def solve(self, steps: Iterable[Replay], budget: Budget) -> None:
        stack: list[_Operand] = []
        for step, self._choose in steps:
            budget.poll()
            right = stack.pop() if step.right is not None else None
            left = stack.pop() if step.left is not None else _Operand(Draft())
            self._perform(step, left, right)
            stack.append(left)
        self.root = stack.pop().draft
        self.marks = [event[1] for event in self.events if event[0] == "mark"]

    def forget(self) -> None:
        """Provenance makes cycles, and collecting those stalls a window with a large forest."""
        for node in self.nodes:
            node.trace = None

    def _perform(self, step: Step, left: _Operand, right: _Operand | None) -> None:
        self.tasks, self.demands, self.linked = left.tasks, left.demands, left.linked
        self.must_be_complete = []
        if right is not None:
            self.tasks += right.tasks
            self.demands += right.demands
            self.linked += right.linked
        self._draw(step, left.draft, right.draft if right else None)
        self._earlier_faults = len(self.faults)
        try:
            left.roots = perform(self, step.operation, left.roots, right.roots if right else None)
        except Failure:
            self.wrong_guess = True
            self.linked, self.tasks = [], []  # or endless copying would start again at each step
        if left.roots:
            left.draft.structure = left.roots[g.UP]
        if step.operation is CLOSE:
            self._close()
        else:
            self._check(lambda node, label: True)
            self._shelve()
        left.tasks, left.demands, left.linked = self.tasks, self.demands, self.linked
        self.finished(step, left.draft)

    def finished(self, step: Step, draft: Draft) -> None:
        """Called after each step, for those who want to watch."""

    def _draw(self, step: Step, mother: Draft, daughter: Draft | None) -> None:
        self._mother, self._daughter, self.source = mother, daughter, None
        if step.arc is not None:
            mother.source = step.arc.rule.span
        if daughter is not None:
            mother.children.append(daughter)
        elif step.daughter is not None:
            mother.children.append(self._skipped(step.daughter))
        if step.lexeme is not None and step.lexeme.entry is not None:
            word = step.lexeme.word
            mother.lexeme, mother.source = step.lexeme, step.lexeme.entry.span
            mother.first, mother.last = word.first, word.last
            mother.word = step.lexeme.entry.form if step.lexeme.morpheme else self.spelling(word)
        if step.finishes is not None:
            node = step.finishes
            mother.category = node.category
            if step.lexeme is None:
                mother.first, mother.last = self._tokens.span(node.start, node.end)
            if node.repaired is not None:
                mother.kind = node.repaired.value

    def spelling(self, word: Word) -> str:
        """A word as it was typed, unless it is only a part of what was typed."""
        typed = self.text(word.first, word.last)
        return typed if typed.casefold() == word.form.casefold() else word.form

    def text(self, first: int, last: int) -> str:
        tokens = self.lattice.tokens[first:last]
        return "".join(
            token.text if not at or 0 < token.start == tokens[at - 1].end else f" {token.text}"
            for at, token in enumerate(tokens)
        )

    def _skipped(self, node: Constituent) -> Draft:
        first, last = self._tokens.span(node.start, node.end)
        return Draft("", first, last, word=self.text(first, last), kind="skipped")

    def _check(self, is_open: Callable[[Node, str | None], bool]) -> None:
        undecided = [demand for demand in self.demands if demand.kind == "deadline"]
        for demand in self.demands:
            checker = Checker(self, never_open if owed_now(self, demand) else is_open)
            verdict = checker.simplify(demand.term)
            if not isinstance(verdict, bool):
                undecided.append(demand._replace(term=verdict))
            elif not verdict and demand.kind == "assumption":
                self.wrong_guess = True
            elif not verdict:
                checker.simplify(demand.source.term)  # from the start, for the whole path
                node = None if is_open is never_open else self._mother
                self.faults.append(p.Unmet(demand.source, demand.kind, checker.witness, node))
        self.demands = undecided

    def _shelve(self) -> None:
        if len(self.demands) > MOST_PENDING:
            self._shelved += [demand for demand in self.demands if demand.owner is None]
            self.demands = [demand for demand in self.demands if demand.owner is not None]

    def _close(self) -> None:
        self.demands += self._shelved
        self._check(never_open)
        for task in self.tasks:
            if not task.for_members:
                self.faults.append(p.Stranded(task))
            elif not task.passed:
                self.wrong_guess = True
        self.faults += [
            p.Ungoverned(node, label)
            for node in self.nodes
            if node.forward is None
            for label in node.arcs
            if self.compiler.governable[label] and is_ungoverned(self, node, label)
        ]

    def choose(self, count: int) -> int:
        return 0 if count == 1 else self._choose(count)

    def new(self, kind: int = STRUCTURE, value: Any = None) -> Node:
        node = super().new(kind, value)
        node.trace = Trace(len(self.nodes))
        if kind != STRUCTURE and self.source is not None:
            node.trace.said.append(self.source)
        return node

    def atom(self, name: str) -> Node:
        return self.new(ATOM, name)

    def enter(self, goal: g.Define | g.Require | g.Assign, scope: Scope) -> None:
        self._scope = scope
        if g.FORM in scope or g.HOLDER in scope:  # part of the equation that is running
            return
        mother, daughter = self._mother, self._daughter
        self.source = Said(goal.origin, mother, daughter)
        written = mother.lexical if mother.lexeme else (daughter or mother).equations
        if not written or written[-1] is not goal.origin:
            written.append(goal.origin)

    def demand(
        self, term: g.Term, kind: g.DemandKind, goal: g.Goal, owner: Node | None = None
    ) -> None:
        form = holder = None
        if isinstance(goal, g.Require) and goal.argument is not None:
            form = self._scope.get(g.FORM)
            holder = self.bind(goal.owner[0], self._scope) if goal.owner else None
            for label in (goal.owner[1].labels or ()) if goal.owner else ():
                holder = holder and self.make(holder, label)
        asked = p.Asked(term, goal, self.source, form, holder)
        self.demands.append(Demand(term, kind, False, owner, asked))

    def reject(self, goal: g.Assign) -> None:
        self.faults.append(p.Rejected(goal.mark, self.source))

    def clash(self, first: Node, second: Node, site: Site) -> None:
        if len(self.faults) - self._earlier_faults > MOST_CLASHES:
            raise Failure
        said = [self._givers(node) for node in (first, second)]
        self.faults.append(p.Clashed(first, second, site, self.source, self._mother, *said))

    def _givers(self, node: Node) -> tuple[Said, ...]:
        if node.kind != STRUCTURE:
            return tuple(node.trace.said)
        form = self.form_of(node)
        if form is not None:
            return tuple(form.trace.said)
        return tuple(said[0] for said in node.trace.arcs.values() if said)[:1]

    def note_form(self, node: Node, frame: g.Frame) -> None:
        node.trace.frame = frame

    def note_arc(self, node: Node, label: str) -> None:
        self._cite(node.trace.arcs.setdefault(label, []))

    def _cite(self, said: list[Said]) -> None:
        if self.source is not None and not (said and said[-1] is self.source):
            said.append(self.source)

    def note_merge(self, kept: Node, merged: Node) -> None:
        trace, other = kept.trace, merged.trace
        trace.serial = min(trace.serial, other.serial)
        trace.frame = trace.frame or other.frame
        trace.said += other.said
        trace.joins += other.joins
        if kept.kind != FORM:
            self._cite(trace.joins)
        for label, said in other.arcs.items():
            trace.arcs.setdefault(label, []).extend(said)

    def distribute(self) -> None:
        # What flows along a link was said where it was first given, not by the last equation.
        source, self.source = self.source, None
        super().distribute()
        self.source = source

    def structure_of(self, draft: Draft) -> Node | None:
        node = draft.structure and find(draft.structure)
        return node if node is not None and node.kind == STRUCTURE else None
