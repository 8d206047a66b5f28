"""Classes of characters, and the spellings under which a token may be in the lexicon."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

APOSTROPHES = "'’ʼ‘´′"
_HYPHENS = "-‐‑"
_BLANKS = "\u200b\ufeff"
_UNSPACED_SCRIPTS = (
    *("CJK", "IDEOGRAPHIC", "HIRAGANA", "KATAKANA", "HALFWIDTH KATAKANA"),
    *("THAI", "LAO", "KHMER", "MYANMAR", "TIBETAN"),
)
_INVISIBLE = dict.fromkeys("\u00ad\u200e\u200f\u2060\u202a\u202b\u202c")
_PLAIN = str.maketrans(
    {**dict.fromkeys(APOSTROPHES, "'"), **dict.fromkeys(_HYPHENS, "-"), **_INVISIBLE}
)
_ASCII = str.maketrans({**dict.fromkeys("«»“”„", '"'), "…": "...", "œ": "oe", "–": "-", "—": "-"})
# Capitals are often written without their accent, and Turkish has two letters i.
_SMALL_LETTERS = {"A": "àâ", "E": "éèê", "I": "ıî", "O": "ô"}

URL = re.compile(r"(?:[a-z]{2,8}://|www\.)[^\s<>\"«»“”]*[\w/=#]", re.IGNORECASE)
EMAIL = re.compile(r"\w[\w.+-]{0,63}@\w[\w-]*(?:\.\w[\w-]*)+")
NUMBER = re.compile(r"(?:(?<!\S)[-+−])?\d+(?:[.,:/ -]\d+)*")


@lru_cache(maxsize=4096)
def _character_class(character: str) -> str:
    if character.isspace() or character in _BLANKS:
        return " "
    if character in APOSTROPHES:
        return "'"
    if character in _HYPHENS:
        return "-"
    if character == "\u200d":
        return "z"
    category = unicodedata.category(character)
    if category[0] == "M" or category == "Cf":
        return "m"
    if category[0] == "L" and unicodedata.name(character, "").startswith(_UNSPACED_SCRIPTS):
        return "h"
    return "a" if category[0] in "LN" or character == "_" else "p"


def shape(text: str) -> str:
    """One class for each character, since `re` knows nothing of marks or scripts.

    `a` letter or digit, `h` letter of a script without spaces, `m` mark, `z` zero-width joiner,
    `p` punctuation or symbol; the space, the apostrophe and the hyphen stand for their kinds.
    """
    return "".join(map(_character_class, text))


def composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def plain(text: str) -> str:
    """With composed accents, ASCII apostrophes and hyphens, and no invisible characters."""
    return composed(text.translate(_PLAIN)) or text


def spellings(text: str) -> list[str]:
    """Typographic variants of the same word, the most faithful first."""
    simple = plain(text)
    variants = [composed(text), simple, simple.replace("'", "’"), simple.translate(_ASCII)]
    return list(dict.fromkeys([*variants, simple.replace("...", "…")]))


def lowered(text: str, restore_accents: bool) -> list[str]:
    """What a word may be when its capitals mean nothing."""
    if text == text.lower():
        return []
    first, rest = text[0], text[1:]
    initials = first.lower()[0] + (_SMALL_LETTERS.get(first, "") if restore_accents else "")
    small_rest = rest.replace("İ", "i").lower()
    variants = [initial + tail for tail in (rest, small_rest) for initial in initials]
    return [v for v in dict.fromkeys([*variants, first + small_rest]) if v != text]


def kind_of(form: str) -> str:
    """Which of the grammar's guesses suits a form that has no entry."""
    for kind, pattern in (("number", NUMBER), ("url", URL), ("email", EMAIL)):
        if pattern.fullmatch(form):
            return kind
    if not any(character.isalnum() for character in form):
        return "punctuation"
    return "unknown" if form[0] == form[0].lower() else "capitalized"
