"""Which rules and entries the well-formed analyses of a suite use, read off the packed forest."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator
from typing import Literal, NamedTuple

from engine.budget import Budget
from engine.fstructure.derivations import bottom_up
from engine.grammar.model import Grammar
from engine.grammar.rules import (
    Daughter,
    leaves,
)
from engine.grammar.source import Span
from engine.pipeline import Parse

# A file is known by its number in the grammar, since a cluster's workers have it at another path.
Place = tuple[int, int, int]  # file, line, column
Use = Place | str  # a daughter of a rule, an entry, or a category that was built


class Unused(NamedTuple):
    span: Span
    kind: Literal["rule", "entry"]
    name: str


def uses(parse: Parse, budget: Budget) -> frozenset[Use]:
    """Over all the well-formed analyses, however many they are."""
    ranking = parse.answer.ranking if parse.answer and parse.result.status == "ok" else None
    daughters, entries, categories = set(), set(), set()
    for item in bottom_up(ranking.root) if ranking else ():
        budget.poll()
        for edge in item.edges:
            step = edge.step
            if step.arc is not None:
                daughters.add(step.arc.daughter)
            elif step.lexeme is not None and step.lexeme.entry is not None:
                entries.add(step.lexeme.entry)
            elif step.finishes is not None:
                categories.add(step.finishes.category)
    spans = [*map(_span, daughters), *(entry.span for entry in entries)]
    return frozenset([*map(_locator(parse.parser.grammar), spans), *categories])


def unused(grammar: Grammar, used: Collection[Use], budget: Budget) -> list[Unused]:
    """In the order of the files. An imported lexicon is left out."""
    found = [*_unused_rules(grammar, used, budget), *_unused_entries(grammar, used, budget)]
    place = _locator(grammar)
    return sorted(found, key=lambda each: place(each.span))


def _locator(grammar: Grammar) -> Callable[[Span], Place]:
    numbers = {file.path: at for at, file in enumerate(grammar.files)}
    return lambda span: (numbers.get(span.file, -1), span.line, span.column)


def _span(daughter: Daughter) -> Span:
    """A macro's daughter belongs to the rule that calls the macro."""
    return daughter.calls[0].span if daughter.calls else daughter.span


def _unused_rules(grammar: Grammar, used: Collection[Use], budget: Budget) -> list[Unused]:
    """A rule with parameters stands for several, and one of them is enough."""
    names: dict[Span, str] = {}
    needed, place = set(), _locator(grammar)
    for rule in grammar.rules:
        budget.poll()
        names.setdefault(rule.span, rule.category)
        places = [place(_span(x)) for x in leaves(rule.right_side) if isinstance(x, Daughter)]
        if rule.category in used and (not places or any(each in used for each in places)):
            needed.add(rule.span)
    return [Unused(span, "rule", name) for span, name in names.items() if span not in needed]


def _unused_entries(grammar: Grammar, used: Collection[Use], budget: Budget) -> Iterator[Unused]:
    starts = sorted(use for use in used if not isinstance(use, str))
    for number, file in enumerate(grammar.files):
        for each in grammar.occurrences(file.path):
            if each.kind == "word" and each.defines:
                budget.poll()
                span = each.extent or each.span
                at = bisect_left(starts, (number, span.line, span.column))
                end = number, span.end_line or span.line, span.end_column or span.column + 1
                if at == len(starts) or starts[at] >= end:
                    yield Unused(span, "entry", each.name)
