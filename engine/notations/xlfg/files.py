"""A file as statements that keep their identity while their text and place stay the same."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Hashable, Iterator
from functools import cached_property, partial
from typing import Generic, NamedTuple, TypeVar

from engine.errors import LFGError
from engine.grammar.source import Diagnostic, Span
from engine.notations.sources import Sources
from engine.notations.xlfg.scanner import STRING, WORD, chunks, strip_comments, unquote
from engine.notations.xlfg.statement_parser import KEYWORDS, Parsed, parse_chunk, plain_form
from engine.notations.xlfg.syntax import EntrySyntax, Name, Syntax

S_co = TypeVar("S_co", bound=Syntax, covariant=True)

_MOST_KEPT = 5_000  # results for one statement: a guess meets any number of forms in a corpus
_HEAD = re.compile(rf"({WORD}|{STRING})[ \t]+(?=\w)")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b\x7f]")
_PRED_NAME = re.compile(r'(?<=pred=")[^"<>%\\\n\s]+(?=["<])')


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


class Headword:
    """An entry, parsed only when it is needed.

    Its `shape` is the same entry without its own form and pred name. Thousands of entries share
    a shape, so checking the shapes checks a lexicon in a fraction of the time.
    """

    def __init__(self, form: str, chunk: Chunk, shape: Statement[EntrySyntax]) -> None:
        self.form, self.chunk, self.shape = form, chunk, shape

    @cached_property
    def statement(self) -> Statement[EntrySyntax]:
        if self.shape.chunk is self.chunk:
            return self.shape
        return _only_entry(self.chunk, parse_chunk(self.chunk.text, lexical=True)) or self.shape


class Contents(NamedTuple):
    statements: list[Statement[Syntax]]  # all but the entries
    headwords: list[Headword]
    diagnostics: list[Diagnostic]


def read_file(path: str, lexical: bool, sources: Sources) -> Contents:
    text = sources.read(path)
    return sources.memo(("xlfg", path, lexical, text), lambda: _read(path, text, lexical, sources))


def read_entry(text: str, source: Span) -> Statement[EntrySyntax]:
    """One entry written by a program, such as the reader of another lexicon format."""
    parsed = parse_chunk(text, lexical=True)
    entry = _only_entry(_GeneratedChunk(text, source), parsed)
    if entry is None:
        raise LFGError(parsed.mistakes[0][0] if parsed.mistakes else "expected exactly one entry")
    return entry


def _read(path: str, text: str, lexical: bool, sources: Sources) -> Contents:
    contents = Contents([], [], [])
    code, unclosed = strip_comments(text)
    if unclosed is not None:
        span = Chunk(path, 1, text).span(unclosed, unclosed + 2)
        contents.diagnostics.append(Diagnostic("error", "this comment is never closed", span))
    if control := _CONTROL.search(code):
        span = Chunk(path, 1, text).span(*control.span())
        message = f"the invisible control character U+{ord(control[0]):04X} cannot be read"
        contents.diagnostics.append(Diagnostic("error", message, span))
    for line, piece in chunks(code):
        make = partial(_read_chunk, path, line, piece, lexical, sources)
        for found in sources.memo((path, line, piece, lexical), make):
            if isinstance(found, Headword):
                contents.headwords.append(found)
            elif isinstance(found, Statement):
                contents.statements.append(found)
            else:
                contents.diagnostics.append(found)
    return contents


def _read_chunk(
    path: str, line: int, text: str, lexical: bool, sources: Sources
) -> tuple[Headword | Statement[Syntax] | Diagnostic, ...]:
    chunk = Chunk(path, line, text)
    if lexical and (headword := _shaped_headword(chunk, sources)):
        return (headword,)
    parsed = sources.memo(("xlfg syntax", text, lexical), lambda: parse_chunk(text, lexical))
    return tuple(_place(parsed, chunk))


def _place(parsed: Parsed, chunk: Chunk) -> Iterator[Headword | Statement[Syntax] | Diagnostic]:
    for message, start, end in parsed.mistakes:
        yield Diagnostic("error", message, chunk.span(start, end))
    for syntax, start, end in parsed.statements:
        if isinstance(syntax, EntrySyntax):
            yield Headword(syntax.name.text, chunk, Statement(chunk, syntax, start, end))
        else:
            yield Statement(chunk, syntax, start, end)


def _shaped_headword(chunk: Chunk, sources: Sources) -> Headword | None:
    head = _HEAD.match(chunk.text)
    if not head or head[1] in KEYWORDS:
        return None
    form = plain_form(unquote(head[1])) if head[1].startswith('"') else head[1]
    text = "x " + _PRED_NAME.sub("x", chunk.text[head.end() :])
    shape = sources.memo(
        ("xlfg shape", text), lambda: _only_entry(Chunk("", 1, text), parse_chunk(text, True))
    )
    return Headword(form, chunk, shape) if form and shape else None


def _only_entry(chunk: Chunk, parsed: Parsed) -> Statement[EntrySyntax] | None:
    if parsed.mistakes or len(parsed.statements) != 1:
        return None
    syntax, start, end = parsed.statements[0]
    return Statement(chunk, syntax, start, end) if isinstance(syntax, EntrySyntax) else None
