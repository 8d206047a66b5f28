"""Warnings about a grammar that loads but probably does not say what its writer meant."""

from __future__ import annotations

from engine.budget import Budget
from engine.grammar.lint.categories import check_categories
from engine.grammar.lint.entries import check_entries
from engine.grammar.lint.graph import rule_graph
from engine.grammar.lint.names import Names
from engine.grammar.lint.spelling import check_spelling
from engine.grammar.model import Grammar
from engine.grammar.source import Diagnostic

__all__ = ["lint", "rule_graph"]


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
        for unused in names.unused_definitions():
            found.append(Diagnostic("warning", f"{unused.name} is never used", unused.span))
    return found
