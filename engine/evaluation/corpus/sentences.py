"""Splits running text into sentences, holding no more than one in memory."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator

from engine.lexing.limits import MOST_TOKENS

_CLOSERS = "\"'’”»)]」』"
_OPENERS = "\"'‘“«([¿¡"
_STOPS = ".!?…؟।॥۔։።"
_WIDE_STOPS = "。！？"
# A space that does not break stays inside its word, and scripts without spaces break at a stop.
_WORD = re.compile(
    rf"[^ \t\n\f\v{_WIDE_STOPS}]*[{_WIDE_STOPS}]+[{re.escape(_CLOSERS)}]*|[^ \t\n\f\v]+"
)
_INITIALS = re.compile(r"(?:[^\W\d]\.-?)+")
_TITLES = frozenset(("M.", "MM.", "Mr.", "Mrs.", "Ms.", "Dr.", "Prof.", "St.", "cf.", "vs."))
_LONGEST = MOST_TOKENS // 4  # words; text without a stop is cut well short of the parser's limit


def split_sentences(
    pieces: Iterable[str], is_abbreviation: Callable[[str], bool] = lambda word: False
) -> Iterator[str]:
    """A sentence ends at a blank line, or at a stop unless a small letter comes next.

    `is_abbreviation` is asked about words that end in a full stop.
    """
    words: list[str] = []
    for word in _words(pieces):
        if words and (not word or len(words) >= _LONGEST or _ends(words, word, is_abbreviation)):
            yield " ".join(words)
            words = []
        if word:
            words.append(word)
    if words:
        yield " ".join(words)


def _words(pieces: Iterable[str]) -> Iterator[str]:
    """With an empty word for a blank line."""
    rest = ""
    for piece in pieces:
        words = _WORD.findall(rest + piece)
        # A piece of a very long line may end inside a word.
        broken = len(words) > 1 and not piece[-1:].isspace()
        rest = words.pop() if broken else ""
        yield from (word.strip() for word in words or [""])
    yield rest.strip()


def _ends(words: list[str], following: str, is_abbreviation: Callable[[str], bool]) -> bool:
    if following[0] in "»”)]" + _STOPS or following.lstrip(_OPENERS)[:1].islower():
        return False
    last = next(filter(None, (word.rstrip(_CLOSERS + "\xa0\u202f") for word in words[::-1])), "")
    if not last.endswith(tuple(_STOPS + _WIDE_STOPS)):
        return False
    if not last.endswith(".") or last.endswith("..") or last != words[-1]:
        return True
    last = last.lstrip(_OPENERS)
    numbered = len(words) == 1 and last[:-1].isdigit()
    return not (numbered or last in _TITLES or _INITIALS.fullmatch(last) or is_abbreviation(last))
