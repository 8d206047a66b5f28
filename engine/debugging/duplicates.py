"""Solutions that have the same f-structure, and the choice in the grammar that doubles them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from engine.budget import Budget
from engine.debugging.subsets import Subset
from engine.fstructure import goals as g
from engine.fstructure.analysis import replays
from engine.fstructure.equations import Scope
from engine.fstructure.plan import Step
from engine.fstructure.provenance import Draft
from engine.fstructure.readout import Readout
from engine.fstructure.tree_solver import TreeSolver
from engine.grammar.source import Origin, Span
from engine.results import Clash, FStructure, Predicate, Ref, Value


@dataclass(frozen=True, slots=True)
class Duplicates:
    numbers: tuple[int, ...]  # of the analyses, from 0
    cause: str  # a sentence about the first two, which cites lines as `name:line`
    sources: tuple[Span, ...]


class _Recorder(TreeSolver):
    """Notes each point at which the derivation could have gone another way."""

    def __init__(self, subset: Subset, number: int, budget: Budget) -> None:
        derivation, ranking = subset.derivation(number, budget), subset.answer.ranking
        assert ranking is not None
        super().__init__(ranking.compiler, ranking.lattice)
        self._open: list[g.Choice] = []
        self._made: list[tuple[str, Origin, int]] = []
        self._steps: list[tuple[Step, Draft, list[tuple[str, Origin, int]]]] = []
        self.solve(replays(derivation), budget)

    def run(self, goal: g.Goal, scope: Scope) -> None:
        self._open = [goal] if isinstance(goal, g.Choice) else []
        super().run(goal, scope)

    def choose(self, count: int) -> int:
        choice = super().choose(count)
        if self._open:
            self._made.append(("disjunct", self._open.pop().origin, choice))
        elif self.source is not None:
            self._made.append(("path", self.source.origin, choice))
        return choice

    def finished(self, step: Step, draft: Draft) -> None:
        self._steps.append((step, draft, self._made))
        self._made = []

    def decisions(self) -> Iterator[tuple[str, Draft, Origin, object]]:
        """From the words up, each with what was taken."""
        for step, draft, made in self._steps:
            if step.lexeme is not None and step.lexeme.entry is not None:
                yield "entry", draft, Origin(step.lexeme.entry.span), step.lexeme.entry
            elif step.arc is not None:
                daughter = step.arc.daughter
                yield "rule", draft, Origin(daughter.span, calls=daughter.calls), step.arc
            yield from ((kind, draft, origin, choice) for kind, origin, choice in made)


class DuplicateSearch:
    """Compares the analyses best first, as far as it is asked to; an interruption loses nothing."""

    def __init__(self, subset: Subset) -> None:
        self._subset = subset
        self._compared = 0
        self._first: dict[object, int] = {}  # the first analysis with each f-structure
        self._groups: dict[int, Duplicates] = {}  # by their first analysis

    def among_first(self, count: int, budget: Budget) -> list[Duplicates]:
        while self._compared < min(count, self._subset.count):
            self._compare(self._compared, budget)
            self._compared += 1
        return [self._groups[first] for first in sorted(self._groups)]

    def _compare(self, number: int, budget: Budget) -> None:
        solver = _Recorder(self._subset, number, budget)
        if solver.faults:
            return
        fstructure = _canonical(Readout(solver, solver.root).fstructure())
        first = self._first.setdefault(fstructure, number)
        if group := self._groups.get(first):
            self._groups[first] = replace(group, numbers=(*group.numbers, number))
        elif first != number:
            cause = _cause(_Recorder(self._subset, first, budget), solver)
            self._groups[first] = Duplicates((first, number), *cause)


def _cause(one: _Recorder, other: _Recorder) -> tuple[str, tuple[Span, ...]]:
    for (kind, draft, origin, taken), (rival_kind, _, rival, instead) in zip(
        one.decisions(), other.decisions(), strict=False
    ):
        if (kind, origin.span, taken) == (rival_kind, rival.span, instead):
            continue
        words = f'"{one.text(draft.first, draft.last)}"'
        if kind == "disjunct":
            both = f"Two disjuncts at {origin.span.place} both hold for {words}"
            called = f", called from {origin.calls[0].span.place}" if origin.calls else ""
            return f"{both}{called}.", (origin.span, *(call.span for call in origin.calls))
        if kind == "path":
            return f"The path at {origin.span.place} can go two ways.", (origin.span,)
        spans = origin.span, rival.span
        places = " and ".join(dict.fromkeys(span.place for span in spans))
        if kind == rival_kind == "entry":
            return f"Two entries give {words} the same features: {places}.", spans
        return f"The rules build {words} in two ways: {places}.", spans
    return "The grammar derives it in two ways.", ()


def _canonical(fstructure: FStructure) -> tuple[object, ...]:
    """Equal for f-structures that differ only in their ids and in the order of attributes."""
    numbers, queue = {fstructure.root: 0}, [fstructure.root]

    def plain(value: Value) -> object:
        if isinstance(value, Ref):
            if value.id not in numbers:
                numbers[value.id] = len(queue)
                queue.append(value.id)
            return numbers[value.id]
        if isinstance(value, Clash):
            return tuple(map(plain, value.values))
        return (value.text, value.token) if isinstance(value, Predicate) else value.text

    return tuple(
        (
            tuple([(name, plain(s.attributes[name])) for name in sorted(s.attributes)]),
            tuple(map(plain, s.members)),
            tuple([(name, plain(s.projections[name])) for name in sorted(s.projections)]),
        )
        for s in map(fstructure.structures.__getitem__, queue)
    )
