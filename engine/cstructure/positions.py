"""A lattice indexed by position."""

from __future__ import annotations

from engine.cstructure.guide import Guide, Lookahead
from engine.lexing.lattice import Lexeme, LexemeLattice


class Positions:
    def __init__(self, lattice: LexemeLattice, guide: Guide) -> None:
        self.end = lattice.end
        # The lexemes with an entry that leave each position, with their categories.
        self.known: list[list[tuple[str, Lexeme]]] = [[] for _ in range(lattice.end + 1)]
        self._guide = guide
        for lexeme in lattice.lexemes:
            if lexeme.entry is not None:
                self.known[lexeme.start].append((lexeme.entry.category, lexeme))

    def lookahead(self, position: int) -> Lookahead:
        return self._guide.lookahead(frozenset([category for category, _ in self.known[position]]))


class TokenMap:
    """Which tokens lie between two positions. The parts of a token all count as the token."""

    def __init__(self, lattice: LexemeLattice) -> None:
        self._first: dict[int, int] = {}  # of the words that leave a position
        self._last: dict[int, int] = {}  # of the words that arrive
        for lexeme in lattice.lexemes:
            word = lexeme.word
            self._first[lexeme.start] = min(word.first, self._first.get(lexeme.start, word.first))
            self._last[lexeme.end] = max(word.last, self._last.get(lexeme.end, word.last))

    def at(self, position: int) -> int:
        """The index of the next token."""
        return self._first.get(position, self._last.get(position, 0))

    def span(self, start: int, end: int) -> tuple[int, int]:
        first = self.at(start)
        return first, max(first, self._last[end]) if start < end else first

    def inside_token(self, position: int) -> bool:
        return self._last.get(position, 0) > self.at(position)


def inside_words(lattice: LexemeLattice) -> dict[int, set[int]]:
    """Each position between two morphemes of a word, with all the positions of that word."""
    ends: dict[tuple[int, int], tuple[set[int], set[int]]] = {}
    for lexeme in lattice.lexemes:
        if lexeme.morpheme:
            left, reached = ends.setdefault((lexeme.word.start, lexeme.word.end), (set(), set()))
            left.add(lexeme.start)
            reached.add(lexeme.end)
    return {p: left | reached for left, reached in ends.values() for p in left & reached}
