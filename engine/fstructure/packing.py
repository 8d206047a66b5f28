"""Packed states: the part of an f-structure that an equation higher up can still reach.

A view says which paths are reachable from one place in the grammar. Packing checks and drops the
rest, and numbers what is left canonically, so that derivations which agree on it get one state.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from engine.fstructure.constraints import Demand
from engine.fstructure.equations import Machine, Scope, Task
from engine.fstructure.goals import bases, quickly, rebind
from engine.fstructure.operations import Context
from engine.fstructure.routes import INVERSE
from engine.fstructure.unification import (
    ATOM,
    EVERYTHING,
    FORM,
    NEW,
    REALISED,
    STRUCTURE,
    Link,
    Node,
    find,
)
from engine.grammar.descriptions import MEMBER

FROM_TASK, FROM_DEMAND = "(task)", "(demand)"  # roots for nodes that only these hold on to
# Without these two, an uncertain path would cost a pass for each level that it goes down.
MOST_REPEATS = 2  # of one step on a path; the next one leads back to where the last did
DEEPEST_VIEW = 16  # below, all is visible


class View:
    """An automaton over paths. MEMBER leads to whatever a node's links lead to."""

    __slots__ = ("children", "default", "labels", "wide")

    def __init__(self) -> None:
        self.children: dict[str, View] = {}
        self.labels: frozenset[str] = frozenset()
        self.wide = False  # every attribute is visible, though not what lies under it
        self.default: View | None = None

    def learn(self, path: Iterable[str], label: str) -> bool:
        """Makes an attribute at the end of a path visible; false if it already was."""
        view, new = self, False
        reached: dict[str, list[View]] = defaultdict(list)
        for depth, step in enumerate(path if label == EVERYTHING else (*path, label)):
            if step not in view.children:
                if len(reached[step]) >= MOST_REPEATS:
                    view.children[step] = reached[step][-1]
                else:
                    view.children[step] = View() if depth < DEEPEST_VIEW else WHOLE
                view.labels |= {step} - {MEMBER}
                new = True
            view = view.children[step]
            reached[step].append(view)
            if view is WHOLE:
                break
        if label == EVERYTHING and not view.wide:
            view.wide = new = True
        return new


_NOTHING = View()
WHOLE = View()
WHOLE.wide, WHOLE.default = True, WHOLE


class Views:
    """What has been learnt about each place in a grammar. Solvers share it, and edits keep it."""

    def __init__(self) -> None:
        self._views: dict[Context, View] = defaultdict(View)
        self.widened: list[Context] = []  # in order, so that each solver can catch up

    def __getitem__(self, context: Context) -> View:
        return self._views[context]

    def learn(self, context: Context, path: Iterable[str], label: str) -> None:
        if self._views[context].learn(path, label):
            self.widened.append(context)


class Record(NamedTuple):
    """A packed node. An arc ends in another record's number, or in a shared atom."""

    kind: int
    value: Any
    status: int
    visible: frozenset[str] | None
    arcs: tuple[tuple[str, Any], ...]
    governs: frozenset[str]
    links: tuple[tuple[Link, Any], ...]
    parents: tuple[tuple[str, int], ...]
    lost: frozenset[Link]


_ANONYMOUS_FORM = Record(FORM, None, REALISED, frozenset(), (), frozenset(), (), (), frozenset())


class State(NamedTuple):
    records: tuple[Record, ...]
    roots: tuple[tuple[str, Any], ...]
    tasks: tuple[Task, ...]
    demands: frozenset[Demand]

    def hides(self, number: int, label: str) -> bool:
        record = self.records[number]
        if label == MEMBER:
            return bool(record.lost)
        return record.visible is not None and label not in record.visible

    def paths(self) -> dict[int, tuple[str, ...]]:
        """A shortest path to each record, from the first kind of root that has one."""
        held = _named_by(self.demands)
        waiting = [base for task in self.tasks for base in _held_by(task)]
        paths: dict[int, tuple[str, ...]] = {}
        for seeds in (
            self.roots,
            [(FROM_TASK, n) for n in waiting],
            [(FROM_DEMAND, n) for n in held],
        ):
            queue: list[tuple[tuple[str, ...], Any]] = [((name,), end) for name, end in seeds]
            for path, end in queue:
                if isinstance(end, int) and end not in paths:
                    paths[end] = path
                    record = self.records[end]
                    queue += [((*path, label), value) for label, value in record.arcs]
                    queue += [((*path, MEMBER), target) for _, target in record.links]
                    queue += [((*path, INVERSE + label), up) for label, up in record.parents]
        return paths


