"""The LFG library: load a grammar, parse a sentence, walk the result.

Names are imported on first use, so that importing one module does not load the whole engine.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from engine.budget import Budget, Cancelled
    from engine.errors import LFGError
    from engine.grammar.model import Grammar
    from engine.grammar.source import Call, Diagnostic, GrammarError, Origin, Span
    from engine.notations.loading import load_grammar
    from engine.options import Options
    from engine.pipeline import Parse, Parser
    from engine.ranking.preferences import Head, PreferenceRule
    from engine.results import (
        Analysis,
        Clash,
        FStructure,
        ParseResult,
        Predicate,
        Problem,
        Ref,
        Repair,
        Score,
        Structure,
        Symbol,
        Token,
        Tree,
    )

__all__ = [
    "Analysis",
    "Budget",
    "Call",
    "Cancelled",
    "Clash",
    "Diagnostic",
    "FStructure",
    "Grammar",
    "GrammarError",
    "Head",
    "LFGError",
    "Options",
    "Origin",
    "Parse",
    "ParseResult",
    "Parser",
    "Predicate",
    "PreferenceRule",
    "Problem",
    "Ref",
    "Repair",
    "Score",
    "Span",
    "Structure",
    "Symbol",
    "Token",
    "Tree",
    "load_grammar",
]

_MODULES = {
    "Budget": "budget",
    "Call": "grammar.source",
    "Cancelled": "budget",
    "Diagnostic": "grammar.source",
    "Grammar": "grammar.model",
    "GrammarError": "grammar.source",
    "Head": "ranking.preferences",
    "LFGError": "errors",
    "Options": "options",
    "Origin": "grammar.source",
    "Parse": "pipeline",
    "Parser": "pipeline",
    "PreferenceRule": "ranking.preferences",
    "Span": "grammar.source",
    "load_grammar": "notations.loading",
}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'engine' has no attribute {name!r}")
    return getattr(import_module(f"engine.{_MODULES.get(name, 'results')}"), name)
