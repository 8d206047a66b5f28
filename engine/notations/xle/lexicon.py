"""The lexicon in force: sections by priority, edit entries, `-unknown` and `-token`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path

from engine.grammar.lexicon import Entry, Lexicon
from engine.grammar.source import Diagnostic
from engine.notations.xle.cache import Cache, Compiled
from engine.notations.xle.definitions import Library
from engine.notations.xle.entries import Subentry, WrittenEntry, read_entry
from engine.notations.xle.scanner import Statement
from engine.notations.xle.sections import Section

UNKNOWN, LOWER_CASE_UNKNOWN, TOKEN = "-unknown", "-Lunknown", "-token"
NUMBER = "-number"  # our addition
_SPECIAL = frozenset({UNKNOWN, LOWER_CASE_UNKNOWN, TOKEN, NUMBER})
_MOST_REPORTED = 10  # replaced entries in one file


class XleLexicon(Lexicon):
    def __init__(self, sections: Sequence[Section], library: Library, cache: Cache) -> None:
        self._sections = sections
        self._library = library
        self._cache = cache
        self.split: Callable[[str], Sequence[tuple[str, ...]]] = lambda form: ()
        self._last: dict[str, Statement] = {}
        for section in sections:
            self._last.update(zip(section.headwords, section.statements, strict=True))

    def lookup(self, form: str) -> Sequence[Entry]:
        if form not in self._last or form in _SPECIAL:
            return ()
        return _entries(self._in_force(form), sublexical=False)

    def forms(self) -> Iterable[str]:
        return (form for form in self._last if form not in _SPECIAL)

    def __contains__(self, form: object) -> bool:
        return form in self._last

    def multiwords(self, first: str) -> Iterable[str]:
        return self._multiwords.get(first, ())

    def amalgams(self, form: str) -> Sequence[tuple[str, ...]]:
        """They come from the grammar's tokenizer, which sets `split`."""
        return self.split(form)

    def morpheme(self, form: str) -> Sequence[Entry]:
        return _entries(self._in_force(form), sublexical=True)

    def guess(self, form: str, kind: str) -> Sequence[Entry]:
        if kind not in ("unknown", "number") or form in self._last:
            return ()
        if kind == "number":
            return _entries(self._layered(NUMBER, form), sublexical=False)
        return _entries(self._default(form), sublexical=False)

    def token(self, form: str) -> Sequence[Entry]:
        return _entries(self._layered(TOKEN, form), sublexical=False)

    def is_guessed(self, form: str) -> bool:
        """Whether `-unknown` gives it a category, for want of an entry or beside one with ETC."""
        if form not in self._last:
            return bool(self._default(form))
        guesses = {subentry.entry for subentry in self._default(form)}
        return any(subentry.entry in guesses for subentry in self._layered(form, form))

    def compile(self, statement: Statement, form: str) -> Compiled[WrittenEntry]:
        return self._cache.compile(
            (statement, form),
            self._library,
            lambda expansion, _: read_entry(statement, form, expansion),
        )

    def written(self) -> Iterator[tuple[str, Statement]]:
        """Every entry with its headword, in rising priority."""
        for section in self._sections:
            yield from zip(section.headwords, section.statements, strict=True)

    def replaced(self) -> Iterator[Diagnostic]:
        """Entries lost to a namesake in a section of the same name, which is seldom meant."""
        seen: dict[tuple[tuple[str, str], str], Statement] = {}
        counts: dict[str, int] = defaultdict(int)
        for section in self._sections:
            for form, statement in zip(section.headwords, section.statements, strict=True):
                earlier = seen.get((section.name, form))
                seen[section.name, form] = statement
                if earlier is None or counts[earlier.path] >= _MOST_REPORTED:
                    continue
                if not self.compile(statement, form).value.edits:
                    counts[earlier.path] += 1
                    message = f"this entry for {form} is replaced by a later one, on line "
                    message += f"{statement.line} of {Path(statement.path).name}"
                    if counts[earlier.path] == _MOST_REPORTED:
                        message += "; further cases in this file are not listed"
                    yield Diagnostic("warning", message, earlier.span(0, len(form)))

    @cached_property
    def _multiwords(self) -> dict[str, list[str]]:
        forms = defaultdict(list)
        for form in self._last:
            if " " in form:
                forms[form.partition(" ")[0]].append(form)
        return forms

    @cached_property
    def _history(self) -> dict[str, list[Statement]]:
        history = defaultdict(list)
        for form, statement in self.written():
            history[form].append(statement)
        return history

    def _in_force(self, form: str) -> list[Subentry]:
        if form not in self._last:
            return self._default(form)
        return self._layered(form, form)

    def _default(self, form: str) -> list[Subentry]:
        if form[:1] == "+" and len(form) > 1:  # a tag is never a stem
            return []
        lower = LOWER_CASE_UNKNOWN in self._last and not form[:1].isupper()
        return self._layered(LOWER_CASE_UNKNOWN if lower else UNKNOWN, form)

    def _layered(self, headword: str, form: str) -> list[Subentry]:
        """Edits start from `-unknown`, so that an entry ending in ETC adds to the guesses."""
        if headword not in self._last:
            return []
        last = self.compile(self._last[headword], form).value
        if not last.edits:
            return last.edit([])
        subentries = [] if headword in _SPECIAL else self._default(form)
        for statement in self._history[headword]:
            subentries = self.compile(statement, form).value.edit(subentries)
        return subentries


def _entries(subentries: list[Subentry], sublexical: bool) -> list[Entry]:
    return [s.entry for s in subentries if s.entry and s.sublexical == sublexical]
