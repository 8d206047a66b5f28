"""Dynamic programs over packed derivations: the cheapest, the next cheapest, the k-th of all."""

from __future__ import annotations

import heapq
from collections.abc import Callable
from typing import NamedTuple

from engine.budget import Budget
from engine.fstructure.derivations import Derivation, Edge, Item, bottom_up

Cost = Callable[[Edge], int]
# A derivation as the index of each of its edges in its item, in the order of `Derivation`.
Indexed = list[tuple[Item, int]]


def edges_of(indexed: Indexed) -> Derivation:
    return [item.edges[index] for item, index in indexed]


def totals(root: Item, cost: Cost, budget: Budget) -> dict[Item, list[int]]:
    """For each edge of each item, the cost of the cheapest derivation that ends in it."""
    found: dict[Item, list[int]] = {}
    least: dict[Item | None, int] = {None: 0}
    for item in bottom_up(root):
        budget.poll(60 * len(item.edges))
        found[item] = costs = [cost(edge) + least[edge[2]] + least[edge[3]] for edge in item.edges]
        least[item] = min(costs, default=0)
    return found


def cheapest(root: Item, cost: Cost, budget: Budget) -> Item:
    """The derivations of least cost; the same item if they all cost the same."""
    costs = totals(root, cost, budget)
    copies: dict[Item | None, Item | None] = {None: None}
    for item, own in costs.items():
        least = min(own, default=0)
        edges = [edge for edge, total in zip(item.edges, own, strict=True) if total == least]
        if len(edges) == len(own) and all(
            copies[e[2]] is e[2] and copies[e[3]] is e[3] for e in edges
        ):
            copies[item] = item
        else:
            edges = [Edge(e[0], e[1], copies[e[2]], copies[e[3]], e[4]) for e in edges]
            copies[item] = Item(item.size, edges)
    return copies[root] or root


def _faults(edge: Edge) -> int:
    return edge.transition.faults


def fewest_faults(root: Item, budget: Budget) -> int:
    return min(totals(root, _faults, budget)[root])


def least_faulty(root: Item, budget: Budget) -> Item:
    return cheapest(root, _faults, budget)


def _unfold(root: Item, rank: int, pick: Callable[[Item, int], tuple[int, int, int]]) -> Indexed:
    """`pick` gives an item's edge for a rank, and the ranks to take in that edge's operands."""
    found: Indexed = []
    stack = [(root, rank)]
    while stack:
        item, rank = stack.pop()
        index, left_rank, right_rank = pick(item, rank)
        found.append((item, index))
        edge = item.edges[index]
        if edge.left is not None:
            stack.append((edge.left, left_rank))
        if edge.right is not None:
            stack.append((edge.right, right_rank))
    return found[::-1]


_Candidate = tuple[int, int, int, int]  # cost, edge, rank in the left and in the right operand


class _Queue:
    __slots__ = ("expanded", "found", "heap")

    def __init__(self, costs: list[int]) -> None:
        self.heap: list[_Candidate] = sorted((cost, at, 0, 0) for at, cost in enumerate(costs))
        self.found: list[_Candidate] = []
        self.expanded = 0  # how many of `found` have had their successors put on the heap

    def settled(self, rank: int) -> bool:
        return rank < len(self.found) or (not self.heap and self.expanded == len(self.found))


