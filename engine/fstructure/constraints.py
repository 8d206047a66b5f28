"""Three-valued evaluation of constraints against a structure that is still growing.

A term comes out true, false, or as a smaller term about the attributes that may yet arrive.
An uncertain path is as deep as the sentence is long, so a term that splits is a generator, which
yields the terms that it needs and is sent their verdicts.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Generator, Iterable
from types import GeneratorType
from typing import Any, NamedTuple

from engine.fstructure.goals import (
    HOLDER,
    VALUE,
    Ask,
    DemandKind,
    Junction,
    Term,
    Test,
    quickly,
    rebind,
)
from engine.fstructure.routes import END, Move, Route
from engine.fstructure.unification import (
    ATOM,
    ATOMS,
    EVERYTHING,
    FORM,
    REALISED,
    TO_COPY,
    TO_MEMBER,
    Node,
    Unifier,
    atom_names,
    find,
    has_copies,
    is_set,
    is_variable,
)
from engine.fstructure.walking import branches, candidates, computed_labels, distributes, is_choice
from engine.grammar.descriptions import Atom, Computed

Verdict = bool | Term
_Split = Generator[Term, Verdict, Verdict]


class Demand(NamedTuple):
    """A constraint that travels up with the structure it is about."""

    term: Term
    kind: DemandKind
    weak: bool = False  # it was cut down on the assumption that hidden attributes stay as they are
    owner: Any = None  # the structure whose completeness it is part of, if anyone will ask
    source: Any = None  # the tree solver's provenance


class Witness(NamedTuple):
    """Where a test last came out false: an attribute of a node, and the value there if any."""

    test: Test
    holder: Node | None
    label: str | None
    value: Node | None


class Checker:
    """`is_open(node, label)` says whether that attribute, or with None the node, may change."""

    def __init__(self, graph: Unifier, is_open: Callable[[Node, str | None], bool]) -> None:
        self.graph = graph
        self.is_open = is_open
        self.assumed = False  # a verdict rests on something staying absent
        self.sealed: Container[Node] = ()  # where nothing has to be assumed
        self.witness: Witness | None = None
        self.dependencies: list[tuple[Node, Any, Node]] = []
        self._visits: set[tuple[Node, Route]] = set()  # the splits under way; a cycle meets one

    def simplify(self, term: Term) -> Verdict:
        splits: list[_Split] = []
        step: Any = self._begin(term)
        while True:
            if type(step) is GeneratorType:
                splits.append(step)
                step = None
            elif not splits:
                return step  # type: ignore[no-any-return]
            try:
                step = self._begin(splits[-1].send(step))
            except StopIteration as finished:
                splits.pop()
                step = finished.value

    def _begin(self, term: Term) -> Verdict | _Split:
        if isinstance(term, Test):
            return self._test(term)
        return self._join(term.conjunctive, term.parts)

    def _join(self, conjunctive: bool, parts: Iterable[Term]) -> _Split:
        undecided: list[Term] = []
        for part in parts:
            verdict = yield part
            if isinstance(verdict, bool):
                if verdict is not conjunctive:
                    return verdict
            elif isinstance(verdict, Junction) and verdict.conjunctive is conjunctive:
                undecided += verdict.parts
            else:
                undecided.append(verdict)
        if len(undecided) > 1:
            return Junction(conjunctive, tuple(undecided))
        return undecided[0] if undecided else conjunctive

    def _split(self, test: Test, index: int, conjunctive: bool, parts: Iterable[Term]) -> _Split:
        self._visits.add(test.cursors[index])
        try:
            return (yield from self._join(conjunctive, parts))
        finally:
            self._visits.discard(test.cursors[index])

    def _closed(self, node: Node, label: str | None) -> bool:
        if label is not None and self.graph.can_never_have(node, label):
            return True
        if self.is_open(node, label):
            return False
        self.assumed |= node not in self.sealed
        return True

    def _test(self, test: Test, waiting: int = 0) -> Verdict | _Split:
        """Follow each path as far as it goes, except the first `waiting`, which cannot go on."""
        graph = self.graph
        cursors = list(test.cursors)
        blocked = waiting > 0
        holder = label = None
        for index, (node, route) in enumerate(cursors):
            if index < waiting:
                continue
            node = find(node)
            while route is not END:
                move = route.move
                if node.links or node.lost or route.labels is None:
                    cursors[index] = node, route
                    verdict = self._branch(test._replace(cursors=tuple(cursors)), index)
                    if verdict is None:
                        break
                    if verdict is not _STRAIGHT:
                        return verdict
                assert move is not None and isinstance(move.step, str)
                if node.visible is not None and move.step not in node.visible:
                    graph.touch(node, move.step)
                value = node.arcs.get(move.step)
                if value is None:
                    if node.kind >= ATOM or self._closed(node, move.step):
                        return self._found(test, False, node, move.step, None)
                    break
                if index == 0:
                    holder, label = node, move.step
                node, route = find(value), route.rest
            cursors[index] = node, route
            blocked |= route is not END
        answer = None if blocked else self._answer(test, [node for node, _ in cursors])
        if answer is None:
            rest: Test = quickly(Test, (test[0], test[1], tuple(cursors), test[3], test[4]))
            return rest
        return self._found(test, answer, holder, label, cursors[0][0])

    def _found(
        self, test: Test, answer: bool, holder: Node | None, label: str | None, value: Node | None
    ) -> bool:
        if answer is test.positive or test.ask is Ask.DEPENDS:
            return True
        self.witness = Witness(test, holder, label, value)
        return False

    def _branch(self, test: Test, index: int) -> Verdict | _Split | None:
        """Split a test at a set or a choice of arcs; None if it has to wait there."""
        graph = self.graph
        node, route = test.cursors[index]
        move = route.move
        if (node, route) in self._visits:
            return not test.positive
        spread = TO_MEMBER if is_set(node) and distributes(graph, route) else None
        if spread is None and has_copies(node) and not (move and move.inverse):
            spread = TO_COPY
        if spread is not None:
            if self.is_open(node, EVERYTHING):
                return None
            self.assumed |= spread in node.lost
            members = graph.targets(node, spread)
            return self._split(test, index, True, [_moved(test, index, m, route) for m in members])
        if move is None:
            # Each conjunct may take its own branch, so wait to see whether this is a set.
            may_be_set = node.kind < FORM and not graph.is_unique(node) and not is_set(node)
            if may_be_set and graph.traits.coordination and not self._closed(node, EVERYTHING):
                return None
            options = [_moved(test, index, node, option) for option in branches(graph, route)]
            return self._split(test, index, not test.positive, options)
        if isinstance(move.step, Computed):
            labels = computed_labels(graph, move.step, dict(test.scope))
            if isinstance(labels, tuple):
                return self._found(test, False, *labels, None) if self._closed(*labels) else None
            routes = [END.then((name,)) + route.rest for name in labels]
            options = [_moved(test, index, node, option) for option in routes]
            return self._split(test, index, not test.positive, options)
        if is_choice(move):
            return self._choose(test, index, move)
        if (move.off_path is not None or route.labels is None) and move.step in node.arcs:
            assert isinstance(move.step, str)
            graph.reach(node, move.step)
            onward = self._across(test, index, move, node.arcs[move.step])
            return self._split(test, index, True, [onward])
        return _STRAIGHT

    def _choose(self, test: Test, index: int, move: Move) -> _Split:
        node = test.cursors[index][0]
        arcs, awaited = candidates(self.graph, node, move)
        self.witness = Witness(test, node, None, None)
        parts = [self._across(test, index, move, end) for _, end in arcs]
        verdict = yield from self._split(test, index, not test.positive, parts)
        self.assumed |= bool(self.graph.touches)
        if verdict is test.positive or node.kind >= ATOM or self._closed(node, awaited):
            return verdict
        rest = self._test(test, waiting=index + 1)
        return (yield from rest) if isinstance(rest, Generator) else rest

    def _across(self, test: Test, index: int, move: Move, end: Node) -> Term:
        node, route = test.cursors[index]
        rest = _moved(test, index, end, route.rest)
        if move.off_path is None:
            return rest
        holder, value = (end, node) if move.inverse else (node, end)
        scope = {**dict(test.scope), HOLDER: holder, VALUE: value}

        def bind(base: Any) -> Node:
            return self.graph.atom(base.name) if isinstance(base, Atom) else scope[base]

        off_path = self.graph.compiler.term(move.off_path.description, test.positive)
        return Junction(test.positive, (rebind(off_path, bind), rest))

    def _answer(self, test: Test, values: list[Node]) -> bool | None:
        """What a test's question comes to, before its polarity; None if it is too early."""
        ask, value = test.ask, values[0]
        if ask is Ask.EXISTS:
            return True
        if ask is Ask.DEPENDS:
            if value.kind == values[1].kind == FORM:
                self.dependencies.append((value, test.payload, values[1]))
                return True
            return (
                None if any(self.is_open(v, EVERYTHING) for v in values if v.kind < FORM) else True
            )
        if ask is Ask.BEFORE:
            return int(value.value) < int(values[1].value)
        if ask is Ask.SAME:
            return self._same(test, *values)
        if ask is Ask.IS and value.kind >= ATOM:
            return self._overlap(test, value, test.payload)
        if ask is Ask.REALISED:
            if value.status == REALISED or self.graph.is_unique(value):
                return True
            return False if value.kind >= ATOM or self._closed(value, None) else None
        if ask is Ask.NOT_A_SET:
            if is_set(value):
                return False
            return True if self.graph.is_unique(value) or self._closed(value, EVERYTHING) else None
        if not is_variable(value):
            return ask is Ask.FILLED
        self.graph.reach(value, EVERYTHING)
        return False if self._closed(value, EVERYTHING) else None

    def _overlap(self, test: Test, value: Node, names: frozenset[str]) -> bool | None:
        """Atoms that nothing narrows down satisfy a test if one of them would."""
        own = atom_names(value)
        if own <= names or own.isdisjoint(names):
            return own <= names
        return test.positive if self._closed(value, None) else None

    def _same(self, test: Test, first: Node, second: Node) -> bool | None:
        if first is second:
            return True
        if first.kind >= ATOM and second.kind >= ATOM:
            if first.kind != ATOMS:
                first, second = second, first
            if second.kind == ATOMS and not self._closed(second, None):
                return None
            return self._overlap(test, first, atom_names(second))
        for node, other in ((first, second), (second, first)):
            if node.kind < ATOM and (
                self._closed(node, None) or (other.kind >= ATOM and not is_variable(node))
            ):
                # A variable that is still open can take an atom's value, but not a lost node's.
                return False
        return None


_STRAIGHT: Term = Junction(True, ())  # from `_branch`: there is nothing to split here


def _moved(test: Test, index: int, node: Node, route: Route) -> Test:
    return test._replace(cursors=(*test.cursors[:index], (node, route), *test.cursors[index + 1 :]))
