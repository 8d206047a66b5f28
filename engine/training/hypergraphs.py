"""Inside-outside over many acyclic hypergraphs at once, a level at a time, in NumPy.

An edge carries labels: the events of a stochastic grammar, or the features of a ranker. Its log
weight is the sum of theirs.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

L = TypeVar("L", bound=Hashable)
Vector = NDArray[np.float64]
Indexes = NDArray[np.int32]


@dataclass(frozen=True, slots=True)
class Hypergraph(Generic[L]):
    """Node 0 stands for a missing part and the last node is the root. Cheap to send and to keep."""

    edges: Indexes  # rows of level, head, left part, right part
    marks: Indexes  # rows of edge, index into `labels`
    labels: list[L]

    @staticmethod
    def of(ways: Iterable[tuple[Hashable, Sequence[Hashable], Iterable[L]]]) -> Hypergraph[L]:
        """From heads with their parts and labels. All of a node's edges precede its first use."""
        numbers: dict[Hashable, int] = {None: 0}
        levels = [0]
        labels: dict[L, int] = {}
        edges: list[tuple[int, int, int]] = []
        marks = []
        for node, parts, own in ways:
            head = numbers.setdefault(node, len(numbers))
            if head == len(levels):
                levels.append(0)
            left, right, *_ = *(numbers[part] for part in parts), 0, 0
            levels[head] = max(levels[head], levels[left] + 1, levels[right] + 1)
            marks += [(len(edges), labels.setdefault(label, len(labels))) for label in own]
            edges.append((head, left, right))
        rows = np.array([(levels[edge[0]], *edge) for edge in edges], np.int32)
        return Hypergraph(rows, np.array(marks, np.int32).reshape(-1, 2), list(labels))


class Batch(Generic[L]):
    """Hypergraphs side by side. A label that `index` lacks has the weight 0."""

    def __init__(self, graphs: Sequence[Hypergraph[L]], index: Mapping[L, int]) -> None:
        edges, marks, roots = [], [], []
        nodes = count = 0
        for graph in graphs:
            rows = graph.edges.astype(np.int64)
            rows[:, 1:] += nodes * (rows[:, 1:] > 0)
            known = np.array([index.get(label, -1) for label in graph.labels], np.int64)
            marks.append(np.stack([graph.marks[:, 0] + count, known[graph.marks[:, 1]]]))
            edges.append(rows)
            nodes, count = int(rows[:, 1].max()), count + len(rows)
            roots.append(nodes)
        table, marked = np.concatenate(edges), np.concatenate(marks, axis=1)
        order = np.lexsort((table[:, 1], table[:, 0]))
        levels, self._heads, self._lefts, self._rights = np.ascontiguousarray(table[order].T)
        marked = marked[:, marked[1] >= 0]
        self._marked, self._labels = np.argsort(order)[marked[0]], marked[1]
        self._roots, self._nodes, self._size = np.array(roots), nodes + 1, len(index)
        bounds = [*_changes(levels), count]
        self._levels = [(slice(a, b), _changes(self._heads[a:b])) for a, b in pairwise(bounds)]

    def expectations(self, weights: Vector) -> tuple[float, Vector]:
        """The sum of the graphs' log totals, and how often each label is expected in them all."""
        heads, lefts, rights = self._heads, self._lefts, self._rights
        scores = np.bincount(self._marked, weights[self._labels], len(heads)).astype(float)
        inside = np.zeros(self._nodes)
        for level, starts in self._levels:
            scores[level] += inside[lefts[level]] + inside[rights[level]]
            inside[heads[level][starts]] = np.logaddexp.reduceat(scores[level], starts)
        shares = np.exp(scores - inside[heads])
        mass = np.zeros(self._nodes)
        mass[self._roots] = 1
        for level, _ in reversed(self._levels):
            shares[level] *= mass[heads[level]]
            np.add.at(mass, lefts[level], shares[level])
            np.add.at(mass, rights[level], shares[level])
        expected = np.bincount(self._labels, shares[self._marked], self._size).astype(float)
        return float(inside[self._roots].sum()), expected


def _changes(values: NDArray[np.int64]) -> NDArray[np.intp]:
    """Where each run of equal values starts."""
    return np.flatnonzero(np.diff(values, prepend=-1))
