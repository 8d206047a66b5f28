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
from engine.notations.xlfg.files import Block, Headword, Stretch
from engine.notations.xlfg.inflection import Cell, Paradigm, check_table
from engine.notations.xlfg.lexical_rules import is_false
from engine.notations.xlfg.rewriting import conjoin
from engine.notations.xlfg.statements import Statement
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


_Written = tuple[int, Headword]  # with its line in its block


class _Index:
    """The entries of one block, which stay the same while its lemmas' tables keep their endings."""

    def __init__(self, block: Block, paradigms: Mapping[str, Paradigm]) -> None:
        self.forms: dict[str, list[_Written]] = {}
        self.guesses: dict[str, list[_Written]] = {}
        self.stems: dict[tuple[str, str], list[tuple[_Written, str]]] = {}  # with their tables
        self.misfits: list[tuple[_Written, str]] = []  # with the endings that they lack
        self._endings: dict[str, str | None] = {}
        for written in block.headwords:
            form, shape = written[1].form, written[1].shape.syntax
            if shape.guess or not shape.table:
                (self.guesses if shape.guess else self.forms).setdefault(form, []).append(written)
                continue
            paradigm = paradigms.get(table := shape.table.text)
            self._endings[table] = paradigm.ending if paradigm else None
            if paradigm and (stem := paradigm.split(form)):
                self.stems.setdefault(stem, []).append((written, table))
            elif paradigm:
                self.misfits.append((written, paradigm.ending))
        self.longest_stem = max((len(stem) for stem, _ in self.stems), default=-1)
        self.spaced_forms = [form for form in self.forms if " " in form]
        self.spaced_stems = [stem for stem in self.stems if stem[1]]

    @staticmethod
    def of(block: Block, paradigms: Mapping[str, Paradigm]) -> _Index:
        index = block.index
        if not isinstance(index, _Index) or any(
            ending != (paradigms[table].ending if table in paradigms else None)
            for table, ending in index._endings.items()
        ):
            index = block.index = _Index(block, paradigms)
        return index


class XlfgLexicon(Lexicon):
    """Inflected forms are not stored: a look-up tries each cut into a stem and an ending."""

    def __init__(
        self,
        stretches: Iterable[Stretch],
        amalgams: Mapping[str, Sequence[tuple[str, ...]]],
        tables: Mapping[str, Compilation[Paradigm]],
        definitions: Definitions,
    ) -> None:
        self._amalgams, self._tables, self._definitions = amalgams, tables, definitions
        self._paradigms = {name: table.value for name, table in tables.items() if table.value}
        self._indexes = [(each, _Index.of(each.block, self._paradigms)) for each in stretches]
        self._found: dict[str, Sequence[Entry]] = {}
        self.faults: list[Fault] = []
        for stretch, index in self._indexes:
            for (line, lemma), ending in index.misfits:
                message = f"'{lemma.form}' does not end in -{ending}, as its table requires"
                self.faults.append(Fault(message, stretch.entry(line, lemma).name_span))

    def lookup(self, form: str) -> Sequence[Entry]:
        if form in self._found:
            return self._found[form]
        entries = tuple(entry for each in self._compile(form) for entry in each.value or ())
        return self._found.setdefault(form, entries) if entries else ()

    def _compile(self, form: str) -> Iterator[Compilation[list[Entry]]]:
        for stretch, index in self._indexes:
            for written in index.forms.get(form, ()):
                yield compile_entry(stretch.entry(*written), form, self._definitions)
        first, space, rest = form.partition(" ")
        for cut in range(min(len(first), self._longest_stem) + 1):
            stem = first[:cut], space + rest
            for stretch, index in self._indexes:
                for lemma, table in index.stems.get(stem, ()):
                    if cells := self._paradigms[table].cells.get(first[cut:]):
                        entry, inflection = stretch.entry(*lemma), (self._tables[table], cells)
                        yield compile_entry(entry, form, self._definitions, inflection)

    @cached_property
    def _longest_stem(self) -> int:
        return max((index.longest_stem for _, index in self._indexes), default=-1)

    def _inflected(self, index: _Index, stems: Iterable[tuple[str, str]]) -> Iterator[str]:
        for stem, rest in stems:
            for _, table in index.stems[stem, rest]:
                endings = self._paradigms[table].cells
                yield from (stem + ending + rest for ending in endings if stem or ending)

    def forms(self) -> Iterable[str]:
        written = (form for _, index in self._indexes for form in index.forms)
        inflected = (f for _, index in self._indexes for f in self._inflected(index, index.stems))
        return dict.fromkeys((*written, *self._amalgams, *inflected))

    @cached_property
    def _multiwords(self) -> Mapping[str, list[str]]:
        forms = [form for _, index in self._indexes for form in index.spaced_forms]
        forms += (form for form in self._amalgams if " " in form)
        for _, index in self._indexes:
            forms += self._inflected(index, index.spaced_stems)
        by_first = defaultdict(list)
        for form in dict.fromkeys(forms):
            by_first[form.partition(" ")[0]].append(form)
        return by_first

    def multiwords(self, first: str) -> Iterable[str]:
        return self._multiwords.get(first, ())

    def amalgams(self, form: str) -> Sequence[tuple[str, ...]]:
        return self._amalgams.get(form, ())

    def guess(self, form: str, kind: str) -> Sequence[Entry]:
        guesses = (
            stretch.entry(line, guess)
            for stretch, index in self._indexes
            for line, guess in index.guesses.get(kind, ())
            if form.endswith(guess.shape.syntax.ending)
        )
        compiled = (compile_entry(guess, form, self._definitions) for guess in guesses)
        return [entry for each in compiled for entry in each.value or ()]
