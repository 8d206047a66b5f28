"""The stages that may answer for a stretch of words, from the strict pass to partial analyses."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice, takewhile

from engine.budget import Budget, Exhausted, OutOfTime
from engine.collector import discard
from engine.cstructure import earley
from engine.cstructure.backbone import Backbone
from engine.cstructure.forest import Forest
from engine.cstructure.recovery import Recovery, recoveries
from engine.grammar.settings import RecoverySettings
from engine.lexing.lattice import LexemeLattice
from engine.ranking.evaluator import Evaluator, is_ambiguous, is_large, shared_width
from engine.ranking.learned import RETRIED, Learned
from engine.ranking.ranking import Ranking
from engine.results import Status
from engine.robust.answers import Answer, Piece
from engine.robust.covers import token_range
from engine.robust.partial import partial_analyses

REPAIRS_TRIED = 3  # one insertion, one skipped token, two insertions; two on a large forest
ANY_NUMBER = 60  # faults, when no later stage is there to take over
FEW_FAULTS = 2  # among thousands of trees, one with more is less often right than a bridge
BEFORE_SKIMMING = 0.4  # of the time, at most


@dataclass(slots=True)
class Stages:
    """The tools and switches for one sentence, and what has gone wrong on the way."""

    backbone: Backbone
    evaluator: Evaluator
    root: str
    switches: RecoverySettings
    reparse: str | None = None
    learned: Learned = field(default_factory=Learned)
    kept: dict[Forest, Forest] = field(default_factory=dict)  # what pruning left of each
    timed_out: bool = False
    skimmed: bool = False
    notes: list[str] = field(default_factory=list)

    def gave_up(self, stage: str, reason: Exhausted) -> None:
        discard(reason)  # its traceback holds all that the stage had built
        self.timed_out |= isinstance(reason, OutOfTime)
        note = f"{stage} stopped: {reason}."
        if note not in self.notes:
            self.notes.append(note)

    def pruned(self, forest: Forest, budget: Budget) -> Forest:
        if not self.learned.settings.prune:
            return forest
        if forest not in self.kept:
            self.kept[forest] = self.learned.pruned(forest, budget)
        return self.kept[forest]

    def strict(self, forest: Forest, budget: Budget) -> Ranking:
        """The well-formed analyses of the pruned forest or, if it has none, of more trees."""
        kept = self.pruned(forest, budget)
        ranking = self._skimming(kept, budget)
        if not ranking.count and kept is not forest:
            for more in self.learned.retries(forest, budget):
                ranking = self._skimming(more, budget)
                if ranking.count:
                    self.kept[forest] = more
                    self.notes += [RETRIED] * (RETRIED not in self.notes)
                    break
        ranking.exact &= not ranking.pruned
        return ranking

    def _skimming(self, forest: Forest, budget: Budget) -> Ranking:
        """The strict pass, skimmed once it has used its share of the time or all its memory."""
        switches = self.switches
        if not switches.skim:
            return self.evaluator.strict(forest, budget)
        try:
            share = budget.share(BEFORE_SKIMMING).within(switches.skim_after)
            return self.evaluator.strict(forest, share)
        except Exhausted as reason:
            self.gave_up("Full unification", reason)
        ranking = self.evaluator.strict(forest, budget, width=max(1, switches.skim_width))
        if not (ranking.count or ranking.exact):  # which does not show that there is none
            raise Exhausted("skimming found no well-formed analysis")
        self.skimmed = True
        return ranking

    def ill_formed(self, forest: Forest, budget: Budget) -> Answer | None:
        """For a forest none of whose trees has a well-formed f-structure."""
        ranking = self._relaxed(forest, budget)
        fragments = self.fragments(forest.lattice, budget)
        if fragments is not None:
            problems = ranking.analysis(0, budget).problems if ranking else ()
            self.notes += [f"As a whole it is {x.kind}: {x.message}" for x in problems[:1]]
            return fragments
        if ranking is not None:
            return whole("ill-formed", "relaxed pass", "relaxed", ranking)
        return self._partial(forest, budget)

    def without_tree(self, lattice: LexemeLattice, budget: Budget) -> Answer | None:
        """None stands for a trivial recovery, which says nothing about the words."""
        fragments = self.fragments(lattice, budget)
        if fragments is not None or not self.switches.repair:
            return fragments
        found = recoveries(self.backbone, lattice, self.root, budget)
        tried: list[Recovery] = []
        for recovery in islice(takewhile(lambda x: x.kind != "trivial", found), REPAIRS_TRIED):
            kept = self.pruned(recovery.forest, budget)
            ranking = self.evaluator.strict(kept, budget, width=shared_width(kept))
            if ranking.count:
                return whole("repaired", f"{recovery.kind} recovery", recovery.kind, ranking)
            tried.append(recovery)
            if len(tried) > 1 and is_large(kept):
                break
        return self._least_bad(tried, budget) if tried else None

    def _least_bad(self, tried: Sequence[Recovery], budget: Budget) -> Answer | None:
        for recovery in tried:
            ranking = self._relaxed(recovery.forest, budget)
            if ranking is not None:
                stage = f"{recovery.kind} recovery, relaxed pass"
                return whole("repaired", stage, recovery.kind, ranking)
            if is_large(recovery.forest):  # another repair would fare no better
                break
        return self._partial(tried[0].forest, budget)

    def _relaxed(self, forest: Forest, budget: Budget) -> Ranking | None:
        switches = self.switches
        if not switches.relaxed:
            return None
        tolerance = switches.most_problems if switches.partial else ANY_NUMBER
        try:
            share = budget.share(0.6) if switches.partial else budget
            kept = self.pruned(forest, share)
            if switches.partial and switches.bridge_partial and is_ambiguous(kept, share):
                tolerance = min(tolerance, FEW_FAULTS)
            ranking = self.evaluator.relaxed(kept, tolerance, share) if tolerance > 0 else None
        except Exhausted as reason:
            self.gave_up("The relaxed pass", reason)
            return None
        return ranking if ranking and ranking.count else None

    def fragments(self, lattice: LexemeLattice, budget: Budget) -> Answer | None:
        return self.reparsed(lattice, budget) if self.switches.partial else None

    def reparsed(self, lattice: LexemeLattice, budget: Budget) -> Answer | None:
        """The grammar's own way to cover a sentence in pieces."""
        if self.reparse is None:
            return None
        forest = earley.parse(self.backbone, lattice, self.reparse, budget).forest
        ranking = self.strict(forest, budget)
        stage = f"reparsed as {self.reparse}"
        return whole("partial", stage, "fragments", ranking) if ranking.count else None

    def _partial(self, forest: Forest, budget: Budget) -> Answer | None:
        if not self.switches.partial:
            return None
        pieces = partial_analyses(self.pruned(forest, budget), self.evaluator, budget)
        if not any(piece.ranking for piece in pieces):
            return None
        return Answer("partial", "partial analyses", "partial", pieces, forest.lattice.tokens)


def whole(status: Status, stage: str, method: str, ranking: Ranking) -> Answer:
    lattice = ranking.lattice
    span = token_range(lattice) if lattice.lexemes else (0, 0)
    return Answer(status, stage, method, [Piece(*span, ranking)], lattice.tokens, spanning=True)
