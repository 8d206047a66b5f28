"""Why the well-formed analyses that brackets select are not those that come first without them."""

from __future__ import annotations

from collections.abc import Sequence

from engine.budget import Budget
from engine.cstructure.filtering import Bracket
from engine.cstructure.positions import TokenMap
from engine.fstructure.derivations import bottom_up
from engine.ranking.ranking import Ranking
from engine.results import Analysis


def why_passed_over(
    chosen: Ranking, whole: Ranking, brackets: Sequence[Bracket], budget: Budget
) -> str:
    """One sentence, or nothing if the best of the chosen analyses is the best of all."""
    analysis = chosen.analysis(0, budget)
    if not _has_all(whole, brackets, budget):
        if whole.exact:
            marks = _marks(analysis, analysis.marks)
            return f"It is well-formed, but not tried: {marks} stands before a STOPPOINT."
        return "It is well-formed, but the manifest's internal disambiguation drops it."
    best = whole.analysis(0, budget)
    for at, (own, other) in enumerate(zip(analysis.scores, best.scores, strict=True)):
        if own.cost == other.cost:
            continue
        if 0 < at <= len(whole.criteria.optimality):
            costs = whole.criteria.optimality[at - 1].costs
            more = [x for x in costs if analysis.marks.count(x) > best.marks.count(x)]
            if worse := [x for x in more if costs[x] > 0]:
                return f"It is well-formed but unoptimal: it has {_marks(analysis, worse)}."
            better = _marks(best, [x for x in costs if x not in more])
            return f"It is well-formed but unoptimal: another analysis earns {better}."
        return (
            f'It is well-formed, but the preference rule "{own.rule}" puts another first '
            f"({own.cost:g} against {other.cost:g}; less is better)."
        )
    if _outline(analysis) == _outline(best):
        return ""
    return "It is well-formed and as good as the first analysis, which only wins the tie-break."


def _outline(analysis: Analysis) -> list[tuple[str, int, int]]:
    return [(node.category, node.first, node.last) for node in analysis.tree.walk()]


def _has_all(ranking: Ranking, brackets: Sequence[Bracket], budget: Budget) -> bool:
    tokens, found = TokenMap(ranking.lattice), set()
    for item in bottom_up(ranking.root):
        budget.poll()
        if item.edges and (node := item.edges[0].step.finishes):
            span = tokens.span(node.start, node.end)
            found |= {Bracket(*span), Bracket(*span, node.category)}
    return found.issuperset(brackets)


def _marks(analysis: Analysis, names: Sequence[str]) -> str:
    """The first of these marks that the analysis has, with the line that assigns it."""
    name = next((name for name in names if name in analysis.marks), "")
    for node in analysis.tree.walk():
        for origin in (*node.equations, *node.lexical):
            if name in origin.text.split():
                return f"the mark {name} ({origin.outermost.place})"
    return f"the mark {name}"
