"""Labelled brackets in a sentence: `I saw [NP the man with the dog]`."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple

from engine.cstructure.filtering import Bracket
from engine.errors import LFGError
from engine.grammar.lexicon import Lexicon
from engine.results import Token

ANY_CATEGORY = "_"
MOST_BRACKETS = 200
# A label may be a complex category, such as `VP[fin]`.
_MARK = re.compile(r"\[(?:([^\s\[\]]+(?:\[[^\s\[\]]*\])?)(?=\s))?|\]")


class Marked(NamedTuple):
    """A bracket around the characters `start:end`."""

    start: int
    end: int
    category: str | None


def read_markup(
    text: str, categories: Container[str], lexicon: Lexicon
) -> tuple[str, list[Marked]]:
    """The text with its markup blanked, so that offsets stay as they are, and what was marked.

    Only a bracket that opens with a category is markup, and for a grammar with an entry for `[`
    not even then if the label is a word too. Any other bracket is left to the tokenizer.
    """
    if "[" not in text:
        return text, []
    are_words = bool(lexicon.lookup("["))
    characters, marked = list(text), []
    opened: list[re.Match[str] | None] = []
    for mark in _MARK.finditer(text):
        if mark[0] != "]":
            label = mark[1] or ""
            known = label == ANY_CATEGORY or label in categories
            opened.append(mark if known and not (are_words and lexicon.lookup(label)) else None)
            opened += [None] * (opened[-1] is None) * (label.count("[") - label.count("]"))
        elif opened and (start := opened.pop()):
            category = None if start[1] == ANY_CATEGORY else start[1]
            marked.append(Marked(start.end(), mark.start(), category))
            for each in (start, mark):
                characters[each.start() : each.end()] = " " * len(each[0])
    if len(marked) > MOST_BRACKETS:
        raise LFGError(f"a sentence may have at most {MOST_BRACKETS} labelled brackets")
    return "".join(characters), marked


def brackets_over(marked: Iterable[Marked], tokens: Sequence[Token]) -> list[Bracket]:
    """Inner brackets come first."""
    brackets = []
    for start, end, category in marked:
        inside = [at for at, token in enumerate(tokens) if start <= token.start < end]
        if not inside:
            raise LFGError(f"the brackets that close at column {end + 1} hold no word")
        brackets.append(Bracket(inside[0], inside[-1] + 1, category))
    return brackets
