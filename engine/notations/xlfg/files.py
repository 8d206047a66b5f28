"""A file as statements that keep their identity while their text and place stay the same.

A file is read in blocks of chunks. A block does not know its line, so after an edit only the
blocks around it are read again, and the others are at most put in a new place.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple, cast
from weakref import WeakValueDictionary

from engine.budget import Budget
from engine.grammar.source import Diagnostic
from engine.notations.sources import Sources
from engine.notations.xlfg.scanner import CHUNK_BREAK, STRING, WORD, strip_comments, unquote
from engine.notations.xlfg.statement_parser import KEYWORDS, Parsed, parse_chunk, plain_form
from engine.notations.xlfg.statements import Chunk, Statement, only_entry
from engine.notations.xlfg.syntax import EntrySyntax, Syntax

BLOCK = 1000  # chunks, at most

_HEAD = re.compile(rf"({WORD}|{STRING})[ \t]+(?=\w)")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b\x7f]")
_PRED_NAME = re.compile(r'(?<=pred=")[^"<>%\\\n\s]+(?=["<])')


class Headword(NamedTuple):
    """An entry, parsed only when it is needed.

    Its `shape` is in no file, and mostly lacks the entry's own form and pred name. Thousands of
    entries share a shape, so checking the shapes checks a lexicon in a fraction of the time.
    """

    form: str
    shape: Statement[EntrySyntax]
    text: str  # of its chunk
    number: int  # among the statements of its chunk


class _Reading(NamedTuple):
    """Of a chunk."""

    headwords: tuple[Headword, ...]
    parsed: Parsed | None  # None: one entry, of which only the shape has been parsed


class Block:
    """Some chunks, with their lines counted from 0."""

    def __init__(self, text: str) -> None:
        self.text, self.lines = text, text.count("\n")
        self.readings: dict[str, _Reading] = {}  # by text
        self.headwords: list[tuple[int, Headword]] = []
        self.shapes: dict[Statement[EntrySyntax], None] = {}  # in order
        self.parsed: list[tuple[int, str, Parsed]] = []
        self.index: object = None  # for the lexicon to keep


_Placed = dict[tuple[int, str], list[Statement[Syntax]]]  # by a chunk's line and text


class Stretch:
    """A block in its place."""

    def __init__(self, block: Block, path: str, line: int, placed: _Placed) -> None:
        self.block, self.line, self.placed = block, line, placed
        self._path = path
        self.statements: list[Statement[Syntax]] = []  # all but the entries
        self.diagnostics: list[Diagnostic] = []
        for offset, text, parsed in block.parsed:
            statements = self._statements(offset, text)
            self.statements += (s for s in statements if not isinstance(s.syntax, EntrySyntax))
            for message, start, end in parsed.mistakes:
                span = Chunk(path, line + offset, text).span(start, end)
                self.diagnostics.append(Diagnostic("error", message, span))

    def entry(self, offset: int, headword: Headword) -> Statement[EntrySyntax]:
        statements = self._statements(offset, headword.text)
        found = statements[headword.number] if statements else None
        if found and isinstance(found.syntax, EntrySyntax):
            return cast("Statement[EntrySyntax]", found)
        return headword.shape

    def _statements(self, offset: int, text: str) -> list[Statement[Syntax]]:
        key = self.line + offset, text
        if key not in self.placed:
            parsed = self.block.readings[text].parsed or parse_chunk(text, lexical=True)
            chunk = Chunk(self._path, *key)
            self.placed.setdefault(key, [Statement(chunk, *each) for each in parsed.statements])
        return self.placed[key]


class Contents(NamedTuple):
    stretches: list[Stretch]
    statements: list[Statement[Syntax]]  # all but the entries
    diagnostics: list[Diagnostic]

    def entries(self) -> Iterator[Statement[EntrySyntax]]:
        for stretch in self.stretches:
            yield from (stretch.entry(*each) for each in stretch.block.headwords)


def read_file(path: str, lexical: bool, sources: Sources) -> Contents:
    file = sources.memo(("xlfg", path, lexical), partial(_File, path, lexical))
    return file.read(sources.read(path), sources.budget)


class _File:
    def __init__(self, path: str, lexical: bool) -> None:
        self._path, self._lexical = path, lexical
        self._text, self._contents = "", Contents([], [], [])
        self._shapes: WeakValueDictionary[str, Statement[EntrySyntax]] = WeakValueDictionary()
        self._readings: dict[str, _Reading] = {}  # those of a read that is not yet finished

    def read(self, text: str, budget: Budget) -> Contents:
        if text != self._text:
            code, unclosed = strip_comments(text)
            stretches = self._stretches(code, budget)
            diagnostics = list(self._faults(text, code, unclosed))
            diagnostics += (found for stretch in stretches for found in stretch.diagnostics)
            statements = [found for stretch in stretches for found in stretch.statements]
            self._text, self._contents = text, Contents(stretches, statements, diagnostics)
            self._readings = {}
        return self._contents

    def _faults(self, text: str, code: str, unclosed: int | None) -> Iterator[Diagnostic]:
        whole = Chunk(self._path, 1, text)
        if unclosed is not None:
            span = whole.span(unclosed, unclosed + 2)
            yield Diagnostic("error", "this comment is never closed", span)
        if control := _CONTROL.search(code):
            message = f"the invisible control character U+{ord(control[0]):04X} cannot be read"
            yield Diagnostic("error", message, whole.span(*control.span()))

    def _stretches(self, code: str, budget: Budget) -> list[Stretch]:
        old = self._contents.stretches
        first, last, start, end = _edited([stretch.block.text for stretch in old], code)
        placed: _Placed = {}
        for stretch in old[first:last]:
            self._readings |= stretch.block.readings
            placed |= stretch.placed
        stretches = old[:first]
        line = 1 + sum(stretch.block.lines for stretch in stretches)
        for block in self._blocks(code[start:end], budget):
            lines = range(line, line + block.lines + 1)
            own = {k: v for k, v in placed.items() if k[0] in lines and k[1] in block.readings}
            stretches.append(Stretch(block, self._path, line, own))
            line += block.lines
        for stretch in old[last:]:
            moved = stretch.line != line
            stretches.append(Stretch(stretch.block, self._path, line, {}) if moved else stretch)
            line += stretch.block.lines
        return stretches

    def _blocks(self, code: str, budget: Budget) -> Iterator[Block]:
        chunks = CHUNK_BREAK.split(code) if code else []
        count = -(-len(chunks) // BLOCK)
        for number in range(count):
            own = chunks[len(chunks) * number // count : len(chunks) * (number + 1) // count]
            block, line = Block("\n".join(own) + "\n" * (number + 1 < count)), 0
            for chunk in own:
                budget.poll()
                if text := chunk.rstrip():
                    self._add(block, line, text)
                line += chunk.count("\n") + 1
            block.shapes = {headword.shape: None for _, headword in block.headwords}
            yield block

    def _add(self, block: Block, line: int, text: str) -> None:
        reading = self._readings.get(text)
        if reading is None:
            reading = self._readings[text] = self._shaped(text) or self._parsed(text)
        block.readings[text] = reading
        for headword in reading.headwords:
            block.headwords.append((line, headword))
        if reading.parsed:
            block.parsed.append((line, text, reading.parsed))

    def _shaped(self, text: str) -> _Reading | None:
        head = _HEAD.match(text) if self._lexical else None
        if not head or head[1] in KEYWORDS:
            return None
        form = plain_form(unquote(head[1])) if head[1].startswith('"') else head[1]
        bare = "x " + _PRED_NAME.sub("x", text[head.end() :])
        shape = self._shapes.get(bare)
        if shape is None and (shape := only_entry(Chunk("", 1, bare), parse_chunk(bare, True))):
            self._shapes[bare] = shape
        return _Reading((Headword(form, shape, text, 0),), None) if form and shape else None

    def _parsed(self, text: str) -> _Reading:
        parsed, nowhere = parse_chunk(text, self._lexical), Chunk("", 1, text)
        headwords = (
            Headword(syntax.name.text, Statement(nowhere, syntax, start, end), text, number)
            for number, (syntax, start, end) in enumerate(parsed.statements)
            if isinstance(syntax, EntrySyntax)
        )
        return _Reading(tuple(headwords), parsed)


def _edited(blocks: list[str], code: str) -> tuple[int, int, int, int]:
    """The range of the old blocks that `code` no longer has, and the range of their new text."""

    def is_cut(offset: int) -> bool:
        return offset in (0, len(code)) or bool(CHUNK_BREAK.match(code, offset - 1))

    first, last, start, end = 0, len(blocks), 0, len(code)
    while first < last and code.startswith(blocks[first], start):
        if not is_cut(after := start + len(blocks[first])):
            break
        first, start = first + 1, after
    while first < last and code.endswith(blocks[last - 1], start, end):
        if not is_cut(before := end - len(blocks[last - 1])):
            break
        last, end = last - 1, before
    return first, last, start, end
