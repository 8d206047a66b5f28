"""One lexical entry as written: its subentries, their edit operators, and ETC or ONLY."""

from __future__ import annotations

from dataclasses import replace

from engine.errors import LFGError
from engine.grammar.descriptions import Description, Or
from engine.grammar.lexicon import SUBLEXICAL, Entry
from engine.grammar.source import Origin, Span
from engine.notations.xle.cursor import Fragment, Word
from engine.notations.xle.definitions import Library
from engine.notations.xle.descriptions import DescriptionReader
from engine.notations.xle.expansion import Expansion
from engine.notations.xle.scanner import (
    END,
    SYMBOL,
    NotationError,
    Refusal,
    Statement,
    Tokens,
    unescape,
)
from engine.notations.xle.sections import headword_end
from engine.values import by_value


@by_value
class Subentry:
    operator: str  # one of + - = !, or empty
    category: str
    entry: Entry | None = None  # None after - and =, which only name earlier subentries
    sublexical: bool = False  # found through the morphology, not as a token


@by_value
class WrittenEntry:
    subentries: tuple[Subentry, ...]
    ending: str  # ETC, ONLY, or empty

    @property
    def edits(self) -> bool:
        return bool(self.ending) or any(subentry.operator for subentry in self.subentries)

    def edit(self, earlier: list[Subentry]) -> list[Subentry]:
        """The subentries in force once this entry is laid over those of lower priority."""
        signs = {(subentry.operator, subentry.category) for subentry in self.subentries}

        def survives(category: str) -> bool:
            if any((sign, category) in signs for sign in ("-", "!", "")):
                return False
            return self.ending == "ETC" or any((sign, category) in signs for sign in "=+")

        kept = [subentry for subentry in earlier if survives(subentry.category)]
        return kept + [subentry for subentry in self.subentries if subentry.entry]


def entry_tokens(statement: Statement) -> Tokens:
    return Tokens(statement, headword_end(statement))


def read_entry(statement: Statement, form: str, expansion: Expansion) -> WrittenEntry:
    """A subentry with an error is kept as one that always fails, so that a parse points to it."""
    tokens = entry_tokens(statement)
    expansion.stem = form
    return _EntryReader(expansion, Fragment(tokens, 0, len(tokens), {})).read(form)


def read_entries(library: Library, text: str, span: Span) -> list[Entry]:
    """An entry that is written in no file, such as one made from a word list at `span`."""
    statement = Statement(span.file, span.line, span.column, text.rstrip(" ;."))
    expansion = Expansion(library)
    written = read_entry(statement, unescape(text[: headword_end(statement)]), expansion)
    if expansion.diagnostics:
        raise LFGError(expansion.diagnostics[0].message)
    return [subentry.entry for subentry in written.subentries if subentry.entry]


class _EntryReader(DescriptionReader):
    def read(self, form: str) -> WrittenEntry:
        subentries, ending = [], ""
        if self.kind == END:
            self.expansion.warn(f"{form} has no category", self.tokens.statement.span())
        while self.kind != END:
            text = self.tokens.texts[self.position]
            if text in ("ETC", "ONLY") and self.peek() in (END, ";"):
                ending = text
                self.position += 1
            elif not self.accept(";"):
                try:
                    subentries.append(self._subentry(form))
                except NotationError as error:
                    self._recover(error)
        return WrittenEntry(tuple(subentries), ending)

    def _recover(self, error: NotationError) -> None:
        """XLE reads an entry only when a sentence needs it, so a slip here is just a warning."""
        if isinstance(error, Refusal):
            self.expansion.diagnostics.append(error.diagnostic)
        else:
            message = f"the entry for {self.expansion.stem} cannot be used: {error}"
            self.expansion.warn(message, error.diagnostic.span)
        while self.kind not in (";", END):
            self.position = self.tokens.closers.get(self.position, self.position) + 1

    def _subentry(self, form: str) -> Subentry:
        start = self.position
        operator, category = self._category()
        if operator in ("-", "="):
            self.position += self.kind in ("*", SYMBOL)
            return Subentry(operator, category)
        if self.kind not in ("*", SYMBOL):
            raise self.expected(f"`*` or XLE after the category {category}")
        sublexical = self.kind == SYMBOL
        self.position += 1
        if sublexical and self.kind == "*":
            self.position = start
            raise self.error(f"expected one category; a space in a headword is written {form}` x")
        description = self._schemata()
        whole = self.tokens.statement.span(0, self.tokens.ends[self.position - 1])
        span = self.span_from(start) if start else whole
        entry = Entry(form, _with_suffix(category) if sublexical else category, description, span)
        return Subentry(operator, category, entry, sublexical)

    def _category(self) -> tuple[str, str]:
        text = self.tokens.texts[self.position]
        if self.kind == "=c":
            self.position += 1
            return "=", text[1]
        if text in ("!", "=", "+", "-"):
            self.position += 1
            return text, self.name("a category", "category")
        word = self.symbol("a category")
        assert isinstance(word, Word)  # an entry has no parameters
        if word.text[0] not in "+-":
            return "", self.note("category", word)
        span = word.span and replace(word.span, column=word.span.column + 1)
        return word.text[0], self.note("category", Word(word.text[1:], span))

    def _schemata(self) -> Description:
        start = self.position
        try:
            description = self.schemata()
            if self.kind != ";":
                self.finish("a description, `;` or the closing period")
        except NotationError as error:
            self.position = start
            self._recover(error)
            return Or((), Origin(error.diagnostic.span, f"error: {error}"))
        return description


def _with_suffix(category: str) -> str:
    name, bracket, parameters = category.partition("[")
    return name + SUBLEXICAL + bracket + parameters
