"""Finds modifiers that no equation can ever reach, whatever the views learn.

Members of a set are not unified when sets are, so only a path that goes into the set reaches them.
If the grammar has no such path, a fault inside a member is final, and its derivation can be dropped
at once instead of being carried to the root in case something touches it.
"""

from __future__ import annotations

from engine.fstructure.equations import Machine, Scope
from engine.fstructure.unification import ATOM, TO_MEMBER, Node, find


def sealed_nodes(machine: Machine, roots: Scope, left: int, right: int) -> set[Node]:
    """The nodes that are out of reach for good; none unless all that the daughter hides is too.

    The machine's first `left` nodes came from the mother, and the next `right` from the daughter.
    """
    closed = machine.traits.closed_sets
    if machine.touches or not any(e[0] == "member" and e[1] in closed for e in machine.events):
        return set()
    nodes = machine.nodes
    sets = {find(value) for node in nodes for label, value in node.arcs.items() if label in closed}
    stack = [*roots.values(), *nodes[:left]]  # what the mother hides may lead to any of its nodes
    for task in machine.tasks:
        stack += [node for node, _ in task.cursors] + [node for _, node in task.scope]
    reachable: set[Node] = set()
    while stack:
        node = find(stack.pop())
        if node.kind != ATOM and node not in reachable:
            reachable.add(node)
            stack += [*node.arcs.values(), *(parent for _, parent in node.parents)]
            stack += [end for link, end in node.links if link is not TO_MEMBER or node not in sets]
    for node in reachable:
        if any(left <= origin < left + right for origin in node.origins):
            return set()
    return {node for node in nodes if node.forward is None} - reachable
