"""From a forest to its ranked analyses: picks a solver for the job and applies the marks."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial

from engine.budget import Budget
from engine.collector import discard
from engine.cstructure.forest import Constituent, Forest, count_trees
from engine.cstructure.positions import TokenMap
from engine.fstructure.compiler import Compiler, Labels, Relaxation
from engine.fstructure.derivations import Edge, Item, filtered
from engine.fstructure.forest_solver import Filter, ForestSolver, TooManyClasses
from engine.fstructure.packing import Views
from engine.fstructure.plan import Plan, Planner
from engine.fstructure.transitions import Mode
from engine.grammar.model import Grammar
from engine.grammar.settings import LEARNED
from engine.ranking.cascade import Faults, OptimalityRank
from engine.ranking.extraction import fewest_faults, least_faulty
from engine.ranking.preferences import PreferenceRule, built_in
from engine.ranking.ranking import Criteria, Ranking, preferred

# Up to these sizes whole f-structures are quicker than learning what may be dropped from them.
FEW_TREES = 24
FEW_CLASSES = 48
FEW_WORDS = 60  # each step copies a whole f-structure, so the cost grows as the square
# The relaxed pass first looks for one fault, thoroughly, then for more with a narrow beam.
WIDE_BEAM, NARROW_BEAM = 64, 8
# With more trees, a single missing thing is explanation enough, and the strict pass has found it.
MANY_TREES = 5000
SHARED_CLASSES, LEAST_WIDTH = 12_000, 4
LARGE_FOREST = 800  # nodes; past this or MANY_TREES, the relaxed pass has a quarter of its beam
MOST_ENTRIES = 8000


class Evaluator:
    """Holds the solvers' tables for one grammar and one choice of switches."""

    def __init__(
        self,
        grammar: Grammar,
        relaxation: Relaxation,
        *,
        rank: bool,
        extra_rules: Sequence[PreferenceRule] = (),
        learned: PreferenceRule | None = None,
        previous: Evaluator | None = None,
    ) -> None:
        self.compiler = Compiler(grammar, relaxation)
        self.planner = Planner(self.compiler, grammar.complete)
        self._stoppoints = grammar.optimality.stoppoints
        self._rank = rank
        settings = grammar.settings.ranking
        marks = tuple(OptimalityRank(marks) for marks in grammar.optimality.ranks)
        order = settings.rules if LEARNED in settings.rules else (LEARNED, *settings.rules)
        rules = (*extra_rules, *built_in(order, settings, learned)) if rank else ()
        self._beam = settings.beam if rank and settings.beam > 0 else None
        self.criteria = Criteria(marks, rules)
        self._internal: Mapping[str, list[PreferenceRule]] = {
            category: [Faults(), *built_in(names, settings, learned)]
            for category, names in (settings.internal.items() if rank else ())
        }
        used = [*rules, *(rule for own in self._internal.values() for rule in own)]
        watched = [name for rule in used for name in rule.attributes]
        watched += grammar.settings.learning.attributes if rank else ()
        self._watched = Labels(f"(?i){re.escape(name)}" for name in watched)
        # Views only guide the solvers, so those learnt before an edit are as good after it.
        self._views: Views = previous._views if previous else Views()
        self._solvers: dict[tuple[int, bool, bool], ForestSolver] = {}
        self._last_plan: Plan | None = None

    @property
    def full(self) -> bool:
        """Whether a long run has filled it with the entries of words that may not come again."""
        return self.planner.entries > MOST_ENTRIES

    def _plan(self, forest: Forest, budget: Budget) -> Plan:
        if self._last_plan is None or self._last_plan.forest is not forest:
            discard(self._last_plan)
            self._last_plan = self.planner.plan(forest, budget)
        return self._last_plan

    def solver(self, tolerance: int, *, packed: bool, large: bool = False) -> ForestSolver:
        key = tolerance, packed, large
        if key not in self._solvers:
            views = self._views if packed else None
            beam = (WIDE_BEAM if tolerance == 1 else NARROW_BEAM) if tolerance and packed else None
            beam = beam // 4 if beam and large else beam
            mode = Mode(tolerance, dependencies=self._rank)
            self._solvers[key] = ForestSolver(self.compiler, mode, self._watched, views, beam)
        return self._solvers[key]

    def _ranking(
        self, root: Item, forest: Forest, budget: Budget, *, exact: bool = True
    ) -> Ranking:
        ranking = Ranking(root, self.compiler, forest.lattice, self.criteria, budget, exact=exact)
        ranking.pruned = forest.pruned_from is not None
        return ranking

    def strict(
        self, forest: Forest, budget: Budget, *, faulty: bool = False, width: int | None = None
    ) -> Ranking:
        """The well-formed analyses; with `faulty`, the consistent ones, well-formed first.

        A `width` skims: each constituent keeps no more classes of analyses than that.
        """
        plan = self._plan(forest, budget)
        width = min(filter(None, (width, self._width(forest))), default=None)
        tokens = TokenMap(forest.lattice) if self._internal else None
        filters: dict[str, Filter] = {
            category: partial(preferred, rules=rules, tokens=tokens, budget=budget)
            for category, rules in self._internal.items()
            if tokens is not None
        }
        root = None
        solver = self.solver(0, packed=False)
        if _is_small(forest, budget):
            with suppress(TooManyClasses):
                root = solver.solve(
                    plan, budget, faulty=faulty, filters=filters, most_classes=FEW_CLASSES
                )
        if root is None:
            solver = self.solver(0, packed=True)
            root = solver.solve(plan, budget, faulty=faulty, filters=filters, width=width)
        root = self._before_stoppoint(root, budget)
        return self._ranking(
            root, forest, budget, exact=not (solver.disambiguated or solver.skimmed)
        )

    def _width(self, forest: Forest) -> int | None:
        """The manifest's beam, widened on a smaller forest, where it saves little and can err."""
        if self._beam is None or is_large(forest):
            return self._beam
        return self._beam * 2 * LARGE_FOREST // max(len(forest.unpruned.nodes), 1)

    def _before_stoppoint(self, root: Item, budget: Budget) -> Item:
        """Marks to the left of a STOPPOINT are allowed only if nothing parses without them."""
        for marks in self._stoppoints:
            without = filtered(root, partial(_lacks, marks), budget)
            if without.edges:
                return without
        return root

    def relaxed(self, forest: Forest, tolerance: int, budget: Budget) -> Ranking:
        """The least faulty analyses, if they have no more faults than this."""
        ambiguous = is_ambiguous(forest, budget)
        if ambiguous:
            consistent = self.strict(forest, budget, faulty=True, width=shared_width(forest)).root
            if consistent.edges and fewest_faults(consistent, budget) == 1:
                return self._ranking(least_faulty(consistent, budget), forest, budget)
        plan = self._plan(forest, budget)
        if _is_small(forest, budget):
            with suppress(TooManyClasses):
                root = self.solver(tolerance, packed=False).solve(
                    plan, budget, most_classes=FEW_CLASSES
                )
                return self._ranking(root, forest, budget)
        large = ambiguous or is_large(forest)
        root = self.solver(1, packed=True, large=large).solve(plan, budget)
        if not root.edges and tolerance > 1:
            root = self.solver(tolerance, packed=True, large=large).solve(plan, budget)
        return self._ranking(root, forest, budget)

    def root_faults(self, forest: Forest, budget: Budget) -> dict[Constituent, int]:
        """The roots that have a consistent f-structure: 0 if one is well-formed, else 1."""
        plan = self._plan(forest, budget)
        return self.solver(0, packed=True).root_faults(plan, budget, self._width(forest))

    def survivors(self, forest: Forest, budget: Budget) -> set[Constituent]:
        """The nodes that have a consistent f-structure."""
        plan, solver = self._plan(forest, budget), self.solver(0, packed=True)
        solver.solve(plan, budget, width=shared_width(forest))
        return solver.survivors(plan)


def shared_width(forest: Forest) -> int:
    """The classes for each node where no count is at stake: a large forest's nodes get fewer."""
    return max(LEAST_WIDTH, SHARED_CLASSES // max(len(forest.unpruned.nodes), 1))


def is_large(forest: Forest) -> bool:
    """Before pruning, or wider beams would spend what pruning has saved."""
    return len(forest.unpruned.nodes) > LARGE_FOREST


def is_ambiguous(forest: Forest, budget: Budget) -> bool:
    return count_trees(forest.unpruned, budget) > MANY_TREES


def _is_small(forest: Forest, budget: Budget) -> bool:
    """Before pruning: the few trees that it leaves of many are as hard to solve as any."""
    short = all(root.end - root.start <= FEW_WORDS for root in forest.roots)
    return short and count_trees(forest.unpruned, budget) <= FEW_TREES


def _lacks(marks: frozenset[str], edge: Edge) -> bool:
    return not any(event[0] == "mark" and event[1] in marks for event in edge.transition.events)
