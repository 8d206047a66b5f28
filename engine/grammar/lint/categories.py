"""Categories that are undefined or unused, and rules that are unreachable or never end."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine.budget import Budget
from engine.grammar.graphs import cycles, reachable
from engine.grammar.lexicon import SUBLEXICAL
from engine.grammar.lint.names import Names
from engine.grammar.model import Grammar
from engine.grammar.regular.expressions import named_categories, subexpressions
from engine.grammar.rules import (
    Concat,
    Daughter,
    Ignore,
    Intersection,
    Repeat,
    Rule,
    Shuffle,
    Union,
)
from engine.grammar.source import Diagnostic, Span
from engine.grammar.suggestions import did_you_mean


def check_categories(grammar: Grammar, names: Names, budget: Budget) -> Iterator[Diagnostic]:
    rules: dict[str, list[Rule]] = defaultdict(list)
    daughters: dict[str, dict[str, None]] = defaultdict(dict)
    for rule in grammar.rules:
        budget.poll()
        rules[rule.category].append(rule)
        daughters[rule.category] |= dict.fromkeys(named_categories(rule))
    lexical = _lexical_categories(grammar, names)
    used = {daughter for each in daughters.values() for daughter in each}
    # Entries are known by their bare names: `AUX[fin]` counts as AUX.
    bare = {category: category.partition("[")[0] or category for category in used - rules.keys()}
    undefined = {category for category, name in bare.items() if not {category, name} & lexical}
    used |= set(bare.values())
    yield from _undefined(grammar.rules, undefined, [*rules, *sorted(lexical)], budget)

    for category, span in names.lexical_categories.items():
        budget.poll()
        if not {category, category + SUBLEXICAL} & used and category != grammar.start:
            advice = did_you_mean(category, sorted(used - rules.keys()))
            yield Diagnostic("warning", f"no rule uses the category {category}{advice}", span)

    roots = filter(None, (grammar.start, grammar.reparse))
    reached = set(reachable(roots, lambda category: daughters.get(category, ())))
    for category, (first, *_) in rules.items():
        if category not in reached:
            message = f"the rules for {category} cannot be reached from {grammar.start}"
            yield Diagnostic("warning", message, _head(first))

    barren = _barren(rules, daughters, lexical, budget)
    for loop in cycles(
        sorted(barren), lambda category: sorted(barren & daughters[category].keys())
    ):
        first = min((rules[category][0] for category in loop), key=lambda rule: rule.span)
        others = " or ".join(sorted(loop)[:5])
        message = f"{first.category} never ends in words: each of its rules needs another {others}"
        yield Diagnostic("warning", message, _head(first))


def _lexical_categories(grammar: Grammar, names: Names) -> set[str]:
    lexicon = grammar.lexicon
    if grammar.notation == "cfg":
        return {entry.category for form in lexicon.forms() for entry in lexicon.lookup(form)}
    written = {*names.lexical_categories, *grammar.terminals}
    suffixes = ("", SUBLEXICAL) if grammar.notation == "xle" else ("",)
    return {category + suffix for category in written for suffix in suffixes}


def _undefined(
    rules: Sequence[Rule], undefined: set[str], known: list[str], budget: Budget
) -> Iterator[Diagnostic]:
    """Each at its first use."""
    for rule in rules:
        if not undefined:
            return
        budget.poll()
        for part in subexpressions(rule.right_side):
            if isinstance(part, Daughter) and part.category in undefined:
                undefined.remove(name := part.category)
                message = f"the category {name} has no rule and no entry"
                yield Diagnostic("warning", message + did_you_mean(name, known), part.span)


def _barren(
    rules: dict[str, list[Rule]],
    daughters: dict[str, dict[str, None]],
    lexical: set[str],
    budget: Budget,
) -> set[str]:
    """Categories that derive no string. Undefined ones, reported already, are taken to."""
    mothers = defaultdict(list)
    for mother, each in daughters.items():
        for daughter in each:
            mothers[daughter].append(mother)
    barren = rules.keys() - lexical
    pending = {category: None for category in rules if category in barren}
    while pending:
        budget.poll()
        category, _ = pending.popitem()
        if any(_can_end(rule, barren) for rule in rules[category]):
            barren.remove(category)
            pending |= dict.fromkeys(mother for mother in mothers[category] if mother in barren)
    return barren


def _can_end(rule: Rule, barren: set[str]) -> bool:
    ends: dict[int, bool] = {}
    for part in subexpressions(rule.right_side):
        match part:
            case Daughter(category):
                ends[id(part)] = category not in barren
            case Concat(parts) | Shuffle(parts) | Intersection(parts):
                ends[id(part)] = all(ends[id(each)] for each in parts)
            case Union(parts):
                ends[id(part)] = any(ends[id(each)] for each in parts)
            case Repeat(inner, 0):
                ends[id(part)] = True
            case Repeat(inner) | Ignore(inner):
                ends[id(part)] = ends[id(inner)]
            case _:
                ends[id(part)] = True
    return ends[id(rule.right_side)]


def _head(rule: Rule) -> Span:
    """The rule's category rather than all its lines."""
    span = rule.span
    return replace(span, end_line=span.line, end_column=span.column + len(rule.category))
