"""Steps along a route that look at a structure without changing it."""

from __future__ import annotations

from collections.abc import Mapping

from engine.fstructure.compiler import variable
from engine.fstructure.routes import INVERSE, Move, Route, either
from engine.fstructure.unification import (
    ATOM,
    EVERYTHING,
    TO_MEMBER,
    Node,
    Unifier,
    atom_names,
    find,
    is_set,
)
from engine.grammar.descriptions import (
    MEMBER,
    AnyAttribute,
    Atom,
    AtomSet,
    Computed,
    Designator,
    Local,
    Meta,
    Path,
    Sister,
)

# What a walk is waiting for: an attribute of a node, or EVERYTHING for any change to it.
Blocker = tuple[Node, str]


def is_choice(move: Move) -> bool:
    """Whether several arcs may answer to the move."""
    return move.inverse or move.step == MEMBER or isinstance(move.step, AnyAttribute)


def candidates(graph: Unifier, node: Node, move: Move) -> tuple[list[tuple[str, Node]], str]:
    """The arcs that such a move may cross now, and the label under which more may come."""
    step = move.step
    if step == MEMBER and not move.inverse:
        return [(MEMBER, member) for member in graph.targets(node, TO_MEMBER)], EVERYTHING
    awaited = INVERSE + step if isinstance(step, str) else EVERYTHING
    graph.reach(node, awaited)
    arcs = node.parents if move.inverse else sorted(node.arcs.items())
    found: dict[tuple[str, Node], None] = {}
    for label, end in arcs:
        if isinstance(step, AnyAttribute):
            if label in step.excluded or graph.compiler.unshared[label]:
                continue
        elif label != step:
            continue
        end = find(end)
        # A distributed attribute belongs to the members, which are parents as well.
        if not (
            move.inverse and label != MEMBER and is_set(end) and graph.passes(TO_MEMBER, label)
        ):
            found[label, end] = None
    return list(found), awaited


def computed_labels(
    graph: Unifier, step: Computed, scope: Mapping[str, Node]
) -> list[str] | Blocker:
    """The attributes that a computed step may name, or what its value is waiting for."""
    base: Designator = step.value
    labels: tuple[str, ...] = ()
    while isinstance(base, Path):
        labels = (*map(str, base.steps), *labels)
        base = base.base
    if isinstance(base, Atom | AtomSet):
        names = frozenset([base.name]) if isinstance(base, Atom) else base.names
    else:
        assert isinstance(base, Meta | Local | Sister)
        node = find(scope[variable(base)])
        for label in labels:
            graph.reach(node, label)
            if label not in node.arcs:
                return node, label
            node = find(node.arcs[label])
        if node.kind < ATOM:
            return node, EVERYTHING
        names = atom_names(node)
    return [step.prefix + name + step.suffix for name in sorted(names)]


def branches(graph: Unifier, route: Route) -> tuple[Route, ...]:
    """The route's options, with those that a set hands on as one, for each member to choose in."""
    known = graph.compiler.branches
    if route not in known:
        spreading = [option for option in route.options if distributes(graph, option)]
        others = [option for option in route.options if option not in spreading]
        known[route] = (*others, either(spreading)) if others and spreading[1:] else route.options
    return known[route]


def distributes(graph: Unifier, route: Route) -> bool:
    """Whether a route that starts at a set is followed from each member instead."""
    for option in route.options:
        move = option.move
        if move is None or move.inverse or move.step == MEMBER:
            return False
        if isinstance(move.step, str) and not graph.passes(TO_MEMBER, move.step):
            return False
    return True
