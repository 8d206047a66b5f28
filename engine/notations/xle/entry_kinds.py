"""Sorts the entries of a large lexicon into kinds, so that lint need read only a few of each.

An entry's kind is kept under its text. It therefore outlasts edits elsewhere, lines that move,
and checks that the next keystroke cuts short.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

from engine.grammar.source import Occurrence
from engine.notations.xle.entries import entry_tokens
from engine.notations.xle.scanner import SYMBOL, Statement


class EntryKinds:
    def __init__(self) -> None:
        self._shapes: dict[str, int] = {}
        self._names: dict[str, int] = {}

    def by_shape(self, entry: Statement) -> int:
        """The entry's punctuation and the templates it calls, which decide if it is well formed."""
        if (shape := self._shapes.get(entry.text)) is None:
            tokens = entry_tokens(entry)
            kinds = tokens.kinds
            parts = (
                text if kind != SYMBOL or "@" in kinds[max(0, index - 2) : index] else kind
                for index, (kind, text) in enumerate(zip(kinds, tokens.texts, strict=True))
            )
            shape = self._shapes[entry.text] = hash(tuple(parts))
        return shape

    def by_names(self, entry: Statement, read: Callable[[], Iterable[Occurrence]]) -> int:
        """The categories, templates, attributes and values that it mentions."""
        if (names := self._names.get(entry.text)) is None:
            used = ((each.kind, each.name, each.attribute) for each in read() if not each.defines)
            names = self._names[entry.text] = hash(tuple(used))
        return names

    def trim(self, entries: int) -> None:
        """Start again once most of what is kept is for text that has gone."""
        if max(len(self._shapes), len(self._names)) > 2 * entries:
            self._shapes, self._names = {}, {}
