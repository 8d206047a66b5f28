"""The state of one statement's expansion, and the passages that its next one can reuse."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeVar

from engine.budget import Budget
from engine.grammar.source import Call, Diagnostic, Occurrence, Span
from engine.notations.xle.definitions import Definition, Library, Name
from engine.notations.xle.scanner import Refusal

MOST_DEPTH = 80  # brackets and calls inside one another
MOST_TOKENS = 200_000  # in one rule or entry, once its calls are expanded
MOST_NOTED = 20_000  # tokens that are read only to learn what arguments are

T = TypeVar("T")


class Passage(NamedTuple):
    """How a rule, or a call or term in it, was read."""

    place: object  # all that it depends on, besides `calls` and `used`; None if it failed
    calls: tuple[Call, ...]
    value: Any
    library: Library  # whose lines the spans in `calls` and `value` are on
    used: set[Name]
    end: int
    size: int
    diagnostics: list[Diagnostic]
    met_rewrite: bool
    parts: list[Passage]


class Expansion:
    """What the readers of one statement share, however deep in calls they are."""

    def __init__(
        self,
        library: Library,
        budget: Budget | None = None,
        *,
        follow_calls: bool = True,
        abstract: bool = False,
        occurrences: list[Occurrence] | None = None,
    ) -> None:
        self.library, self.budget = library, budget
        self.follow_calls = follow_calls
        self.abstract = abstract  # parameters have no values: only the syntax can be checked
        self.occurrences = occurrences
        self.stem: str | None = None
        self.diagnostics: list[Diagnostic] = []
        self.used: set[Name] = set()
        self.depth = self.size = 0
        self.met_rewrite = False  # until then, no description needs to be searched for one
        self.forecast: Callable[[], None] | None = None  # measures the outermost open call, once
        self.open_calls = 0
        self.passages: list[Passage] | None = None  # those read so far at this level
        self._earlier = iter(list[Passage]())  # those of the last time
        self._rule: Name = "", "rule"

    def keep_passages(self, rule: Definition, earlier: Iterable[Passage]) -> None:
        self._rule, self.passages, self._earlier = (rule.key, "rule"), [], iter(earlier)
        self.used.add(self._rule)

    def find(self, name: str, macro: bool) -> Definition | None:
        key: Name = name, "macro" if macro else "template"
        self.used.add(key)
        return self.library.definitions.get(key)

    def passage(
        self, place: object, calls: tuple[Call, ...], read: Callable[[], tuple[T, int]]
    ) -> tuple[T, int]:
        """The value and end that `read` gives, or gave last time if at most its lines have moved.

        Passages are paired in order, so that no two uses come to share their objects.
        """
        assert self.passages is not None
        last = next(self._earlier, None)
        if last and last.place == place and (passage := self._renewed(last, calls)):
            self.size += passage.size
            self.used |= passage.used
            self.diagnostics += passage.diagnostics
            self.met_rewrite |= passage.met_rewrite
            self.passages.append(passage)
        else:
            passage = self._record(place, calls, read, last.parts if last else [])
        return passage.value, passage.end

    def _renewed(self, last: Passage, calls: tuple[Call, ...]) -> Passage | None:
        """Its parts stay on their old lines until they are wanted on their own."""
        edited, moved, relocation = self.library.since(last.library)
        if self.size + last.size > MOST_TOKENS or not edited.isdisjoint(last.used):
            return None
        if moved.isdisjoint(last.used):
            return last if last.calls == calls else None
        if last.diagnostics or relocation.apply(last.calls) != calls:  # messages cite lines
            return None
        return Passage(last.place, calls, relocation.apply(last.value), self.library, *last[4:])

    def _record(
        self,
        place: object,
        calls: tuple[Call, ...],
        read: Callable[[], tuple[T, int]],
        earlier: list[Passage],
    ) -> Passage:
        assert self.passages is not None
        outer = self.used, self.passages, self._earlier
        size, known = self.size, len(self.diagnostics)
        # The calls, and the definitions that they are written in, settle the bindings.
        used = {self._rule}
        for call in calls:
            used.update(((call.name, "template"), (call.name, "macro")))
        parts: list[Passage] = []
        self.used, self.passages, self._earlier = used, parts, iter(earlier)
        place_read, value, end = None, None, 0
        try:
            value, end = read()
            place_read = place
        finally:
            if place_read is None:  # half-typed text: the parts will serve once it is mended
                parts += self._earlier
            self.used, self.passages, self._earlier = outer
            self.used |= used
            effects = self.size - size, self.diagnostics[known:], self.met_rewrite
            passage = Passage(place_read, calls, value, self.library, used, end, *effects, parts)
            self.passages.append(passage)
        return passage

    def warn(self, message: str, span: Span) -> None:
        self.diagnostics.append(Diagnostic("warning", message, span))

    def grow(self, size: int, span: Span) -> None:
        self.size += size
        if self.budget is not None:
            self.budget.poll()
        if self.size > (MOST_TOKENS if self.occurrences is None else MOST_NOTED):
            self.library.has_oversized |= self.size > MOST_TOKENS
            raise Refusal(f"this expands beyond the limit of {MOST_TOKENS:,} symbols", span)
