"""What was compiled from a grammar's statements, kept from one load to the next."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, Generic, NamedTuple, TypeVar, cast

from engine.budget import Budget
from engine.grammar.source import Diagnostic
from engine.notations.xle.definitions import Library, Name
from engine.notations.xle.expansion import Expansion, Passage

T = TypeVar("T")


class Compiled(NamedTuple, Generic[T]):
    value: T
    diagnostics: tuple[Diagnostic, ...]
    library: Library
    used: set[Name]
    passages: Sequence[Passage]


class Cache:
    """Keeps what was compiled during this load and the one before, including on demand.

    Threads may race to compile the same thing; they then agree on one result.
    """

    def __init__(self, once: bool) -> None:
        self.once = once  # there will be no next load to keep passages for
        self._current: dict[Hashable, Any] = {}
        self._previous: dict[Hashable, Any] = {}
        self._finished = False

    def begin_load(self) -> None:
        """A load that the next keystroke cut short has not shown what is still wanted."""
        if self._finished:
            self._previous, self._current, self._finished = self._current, {}, False

    def finish_load(self) -> None:
        self._finished = True

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        value = self._current.get(key)
        if value is None:
            value = self._previous.get(key)
            value = self._current.setdefault(key, make() if value is None else value)
        return cast(T, value)

    def keep(self, key: Hashable, value: T) -> T:
        self._current[key] = value
        return value

    def compile(
        self,
        key: Hashable,
        library: Library,
        expand: Callable[[Expansion, Sequence[Passage]], T],
        budget: Budget | None = None,
        *,
        placeless: bool = False,
    ) -> Compiled[T]:
        """Expands again, given the last passages, only if a definition that it used has changed.

        A `placeless` value holds no spans, so without diagnostics it outlasts lines that move.
        """

        def make(earlier: Sequence[Passage] = ()) -> Compiled[T]:
            expansion = Expansion(library, budget)
            value = expand(expansion, earlier)
            faults = unique(expansion.diagnostics)
            return Compiled(value, faults, library, expansion.used, expansion.passages or ())

        key = (key, library.epsilon)
        last = self.get(key, make)
        if last.library is library:
            return last
        edited, moved, _ = library.since(last.library)
        if edited.isdisjoint(last.used) and (
            (placeless and not last.diagnostics) or moved.isdisjoint(last.used)
        ):
            return last
        return self.keep(key, make(last.passages))


def unique(items: Iterable[T]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(items))