def _named_by(demands: Collection[Demand]) -> list[Any]:
    owners = [demand.owner for demand in demands if demand.owner is not None]
    return bases([demand.term for demand in demands]) + owners


def _held_by(task: Task) -> list[Any]:
    return [*(base for base, _ in task.cursors), *(base for _, base in task.scope)]


def thaw(state: State, machine: Machine) -> Scope:
    """Adds a mutable copy of a state to the machine; its nodes number on from those there."""
    offset = len(machine.nodes)
    nodes = [Node(record[0], record[1]) for record in state.records]
    machine.nodes += nodes

    def node_at(end: Any) -> Any:
        return nodes[end] if end.__class__ is int else end

    for number, node in enumerate(nodes, offset):
        record = state.records[number - offset]
        _, _, node.status, node.visible, arcs, node.governs, links, parents, lost = record
        node.source = number
        if arcs:
            node.arcs = {label: nodes[end] if end.__class__ is int else end for label, end in arcs}
        if lost or node.visible is not None:
            node.origins = (number,)
        if links or lost:
            node.links = tuple([(link, node_at(end)) for link, end in links])
            node.lost = lost
            machine.linked.append(node)
        if parents:
            node.parents = tuple([(label, nodes[end]) for label, end in parents])
    for task in state.tasks:
        machine.tasks.append(_rebind_task(task, node_at))
    for term, kind, weak, owner, _ in state.demands:
        demand = rebind(term, node_at), kind, weak, node_at(owner), None
        machine.demands.append(quickly(Demand, demand))
    return {name: node_at(end) for name, end in state.roots}


def _rebind_task(task: Task, bind: Any) -> Task:
    passed = [(label, bind(end)) for label, end in task.passed]
    return Task(
        task.goal,
        tuple([(bind(base), route) for base, route in task.cursors]),
        tuple([(name, bind(base)) for name, base in task.scope]),
        task.index_,
        task.for_members,
        tuple([arc for arc in passed if arc[1] != NEW]),
    )


def is_open(node: Node, label: str | None) -> bool:
    """Whether the state being packed lets an attribute, or with None the node, change."""
    return node.number != NEW and (label is None or node.kept is None or label in node.kept)


