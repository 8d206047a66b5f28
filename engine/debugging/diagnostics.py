"""Everything there is to say about a grammar, for `lfg check` and the window alike."""

from __future__ import annotations

from engine.budget import Budget
from engine.cstructure.backbone import Backbone
from engine.grammar.lint import lint
from engine.grammar.model import Grammar
from engine.grammar.source import Diagnostic
from engine.notations.code_pages import check_code_pages
from engine.notations.loading import in_file_order


def diagnose(
    grammar: Grammar, budget: Budget | None = None, backbone: Backbone | None = None
) -> list[Diagnostic]:
    """The reader's, the backbone's and lint's findings. Pass a parser's backbone to save time."""
    found = [*grammar.diagnostics, *check_code_pages(grammar), *lint(grammar, budget)]
    if not grammar.errors:
        found += (backbone or Backbone(grammar, budget=budget)).diagnostics
    return list(in_file_order(found, grammar))
