"""The partner of a bracket, passing over comments, strings and escaped characters."""

from __future__ import annotations

import re

from workbench.editor.document import Document

Place = tuple[int, int]

_REACH = 120  # lines searched either way
_PARTNERS = {"(": ")", "[": "]", "{": "}", ")": "(", "]": "[", "}": "{"}
_BRACKET = re.compile(r"[()\[\]{}]")


def bracket_pair(document: Document, line: int, index: int) -> tuple[Place, Place | None] | None:
    """The bracket next to a place, and its partner if it has one."""
    if not _BRACKET.search(document.lines[line], max(index - 1, 0), index + 1):
        return None
    first = max(line - _REACH, 0)
    brackets = {
        (number, found.start()): found[0]
        for number, code in enumerate(document.comments.code(first, line + _REACH), first)
        for found in _BRACKET.finditer(code)
    }
    here = next((place for place in ((line, index), (line, index - 1)) if place in brackets), None)
    if here is None:
        return None
    places = list(brackets)
    at, forward = places.index(here), brackets[here] in "([{"
    depth = 0
    for place in places[at:] if forward else places[at::-1]:
        depth += 1 if (brackets[place] in "([{") == forward else -1
        if depth == 0:
            return here, place if brackets[place] == _PARTNERS[brackets[here]] else None
    searched_all = line + _REACH >= len(document.lines) if forward else first == 0
    return (here, None) if searched_all else None
