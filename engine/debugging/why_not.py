"""Questions about some words of a sentence: why are they not this, and what can they be?"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.budget import Budget
from engine.collector import paused_collector
from engine.cstructure.absence import (
    bracket_text,
    bracketed,
    constituents_over,
    quoted,
    why_unbuilt,
)
from engine.cstructure.diagnosis import either
from engine.cstructure.earley import Chart
from engine.cstructure.extraction import make_forest
from engine.cstructure.filtering import Bracket, with_brackets
from engine.cstructure.forest import Forest
from engine.debugging.subsets import Subset
from engine.errors import LFGError
from engine.grammar.suggestions import did_you_mean
from engine.pipeline import Parse
from engine.ranking.ranking import Ranking
from engine.results import Analysis, Problem
from engine.robust.answers import RECOUNTED
from engine.robust.preference import why_passed_over
from engine.robust.stages import whole

MOST_FAULTS = 12  # in an analysis that is still worth showing


@dataclass(frozen=True, slots=True)
class Verdict:
    """`notes` are sentences that cite lines as `name:line`; the first is the answer in short."""

    notes: tuple[str, ...]
    analyses: Subset | None = None  # well-formed or, failing that, the least faulty
    problems: tuple[Problem, ...] = ()  # of the first of them

    @property
    def possible(self) -> bool:
        return self.analyses is not None and not self.problems


def why_not(parse: Parse, bracket: Bracket, budget: Budget | None = None) -> Verdict:
    """The analyses of the sentence that have this constituent, or why there are none."""
    chart, budget = _chart(parse, bracket), (budget or Budget()).within(parse.options.timeout)
    name, brackets = bracket_text(bracket, chart.lattice), [*parse.brackets, bracket]
    with paused_collector():
        forest, notes = bracketed(chart, brackets, budget)
        if not forest.roots:
            return Verdict(notes)
        evaluator = parse.parser.evaluator(parse.options)
        ranking = evaluator.strict(forest, budget)
        if not ranking.count:
            subset = _subset(evaluator.relaxed(forest, MOST_FAULTS, budget), f"trees with {name}")
            return _failure(f"Some trees have {name}, but none is well-formed.", subset, budget)
        rivals = evaluator.strict(chart.forest, budget)
        reason = why_passed_over(ranking, rivals, brackets, budget)
    subset = _subset(ranking, f"analyses with {name}")
    assert subset is not None
    return Verdict((reason or f"The best analysis has {name}.",), replace(subset, whole=rivals))


def open_phrase(
    parse: Parse, bracket: Bracket, budget: Budget | None = None, parts: Sequence[Bracket] = ()
) -> Verdict:
    """The words on their own, as a chart edge has them, built from `parts` if any are given."""
    chart, budget = _chart(parse, bracket), (budget or Budget()).within(parse.options.timeout)
    name = bracket_text(bracket, chart.lattice)
    with paused_collector():
        found = constituents_over(chart, bracket.first, bracket.last, budget)
        roots = [node for node in found if bracket.category in (None, node.category)]
        forest = with_brackets(make_forest(chart.lattice, roots, budget), parts, budget)
        if parts and not forest.roots:
            names = " with ".join(bracket_text(part, chart.lattice) for part in parts)
            return Verdict((f"No rule combines {names}.", *_partners(chart, parts[0])))
        if not forest.roots:
            return Verdict(why_unbuilt(chart, bracket, found, budget))
        subset = _subset(_as_a_phrase(parse, forest, budget), f"{name}, on its own", phrase=True)
        words = quoted(chart.lattice, bracket.first, bracket.last)
        categories = either(list(dict.fromkeys(node.category for node in forest.roots)))
        verdict = _failure(f"The rules make {categories} of {words}, but it fails.", subset, budget)
    if verdict.possible and subset is not None:
        category = subset.analysis(0, budget).tree.category
        return replace(verdict, notes=(f"{words} makes a consistent {category}.",))
    return verdict


def combine(parse: Parse, left: Bracket, right: Bracket, budget: Budget | None = None) -> Verdict:
    """Tries to make one phrase of two neighbours, under any rule."""
    if left.last != right.first:
        raise LFGError("only phrases that stand next to each other can be combined")
    return open_phrase(parse, Bracket(left.first, right.last), budget, (left, right))


def _chart(parse: Parse, bracket: Bracket) -> Chart:
    if parse.chart is None:
        raise LFGError("the parse stopped before its chart was finished")
    if not 0 <= bracket.first < bracket.last <= len(parse.chart.lattice.tokens):
        raise LFGError("choose some words of the sentence")
    entries = (lexeme.entry for lexeme in parse.chart.lattice.lexemes)
    known = [*parse.parser.backbone.categories, *(entry.category for entry in entries if entry)]
    if bracket.category is not None and bracket.category not in known:
        hint = did_you_mean(bracket.category, known)
        raise LFGError(f"the grammar has no category {bracket.category!r}{hint}")
    return parse.chart


def _partners(chart: Chart, left: Bracket) -> list[str]:
    """What the rules do let follow a category."""
    followers = {
        following.daughter.category: following.rule.span.place
        for automaton in chart.backbone.automata.values()
        for arcs in automaton.arcs
        for arc in arcs
        if left.category and arc.daughter.category == left.category
        for following in automaton.arcs[arc.target]
        if following.daughter.category
    }
    names = either([f"{category} ({place})" for category, place in followers.items()])
    return [f"After {left.category} the rules have {names}."] if followers else []


def _as_a_phrase(parse: Parse, forest: Forest, budget: Budget) -> Ranking:
    evaluator = parse.parser.evaluator(parse.options)
    ranking = evaluator.strict(forest, budget)
    if not ranking.count:
        ranking = evaluator.strict(forest, budget, faulty=True)
    return ranking if ranking.count else evaluator.relaxed(forest, MOST_FAULTS, budget)


def _subset(ranking: Ranking, title: str, *, phrase: bool = False) -> Subset | None:
    if not ranking.count:
        return None
    return Subset(whole("ok", "", "grammar", ranking), title, ranking.count, phrase=phrase)


def _failure(note: str, subset: Subset | None, budget: Budget) -> Verdict:
    if subset is None:
        return Verdict((note, f"Each has more than {MOST_FAULTS} faults; try fewer words."))
    tried: list[Analysis] = []
    while len(tried) < min(subset.count, RECOUNTED) and (not tried or tried[-1].problems):
        tried.append(subset.analysis(len(tried), budget))
    if not tried[-1].problems:
        return Verdict((note,), replace(subset, start=len(tried) - 1))
    return Verdict((note,), subset, tried[0].problems)
