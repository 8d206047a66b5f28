"""Runs goals on a graph. Both solvers are this machine; they differ in what they keep.

Disjunctions, uncertain paths and inside-out paths call `choose`, so a solution is a list of
choices. An equation whose path cannot go on yet waits as a task and is tried again after every
later operation.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from engine.fstructure import goals as g
from engine.fstructure.compiler import Compiler
from engine.fstructure.constraints import Demand
from engine.fstructure.facts import Event
from engine.fstructure.goals import Ask, Cursor, Define, Effect, Goal, Test
from engine.fstructure.routes import END, Move, Route
from engine.fstructure.unification import (
    ATOM,
    ATOMS,
    EVERYTHING,
    FORM,
    INSTANCE,
    NAMED,
    SHARES,
    SUBSUMES,
    TO_MEMBER,
    Failure,
    Link,
    Node,
    Site,
    Unifier,
    atom_names,
    find,
    is_set,
)
from engine.fstructure.walking import (
    Blocker,
    branches,
    candidates,
    computed_labels,
    distributes,
    is_choice,
)
from engine.grammar.descriptions import MEMBER, MOTHER, Atom, AtomSet, Computed

Scope = dict[str, Node]
# Past these, copies are going round a cycle, and no finite f-structure is a solution.
SPARE_ROUNDS, MOST_GROWTH = 10, 12


class Task(NamedTuple):
    """An equation that waits at `cursors[index]`. Nodes are numbers once it is packed."""

    goal: Define
    cursors: tuple[Cursor, ...]
    scope: tuple[tuple[str, Any], ...]
    index_: int
    for_members: bool  # it goes on from each member of a set, rather than along an arc
    passed: tuple[tuple[str, Any], ...] = ()  # arcs or members already dealt with
    blocker: Blocker | None = None
    source: Any = None  # the tree solver's provenance


@dataclass(slots=True)
class _Pursuit:
    """An equation on its way along its paths."""

    goal: Define
    cursors: list[Cursor]
    scope: Scope
    sites: dict[int, Site] = field(default_factory=dict)


class Machine(Unifier):
    def __init__(self, compiler: Compiler, dependencies: bool = False) -> None:
        super().__init__(compiler)
        self.tracks_dependencies = dependencies
        self.tasks: list[Task] = []
        self.demands: list[Demand] = []
        self.events: list[Event] = []
        self.must_be_complete: list[Node] = []  # as this operation ends
        self.position: int | None = None  # of the word whose entry is running
        self.source: Any = None

    def choose(self, count: int) -> int:
        raise NotImplementedError

    def reject(self, goal: g.Assign) -> None:
        """A NOGOOD mark was assigned."""
        raise NotImplementedError

    def enter(self, goal: Define | g.Require | g.Assign, scope: Scope) -> None:
        """Called before each goal when tracing."""

    def note_form(self, node: Node, frame: g.Frame) -> None:
        """A semantic form was instantiated."""

    def demand(
        self, term: g.Term, kind: g.DemandKind, goal: Goal, owner: Node | None = None
    ) -> None:
        self.demands.append(Demand(term, kind, False, owner))

    def run(self, goal: Goal, scope: Scope) -> None:
        if isinstance(goal, g.Sequence):
            if not goal.needs or all(name in scope for name in goal.needs):
                for part in goal.goals:
                    self.run(part, scope)
            return
        if isinstance(goal, g.Choice):
            self.run(goal.goals[self.choose(len(goal.goals))], scope)
            return
        if self.tracing:
            self.enter(goal, scope)
        if isinstance(goal, Define):
            for name in goal.scope:
                self.bind(name, scope)
            cursors = [(self.bind(base, scope), route) for base, route in goal.cursors]
            self._pursue(_Pursuit(goal, cursors, scope))
        elif isinstance(goal, g.Require):
            if goal.selects is not None:
                self.events.append(("selects", goal.selects))
            owner = None
            if goal.owner is not None and self.traits.completeness:
                owner = self.bind(goal.owner[0], scope)
                for label in goal.owner[1].labels or ():
                    owner = self.make(owner, label)
            self.demand(
                g.rebind(goal.term, lambda base: self.bind(base, scope)), goal.kind, goal, owner
            )
        else:
            if goal.mark in self.compiler.nogood:
                self.reject(goal)
            self.events.append(("mark", goal.mark))

    def bind(self, base: Any, scope: Scope) -> Node:
        """The node for a variable, made on first use, or a new one for a constant."""
        if isinstance(base, str):
            node = scope.get(base)
            if node is None:
                node = scope[base] = self.new()
                if base == g.NODE:
                    self.unify(self.make(node, MOTHER), self.bind(g.MOTHER_NODE, scope))
            return node
        if isinstance(base, Atom):
            return self.new(INSTANCE, base.name) if base.instantiated else self.atom(base.name)
        if isinstance(base, AtomSet):
            return (
                self.new(ATOMS, base.names) if len(base.names) > 1 else self.atom(min(base.names))
            )
        return self._instantiate(base, scope)

    def _instantiate(self, frame: g.Frame, scope: Scope) -> Node:
        form = self.new(FORM)
        form.arcs["FN"] = self.new() if frame.form.spelling else self.atom(frame.form.name)
        if self.traits.frames:
            form.arcs[g.FRAME] = self.atom(str(frame.number))
        if self.traits.positions and self.position is not None:
            form.arcs[g.POSITION] = self.atom(str(self.position))
        if self.tracing:
            self.note_form(form, frame)
        outer = scope.get(g.FORM)
        scope[g.FORM] = form
        self.run(frame.goal, scope)
        if self.traits.argument_links:
            self.run(frame.argument_links, scope)
        if self.tracks_dependencies:
            self.run(frame.dependencies, scope)
        del scope[g.FORM]
        if outer is not None:
            scope[g.FORM] = outer
        return form

    def settle(self) -> None:
        """Distribute and wake tasks until nothing changes."""
        if not (self.linked or self.tasks):
            return
        size = self._size()
        rounds = 0
        while True:
            self.changed = False
            self.distribute()
            for _ in range(len(self.tasks)):
                self._resume(self.tasks.pop(0))
            if not self.changed:
                return
            rounds += 1
            if rounds > size + SPARE_ROUNDS or self._size() > MOST_GROWTH * (size + 20):
                raise Failure

    def _size(self) -> int:
        return len(self.nodes) + len(self.tasks) + sum([len(node.links) for node in self.linked])

    def _resume(self, task: Task) -> None:
        self.source = task.source
        pursuit = _Pursuit(task.goal, list(task.cursors), dict(task.scope))
        index = task.index_
        node, route = task.cursors[index]
        passed = tuple([(label, find(end)) for label, end in task.passed])
        if task.for_members:
            node = find(node)
            members = [(MEMBER, member) for member in self.targets(node, TO_MEMBER)]
            self._wait(pursuit, index, (node, EVERYTHING), tuple(members), for_members=True)
            for arc in members:
                if arc not in passed:
                    self.changed = True
                    cursors = [*task.cursors[:index], (arc[1], route), *task.cursors[index + 1 :]]
                    self._pursue(_Pursuit(task.goal, cursors, pursuit.scope))
        elif route is END or self._cross(pursuit, index, passed):
            self._pursue(pursuit)

    def _wait(
        self,
        pursuit: _Pursuit,
        index: int,
        blocker: Blocker,
        passed: tuple[tuple[str, Node], ...] = (),
        *,
        for_members: bool = False,
    ) -> None:
        goal = pursuit.goal
        scope = tuple([(name, pursuit.scope[name]) for name in goal.scope])
        cursors = tuple(pursuit.cursors)
        self.tasks.append(
            Task(goal, cursors, scope, index, for_members, passed, blocker, self.source)
        )

    def _pursue(self, pursuit: _Pursuit) -> None:
        cursors = pursuit.cursors
        waiting = []
        for index, (_, route) in enumerate(cursors):
            if route.labels is None:
                waiting.append(index)
            elif route is not END:
                self._build(pursuit, index)
        if all(self._walk(pursuit, index) for index in waiting):
            self._apply(pursuit)

    def _build(self, pursuit: _Pursuit, index: int) -> None:
        """Follow a plain path, creating what is missing."""
        node, route = pursuit.cursors[index]
        site = pursuit.sites.get(index)
        for label in route.labels or ():
            site, node = (node, label, site), self.make(node, label, site)
        self._arrive(pursuit, index, node, END, site)

    def _arrive(self, pursuit: _Pursuit, index: int, node: Node, route: Route, site: Site) -> None:
        pursuit.cursors[index] = node, route
        pursuit.sites[index] = site
        goal = pursuit.goal
        if (
            route is END
            and site
            and goal.effect is Effect.EQUATE
            and self.compiler.semantic[site[1]]
        ):
            self.demand(self.compiler.has_pred_if_realised((node, END)), "incomplete", goal)

    def _walk(self, pursuit: _Pursuit, index: int) -> bool:
        """Follow any path, choosing as it goes; false if the equation now waits."""
        visited = set()
        while pursuit.cursors[index][1].labels is None:
            node, route = pursuit.cursors[index]
            node = find(node)
            if (node, route) in visited:
                raise Failure  # the same solution lies on the path without the cycle
            visited.add((node, route))
            spreads = route.uncertain and distributes(self, route)
            if spreads and self._goes_to_members(pursuit, index, node):
                return False
            if route.move is None:
                options = branches(self, route)
                if not options:
                    raise Failure
                route = options[self.choose(len(options))]
                pursuit.cursors[index] = node, route
                if route.move is None or route.labels is not None:
                    continue
                if (
                    not spreads
                    and distributes(self, route)
                    and self._goes_to_members(pursuit, index, node)
                ):
                    return False
            if not self._cross(pursuit, index, ()):
                return False
        self._build(pursuit, index)
        return True

    def _goes_to_members(self, pursuit: _Pursuit, index: int, node: Node) -> bool:
        """Each conjunct resolves an uncertain path for itself, so guess now whether it is a set."""
        if not is_set(node):
            if not self.traits.coordination or node.kind >= FORM or self.is_unique(node):
                return False
            if self.choose(2) == 0:
                self.demand(Test(Ask.NOT_A_SET, True, ((node, END),)), "assumption", pursuit.goal)
                return False
        here = [(find(base), route) for base, route in pursuit.cursors]
        for task in self.tasks:
            if (
                task.for_members
                and task.goal is pursuit.goal
                and [(find(x), r) for x, r in task.cursors] == here
            ):
                raise Failure  # it has come round a cycle to the same set
        self._wait(pursuit, index, (node, EVERYTHING), for_members=True)
        self.changed = True
        return True

    def _cross(self, pursuit: _Pursuit, index: int, passed: tuple[tuple[str, Node], ...]) -> bool:
        """Take the route's first move; false if the equation now waits."""
        node, route = pursuit.cursors[index]
        node, move, site = find(node), route.move, pursuit.sites.get(index)
        assert move is not None
        if move.step == MEMBER and route.rest is END and not (move.inverse or move.existing):
            label, end = MEMBER, self.new()
            self._include(end, node, site, pursuit.goal)
        else:
            arc = self._arc(pursuit, index, move, passed)
            if arc is None:
                return False
            label, end = arc
        self.changed = True
        crossed = None if move.inverse or label == MEMBER else (node, label, site)
        self._arrive(pursuit, index, end, route.rest, crossed)
        if move.off_path is not None:
            holder, value = (end, node) if move.inverse else (node, end)
            source = self.source
            scope = {**pursuit.scope, g.HOLDER: holder, g.VALUE: value}
            self.run(self.compiler.goal(move.off_path.description), scope)
            self.source = source
        return True

    def _arc(
        self, pursuit: _Pursuit, index: int, move: Move, passed: tuple[tuple[str, Node], ...]
    ) -> tuple[str, Node] | None:
        node = find(pursuit.cursors[index][0])
        if is_choice(move):
            arcs, awaited = candidates(self, node, move)
            fresh = [arc for arc in arcs if arc not in passed]
            choice = self.choose(len(fresh) + 1)  # the last choice is an arc still to come
            if choice < len(fresh):
                return fresh[choice]
            self._wait(pursuit, index, (node, awaited), tuple(arcs))
            return None
        if isinstance(move.step, Computed):
            labels = computed_labels(self, move.step, pursuit.scope)
            if isinstance(labels, tuple):
                self._wait(pursuit, index, labels)
                return None
            label = labels[self.choose(len(labels))]
        else:
            label = str(move.step)
        self.reach(node, label)
        if move.existing and label not in node.arcs:
            self._wait(pursuit, index, (node, label))
            return None
        return label, self.make(node, label, pursuit.sites.get(index))

    def _apply(self, pursuit: _Pursuit) -> None:
        goal, sites = pursuit.goal, pursuit.sites
        nodes = [find(node) for node, _ in pursuit.cursors]
        effect, first = goal.effect, nodes[0]
        if effect is Effect.EQUATE:
            site = sites.get(0)
            if site is None and sites.get(1) is not None:
                nodes.reverse()
                site = sites[1]
            for node in nodes:
                if node.kind < FORM and node.status < NAMED:
                    node.status = NAMED
            self.unify(nodes[0], nodes[1], site)
        elif effect is Effect.GOVERN:
            self.govern(first, goal.payload)
        elif effect is Effect.INCLUDE:
            self._include(first, nodes[1], sites.get(1), goal)
        elif effect is Effect.SUBSUME:
            self.link(first, Link(SUBSUMES, goal.payload), nodes[1], sites.get(1))
        elif effect is Effect.SHARE:
            self.link(first, Link(SHARES, goal.payload), nodes[1], sites.get(1))
            self.link(nodes[1], Link(SHARES, goal.payload), first, sites.get(0))
        elif effect is Effect.COMPLETE:
            self.demands.append(Demand(g.Junction(True, ()), "deadline", owner=first))
        elif effect is Effect.CAPTURE:
            self.run(self.compiler.capture(int(nodes[1].value), goal.origin), {g.UP: first})
        else:
            self._concatenate(pursuit, nodes)

    def _include(self, element: Node, collection: Node, site: Site, goal: Define) -> None:
        self.link(collection, TO_MEMBER, element, site)
        if site is None:
            return
        holder, label, _ = site
        self.events.append(("member", label))
        if self.compiler.semantic[label]:
            self.demand(self.compiler.has_pred_if_realised((element, END)), "incomplete", goal)
        if self.tracks_dependencies:
            heads = ((holder, self.compiler.to_pred), (element, self.compiler.to_pred))
            self.demand(Test(Ask.DEPENDS, True, heads, (label, False)), "dependency", goal)

    def _concatenate(self, pursuit: _Pursuit, nodes: list[Node]) -> None:
        text = ""
        for index, part in enumerate(nodes[:-1]):
            if part.kind == FORM:
                part = self.make(part, "FN")
            if part.kind < ATOM:
                self._wait(pursuit, index, (part, EVERYTHING))
                return
            text += min(atom_names(part))
        self.unify(nodes[-1], self.atom(text), pursuit.sites.get(len(nodes) - 1))
