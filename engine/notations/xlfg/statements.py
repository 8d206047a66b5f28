"""Pieces of syntax in their places in a file."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Hashable
from functools import cached_property
from typing import Generic, TypeVar

from engine.errors import LFGError
from engine.grammar.source import Span
from engine.notations.xlfg.statement_parser import Parsed, parse_chunk
from engine.notations.xlfg.syntax import EntrySyntax, Name, Syntax

S_co = TypeVar("S_co", bound=Syntax, covariant=True)

_MOST_KEPT = 5_000  # results for one statement: a guess meets any number of forms in a corpus


class Chunk:
    """Some lines of a file."""

    def __init__(self, file: str, line: int, text: str) -> None:
        self.file, self.line, self.text = file, line, text

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(newline.end() for newline in re.finditer("\n", self.text))]

    def span(self, start: int, end: int) -> Span:
        starts = self._line_starts
        first, last = bisect_right(starts, start) - 1, bisect_right(starts, end) - 1
        column, end_column = start - starts[first] + 1, end - starts[last] + 1
        return Span(self.file, self.line + first, column, self.line + last, end_column)

    def span_of(self, name: Name) -> Span:
        return self.span(name.start, name.end)


class _GeneratedChunk(Chunk):
    """Text that is in no file, and stands for the place that it was made from."""

    def __init__(self, text: str, source: Span) -> None:
        super().__init__(source.file, source.line, text)
        self._source = source

    def span(self, start: int, end: int) -> Span:
        return self._source


class Statement(Generic[S_co]):
    """A piece of syntax in its place, and what was compiled from it."""

    def __init__(self, chunk: Chunk, syntax: S_co, start: int, end: int) -> None:
        self.chunk, self.syntax, self._start, self._end = chunk, syntax, start, end
        self.compiled: dict[Hashable, object] = {}

    def keep(self, key: Hashable, compiled: object) -> None:
        if len(self.compiled) >= _MOST_KEPT:
            self.compiled.clear()
        self.compiled[key] = compiled

    @property
    def extent(self) -> Span:
        return self.chunk.span(self._start, self._end)

    @property
    def name_span(self) -> Span:
        return self.chunk.span_of(self.syntax.name)


def read_entry(text: str, source: Span) -> Statement[EntrySyntax]:
    """One entry written by a program, such as the reader of another lexicon format."""
    parsed = parse_chunk(text, lexical=True)
    entry = only_entry(_GeneratedChunk(text, source), parsed)
    if entry is None:
        raise LFGError(parsed.mistakes[0][0] if parsed.mistakes else "expected exactly one entry")
    return entry


def only_entry(chunk: Chunk, parsed: Parsed) -> Statement[EntrySyntax] | None:
    if parsed.mistakes or len(parsed.statements) != 1:
        return None
    syntax, start, end = parsed.statements[0]
    return Statement(chunk, syntax, start, end) if isinstance(syntax, EntrySyntax) else None
