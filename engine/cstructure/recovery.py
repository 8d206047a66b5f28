"""Forward, backward and trivial recovery in the Earley parser, after Boullier and Sagot (2005).

The sentence is swept once for each total cost of repairs, cheapest first. Where a sweep is blocked
it inserts a daughter or skips words (forward recovery), and it tries the same a few words further
back, giving up what it had recognised there (backward recovery). Either feeds a later sweep.
Only sweeps that get further than cheaper ones are repaired again, so the work grows with the
number of errors rather than with their combinations.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

from engine.budget import Budget
from engine.collector import paused_collector
from engine.cstructure.backbone import Backbone
from engine.cstructure.columns import Agenda, Column, Table
from engine.cstructure.earley import Sweep
from engine.cstructure.extraction import make_forest
from engine.cstructure.filtering import lacking, with_whole_words
from engine.cstructure.forest import Constituent, Forest, Node, Prefix
from engine.cstructure.positions import Positions
from engine.cstructure.repairs import (
    TOP,
    Path,
    Site,
    Steps,
    column_after_skips,
    first_column,
    root_ending_in,
    skipped,
    trivial_forest,
)
from engine.lexing.lattice import LexemeLattice
from engine.values import by_value

INSERTION_COST = 2
SKIP_COST = 3  # for each token: dearer than one insertion, cheaper than two
SLACK = 4  # how much dearer than the best way past an error a repair may be
LONGEST_RIVAL_SKIP = 16  # lexemes; a longer skip is tried only if nothing cheaper gets past
LOOK_BACK = 5  # words that backward recovery goes back over


@by_value
class Recovery:
    """Every tree of the forest has repairs of this cost; `backward` if all have a backward one."""

    forest: Forest
    kind: Literal["forward", "backward", "trivial"]
    cost: int


def recoveries(
    backbone: Backbone, lattice: LexemeLattice, root: str, budget: Budget
) -> Iterator[Recovery]:
    """Repaired forests, cheapest first, each made when asked for; the trivial one comes last."""
    cost = 0
    if root in backbone.automata:
        for recovery in _Search(backbone, lattice, root, budget).run():
            cost = recovery.cost
            yield recovery
    all_skipped = SKIP_COST * len(lattice.tokens) + INSERTION_COST
    yield Recovery(trivial_forest(lattice, root), "trivial", max(cost + 1, all_skipped))


@dataclass(slots=True)
class _Plan:
    """The repairs that bring the total to one cost, each with where its sweep was blocked."""

    insertions: list[tuple[Site, int]] = field(default_factory=list)
    skips: list[tuple[Site, int, Path]] = field(default_factory=list)


class _Search:
    def __init__(
        self, backbone: Backbone, lattice: LexemeLattice, root: str, budget: Budget
    ) -> None:
        self._lattice = lattice
        self._root = root
        self._budget = budget
        self._positions = Positions(lattice, backbone.guide)
        self._steps = Steps(lattice)
        self._table = Table(backbone, budget)
        self._table.blank(0)  # TOP
        self._plans: dict[int, _Plan] = {}
        self._costs: list[int] = []  # a heap of the keys of `_plans`
        self._records: list[tuple[int, int]] = []  # each cost that got further, and how far
        self._backward: set[Constituent] = set()

    def run(self) -> Iterator[Recovery]:
        with paused_collector():
            sweep = Sweep(self._positions)
            sweep.add(first_column(self._table, self._root, self._positions.lookahead(0)))
            sweep.advance(self._table)
            self._plan_repairs(sweep, 0)
            recovery = self._next(math.inf)
        limit = recovery.cost + SLACK if recovery else 0
        while recovery is not None:
            yield recovery
            with paused_collector():
                recovery = self._next(limit)

    def _next(self, limit: float) -> Recovery | None:
        recovery = None
        while recovery is None and self._costs and self._costs[0] <= limit:
            cost = heapq.heappop(self._costs)
            recovery = self._sweep(cost, self._plans.pop(cost))
        return recovery

    def _sweep(self, cost: int, plan: _Plan) -> Recovery | None:
        sweep, end = Sweep(self._positions), self._lattice.end
        passed = self._reach(cost - SLACK - 1)
        roots = []
        for column in self._insert(plan, cost, passed):
            sweep.scan_from(column)
            if column.position == end:
                roots.append(column.complete.get((self._root, TOP)))
        for column in self._skip(plan, cost, passed):
            sweep.scan_from(column)
            if column.position == end:
                roots.append(root_ending_in(column, self._root))
        sweep.advance(self._table)
        if end in sweep.columns:
            roots.append(sweep.columns[end].complete.get((self._root, TOP)))
        if any(roots):
            self._records.append((cost, end))
            return self._recovery([root for root in roots if root], cost)
        self._plan_repairs(sweep, cost)
        return None

    def _reach(self, cost: int) -> int:
        """The furthest position that a sweep of at most this cost came to."""
        return next((reach for paid, reach in reversed(self._records) if paid <= cost), -1)

    def _plan_repairs(self, sweep: Sweep, cost: int) -> None:
        places = [position for position in sweep.columns if self._steps.between_tokens(position)]
        if not places or places[-1] <= self._reach(cost - INSERTION_COST):
            return
        blocked = places[-1]
        self._records.append((cost, max(blocked, self._reach(cost))))
        for position in places[-1 - LOOK_BACK :]:
            build = partial(self._table.fill, position, scans=sweep.scans.get(position, ()))
            if position == 0:
                build = partial(first_column, self._table, self._root)
            self._plan_site(Site(self._table, position, build, position == blocked), blocked, cost)

    def _plan(self, cost: int) -> _Plan:
        if cost not in self._plans:
            self._plans[cost] = _Plan()
            heapq.heappush(self._costs, cost)
        return self._plans[cost]

    def _plan_site(self, site: Site, blocked: int, cost: int) -> None:
        if site.forward or not site.insertions:
            self._plan(cost + INSERTION_COST).insertions.append((site, blocked))
            self._plan_skips(site, blocked, (), cost)

    def _plan_skips(self, site: Site, blocked: int, path: Path, cost: int) -> None:
        for step in self._steps.leaving(path[-1].end if path else site.position):
            tokens = max(1, step[-1].word.last - step[0].word.first)
            self._plan(cost + SKIP_COST * tokens).skips.append((site, blocked, path + step))

    def _insert(self, plan: _Plan, cost: int, passed: int) -> Iterator[Column]:
        for site, blocked in plan.insertions:
            inserted = site.insert() if blocked >= passed else None
            if inserted is not None:
                after, daughters = inserted
                if not site.forward:
                    self._backward.update(daughters)
                self._plan_site(after, blocked, cost)
                yield after.build(self._positions.lookahead(site.position))

    def _skip(self, plan: _Plan, cost: int, passed: int) -> Iterator[Column]:
        arrivals: dict[int, Agenda] = {}
        for site, blocked, path in plan.skips:
            self._budget.poll()
            end = path[-1].end
            outdone = blocked < passed and (end < passed or len(path) > LONGEST_RIVAL_SKIP)
            if outdone or end in site.skipped_to:
                continue
            site.skipped_to.add(end)
            self._plan_skips(site, blocked, path, cost)
            leaves_words = site.position > 0 and end == self._lattice.end
            if self._positions.known[end] or leaves_words:
                words = skipped(path)
                if not site.forward:
                    self._backward.add(words)
                arrivals.setdefault(end, []).append((site.begun, words))
        for end, skips in arrivals.items():
            yield column_after_skips(self._table, end, self._positions.lookahead(end), skips)

    def _recovery(self, roots: list[Constituent], cost: int) -> Recovery | None:
        whole = Constituent(self._root, 0, self._lattice.end)
        whole.prefixes = [prefix for root in roots for prefix in root.prefixes]
        built = make_forest(self._lattice, [whole], self._budget)

        def repeats_root(node: Constituent) -> bool:
            alike = (node.category, node.start, node.end) == (whole.category, 0, whole.end)
            return alike and node not in built.roots

        forest = with_whole_words(lacking(built, repeats_root, self._budget), self._budget)
        if not forest.roots:
            return None
        return Recovery(forest, "forward" if self._can_go_forward(forest) else "backward", cost)

    def _can_go_forward(self, forest: Forest) -> bool:
        """Whether some tree has no backward repair."""
        backward: set[Node] = set(self._backward)
        for node in forest.nodes:
            if isinstance(node, Prefix):
                if node.edges and not any(map(backward.isdisjoint, node.edges)):
                    backward.add(node)
            elif node.prefixes and not node.lexemes and backward.issuperset(node.prefixes):
                backward.add(node)
        return not backward.issuperset(forest.roots)
