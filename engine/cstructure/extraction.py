"""From constituents of a chart to a forest: its nodes in order, and without cycles.

Where rules are cyclic, the trees kept are those in which no branch has a category twice over the
same words, and no rule comes back to one of its states over empty daughters alone.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from engine.budget import Budget
from engine.collector import paused_collector
from engine.cstructure.forest import Constituent, Forest, Node, Prefix, below
from engine.grammar.graphs import components
from engine.lexing.lattice import LexemeLattice

BYTES_PER_COPY = 600

# A node, and the nodes of its own cycle that lie above it and may not come again.
_Visit = tuple[Node, frozenset[Node]]


def make_forest(lattice: LexemeLattice, roots: Iterable[Constituent], budget: Budget) -> Forest:
    """The forest under any constituents, of a chart or of another forest."""
    tops = tuple(roots)
    with paused_collector():
        nodes = _bottom_up(tops, budget)
        if nodes is None:
            tops = _Unfolding(tops, budget).roots
            nodes = _bottom_up(tops, budget)
    assert nodes is not None
    return Forest(lattice, tops, tuple(nodes))


def _bottom_up(roots: tuple[Constituent, ...], budget: Budget) -> list[Node] | None:
    """Each node after those below it; None if there is a cycle."""
    order: list[Node] = []
    finished: dict[Node, bool] = {}
    path: list[Node] = []
    rest: list[Iterator[Node]] = [iter(roots)]
    while True:
        for node in rest[-1]:
            state = finished.get(node)
            if state is None:
                finished[node] = False
                path.append(node)
                rest.append(below(node))
                break
            if not state:
                return None
        else:
            if not path:
                return order
            rest.pop()
            finished[path[-1]] = True
            order.append(path.pop())
            if not len(order) % 256:
                budget.poll()


class _Unfolding:
    """Copies each node of a cycle once for each set of the cycle's nodes that can lie above it."""

    def __init__(self, roots: tuple[Constituent, ...], budget: Budget) -> None:
        self._budget = budget
        self._cycle: dict[Node, int] = {}
        for number, component in enumerate(components(list[Node](roots), below)):
            budget.poll()
            self._cycle.update(dict.fromkeys(component, number))
        self._constituents: dict[_Visit, Constituent] = {}  # only those left with a tree
        self._prefixes: dict[_Visit, Prefix] = {}
        tops: list[_Visit] = [(root, frozenset()) for root in roots]
        for (visit,) in components(tops, self._successors):
            self._copy(visit)
        self.roots = tuple(self._constituents[top] for top in tops if top in self._constituents)

    def _step(self, visit: _Visit, lower: Node) -> _Visit:
        node, above = visit
        if self._cycle[lower] != self._cycle[node]:
            return lower, frozenset()
        if isinstance(lower, Constituent):  # a daughter begins a rule of its own
            return lower, frozenset(n for n in above if isinstance(n, Constituent))
        return lower, above | {node}

    def _successors(self, visit: _Visit) -> Iterator[_Visit]:
        self._budget.poll(BYTES_PER_COPY)
        steps = (self._step(visit, lower) for lower in below(visit[0]))
        return ((lower, above) for lower, above in steps if lower not in above)

    def _copy(self, visit: _Visit) -> None:
        node = visit[0]
        if isinstance(node, Constituent):
            mother = Constituent(node.category, node.start, node.end, node.repaired)
            mother.lexemes = node.lexemes
            found = (self._prefixes.get(self._step(visit, prefix)) for prefix in node.prefixes)
            mother.prefixes = [prefix for prefix in found if prefix is not None]
            if mother.prefixes or mother.lexemes or not node.prefixes:
                self._constituents[visit] = mother
            return
        prefix = Prefix(node.automaton, node.start, node.end)
        for shorter, daughter in node.edges:
            left = self._prefixes.get(self._step(visit, shorter))
            right = self._constituents.get(self._step(visit, daughter))
            if left is not None and right is not None:
                prefix.edges.append((left, right))
        if prefix.edges or not node.edges:
            self._prefixes[visit] = prefix
