"""Attributes and values that are written once and are one slip away from a common one."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence

from engine.budget import Budget
from engine.grammar.lint.names import Names
from engine.grammar.model import Grammar
from engine.grammar.source import Diagnostic, Span
from engine.grammar.suggestions import closest

_MOST_VALUES = 12  # an attribute with more takes words, which resemble each other innocently
_DOUBLE = re.compile(r"(.)(?=\1)")
_TAKES_WORDS = re.compile("form|pcas|pred|lemma|lex", re.IGNORECASE)


def check_spelling(grammar: Grammar, names: Names, budget: Budget) -> Iterator[Diagnostic]:
    functions = grammar.functions
    # XLFG's governable functions come from its preds, so they prove nothing about spelling.
    patterns = (*functions.governable, *functions.semantic, *functions.nondistributive)
    listed = names.declared | {p.replace("\\", "") for p in patterns if grammar.notation == "xle"}
    for name, meant, span in _slips(names.attributes, budget):
        if name not in listed:
            message = f"the attribute {name} is used only here; did you mean '{meant}'?"
            yield Diagnostic("warning", message, span)
    for attribute, values in names.values.items():
        if attribute and attribute not in names.declared and len(values) <= _MOST_VALUES:
            for name, meant, span in _slips(values, budget):
                if not _TAKES_WORDS.search(attribute) or min(len(name), len(meant)) > 4:
                    message = f"{attribute} has the value {name} only here; did you mean '{meant}'?"
                    yield Diagnostic("warning", message, span)


def _slips(uses: Mapping[str, Sequence[Span]], budget: Budget) -> Iterator[tuple[str, str, Span]]:
    common = sorted((name for name in uses if len(uses[name]) > 1), key=lambda n: -len(uses[n]))
    for name, spans in uses.items():
        budget.poll()
        meant = closest(name, common, 1 + (len(name) > 8)) if len(spans) == 1 else None
        if meant and _is_slip(name.casefold(), meant.casefold()):
            yield name, meant, spans[0]


def _is_slip(name: str, meant: str) -> bool:
    """Short names differ by one letter on purpose (OBJ and OBL), and so do numbered ones."""
    if not any(character.isalpha() for character in name):
        return False
    if re.sub("[-_]", "", name) == re.sub("[-_]", "", meant):
        return True
    if re.sub(r"\D", "", name) != re.sub(r"\D", "", meant):
        return False
    for part, other in zip(re.split("[-_]", name), re.split("[-_]", meant), strict=False):
        if part != other:
            return _is_slip_in_word(part, other)
    return False


def _is_slip_in_word(word: str, meant: str) -> bool:
    if sorted(word) == sorted(meant) or _DOUBLE.sub("", word) == _DOUBLE.sub("", meant):
        return True
    # A first letter is seldom mistyped, and often all that tells NTYPE from VTYPE.
    return word[:1] == meant[:1] and max(len(word), len(meant)) > 3
