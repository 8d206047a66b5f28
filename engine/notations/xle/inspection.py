"""What the editor and the checker ask of a grammar, worked out only when they ask.

Each question has an expansion of its own, so they may come from several threads.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain

from engine.budget import Budget
from engine.grammar.rules import Rule, leaves
from engine.grammar.source import Diagnostic, Occurrence, SymbolKind
from engine.notations.xle.cache import unique
from engine.notations.xle.config import Config
from engine.notations.xle.cursor import Fragment, Word
from engine.notations.xle.definitions import Definition, Library
from engine.notations.xle.entries import read_entry
from engine.notations.xle.entry_kinds import EntryKinds
from engine.notations.xle.expansion import Expansion
from engine.notations.xle.features import FeatureTable
from engine.notations.xle.lexicon import XleLexicon
from engine.notations.xle.printing import layout
from engine.notations.xle.right_sides import RightSideReader
from engine.notations.xle.scanner import NotationError, Statement
from engine.notations.xle.sections import Section, headword_end
from engine.values import by_value

_LARGE = 2000  # entries; beyond this, those that differ only in their symbols are checked once
_READINGS: dict[str, Callable[[RightSideReader], object]] = {
    "a description": RightSideReader.conjunction,
    "an attribute": RightSideReader.steps,
    "a category": RightSideReader.right_side,
}


def _own_body(definition: Definition) -> Fragment:
    """The body, with each parameter standing for itself."""
    names = [*definition.parameters, *(s.variable for s in definition.slots if s.variable)]
    bindings = {name: Word(name) for name in names}
    return Fragment(definition.tokens, definition.body, len(definition.tokens), bindings)


def usual_reading(section: Section) -> str:
    return "a category" if section.kind == "RULES" else "a description"


def read_alone(definition: Definition, likeliest: str, expansion: Expansion) -> None:
    """Check a definition's syntax. Its uses decide what its body is, so any reading will do."""
    order = sorted(_READINGS, key=lambda wanted: wanted != likeliest)
    errors = []
    for wanted in order[:1] if definition.is_rule else order:
        noted: list[Occurrence] | None = None if expansion.occurrences is None else []
        trial = Expansion(expansion.library, follow_calls=False, abstract=True, occurrences=noted)
        trial.used = expansion.used
        reader = RightSideReader(trial, _own_body(definition))
        try:
            _READINGS[wanted](reader)
            reader.finish(f"{wanted} or the closing period")
        except NotationError as error:
            errors.append((error.diagnostic, trial))
        else:
            break
    else:
        expansion.diagnostics.append(errors[0][0])
        trial = errors[0][1]
    parameters = tuple(f" {name} " for name in definition.parameters)
    expansion.diagnostics += (
        found for found in trial.diagnostics if not any(p in found.message for p in parameters)
    )
    if expansion.occurrences is not None:
        expansion.occurrences += trial.occurrences or ()


@by_value
class Inspector:
    config: Config
    library: Library
    definitions: Sequence[tuple[Definition, Section]]
    rules: Sequence[Rule]
    lexicon: XleLexicon
    features: FeatureTable
    kinds: EntryKinds

    def deferred(self, budget: Budget) -> list[Diagnostic]:
        found = [*self._entry_faults(budget), *self.lexicon.replaced()]
        for rule in self.rules if self.features else ():
            budget.poll()
            for leaf in leaves(rule.right_side):
                found += self.features.check(leaf.description)
        return list(unique(found))

    def _entry_faults(self, budget: Budget) -> Iterator[Diagnostic]:
        written = list(self.lexicon.written())
        by_shape = len(written) > _LARGE and not self.features
        self.kinds.trim(len(written))
        sound = set()
        for form, statement in written:
            budget.poll()
            shape = self.kinds.by_shape(statement) if by_shape else None
            if shape in sound:
                continue
            compiled = self.lexicon.compile(statement, form)
            yield from compiled.diagnostics
            if by_shape and not compiled.diagnostics:
                sound.add(shape)
            for subentry in compiled.value.subentries if self.features else ():
                if subentry.entry:
                    yield from self.features.check(subentry.entry.description)

    def occurrences(self, path: str) -> Iterator[Occurrence]:
        yield from self._outside_entries(path)
        entries = self._entries_in(path)
        for form, statement in entries:
            yield from self._in_entry(form, statement, len(entries) <= _LARGE)

    def typical_occurrences(self, path: str, budget: Budget) -> Iterator[Occurrence]:
        """Two entries of a kind are enough to show that their names are used more than once."""
        entries = self._entries_in(path)
        if len(entries) <= _LARGE:
            yield from self.occurrences(path)
            return
        yield from self._outside_entries(path)
        seen: Counter[int] = Counter()
        for form, statement in entries:
            budget.poll()
            kind = self.kinds.by_names(statement, partial(self._in_entry, form, statement, False))
            seen[kind] += 1
            if seen[kind] <= 2:
                yield from self._in_entry(form, statement, False)

    def _outside_entries(self, path: str) -> Iterator[Occurrence]:
        declared = chain(self.config.occurrences(), self.features.occurrences)
        yield from (found for found in declared if found.span.file == path)
        for definition, section in self.definitions:
            if section.span.file == path:
                yield from self._in_definition(definition, section)

    def _entries_in(self, path: str) -> list[tuple[str, Statement]]:
        return [entry for entry in self.lexicon.written() if entry[1].path == path]

    def _in_entry(self, form: str, entry: Statement, follow_calls: bool) -> Iterator[Occurrence]:
        """Calls are followed to learn what their arguments are: values, attributes or marks."""
        yield Occurrence("word", form, entry.span(0, headword_end(entry)), True, entry.span())
        expansion = Expansion(self.library, follow_calls=follow_calls, occurrences=[])
        read_entry(entry, form, expansion)
        yield from _once(expansion.occurrences or [])

    def _in_definition(self, definition: Definition, section: Section) -> Iterator[Occurrence]:
        macro = section.kind == "RULES"
        reading = "an attribute" if self._is_path(definition) else usual_reading(section)
        tokens = definition.tokens
        kind: SymbolKind = "category" if definition.is_rule else "macro" if macro else "template"
        yield Occurrence(kind, definition.name, tokens.span(0), True, tokens.statement.span())
        found: list[Occurrence] = []
        read_alone(definition, reading, Expansion(self.library, occurrences=found))
        followed = Expansion(self.library, abstract=True, occurrences=found)
        with suppress(NotationError):
            reader = RightSideReader(followed, _own_body(definition))
            _READINGS[reading](reader)
        yield from _once(found)

    def _is_path(self, definition: Definition) -> bool:
        """An abbreviation of a path looks like a metacategory, but names functions."""
        functions = {item.text for item in self.config.items("GOVERNABLERELATIONS")}
        body = set(definition.tokens.texts[definition.body :])
        return not definition.is_rule and bool(body & functions) and not body & set(":=^!@")

    def expand_template(self, name: str) -> str | None:
        definition = self.library.definitions.get((name, "template"))
        if definition is None:
            return None
        reader = RightSideReader(Expansion(self.library, abstract=True), _own_body(definition))
        try:
            return "\n".join(layout(reader.conjunction()))
        except NotationError:
            return None


def _once(occurrences: list[Occurrence]) -> list[Occurrence]:
    """An argument is read at each use of its parameter, but is written only once."""
    first = {occurrence.span: occurrence for occurrence in reversed(occurrences)}
    return [first[span] for span in sorted(first)]
