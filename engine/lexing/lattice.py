"""Word and lexeme lattices.

Positions are numbered so that every edge goes forward, from 0 to `end`, and every edge lies on
a path between the two.
"""

from __future__ import annotations

from engine.grammar.lexicon import Entry
from engine.results import Token
from engine.values import by_identity, by_value


@by_value
class Word:
    """A form read off `tokens[first:last]`. The parts of an amalgam share their token."""

    start: int
    end: int
    form: str
    first: int
    last: int


@by_value
class WordLattice:
    tokens: tuple[Token, ...]
    words: tuple[Word, ...]
    end: int


@by_identity
class Lexeme:
    """A terminal of the backbone. A word analysed by the morphology is a chain of them."""

    start: int
    end: int
    word: Word
    entry: Entry | None  # None: a word that no entry covers, which only recovery can pass
    morpheme: bool = False


@by_value
class LexemeLattice:
    tokens: tuple[Token, ...]
    lexemes: tuple[Lexeme, ...]
    end: int
    unknown: tuple[str, ...] = ()  # tokens with no entry of their own, guessed or not
