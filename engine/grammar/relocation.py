"""Compiled rules, copied to the lines that their statements have moved to."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from typing import Any, TypeVar, cast

from engine.grammar.descriptions import AnyAttribute, Atom, AtomSet, Local, Meta, Sister
from engine.grammar.source import Call, Origin, Span

T = TypeVar("T")

_PLACELESS = frozenset(
    {str, int, bool, type(None), frozenset, Meta, Atom, AtomSet, Local, Sister, AnyAttribute}
)


class Relocation:
    """Copying is several times quicker than expanding templates again.

    What has not moved is not copied, and what was shared stays shared, since descriptions and
    daughters count by identity.
    """

    def __init__(self, statements: Iterable[tuple[str, int, int, int]]) -> None:
        """Each statement's file, line and column as they were, and how many lines it has gone down.

        A span belongs to the last statement that starts before it.
        """
        self._statements = sorted(statements)
        self._starts = [statement[:3] for statement in self._statements]
        self._spans: dict[int, tuple[Span, Span]] = {}  # by id, with the old one to keep it alive

    def apply(self, value: T) -> T:
        """`value` is made of tuples and of the model's classes."""
        return cast(T, self._copy(value, {}))

    def _span(self, span: Span) -> Span:
        if known := self._spans.get(id(span)):
            return known[1]
        file, line, column, new = span.file, span.line, span.column, span
        index = bisect_right(self._starts, (file, line, column)) - 1
        if index >= 0 and self._starts[index][0] == file and (by := self._statements[index][3]):
            new = Span(
                file, line + by, column, span.end_line and span.end_line + by, span.end_column
            )
        self._spans[id(span)] = span, new
        return new

    def _copy(self, value: Any, copies: dict[int, Any]) -> Any:
        kind = type(value)
        if kind is Origin:  # by far the commonest
            span, calls = self._span(value.span), self._calls(value.calls, copies)
            if span is value.span and calls is value.calls:
                return value
            return Origin(span, value.text, calls, value.implicit)
        if kind is Span:
            return self._span(value)
        if (known := copies.get(id(value))) is not None:
            return known
        parts, moved = [], False
        for part in value if kind is tuple else map(value.__getattribute__, kind.__match_args__):
            new = part if type(part) in _PLACELESS else self._copy(part, copies)
            moved = moved or new is not part
            parts.append(new)
        new = value if not moved else tuple(parts) if kind is tuple else kind(*parts)
        copies[id(value)] = new
        return new

    def _calls(self, calls: tuple[Call, ...], copies: dict[int, Any]) -> tuple[Call, ...]:
        known: tuple[Call, ...] | None = copies.get(id(calls))
        return self._copy(calls, copies) if known is None else known
