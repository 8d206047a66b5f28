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
    from engine.grammar.source import GrammarError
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
        Structure,
        Symbol,
        Tree,
    )

__all__ = [
    "Analysis",
    "Budget",
    "Cancelled",
    "Clash",
    "FStructure",
    "Grammar",
    "GrammarError",
    "Head",
    "LFGError",
    "Options",
    "Parse",
    "ParseResult",
    "Parser",
    "Predicate",
    "PreferenceRule",
    "Problem",
    "Ref",
    "Repair",
    "Structure",
    "Symbol",
    "Tree",
    "load_grammar",
]

_MODULES = {
    "Budget": "budget",
    "Cancelled": "budget",
    "Grammar": "grammar.model",
    "GrammarError": "grammar.source",
    "Head": "ranking.preferences",
    "LFGError": "errors",
    "Options": "options",
    "Parse": "pipeline",
    "Parser": "pipeline",
    "PreferenceRule": "ranking.preferences",
    "load_grammar": "notations.loading",
}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'engine' has no attribute {name!r}")
    return getattr(import_module(f"engine.{_MODULES.get(name, 'results')}"), name)