class Packer:
    """Marks what a view keeps of a machine's graph, then writes it out as a state."""

    def __init__(self, machine: Machine, view: View) -> None:
        self._machine = machine
        self._view = view
        self._visited: set[tuple[Node, View, bool]] = set()
        self._with_links: set[Node] = set()
        self.kept: list[Node] = []

    def _under(self, name: str) -> View:
        return self._view.children.get(name) or self._view.default or _NOTHING

    def mark_roots(self, roots: Scope) -> None:
        self._mark([(node, self._under(name), 0) for name, node in roots.items()], 0)

    def mark_tasks(self) -> list[Task]:
        """Keeps the tasks that can still wake, with all they hold, and returns the others."""
        machine = self._machine
        asleep = machine.tasks
        alive: set[int] = set()
        while True:
            woken = [t for t in asleep if t.blocker and is_open(find(t.blocker[0]), t.blocker[1])]
            if not woken:
                machine.tasks = [task for task in machine.tasks if id(task) in alive]
                return asleep
            alive.update(map(id, woken))
            asleep = [task for task in asleep if id(task) not in alive]
            view = self._under(FROM_TASK)
            self._mark([(node, view, 1) for task in woken for node in _held_by(task)], 0)

    def mark_demands(self) -> None:
        """Keeps what undecided demands name, without reopening what was checked as closed."""
        view = self._under(FROM_DEMAND)
        held = _named_by(self._machine.demands)
        self._mark([(node, view, 2) for node in held if node.number == NEW], len(self.kept))

    def _mark(self, queue: list[tuple[Node, View, int]], settled: int) -> None:
        machine, kept, visited = self._machine, self.kept, self._visited
        pred = machine.pred
        for node, view, depth in queue:
            while node.forward is not None:
                node = node.forward
            if node.kind == ATOM or NEW < node.number < settled:
                continue
            first = node.number == NEW
            if first:
                node.number = len(kept)
                kept.append(node)
            if node.kind == FORM and view is _NOTHING:  # half of all nodes
                if first:
                    node.kept = _NOTHING.labels
                continue
            if node.kind > ATOM or (node, view, depth < 2) in visited:
                continue
            visited.add((node, view, depth < 2))
            headed = machine.form_of(node) is not None
            # Without a PRED a structure is likely to be unified with others, so it stays open.
            wide = view.wide or (
                node.kind == STRUCTURE and not headed and (depth < 2 or node.status < REALISED)
            )
            # A path that takes any attribute is answered by every one that can be added.
            wide = wide or (machine.traits.any_attribute and bool(view.labels))
            labels = node.visible
            if not wide:
                labels = view.labels if labels is None else labels & view.labels
                labels = labels | {pred} if headed else labels - {pred}
            if first or labels is None:
                node.kept = labels
            elif node.kept is not None:
                node.kept |= labels
            children, default = view.children, view.default or _NOTHING
            arcs = node.arcs
            for label in sorted(arcs if labels is None else labels.intersection(arcs)):
                if arcs[label].kind != ATOM:
                    queue.append((arcs[label], children.get(label, default), depth + 1))
            if node.links and (MEMBER in children or view is WHOLE):
                self._with_links.add(node)
                queue += [(end, children.get(MEMBER, default), 2) for _, end in node.links]
            for label, parent in node.parents:
                if labels is None or INVERSE + label in labels:
                    queue.append((parent, children.get(INVERSE + label, default), depth + 1))

    def state(self, roots: Scope) -> State:
        machine = self._machine
        return State(
            tuple([self._record(node) for node in self.kept]),
            tuple([(name, _packed(node)) for name, node in roots.items()]),
            tuple([_rebind_task(task, _packed) for task in machine.tasks]),
            frozenset(
                [
                    quickly(
                        Demand, (rebind(term, _packed), kind, weak, owner and _packed(owner), None)
                    )
                    for term, kind, weak, owner, _ in machine.demands
                ]
            ),
        )

    def _record(self, node: Node) -> Record:
        kept, own = node.kept, node.arcs
        if node.kind == FORM and kept is _NOTHING.labels and not node.links:
            return _ANONYMOUS_FORM
        labels = sorted(own if kept is None else kept.intersection(own))
        arcs = [(label, _packed(own[label])) for label in labels]
        links: tuple[tuple[Link, Any], ...] = ()
        lost = node.lost
        if node in self._with_links:
            links = tuple(dict.fromkeys([(link, _packed(end)) for link, end in node.links]))
        elif node.links:
            lost = lost.union([link for link, _ in node.links])
        parents: tuple[tuple[str, Any], ...] = ()
        if node.parents:
            shown = [(x, _packed(up)) for x, up in node.parents if is_open(node, INVERSE + x)]
            parents = tuple(dict.fromkeys(shown))
        unique = node.kind == FORM or self._machine.form_of(node) is not None
        fields = (
            node.kind,
            node.value,
            REALISED if unique else node.status,
            kept,
            tuple(arcs),
            node.governs if kept is None or not node.governs else node.governs & kept,
            links,
            parents,
            lost,
        )
        record: Record = quickly(Record, fields)
        return record


def _packed(node: Node) -> Any:
    while node.forward is not None:
        node = node.forward
    return node if node.kind == ATOM else node.number
