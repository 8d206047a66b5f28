"""An index of the names in a grammar's files: where each is defined and where it is used.

Places are packed in arrays, since a large lexicon has some 200,000 of them and as many objects
would make each garbage collection long enough to see.
"""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.grammar.source import Occurrence, Span, SymbolKind

_FIELDS = 8  # a name's line, column and end column; whether it defines; the extent


class Symbol(NamedTuple):
    kind: SymbolKind
    name: str


class Mention(NamedTuple):
    span: Span
    defines: bool
    extent: Span  # the whole definition, or else the name


class FileSymbols:
    def __init__(self, path: str, occurrences: Iterable[Occurrence]) -> None:
        self.path = path
        self.places: dict[SymbolKind, dict[str, array[int]]] = {}
        self.defined: dict[SymbolKind, dict[str, int]] = {}  # the line of the first definition
        self.values: dict[str, Counter[str]] = {}  # by attribute
        self.word_categories: dict[str, str] = {}
        word: Occurrence | None = None
        for found in occurrences:
            self._add(found)
            if found.kind == "word" and found.defines:
                word = found
            elif found.kind == "category" and word and _within(found.span, word.extent):
                self._add_category(word.name, found.name)

    def mentions(self, symbol: Symbol) -> Iterator[Mention]:
        places = self.places.get(symbol.kind, {}).get(symbol.name, array("I"))
        for at in range(0, len(places), _FIELDS):
            line, column, end, defines, *extent = places[at : at + _FIELDS]
            span = Span(self.path, line, column, line, end)
            yield Mention(span, bool(defines), Span(self.path, *extent))

    def holds(self, symbol: Symbol, line: int, column: int) -> bool:
        places = self.places.get(symbol.kind, {}).get(symbol.name, array("I"))
        return any(
            places[at * _FIELDS + 1] - 1 <= column <= places[at * _FIELDS + 2]
            for at, each in enumerate(places[::_FIELDS])
            if each == line
        )

    def _add(self, found: Occurrence) -> None:
        span, extent = found.span, found.extent or found.span
        end = span.end_column if span.end_line == span.line else span.column + len(found.name)
        places = self.places.setdefault(found.kind, {}).setdefault(found.name, array("I"))
        places.extend((span.line, span.column, end, found.defines))
        places.extend((extent.line, extent.column, extent.end_line, extent.end_column))
        if found.defines:
            self.defined.setdefault(found.kind, {}).setdefault(found.name, span.line)
        if found.attribute:
            self.values.setdefault(found.attribute, Counter())[found.name] += 1

    def _add_category(self, word: str, category: str) -> None:
        known = self.word_categories.get(word, "").split()
        if category not in known:
            self.word_categories[word] = " ".join([*known, category])


@dataclass(frozen=True, slots=True)
class SymbolIndex:
    files: dict[str, FileSymbols] = field(default_factory=dict)

    def mentions(self, symbol: Symbol) -> Iterator[Mention]:
        return (mention for file in self.files.values() for mention in file.mentions(symbol))

    def definitions(self, symbol: Symbol) -> list[Mention]:
        return [
            mention
            for file in self.files.values()
            if symbol.name in file.defined.get(symbol.kind, ())
            for mention in file.mentions(symbol)
            if mention.defines
        ]

    def count(self, symbol: Symbol) -> int:
        return sum(
            len(file.places.get(symbol.kind, {}).get(symbol.name, ())) // _FIELDS
            for file in self.files.values()
        )

    def names(self, kind: SymbolKind) -> list[str]:
        files = self.files.values()
        return list(dict.fromkeys(name for file in files for name in file.places.get(kind, ())))

    def values_of(self, attribute: str) -> list[str]:
        """The commonest first."""
        counts: Counter[str] = Counter()
        for file in self.files.values():
            counts.update(file.values.get(attribute, ()))
        return [value for value, _ in counts.most_common()]

    def words_of(self, category: str) -> Iterator[str]:
        for file in self.files.values():
            pairs = file.word_categories.items()
            yield from (word for word, categories in pairs if category in categories.split())

    def symbol_at(self, place: Span, candidates: Iterable[str], guess: bool) -> Symbol | None:
        """Which of the names that the text at `place` could spell is meant.

        The text may have moved since it was indexed, so a `guess` takes any known name.
        """
        kinds = dict.fromkeys(kind for file in self.files.values() for kind in file.places)
        known = [s for name in candidates for kind in kinds if self.count(s := Symbol(kind, name))]
        file = self.files.get(place.file)
        exact = (s for s in known if file and file.holds(s, place.line, place.column))
        return next(exact, known[0] if known and guess else None)


def _within(span: Span, extent: Span | None) -> bool:
    return extent is not None and extent.line <= span.line <= max(extent.line, extent.end_line)
