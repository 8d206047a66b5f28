"""What the tokenizer asks of a grammar: whether it knows a form, and under which spelling."""

from __future__ import annotations

import re
from collections.abc import Iterator

from engine.grammar.model import Grammar
from engine.lexing.characters import lowered, spellings

_PIECE = re.compile(r"\w+|.")
_MOST_PIECES = 5


class Vocabulary:
    """Remembers its answers, so it should last for one sentence only."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._found: dict[str, str | None] = {}

    def find(self, text: str) -> str | None:
        """The grammar's spelling of `text`, letter case unchanged."""
        if text not in self._found:
            self._found[text] = next(filter(self._has, spellings(text)), None)
        return self._found[text]

    def lowered(self, text: str) -> list[str]:
        if self.grammar.settings.tokenizer.lowercase == "none":
            return []
        return lowered(text, restore_accents=self.grammar.notation != "xle")

    def knows(self, text: str) -> bool:
        """In any letter case that the grammar allows somewhere."""
        return bool(self.find(text)) or any(map(self.find, self.lowered(text)))

    def likely_forms(self, chunk: str) -> Iterator[str]:
        """Most of what will be asked about a stretch of text without spaces."""
        pieces = _PIECE.findall(chunk)
        runs = (
            "".join(pieces[first : first + count])
            for first in range(len(pieces))
            for count in range(1, _MOST_PIECES + 1)
        )
        for run in dict.fromkeys((chunk, *runs)):
            for case in (run, *self.lowered(run)):
                yield from spellings(case)

    def _has(self, form: str) -> bool:
        lexicon, morphology = self.grammar.lexicon, self.grammar.morphology
        return bool(
            lexicon.lookup(form)
            or lexicon.amalgams(form)
            or (morphology and morphology.analyse(form))
        )
