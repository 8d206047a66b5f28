"""Entries that contradict themselves.

Only equations between a plain path and a constant are followed, so a contradiction that is found
is real, and one that needs re-entrancy or two disjunctions together is missed.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from engine.budget import Budget
from engine.grammar import descriptions as d
from engine.grammar.lexicon import Entry
from engine.grammar.lint.names import Names
from engine.grammar.model import Grammar
from engine.grammar.source import Diagnostic, Origin, Span

_LARGE = 2000  # entries; beyond this, those that mention the same names are checked once


class _Fact(NamedTuple):
    value: frozenset[str] | d.SemanticForm | None  # possible atoms, a pred, or a structure
    origin: Origin


_Facts: TypeAlias = dict[tuple[d.Step, ...], _Fact]
_Clash: TypeAlias = tuple[Origin, Origin]


def check_entries(grammar: Grammar, names: Names, budget: Budget) -> Iterator[Diagnostic]:
    """Entries that fail on the same two equations are reported together, at the first."""
    tried: dict[object, str] = {}
    for form, mentions in names.entries:
        tried.setdefault(tuple(mentions) if len(names.entries) > _LARGE else form, form)
    first: dict[object, tuple[Entry, _Clash]] = {}
    others: dict[object, set[str]] = defaultdict(set)
    for form in tried.values():
        budget.poll()
        for entry in grammar.lexicon.local.lookup(form):
            if clash := _clash(entry.description, {}, budget):
                cause = tuple((origin.span, origin.text) for origin in clash)
                first.setdefault(cause, (entry, clash))
                others[cause].add(entry.form)
    for key, (entry, clash) in first.items():
        reason = " contradicts ".join(_cite(origin, entry.span) for origin in clash)
        more = "; nor can others like it" * (len(others[key]) > 1)
        message = f"the entry for {entry.form} can never be satisfied: {reason}{more}"
        yield Diagnostic("warning", message, clash[1].outermost)


def _cite(origin: Origin, entry: Span) -> str:
    span = origin.span
    if (span.file, span.line) == (entry.file, entry.line):
        return origin.text
    return f"{origin.text} ({span.place})"


def _conjuncts(description: d.Description) -> Iterator[d.Description]:
    stack = [description]
    while stack:
        if isinstance(part := stack.pop(), d.And):
            stack += reversed(part.parts)
        else:
            yield part


def _clash(description: d.Description, known: _Facts, budget: Budget) -> _Clash | None:
    budget.poll()
    facts, conjuncts = dict(known), list(_conjuncts(description))
    for part in conjuncts:
        if isinstance(part, d.Equation) and (clash := _define(part, facts)):
            return clash
    for part in conjuncts:
        if isinstance(part, d.Or):
            clashes = [_clash(disjunct, facts, budget) for disjunct in part.parts]
            if clashes and all(clashes):
                return clashes[0]
        elif clash := _test(part, facts):
            return clash
    return None


def _path(designator: d.Designator) -> tuple[d.Step, ...]:
    """The steps of a plain path from the entry's own structure, or none."""
    match designator:
        case d.Path(d.Meta.UP, steps) if all(isinstance(s, str) and s != d.MEMBER for s in steps):
            return steps
    return ()


def _atoms(designator: d.Designator) -> frozenset[str] | None:
    if isinstance(designator, d.Atom):
        return frozenset((designator.name,))
    return designator.names if isinstance(designator, d.AtomSet) else None


def _define(equation: d.Equation, facts: _Facts) -> _Clash | None:
    path, right, origin = _path(equation.left), equation.right, equation.origin
    value = right if isinstance(right, d.SemanticForm) else _atoms(right)
    if equation.constraining or not path or value is None:
        return None
    for length in range(1, len(path)):
        holder = facts.setdefault(path[:length], _Fact(None, origin))
        if isinstance(holder.value, frozenset):
            return holder.origin, origin
    old = facts.get(path)
    if old and isinstance(old.value, frozenset) and isinstance(value, frozenset):
        value &= old.value
        if not value:
            return old.origin, origin
    elif old and (old.value or isinstance(value, frozenset)):
        return old.origin, origin
    facts[path] = _Fact(value, origin)
    return None


def _test(constraint: d.Description, facts: _Facts) -> _Clash | None:
    """A constraint that the entry's own equations have already made false."""
    match constraint:
        case d.Equation(left, right, origin, True):
            fact, wanted = facts.get(_path(left)), _atoms(right)
            if fact and wanted and isinstance(fact.value, frozenset) and not wanted & fact.value:
                return fact.origin, origin
        case d.Not(d.Equation(left, right), origin):
            fact, denied = facts.get(_path(left)), _atoms(right)
            if fact and denied and isinstance(fact.value, frozenset) and fact.value <= denied:
                return fact.origin, origin
        case d.Not(d.Existence(designator), origin):
            if fact := facts.get(_path(designator)):
                return fact.origin, origin
    return None