class BestFirst:
    """Lazy k-best extraction (Huang and Chiang 2005, algorithm 3), without recursion."""

    def __init__(self, root: Item, cost: Cost, budget: Budget) -> None:
        self._root = root
        self._totals = totals(root, cost, budget)
        self._queues: dict[Item, _Queue] = {}

    def get(self, rank: int, budget: Budget) -> Indexed | None:
        def pick(item: Item, rank: int) -> tuple[int, int, int]:
            return self._reach(item, rank, budget).found[rank][1:]

        if rank >= len(self._reach(self._root, rank, budget).found):
            return None
        return _unfold(self._root, rank, pick)

    def _queue(self, item: Item) -> _Queue:
        if item not in self._queues:
            self._queues[item] = _Queue(self._totals[item])
        return self._queues[item]

    def _reach(self, goal: Item, goal_rank: int, budget: Budget) -> _Queue:
        stack = [(goal, goal_rank)]
        while stack:
            budget.poll()
            item, rank = stack[-1]
            queue = self._queue(item)
            if queue.settled(rank):
                stack.pop()
            elif queue.expanded == len(queue.found):
                queue.found.append(heapq.heappop(queue.heap))
            else:
                stack += self._expand(item, queue)
        return self._queue(goal)

    def _expand(self, item: Item, queue: _Queue) -> list[tuple[Item, int]]:
        """Adds the successors of the last derivation found, or says what they are waiting for."""
        cost, index, i, j = queue.found[-1]
        edge = item.edges[index]
        steps = [(edge.right, j, (i, j + 1)), *([(edge.left, i, (i + 1, j))] if j == 0 else [])]
        operands = [(operand, rank, ranks) for operand, rank, ranks in steps if operand is not None]
        waiting = [(x, rank + 1) for x, rank, _ in operands if not self._queue(x).settled(rank + 1)]
        if not waiting:
            queue.expanded += 1
            for operand, rank, ranks in operands:
                found = self._queue(operand).found
                if rank + 1 < len(found):
                    extra = found[rank + 1][0] - found[rank][0]
                    heapq.heappush(queue.heap, (cost + extra, index, *ranks))
        return waiting


class _Block(NamedTuple):
    """The derivations of one edge that take these ranks in its operands."""

    edge: int
    left_start: int
    left_count: int
    right_start: int
    right_count: int


class Numbering:
    """Numbers all the derivations by counting, the cheapest ones before the others."""

    def __init__(self, root: Item, cost: Cost, budget: Budget) -> None:
        self._root = root
        self._blocks: dict[Item, list[_Block]] = {}
        counts: dict[Item | None, tuple[int, int]] = {None: (1, 1)}  # cheapest, all
        for item, costs in totals(root, cost, budget).items():
            budget.poll(300 * len(costs))
            least = min(costs, default=0)
            best, rest = [], []
            for at, edge in enumerate(item.edges):
                (left_best, lefts), (right_best, rights) = counts[edge.left], counts[edge.right]
                if costs[at] > least:
                    left_best = 0
                best.append(_Block(at, 0, left_best, 0, right_best))
                rest.append(_Block(at, 0, left_best, right_best, rights - right_best))
                rest.append(_Block(at, left_best, lefts - left_best, 0, rights))
            sizes = [sum(b.left_count * b.right_count for b in part) for part in (best, rest)]
            counts[item] = sizes[0], sum(sizes)
            self._blocks[item] = [b for b in best + rest if b.left_count and b.right_count]

    def get(self, number: int) -> Indexed:
        def pick(item: Item, rank: int) -> tuple[int, int, int]:
            for block in self._blocks[item]:
                left, right = divmod(rank, block.right_count)
                if left < block.left_count:
                    return block.edge, block.left_start + left, block.right_start + right
                rank -= block.left_count * block.right_count
            raise IndexError(number)

        return _unfold(self._root, number, pick)

    def number_of(self, derivation: Indexed) -> int:
        ranks: list[int] = []
        for item, index in derivation:
            edge = item.edges[index]
            right = ranks.pop() if edge.right is not None else 0
            left = ranks.pop() if edge.left is not None else 0
            rank = 0
            for block in self._blocks[item]:
                i, j = left - block.left_start, right - block.right_start
                if block.edge == index and 0 <= i < block.left_count and 0 <= j < block.right_count:
                    rank += i * block.right_count + j
                    break
                rank += block.left_count * block.right_count
            ranks.append(rank)
        return ranks.pop()
