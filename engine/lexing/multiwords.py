"""Finds multi-word forms along the paths of a word lattice.

Matching on the lattice rather than on the text lets `à côté de` end inside the amalgam `du`.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from engine.grammar.lexicon import Lexicon
from engine.lexing.characters import plain
from engine.lexing.lattice import Word

_Leaving = Mapping[int, Sequence[Word]]

_LEADING_DIGITS = re.compile(r"\d{1,3}")
_THOUSANDS = re.compile(r"\d{3}(?:[.,]\d+)?")
_MOST_PARTS = 4  # of a first word such as `jusqu'à`


def multiwords(words: Sequence[Word], lexicon: Lexicon) -> list[Word]:
    words = list(dict.fromkeys(words))
    leaving: dict[int, list[Word]] = defaultdict(list)
    for word in words:
        leaving[word.start].append(word)
    found: list[Word] = []
    for word in words:
        for head in _heads(word, leaving):
            for form in lexicon.multiwords(head):
                found += _matches(form, word, leaving)
        found += (n for n in _spaced_number(word, leaving) if lexicon.guess(n.form, "number"))
    return found


def _joins(left: str, right: str) -> bool:
    """Whether two words can be written with no space between them."""
    return not (left[-1].isalnum() and right[0].isalnum())


def _heads(word: Word, leaving: _Leaving) -> list[str]:
    """What may come before the first space of a form that starts with this word."""
    level = [(word.form, word.end)]
    heads = [word.form]
    for _ in range(_MOST_PARTS - 1):
        level = [
            (head + following.form, following.end)
            for head, end in level
            for following in leaving.get(end, ())
            if _joins(head, following.form)
        ]
        heads += (head for head, _ in level)
    return list(dict.fromkeys(heads + [plain(head) for head in heads]))


def _matches(form: str, first: Word, leaving: _Leaving) -> Iterator[Word]:
    wanted = plain(form)
    agenda, seen = [(first, 0)], set()
    while agenda:
        word, offset = state = agenda.pop()
        part = plain(word.form)
        if state in seen or not wanted.startswith(part, offset):
            continue
        seen.add(state)
        offset += len(part)
        if offset == len(wanted):
            yield Word(first.start, word.end, form, first.first, word.last)
        elif wanted[offset] == " " or _joins(part, wanted[offset]):
            offset += wanted[offset] == " "
            agenda += ((following, offset) for following in leaving.get(word.end, ()))


def _spaced_number(first: Word, leaving: _Leaving) -> Iterator[Word]:
    """`12 500`, whose thousands are set off by spaces."""
    if not _LEADING_DIGITS.fullmatch(first.form):
        return
    form, last = first.form, first
    for _ in range(_MOST_PARTS):
        group = next((w for w in leaving.get(last.end, ()) if _THOUSANDS.fullmatch(w.form)), None)
        if group is None:
            return
        form, last = f"{form} {group.form}", group
        yield Word(first.start, last.end, form, first.first, last.last)
