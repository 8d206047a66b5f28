"""Warnings about a grammar that loads but probably does not say what its writer meant."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from engine.budget import Budget
from engine.grammar.lint.categories import check_categories
from engine.grammar.lint.entries import check_entries
from engine.grammar.lint.graph import rule_graph
from engine.grammar.lint.names import Names
from engine.grammar.lint.spelling import check_spelling
from engine.grammar.model import Grammar
from engine.grammar.source import Diagnostic

__all__ = ["lint", "rule_graph"]

_LIBRARY = 12  # unused definitions in one file


def lint(grammar: Grammar, budget: Budget | None = None) -> list[Diagnostic]:
    """The slower checks, beyond `grammar.diagnostics`.

    What could not be read would look unused or undefined, so those checks wait for a grammar
    without errors.
    """
    budget = budget or Budget()
    names = Names(grammar, budget)
    found = [
        *grammar.deferred(budget),
        *check_entries(grammar, names, budget),
        *check_spelling(grammar, names, budget),
    ]
    if not grammar.errors:
        found += check_categories(grammar, names, budget)
        found += _unused(names)
    return found


def _unused(names: Names) -> Iterator[Diagnostic]:
    """A library of templates, most of which any one grammar leaves idle, gets one warning."""
    for _, group in groupby(names.unused_definitions(), key=lambda unused: unused.span.file):
        idle = list(group)
        if len(idle) <= _LIBRARY:
            yield from (Diagnostic("warning", f"{i.name} is never used", i.span) for i in idle)
        else:
            some = ", ".join(unused.name for unused in idle[:_LIBRARY])
            message = f"{len(idle)} definitions in this file are never used: {some}…"
            yield Diagnostic("warning", message, idle[0].span)
