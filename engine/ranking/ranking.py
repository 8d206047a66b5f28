"""A set of derivations in order: by faults, optimality marks, then the preference rules."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from engine.budget import Budget
from engine.cstructure.positions import TokenMap
from engine.fstructure.analysis import analyse
from engine.fstructure.compiler import Compiler
from engine.fstructure.derivations import Derivation, Item, count
from engine.lexing.lattice import LexemeLattice
from engine.ranking.cascade import Cascade, Faults, OptimalityRank
from engine.ranking.extraction import BestFirst, Numbering, cheapest, edges_of
from engine.ranking.heads import with_heads
from engine.ranking.preferences import PreferenceRule, overrides
from engine.results import Analysis, Score
from engine.values import by_value

IN_ORDER = 1000  # later analyses are found by counting, with only the optimal ones in front


@by_value
class Criteria:
    optimality: tuple[OptimalityRank, ...] = ()
    preferences: tuple[PreferenceRule, ...] = ()

    @property
    def all(self) -> list[PreferenceRule]:
        return [Faults(), *self.optimality, *self.preferences]


def _before_heads(rules: Sequence[PreferenceRule]) -> Sequence[PreferenceRule]:
    """The first rules, which can be applied without knowing which words depend on which."""
    ends = [at for at, rule in enumerate(rules) if overrides(rule, "dependency")]
    return rules[: ends[0]] if ends else rules


def _shortlist(
    root: Item, rules: Sequence[PreferenceRule], tokens: TokenMap, budget: Budget
) -> Item:
    """Derivations among which the best are, ready for all the rules. Heads are costly to add."""
    first = _before_heads(rules)
    if len(first) == len(rules):
        return root
    return with_heads(cheapest(root, Cascade(first, tokens), budget), budget)


def preferred(
    root: Item, rules: Sequence[PreferenceRule], tokens: TokenMap, budget: Budget
) -> Item:
    """The derivations that the rules leave tied for first; the same item if that is all of them."""
    best = cheapest(_shortlist(root, rules, tokens, budget), Cascade(rules, tokens), budget)
    return root if best is root or count(best, budget) == count(root, budget) else best


def why_below(scores: Sequence[Score], best: Sequence[Score]) -> str:
    for own, other in zip(scores, best, strict=True):
        if own.cost != other.cost:
            return f"{own.rule}: {own.cost:g} against {other.cost:g} for the best (less is better)"
    return "tie-break: no rule tells it from the best"


class Ranking:
    """Analyses are made only when asked for, so there may be any number of them."""

    def __init__(
        self,
        root: Item,
        compiler: Compiler,
        lattice: LexemeLattice,
        criteria: Criteria,
        budget: Budget,
        *,
        exact: bool = True,
    ) -> None:
        self.root = root
        self.compiler = compiler
        self.lattice = lattice
        self.criteria = criteria
        self.exact = exact  # false if internal disambiguation dropped derivations
        self.pruned = False  # the forest was pruned first
        self.count = count(root, budget)
        self._shortlist: BestFirst | None = None
        self._everything: tuple[Item, BestFirst] | None = None
        self._numbering: tuple[Numbering, list[int]] | None = None

    @cached_property
    def _tokens(self) -> TokenMap:
        return TokenMap(self.lattice)

    @cached_property
    def _cascade(self) -> Cascade:
        return Cascade(self.criteria.all, self._tokens, tie_break=True)

    @cached_property
    def _optimality(self) -> Cascade:
        return Cascade([Faults(), *self.criteria.optimality], self._tokens)

    def narrowed(self, root: Item, budget: Budget) -> Ranking:
        """The same order over some of the derivations."""
        some = Ranking(root, self.compiler, self.lattice, self.criteria, budget, exact=self.exact)
        some.pruned = self.pruned
        return some

    def optimal(self, budget: Budget) -> Item:
        """The derivations that optimality marks alone leave."""
        return (
            cheapest(self.root, self._optimality, budget) if self.criteria.optimality else self.root
        )

    def preferred(self, budget: Budget) -> Item:
        """The derivations that only the tie-break tells apart."""
        return preferred(self.root, self.criteria.all, self._tokens, budget)

    def derivation(self, rank: int, budget: Budget) -> Derivation:
        if not 0 <= rank < self.count:
            raise IndexError(rank)
        if rank >= IN_ORDER:
            return self._by_counting(rank, budget)
        if self._shortlist is None:
            shortlist = _shortlist(self.root, self.criteria.all, self._tokens, budget)
            self._shortlist = BestFirst(shortlist, self._cascade, budget)
        found = self._shortlist.get(rank, budget) or self._all(budget)[1].get(rank, budget)
        assert found is not None
        return edges_of(found)

    def _all(self, budget: Budget) -> tuple[Item, BestFirst]:
        if self._everything is None:
            rules = self.criteria.all
            root = self.root if _before_heads(rules) is rules else with_heads(self.root, budget)
            self._everything = root, BestFirst(root, self._cascade, budget)
        return self._everything

    def _by_counting(self, rank: int, budget: Budget) -> Derivation:
        if self._numbering is None:
            root, best_first = self._all(budget)
            numbering = Numbering(root, self._optimality, budget)
            ordered = (best_first.get(at, budget) or [] for at in range(IN_ORDER))
            self._numbering = numbering, sorted(map(numbering.number_of, ordered))
        numbering, taken = self._numbering
        number = rank - IN_ORDER
        for used in taken:
            number += used <= number
        return edges_of(numbering.get(number))

    def scores(self, rank: int, budget: Budget) -> tuple[Score, ...]:
        return self._cascade.scores(self.derivation(rank, budget))

    def analysis(self, rank: int, budget: Budget, first_id: int = 1) -> Analysis:
        derivation = self.derivation(rank, budget)
        analysis = analyse(self.compiler, self.lattice, derivation, budget, first_id)
        scores = self._cascade.scores(derivation)
        if rank == 0:
            return replace(analysis, scores=scores)
        best = self.scores(0, budget)
        marks = slice(1, 1 + len(self.criteria.optimality))
        optimal = scores[marks] == best[marks]
        return replace(
            analysis, scores=scores, optimal=optimal, ranked_below=why_below(scores, best)
        )
