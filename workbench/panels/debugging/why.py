"""Why a sentence has no tree, and why some of its words are not the phrase that was expected."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QSize, Qt
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QListView,
    QListWidget,
    QPushButton,
    QSizePolicy,
)

from engine.budget import Budget
from engine.cstructure.diagnosis import Stop, find_stop
from engine.cstructure.dotted import DottedRule
from engine.cstructure.filtering import Bracket
from engine.cstructure.survey import Edge, survey
from engine.debugging.why_not import Verdict, why_not
from engine.pipeline import Parse
from engine.results import Token
from workbench.panels.debugging.base import NO_SENTENCE, ParsePanel, words_of
from workbench.panels.findings import Code, Finding, Line, Link, cite, linked_note
from workbench.session import Session

ANY = "any phrase"
MOST_LARGEST = 30
HINT = (
    "Select some words above, choose a category and press Why Not. "
    "Or bracket them in the sentence: I saw [NP the man with the dog]."
)

_Diagnosis = tuple[tuple[str, ...], Stop | None, tuple[Edge, ...]]


class WordStrip(QListWidget):
    """The sentence's words in a row, of which a run can be selected."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Words to ask about")
        self.setFlow(QListView.Flow.LeftToRight)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.horizontalScrollBar().rangeChanged.connect(self.updateGeometry)

    def sizeHint(self) -> QSize:
        bar = self.horizontalScrollBar()
        below = bar.sizeHint().height() if bar.maximum() else 0
        return QSize(200, self.fontMetrics().height() + 10 + below)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    @property
    def span(self) -> tuple[int, int] | None:
        rows = [index.row() for index in self.selectedIndexes()]
        return (min(rows), max(rows) + 1) if rows else None

    def show_words(self, words: Sequence[str]) -> bool:
        """Whether they are new; the same words keep their selection."""
        if words == [self.item(row).text() for row in range(self.count())]:
            return False
        self.clear()
        self.addItems(words)
        return True

    def select(self, first: int, last: int) -> None:
        ends = self.model().index(first, 0), self.model().index(last - 1, 0)
        flag = QItemSelectionModel.SelectionFlag.ClearAndSelect
        self.selectionModel().select(QItemSelection(*ends), flag)
        self.scrollTo(ends[0])


class WhyPanel(ParsePanel):
    """A question is asked again after each edit of the grammar, until the sentence changes."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "The reason")
        self._question: Bracket | None = None
        self.words = WordStrip()
        self.category = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.category.setAccessibleName("Category")
        self.category.setMinimumContentsLength(10)
        self.button = QPushButton("Why Not?")
        self.button.setEnabled(False)
        self.lay_out((self.notes, 1), bar=[self.words, self.category, self.button])
        self.setFocusProxy(self.words)
        self.words.itemSelectionChanged.connect(self._note_selection)
        self.words.activated.connect(self._ask_selected)
        self.category.textActivated.connect(self._ask_selected)
        self.button.clicked.connect(self._ask_selected)
        if (box := self.category.lineEdit()) is not None:
            box.returnPressed.connect(self._ask_selected)

    def ask(self, bracket: Bracket) -> None:
        self._question = bracket
        self.words.select(bracket.first, bracket.last)
        self.category.setEditText(bracket.category or ANY)
        self.session.ask(
            "why-not",
            lambda parse, budget: why_not(parse, bracket, budget),
            self._show_verdict,
            failed=self.show_failure,
        )

    def refresh(self) -> None:
        self.words.setLayoutDirection(self.direction)
        if self.words.show_words([token.text for token in self.tokens]):
            self._question = None
        if self.session.result is None:
            self.say(NO_SENTENCE)
        self.session.ask("no-tree", _diagnose, self._show_diagnosis, failed=self.show_failure)

    def _note_selection(self) -> None:
        self.button.setEnabled(self.words.span is not None)

    def _ask_selected(self) -> None:
        category = self.category.currentText().strip()
        if (span := self.words.span) is not None:
            self.ask(Bracket(*span, None if category in ("", ANY) else category))

    def _show_verdict(self, verdict: Verdict) -> None:
        self.notes.show_findings(self.verdict_findings(verdict), "")
        self.session.show_subset(verdict.analyses)

    def _show_diagnosis(self, diagnosis: _Diagnosis) -> None:
        categories, stop, largest = diagnosis
        typed = self.category.currentText()
        self.category.clear()
        self.category.addItems([ANY, *sorted(categories, key=str.casefold)])
        self.category.setEditText(typed or ANY)
        if self._question is not None:
            self.ask(self._question)
        else:
            self.notes.show_findings(list(self._no_tree(stop, largest)) if stop else [], HINT)

    def _no_tree(self, stop: Stop, largest: Sequence[Edge]) -> Iterator[Finding]:
        tokens = self.tokens
        notes = " ".join(replace(stop, rules=()).notes)
        yield Finding("error", "no tree", linked_note(notes, self.session.grammar))
        line: list[str | Link] = []
        for edge in largest[:MOST_LARGEST]:
            target = Bracket(edge.first, edge.last, edge.category)
            words = words_of(tokens, edge.first, edge.last)
            line += [" · " * bool(line), Link(edge.category, target), f" “{words}”"]
        if line:
            yield Finding("muted", "largest phrases", tuple(line))
        if stop.rules:
            rules = tuple(_rule_line(rule, tokens) for rule in stop.rules)
            yield Finding("muted", "closest rules", ("The dot shows how far each got.",), rules)


def _diagnose(parse: Parse, budget: Budget) -> _Diagnosis:
    categories, chart = parse.parser.backbone.categories, parse.chart
    if chart is None or chart.forest.roots or not chart.lattice.lexemes:
        return categories, None, ()
    return categories, find_stop(chart, budget), survey(chart, budget).largest


def _rule_line(rule: DottedRule, tokens: Sequence[Token]) -> Line:
    found = f" after “{words_of(tokens, rule.first, rule.last)}”" if rule.found else ""
    wants = "could take" if rule.optional else "needs"
    return Code(rule.text), cite(rule.daughter), f" {wants} {rule.remaining[0]}{found}"
