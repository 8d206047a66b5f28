"""The word lattice, and under it the lexemes that the lexicon makes of the words."""

from __future__ import annotations

from engine.budget import Budget
from engine.cstructure.filtering import Bracket
from engine.cstructure.positions import TokenMap
from engine.grammar.lexicon import SUBLEXICAL
from engine.lexing.lattice import Lexeme, LexemeLattice, Word
from engine.pipeline import Parse
from workbench.panels.debugging.base import NO_SENTENCE, ParsePanel
from workbench.panels.debugging.span_table import Bar, SpanTable
from workbench.panels.findings import AddEntry, Finding, Link
from workbench.panels.word import entry_findings
from workbench.session import Session

HINT = (
    "The upper bars are the words that the text can be read as, the lower ones their entries; "
    "those of the analysis on show are solid. Select one for its equations; double-click for "
    "its line."
)


class LatticePanel(ParsePanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Entries of the selected word")
        self._groups: list[list[Lexeme]] = []  # what each bar stands for
        self.table = SpanTable("Word and lexeme lattice")
        self.lay_out((self.table, 3), (self.notes, 2))
        self.table.itemSelectionChanged.connect(self._describe)
        self.table.activated.connect(self._open_source)
        session.analysis_changed.connect(self.outdate)

    def refresh(self) -> None:
        self._show(None)
        self.session.ask("lattice", _lattice, self._show)

    def _show(self, lattice: LexemeLattice | None) -> None:
        self.table.clearSelection()
        lexemes = lattice.lexemes if lattice else ()
        words: dict[Word, list[Lexeme]] = {}
        for lexeme in lexemes:
            words.setdefault(lexeme.word, []).append(lexeme)
        self._groups = [*words.values(), *([lexeme] for lexeme in lexemes)]
        bars = [_word_bar(word, own) for word, own in words.items()]
        analysis = self.session.analysis
        used = {(x.source, x.first) for x in analysis.tree.walk()} if analysis else set()
        for lexeme in lexemes:
            entry = lexeme.entry
            label, kind = "no entry", "error"
            if entry is not None:
                category = entry.category.removesuffix(SUBLEXICAL)
                label = f"{entry.form} {category}" if lexeme.morpheme else category
                kind = "accent" if (entry.span, lexeme.word.first) in used else "muted"
            tip = f"{entry.form}: {entry.category}, {entry.span.place}" if entry else ""
            bars.append(Bar(lexeme.start, lexeme.end, label, kind, tip, band=1))
        self.table.setLayoutDirection(self.direction)
        self.table.show_bars(_headings(lattice) if lattice else [], bars)
        self._describe()

    def _chosen(self) -> list[Lexeme]:
        return [lexeme for number in self.table.chosen[:1] for lexeme in self._groups[number]]

    def _describe(self) -> None:
        lexemes = self._chosen()
        findings = [finding for lexeme in lexemes for finding in entry_findings(lexeme)]
        if lexemes:
            word = lexemes[0].word
            self.pointed.emit(Bracket(word.first, word.last))
            add = Link("Add an entry like…", AddEntry(word.form))
            findings = findings or [Finding("warning", "unknown word", (f"“{word.form}” ", add))]
        self.notes.show_findings(findings, HINT if self.session.result else NO_SENTENCE)

    def _open_source(self) -> None:
        if entries := [lexeme.entry for lexeme in self._chosen() if lexeme.entry]:
            self.activated.emit(entries[0].span)


def _lattice(parse: Parse, budget: Budget) -> LexemeLattice | None:
    return parse.lexemes


def _word_bar(word: Word, lexemes: list[Lexeme]) -> Bar:
    start, end = min(x.start for x in lexemes), max(x.end for x in lexemes)
    return Bar(start, end, word.form, "ink", word.form)


def _headings(lattice: LexemeLattice) -> list[str]:
    """A token that is read as several words or morphemes has several columns."""
    tokens, headings, previous = TokenMap(lattice), [], -1
    for position in range(lattice.end):
        token = tokens.at(position)
        headings.append(lattice.tokens[token].text if token > previous else "")
        previous = max(previous, token)
    return headings
