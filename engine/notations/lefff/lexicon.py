"""A grammar's lexicon with Lefff behind it, whose rows are compiled only when they are used."""

from __future__ import annotations

import threading
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from weakref import WeakValueDictionary

from engine.budget import Budget
from engine.errors import LFGError
from engine.grammar.lexicon import DEFAULT_WEIGHT, Entry, Extension, Lexicon, extended
from engine.grammar.source import Span
from engine.notations.lefff.defaults import default_table
from engine.notations.lefff.index import Index
from engine.notations.lefff.mapping import EntryMapping

ReadEntries = Callable[[str, Span], Sequence[Entry]]
Progress = Callable[[str, float], None]  # what is being done, and the fraction that is done

_MOST_KEPT = 5_000  # forms; a corpus of any size is parsed in constant memory
_LETTERS = "abcdefghijklmnopqrstuvwxyzàâçéèêîôû"

# A reload after an edit shares the open index of the grammar that it replaces.
_OPEN: WeakValueDictionary[tuple[Path, int, int], Index] = WeakValueDictionary()


def with_lefff(
    own: Lexicon,
    paths: Sequence[Path],
    table: Mapping[str, object],
    read_entries: ReadEntries,
    terminals: Collection[str],
    progress: Progress | None = None,
    budget: Budget | None = None,
    notation: str = "xlfg",
) -> Lexicon:
    """`table` is the manifest's `[lefff]`. Raises LFGError if it, or a file, cannot be used."""
    if "categories" not in table:
        if notation != "xlfg":
            raise LFGError("to read Lefff, this grammar needs [lefff.categories] in a manifest")
        table = {**default_table(terminals), **table}
    mapping = EntryMapping(table, notation)
    ending = " ." if notation == "xle" else ";"

    def compile_entry(text: str, span: Span, where: str) -> Sequence[Entry]:
        try:
            return read_entries(f"w {text}{ending}", span)
        except LFGError as error:
            raise LFGError(f"{where} makes the entry `{text}`: {error}") from None

    for where, text in mapping.samples():
        compile_entry(text, Span(str(paths[0]), 1), where)
    indexes = [_index(path, progress, budget or Budget()) for path in paths]
    return _LefffLexicon(own, indexes, mapping, compile_entry)


def _index(path: Path, progress: Progress | None, budget: Budget) -> Index:
    def report(fraction: float) -> None:
        budget.poll()
        if progress is not None:
            progress(f"Indexing {path.name}", fraction)

    if not path.is_file():
        raise LFGError(f"cannot read {path}: no such file")
    status = path.stat()
    key = (path, status.st_size, status.st_mtime_ns)
    index = _OPEN[key] = _OPEN.get(key) or Index(path, report)
    return index


class _LefffLexicon(Extension):
    """A form's own entries hide Lefff's of the same category, and an earlier file a later one."""

    def __init__(
        self,
        own: Lexicon,
        indexes: Sequence[Index],
        mapping: EntryMapping,
        compile_entry: Callable[[str, Span, str], Sequence[Entry]],
    ) -> None:
        super().__init__(own)
        self._indexes = indexes
        self._mapping = mapping
        self._compile = compile_entry
        self._recent: dict[str, Sequence[Entry]] = {}
        self._multiwords: dict[str, tuple[str, ...]] = {}
        self._lock = threading.Lock()

    def lookup(self, form: str) -> Sequence[Entry]:
        with self._lock:
            entries = self._recent.pop(form, None)
            if entries is None:
                entries = self._entries(form)
            if entries:
                self._recent[form] = entries
            if len(self._recent) > _MOST_KEPT:
                del self._recent[next(iter(self._recent))]
        return entries

    def _entries(self, form: str) -> tuple[Entry, ...]:
        entries = tuple(self._own.lookup(form))
        for index in self._indexes:
            entries = extended(entries, self._compiled(index, form))
        return entries

    def _compiled(self, index: Index, form: str) -> Iterator[Entry]:
        # Homographs that the grammar does not tell apart are one entry.
        rows = {text: row for row in index.rows(form) for text in self._mapping.render(row)}
        for text, row in rows.items():
            span = Span(str(index.path), row.line)
            for entry in self._compile(text, span, f"{span.file}:{span.line}"):
                weight = row.weight if entry.weight == DEFAULT_WEIGHT else entry.weight
                yield replace(entry, form=form, weight=weight)

    def forms(self) -> Iterator[str]:
        yield from self._own.forms()
        for index in self._indexes:
            yield from index.forms(self._mapping.categories)

    def forms_near(self, word: str) -> Iterator[str]:
        """Those that start alike, and those that differ by one slip in the first letters."""
        yield from self._own.forms_near(word)
        small = word.lower()
        slips = [small[:i] + small[i + 1 :] for i in range(3)]
        slips += (small[:i] + small[i : i + 2][::-1] + small[i + 2 :] for i in range(3))
        for letter in _LETTERS:
            slips += (small[:i] + letter + small[i + n :] for i in range(3) for n in (0, 1))
        for index in self._indexes:
            for prefix in {word[:3], small[:3]}:
                yield from index.starting_with(prefix, self._mapping.categories)
            yield from index.among(slips, self._mapping.categories)

    def multiwords(self, first: str) -> Iterable[str]:
        """Remembered, since hundreds of forms begin with `de` or `en`."""
        forms = self._multiwords.get(first)
        if forms is None:
            forms = tuple(self._beginning_with(first))
            if forms and len(self._multiwords) < _MOST_KEPT:
                self._multiwords[first] = forms
        return forms

    def _beginning_with(self, first: str) -> Iterable[str]:
        forms = list(self._own.multiwords(first))
        for index in self._indexes:
            found = index.starting_with(first + " ", self._mapping.categories)
            forms += (f for f in found if any(map(self._mapping.render, index.rows(f))))
        return dict.fromkeys(forms)
