"""The lexicon: forms, lemmas with their tables, amalgams and guesses, compiled on demand."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from engine.grammar.descriptions import Description
from engine.grammar.lexicon import Entry, Lexicon
from engine.grammar.source import Call, Origin
from engine.notations.xlfg.checking import check_once
from engine.notations.xlfg.expansion import (
    Compilation,
    Definitions,
    Expander,
    Fault,
    Scope,
    compile_once,
)
from engine.notations.xlfg.files import Headword, Statement
from engine.notations.xlfg.inflection import Cell, Paradigm, check_table
from engine.notations.xlfg.lexical_rules import is_false
from engine.notations.xlfg.rewriting import conjoin
from engine.notations.xlfg.syntax import EntrySyntax, Name

GUESS_KINDS = ("unknown", "capitalized", "number", "url", "email", "punctuation")


def check_entry(statement: Statement[EntrySyntax], definitions: Definitions) -> Compilation[None]:
    """What is wrong with an entry whatever its form, and the functions that it governs."""
    syntax, chunk = statement.syntax, statement.chunk

    def check(expander: Expander) -> None:
        expander.daughters = 0
        if is_false(conjoin(expander.describe(syntax.body, Scope(chunk)))):
            message = "this pred lacks a function that its lexical rule rewrites"
            expander.faults.append(Fault(message, statement.name_span))
        if syntax.guess and syntax.name.text not in GUESS_KINDS:
            message = f"the kinds of form that can be guessed are {', '.join(GUESS_KINDS)}"
            expander.faults.append(Fault(message, statement.name_span))
        if syntax.table and syntax.guess:
            expander.faults.append(Fault("a guess cannot be inflected", statement.name_span))
        elif syntax.table:
            check_table(syntax.table, chunk, expander)

    return check_once(statement, definitions, check)


def compile_entry(
    statement: Statement[EntrySyntax],
    form: str,
    definitions: Definitions,
    inflection: tuple[Compilation[Paradigm], Sequence[Cell]] | None = None,
) -> Compilation[list[Entry]]:
    """An inflected form has one entry for each category, with its readings as a disjunction."""
    syntax = statement.syntax

    def make(expander: Expander) -> list[Entry]:
        lemma = form if syntax.guess else syntax.name.text
        expander.daughters, expander.word = 0, {"%form": (Name(form),), "%lemma": (Name(lemma),)}
        conjuncts = expander.describe(syntax.body, Scope(statement.chunk))
        readings = {syntax.category.text: conjoin(conjuncts)}
        if inflection:
            expander.uses.update(inflection[0].uses)
            readings = dict(_inflect(statement, conjuncts, inflection[1], expander))
        return [
            Entry(form, category, description, statement.extent, syntax.weight)
            for category, description in readings.items()
            if not is_false(description)
        ]

    return compile_once(statement, form, definitions, make)


def _inflect(
    statement: Statement[EntrySyntax],
    lemma: list[Description],
    cells: Sequence[Cell],
    expander: Expander,
) -> Iterator[tuple[str, Description]]:
    syntax = statement.syntax
    table = syntax.table or syntax.category
    expander.find(("table", table.text))
    call = Call(f"TABLE {table.text}", statement.chunk.span_of(table))
    branches = defaultdict(list)
    for cell in cells:
        branch = [(body, Scope(chunk, calls=(call,))) for body, chunk in cell.rows]
        branches[cell.category or syntax.category.text].append(branch)
    for category, alternatives in branches.items():
        conjuncts = list(lemma)
        expander.choose(alternatives, Origin(call.span), conjuncts)
        yield category, conjoin(conjuncts)


class XlfgLexicon(Lexicon):
    """Inflected forms are not stored: a look-up tries each cut into a stem and an ending."""

    def __init__(
        self,
        headwords: Iterable[Headword],
        amalgams: Mapping[str, Sequence[tuple[str, ...]]],
        paradigms: Mapping[str, Compilation[Paradigm]],
        definitions: Definitions,
    ) -> None:
        self._amalgams, self._definitions = amalgams, definitions
        self._forms: dict[str, list[Headword]] = {}
        self._guesses: dict[str, list[Headword]] = {}
        self._stems: dict[tuple[str, str], list[tuple[Headword, Compilation[Paradigm]]]] = {}
        self._found: dict[str, Sequence[Entry]] = {}
        self.faults: list[Fault] = []
        for headword in headwords:
            shape = headword.shape.syntax
            if shape.guess or not shape.table:
                index = self._guesses if shape.guess else self._forms
                index.setdefault(headword.form, []).append(headword)
            elif table := paradigms.get(shape.table.text):
                self._add_lemma(headword, table)

    def _add_lemma(self, lemma: Headword, table: Compilation[Paradigm]) -> None:
        if not table.value:
            return
        if stem := table.value.split(lemma.form):
            self._stems.setdefault(stem, []).append((lemma, table))
        else:
            message = f"'{lemma.form}' does not end in -{table.value.ending}, as its table requires"
            self.faults.append(Fault(message, lemma.statement.name_span))

    def lookup(self, form: str) -> Sequence[Entry]:
        if form in self._found:
            return self._found[form]
        entries = tuple(entry for each in self._compile(form) for entry in each.value or ())
        return self._found.setdefault(form, entries) if entries else ()

    def _compile(self, form: str) -> Iterator[Compilation[list[Entry]]]:
        for headword in self._forms.get(form, ()):
            yield compile_entry(headword.statement, form, self._definitions)
        first, space, rest = form.partition(" ")
        for cut in range(min(len(first), self._longest_stem) + 1):
            for lemma, table in self._stems.get((first[:cut], space + rest), ()):
                if table.value and (cells := table.value.cells.get(first[cut:])):
                    yield compile_entry(lemma.statement, form, self._definitions, (table, cells))

    @cached_property
    def _longest_stem(self) -> int:
        return max((len(stem) for stem, _ in self._stems), default=-1)

    def _inflected(self, stems: Iterable[tuple[str, str]]) -> Iterator[str]:
        for stem, rest in stems:
            for _, table in self._stems[stem, rest]:
                endings = table.value.cells if table.value else ()
                yield from (stem + ending + rest for ending in endings if stem or ending)

    def forms(self) -> Iterable[str]:
        return dict.fromkeys((*self._forms, *self._amalgams, *self._inflected(self._stems)))

    @cached_property
    def _multiwords(self) -> Mapping[str, list[str]]:
        inflected = self._inflected(stem for stem in self._stems if stem[1])
        index = defaultdict(list)
        for form in dict.fromkeys(
            f for f in (*self._forms, *self._amalgams, *inflected) if " " in f
        ):
            index[form.partition(" ")[0]].append(form)
        return index

    def multiwords(self, first: str) -> Iterable[str]:
        return self._multiwords.get(first, ())

    def amalgams(self, form: str) -> Sequence[tuple[str, ...]]:
        return self._amalgams.get(form, ())

    def guess(self, form: str, kind: str) -> Sequence[Entry]:
        return [
            entry
            for guess in self._guesses.get(kind, ())
            if form.endswith(guess.shape.syntax.ending)
            for entry in compile_entry(guess.statement, form, self._definitions).value or ()
        ]
