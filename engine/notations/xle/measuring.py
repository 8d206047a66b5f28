"""Refuses at once a call that would only reach the limit on expansion after long work.

A dry run adds up the sizes of the bodies and arguments that the call would read. It builds
nothing and measures equal calls once, so calls that double at each level cost one step a level.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import partial
from typing import Self, TypeVar

from engine.grammar.source import Span
from engine.notations.xle.cursor import Cursor, Fragment, Invocation, Word
from engine.notations.xle.definitions import Definition
from engine.notations.xle.expansion import MOST_DEPTH, MOST_TOKENS, Expansion
from engine.notations.xle.scanner import END, SYMBOL, NotationError, unescape

SUSPECT = 5_000  # tokens, past which the outermost call is measured

T = TypeVar("T")


class ExpandingCursor(Cursor):
    def within(self, fragment: Fragment, read: Callable[[Self], T], wanted: str) -> T:
        """Read the whole of a body or an argument."""
        expansion = self.expansion
        outermost = self.calls[0].span if self.calls else self.tokens.span(self.position - 1)
        expansion.grow(fragment.end - fragment.start, outermost)
        if not expansion.open_calls:
            expansion.forecast = partial(_forecast, expansion, fragment, outermost)
        if expansion.forecast and (expansion.size > SUSPECT or expansion.library.has_oversized):
            forecast, expansion.forecast = expansion.forecast, None
            forecast()
        inner = type(self)(expansion, fragment)
        expansion.open_calls += 1
        try:
            value = self.nested(partial(read, inner))
        finally:
            expansion.open_calls -= 1
            if not expansion.open_calls:
                expansion.forecast = None
        inner.finish(wanted)
        return value


def may_be_path(macro: Definition) -> bool:
    """A metacategory may share its name with an attribute: `OBJ = NP: (^ OBJ) = !`."""
    kinds = set(macro.tokens.kinds)
    off_path = bool(kinds & {"->", "<-"}) and not kinds & {"^", "!"}
    return not macro.parameters and (off_path or not kinds & {":", "@"})


def _forecast(expansion: Expansion, fragment: Fragment, span: Span) -> None:
    size = 0
    with suppress(NotationError, RecursionError):  # the real reading reports what is wrong
        size = _DryRun(expansion).size(fragment, expansion.stem is not None, 0)
    if size > MOST_TOKENS:
        expansion.grow(size, fragment.calls[0].span if fragment.calls else span)


class _DryRun:
    def __init__(self, real: Expansion) -> None:
        self._expansion = Expansion(real.library, abstract=real.abstract)
        self._expansion.used, self._expansion.stem = real.used, real.stem
        self._fragments: dict[int, tuple[Fragment, int]] = {}  # by id, and kept alive
        self._calls: dict[Hashable, int] = {}

    def size(self, fragment: Fragment, described: bool, depth: int) -> int:
        """`described`: it starts inside a description, where a name is no metacategory."""
        if id(fragment) not in self._fragments:
            size = self._measure(fragment, described, depth) if depth < MOST_DEPTH else 0
            self._fragments[id(fragment)] = fragment, size
        return self._fragments[id(fragment)][1]

    def _measure(self, fragment: Fragment, described: bool, depth: int) -> int:
        cursor = Cursor(self._expansion, fragment)
        size, annotated = fragment.end - fragment.start, described
        while (kind := cursor.kind) != END and size <= MOST_TOKENS:
            if kind not in ("@", SYMBOL):
                annotated = described or kind == ":" or (annotated and kind != ";")
                cursor.position += 1
                continue
            call = cursor.invocation("macro") if kind == "@" else self._bare(cursor, annotated)
            if isinstance(call, Fragment):
                size += self.size(call, annotated, depth + 1)
            elif call:
                size += self._call(cursor, call, annotated, depth + 1)
        return size

    def _bare(self, cursor: Cursor, described: bool) -> Invocation | Fragment | None:
        """What a symbol without `@` brings in: an argument, a metacategory or a path."""
        bound, span = cursor.binding(cursor.position), cursor.tokens.span(cursor.position)
        cursor.position += 1
        if isinstance(bound, Fragment):
            return bound
        name = unescape(bound.text)
        macro = self._expansion.find(name, macro=True)
        if not macro or macro.parameters or any(call.name == name for call in cursor.calls):
            return None
        return Invocation(name, [], span) if not described or may_be_path(macro) else None

    def _call(self, cursor: Cursor, call: Invocation, described: bool, depth: int) -> int:
        definition = cursor.definition(call, macro=not described)
        body = definition and cursor.body(definition, call)
        if not body:
            return 0
        key: list[Hashable] = [body.tokens, described]
        for given in call.arguments:
            key.append(
                given.text if isinstance(given, Word) else self.size(given, described, depth)
            )
        if (size := self._calls.get(tuple(key))) is None:
            size = self._calls[tuple(key)] = self.size(body, described, depth)
        return size
