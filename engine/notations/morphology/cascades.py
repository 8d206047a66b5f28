"""Transducers applied in sequence and side by side, and their output cut into morphemes."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import groupby

from engine.errors import LFGError
from engine.grammar.model import Morphology
from engine.values import by_value

Symbols = tuple[str, ...]
Transducer = Callable[[str], list[Symbols]]  # from a surface string to its analyses

_BOUNDARIES = ("TB", "@")
_SPELT_TAG = re.compile(r"(?<=.)(?=\+\w)")


@by_value
class Cascade:
    stages: Sequence[Transducer]

    def analyse(self, token: str) -> Sequence[Symbols]:
        outputs: list[Symbols] = [(token,)]
        for stage in self.stages:
            found = (output for symbols in outputs for output in stage("".join(symbols)))
            outputs = list(dict.fromkeys(found))
        return [morphemes(symbols) for symbols in outputs if symbols]


@by_value
class Analyser:
    """All of `every`, and the first of `first` that knows the token."""

    first: Sequence[Morphology]
    every: Sequence[Morphology]

    def analyse(self, token: str) -> Sequence[Symbols]:
        found = list(next(filter(None, (part.analyse(token) for part in self.first)), ()))
        found += (analysis for part in self.every for analysis in part.analyse(token))
        return list(dict.fromkeys(found))


def contractions(tokenizer: Transducer) -> Callable[[str], list[Symbols]]:
    """The tokens into which a tokenizer cuts a single word, such as Portuguese `no` (em o)."""

    @lru_cache(maxsize=10_000)
    def split(word: str) -> list[Symbols]:
        try:
            outputs = tokenizer(word) if word.isalpha() else []
        except LFGError:  # one that can add boundaries without end says nothing about words
            return []
        texts = ("".join(" " if s in _BOUNDARIES else s for s in symbols) for symbols in outputs)
        return list(dict.fromkeys(cut for text in texts if len(cut := tuple(text.split())) > 1))

    return split


def morphemes(symbols: Symbols) -> Symbols:
    """A symbol of several characters is a tag; the letters between tags make a stem."""
    found: list[str] = []
    for is_tag, group in groupby(symbols, key=_is_tag):
        run = list(group)
        found += run if is_tag else _SPELT_TAG.split("".join(run))
    return tuple(found)


def _is_tag(symbol: str) -> bool:
    """Digraphs and letters with combining marks are also single symbols in some transducers."""
    return len(symbol) > 1 and (symbol[0].isupper() or not symbol[0].isalpha() or symbol[-1] == "+")
