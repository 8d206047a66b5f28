"""Names as they are spelt in the text: finding the one at the cursor, and writing a new one."""

from __future__ import annotations

import re
import unicodedata

from engine.grammar.source import Span, SymbolKind
from engine.notations.sources import normalise
from workbench.editor.document import Document
from workbench.editor.positions import column_at
from workbench.editor.symbols import Symbol, SymbolIndex

_REACH = 10  # possible edges of a name tried on either side of the cursor


def is_letter(character: str) -> bool:
    """Unlike `\\w`, this takes in vowel signs and joiners."""
    return unicodedata.category(character)[0] in "LMN" or character in "_\u200c\u200d"


def symbol_at(
    index: SymbolIndex, document: Document, line: int, at: int, in_comments: bool = True
) -> Symbol | None:
    """Names can hold nearly any character, so the index decides where this one ends."""
    text = document.lines[line]
    at += text[at : at + 1] == "@"
    edges = [
        edge
        for edge in range(max(at - 80, 0), min(at + 80, len(text)) + 1)
        if edge in (0, len(text)) or not (is_letter(text[edge - 1]) and is_letter(text[edge]))
    ]
    starts = [edge for edge in edges if edge <= at][-_REACH:]
    ends = [edge for edge in edges if edge >= at][:_REACH]
    spellings = [text[start:end] for start in starts for end in ends if start < end]
    names = sorted(dict.fromkeys(map(unescaped, spellings)), key=len, reverse=True)
    guess = in_comments or bool(document.comments.code(line, line + 1)[0][at : at + 1].strip())
    return index.symbol_at(Span(document.path, line + 1, column_at(text, at)), names, guess)


def unescaped(spelling: str) -> str:
    return normalise(re.sub(r"[`\\](.)", r"\1", spelling))


def is_plain(name: str) -> bool:
    """Whether both notations read this as one name without any quoting."""
    return bool(name) and all(part and all(map(is_letter, part)) for part in name.split("-"))


def spelt(word: str, notation: str, quoted: bool = False) -> str:
    """A word as the notation writes it; `quoted` if it goes between quotes that are there."""
    if is_plain(word):
        return word
    if notation == "xle":
        return "".join(each if is_letter(each) else f"`{each}" for each in word)
    escaped = re.sub(r'["\\]', r"\\\g<0>", word)
    return escaped if quoted else f'"{escaped}"'


def kind_name(kind: SymbolKind, notation: str) -> str:
    """XLFG has no macros; its reader files inflection tables under that kind."""
    return "table" if (kind, notation) == ("macro", "xlfg") else kind
