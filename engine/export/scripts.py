"""Text in any script: its direction, and a form of it that is safe to set on one line."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

from engine.results import Token

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


def is_right_to_left(text: str) -> bool:
    """Whether most of the letters run from right to left."""
    if text.isascii():
        return False
    classes = [unicodedata.bidirectional(character) for character in text]
    return classes.count("R") + classes.count("AL") > classes.count("L")


def has_italics(text: str) -> bool:
    """Scripts without capitals have no italics either, and look wrong when slanted."""
    return not any(unicodedata.category(character) == "Lo" for character in text)


def embedded(text: str) -> str:
    """Text that keeps its own direction, and leaves its neighbours alone, in a line from left."""
    return f"\u202b{text}\u202c\u200e" if is_right_to_left(text) else text


def printable(text: str) -> str:
    """Line breaks and tabs become spaces, and what XML or UTF-8 cannot hold becomes U+FFFD."""
    return _UNPRINTABLE.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)


def elided(text: str, limit: int) -> str:
    return text if len(text) <= limit else text[: limit - 1].rstrip() + "…"


def sentence_of(tokens: Sequence[Token]) -> str:
    """The tokens, with a space between those that did not touch."""
    parts = []
    for index, token in enumerate(tokens):
        if index and not touches(tokens[index - 1], token):
            parts.append(" ")
        parts.append(token.text)
    return printable("".join(parts))


def touches(token: Token, following: Token) -> bool:
    return token.start < token.end == following.start
