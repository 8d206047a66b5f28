"""Word and lexeme lattices.

Positions are numbered so that every edge goes forward, from 0 to `end`, and every edge lies on
a path between the two.
"""

from __future__ import annotations

from dataclasses import dataclass

from engine.grammar.lexicon import Entry
from engine.results import Token


@dataclass(frozen=True, slots=True)
class Word:
    """A form read off `tokens[first:last]`. The parts of an amalgam share their token."""

    start: int
    end: int
    form: str
    first: int
    last: int


@dataclass(frozen=True, slots=True)
class WordLattice:
    tokens: tuple[Token, ...]
    words: tuple[Word, ...]
    end: int


@dataclass(frozen=True, slots=True, eq=False)
class Lexeme:
    """A terminal of the backbone. A word analysed by the morphology is a chain of them."""

    start: int
    end: int
    word: Word
    entry: Entry | None  # None: a word that no entry covers, which only recovery can pass
    morpheme: bool = False


@dataclass(frozen=True, slots=True)
class LexemeLattice:
    tokens: tuple[Token, ...]
    lexemes: tuple[Lexeme, ...]
    end: int
    unknown: tuple[str, ...] = ()  # tokens with no entry of their own, guessed or not
