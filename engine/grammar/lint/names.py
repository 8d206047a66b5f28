"""One pass over every name in a grammar's files, keeping what the checks need."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from engine.budget import Budget
from engine.grammar.model import Grammar, SourceFile
from engine.grammar.source import Occurrence, Span

_BUILT_IN = ("METARULEMACRO",)  # called by the notation itself


class Names:
    def __init__(self, grammar: Grammar, budget: Budget) -> None:
        self.lexical_categories: dict[str, Span] = {}
        self.attributes: dict[str, list[Span]] = defaultdict(list)
        self.declared: set[str] = set()  # attributes
        self.values: dict[str, dict[str, list[Span]]] = defaultdict(lambda: defaultdict(list))
        self.entries: list[tuple[str, list[str]]] = []  # each form, and the names in its entry
        self._definitions: list[Occurrence] = []
        self._called: set[str] = set()
        # Only in XLE does a macro hold daughters; an inflection table holds lexical categories.
        self._phrasal = ("category", "template", *(("macro",) * (grammar.notation == "xle")))
        for file in grammar.files if grammar.notation != "cfg" else ():
            owner = None
            for occurrence in _occurrences(grammar, file, budget):
                budget.poll()
                if occurrence.defines:
                    self._define(owner := occurrence)
                else:
                    owner = owner if owner and _within(occurrence.span, owner) else None
                    self._use(occurrence, owner, file.role == "manifest")

    def _define(self, definition: Occurrence) -> None:
        if definition.kind in ("template", "macro"):
            self._definitions.append(definition)
        elif definition.kind == "word":
            self.entries.append((definition.name, []))
        elif definition.kind == "attribute":
            self.declared.add(definition.name)

    def _use(self, use: Occurrence, owner: Occurrence | None, in_manifest: bool) -> None:
        if use.kind in ("template", "macro"):
            self._called.add(use.name)
        elif use.kind == "attribute":
            self.attributes[use.name].append(use.span)
        elif use.kind == "value":
            self.values[use.attribute][use.name].append(use.span)
        elif use.kind == "category":
            self._called.add(use.name)  # a metacategory is used like any category
            if not in_manifest and not (owner and owner.kind in self._phrasal):
                self.lexical_categories.setdefault(use.name, use.span)
        if owner and owner.kind == "word":
            self.entries[-1][1].append(use.name)

    def unused_definitions(self) -> Iterator[Occurrence]:
        for definition in self._definitions:
            if definition.name not in self._called and definition.name not in _BUILT_IN:
                yield definition


def _occurrences(grammar: Grammar, file: SourceFile, budget: Budget) -> Iterable[Occurrence]:
    if grammar.typical_occurrences is None or file.role == "manifest":
        return grammar.occurrences(file.path)
    return grammar.typical_occurrences(file.path, budget)


def _within(span: Span, definition: Occurrence) -> bool:
    extent = definition.extent or definition.span
    return extent.line <= span.line <= max(extent.line, extent.end_line)
