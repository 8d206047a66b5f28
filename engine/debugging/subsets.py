"""Some of a sentence's analyses, or those of a phrase in it, to be stepped through on their own."""

from __future__ import annotations

from dataclasses import dataclass, replace

from engine.budget import Budget
from engine.errors import LFGError
from engine.fstructure.derivations import Derivation
from engine.pipeline import Parse
from engine.ranking.ranking import Ranking, why_below
from engine.results import Analysis, Problem
from engine.robust.answers import Answer


@dataclass(frozen=True, slots=True)
class Subset:
    """Like a `Parse`, it belongs to its parser's thread; only `title` and `count` are values."""

    answer: Answer
    title: str
    count: int
    whole: Ranking | None = None  # the analyses that these compete with
    phrase: bool = False  # the rest of the sentence may still supply what these lack
    start: int = 0  # the one to show first

    def analysis(self, number: int, budget: Budget | None = None) -> Analysis:
        """Analysis `number`, counted from 0, best first."""
        if not 0 <= number < self.count:
            raise LFGError("there is no analysis with that number")
        budget = budget or Budget()
        analysis = self.answer.analysis(number, budget)
        if self.phrase:
            kept = tuple(x for x in analysis.problems if _is_certain(x, analysis))
            return replace(analysis, problems=kept, ranked_below="", scores=())
        if self.whole is None or analysis.problems:
            return analysis
        best = self.whole.scores(0, budget)
        marks = slice(1, 1 + len(self.whole.criteria.optimality))
        return replace(
            analysis,
            optimal=analysis.scores[marks] == best[marks],
            ranked_below="" if analysis.scores == best else why_below(analysis.scores, best),
        )

    def derivation(self, number: int, budget: Budget) -> Derivation:
        ranking = self.answer.ranking
        if ranking is None:
            raise LFGError("this analysis is made of separate pieces; choose one in the chart")
        return ranking.derivation(self.answer.rank_of(number, budget), budget)


def everything(parse: Parse) -> Subset:
    if parse.answer is None:
        raise LFGError("the sentence has no analysis")
    return Subset(parse.answer, "", parse.answer.count)


def _is_certain(problem: Problem, analysis: Analysis) -> bool:
    """Whether no more information could mend it."""
    if problem.kind != "constraint" or problem.structure is None or problem.attribute is None:
        return problem.kind != "incomplete"
    return problem.attribute in analysis.fstructure.structures[problem.structure].attributes
