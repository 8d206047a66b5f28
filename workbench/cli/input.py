"""Where the sentences of a command come from."""

from __future__ import annotations

import io
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import cast

from engine.errors import LFGError
from engine.evaluation.corpus.reading import lines, udag_blocks
from engine.grammar.lexicon import Lexicon
from engine.notations.streams import repaired, text_pieces
from engine.values import by_value

STANDARD_INPUT = Path("-")


@by_value
class Input:
    """The sentences on the command line, then those of a file or of standard input."""

    arguments: tuple[str, ...]
    path: Path | None
    format: str  # text, raw, dag or udag
    lexicon: Lexicon

    def __iter__(self) -> Iterator[str]:
        for argument in map(repaired, self.arguments):
            yield from self._split([argument]) if self.format == "raw" else [argument]
        if self.path == STANDARD_INPUT:
            yield from self._split(text_pieces(cast(io.BufferedReader, sys.stdin.buffer)))
        elif self.path is not None:
            with self.path.open("rb") as stream:
                try:
                    yield from self._split(text_pieces(stream))
                except LFGError as error:
                    raise LFGError(f"{self.path}: {error}") from None

    @property
    def is_typed(self) -> bool:
        return self.path == STANDARD_INPUT and sys.stdin.isatty()

    def count(self) -> int | None:
        """How many sentences there are, if they can be read twice."""
        if self.path is None or (self.path != STANDARD_INPUT and self.path.is_file()):
            return sum(1 for _ in self)
        return None

    def _split(self, pieces: Iterable[str]) -> Iterator[str]:
        if self.format == "raw":
            from engine.evaluation.corpus.sentences import split_sentences

            return split_sentences(pieces, self._is_abbreviation)
        return udag_blocks(pieces) if self.format == "udag" else lines(pieces)

    def _is_abbreviation(self, word: str) -> bool:
        return word != "." and bool(
            self.lexicon.lookup(word) and not self.lexicon.lookup(word[:-1])
        )
