"""Why so many? Discriminants to keep or reject, and solutions that are only duplicates."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLineEdit, QPushButton, QSizePolicy

from engine.budget import Budget
from engine.cstructure.filtering import Bracket
from engine.debugging.discriminants import Decision, Discriminator, Narrowing, describe
from engine.debugging.duplicates import Duplicates, DuplicateSearch
from engine.numbers import noun_for
from engine.pipeline import Parse
from workbench.engine_thread import Priority
from workbench.panels.debugging.base import NO_SENTENCE, ParsePanel
from workbench.panels.debugging.option_table import KEEP, Described, OptionTable
from workbench.panels.findings import Compare, CompareMore, Finding, Line, Link, Undo, linked_note
from workbench.parsing.status import short_count
from workbench.session import Session
from workbench.widgets import plain_label

HINT = (
    "Click under Keep or Reject: the count there is how many analyses will be left. "
    "● marks what is true of the analysis on show."
)
MOST_DUPLICATES = 10
MOST_NUMBERS = 6
COMPARED_AT_A_TIME = 60
COMPARED_UNASKED = 240


class _State(NamedTuple):
    discriminator: Discriminator
    narrowing: Narrowing
    rows: tuple[Described, ...]
    search: DuplicateSearch


class ChoicesPanel(ParsePanel):
    """Decisions are replayed after each edit of the grammar, until the sentence changes."""

    decided = Signal()  # `decisions` changed at the user's hand

    def __init__(self, session: Session, compare: QAction) -> None:
        super().__init__(session, "Choices made, and duplicate solutions")
        self.decisions: tuple[Decision, ...] = ()
        self._sentence = session.sentence  # that the decisions are about
        self._state: _State | None = None
        self._duplicates: Sequence[Duplicates] = ()
        self._compared = self._to_compare = 0
        self.table = OptionTable()
        self.summary = plain_label()
        self.summary.setAccessibleName("Analyses left")
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.filter.setAccessibleName("Filter the discriminants")
        self.only, self.clear = QPushButton("Only This Analysis"), QPushButton("Clear")
        self.compare = QPushButton("Compare…")
        self.summary.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.filter.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        bar = [self.summary, self.filter, self.only, self.clear, self.compare]
        self.lay_out((self.table, 5), (self.notes, 3), bar=bar)
        self.table.decided.connect(lambda decision: self._decide([*self.decisions, decision]))
        self.table.selectionModel().currentRowChanged.connect(self._point)
        self.table.doubleClicked.connect(self._open_source)
        self.filter.textChanged.connect(self._list)
        self.only.clicked.connect(self._single_out)
        self.clear.clicked.connect(lambda: self._decide([]))
        self.compare.clicked.connect(compare.trigger)
        session.analysis_changed.connect(self._follow_analysis)
        session.subset_left.connect(self._note_leaving)

    def set_decisions(self, decisions: Iterable[Decision]) -> None:
        """For the session's sentence, be it parsed yet or not."""
        self.decisions, self._sentence = tuple(dict.fromkeys(decisions)), self.session.sentence
        discriminator = self._state and self._state.discriminator
        work = partial(_narrow, discriminator, self.decisions)
        self.session.ask("choices", work, self._show, failed=self.show_failure)

    def undo(self, decision: Decision) -> None:
        self._decide(each for each in self.decisions if each != decision)

    def compare_more(self) -> None:
        """Go on seeking duplicates, ten times as far."""
        if self._state is not None:
            self._to_compare = 10 * self._compared
            self._seek_duplicates(self._state)

    def forget(self) -> None:
        self.session.engine.discard(self._state)
        self._state = None

    def outdate(self) -> None:
        if self.session.sentence != self._sentence:
            self.decisions = ()
        if self.decisions and not self.in_sight:
            self.refresh()
        else:
            super().outdate()

    def refresh(self) -> None:
        self._show(None)
        best = self.session.result.analyses[:1] if self.session.result else ()
        if best and not self.offer_pieces(best[0], "choose among its analyses"):
            self.set_decisions(self.decisions)

    def _decide(self, decisions: Iterable[Decision]) -> None:
        self.set_decisions(decisions)
        self.decided.emit()

    def _note_leaving(self, subset: object) -> None:
        if self._state is not None and subset is self._state.narrowing.remaining:
            self._decide([])

    def _show(self, state: _State | None) -> None:
        before, self._state, self._duplicates = self._state, state, ()
        self.session.engine.discard(before)
        self._compared, self._to_compare = 0, COMPARED_UNASKED
        count = state.narrowing.count if state else 0
        self.summary.setText(_summary(state.narrowing) if state else "")
        self.only.setEnabled(bool(state and state.rows))
        self.compare.setEnabled(count > 1)
        self.clear.setEnabled(bool(self.decisions))
        self._list()
        self._write_notes()
        if state is None:
            return
        remaining = state.narrowing.remaining
        if self.decisions:
            self.session.show_subset(remaining)
        elif before is not None:
            self.session.show_subset(None)
        self._follow_analysis()
        if count > 1:
            self._seek_duplicates(state)

    def _seek_duplicates(self, state: _State) -> None:
        limit = min(self._compared + COMPARED_AT_A_TIME, self._to_compare, state.narrowing.count)
        if limit > self._compared:
            self.session.ask(
                "duplicates",
                lambda _, budget: state.search.among_first(limit, budget),
                partial(self._show_duplicates, state, limit),
                Priority.BACKGROUND,
            )

    def _list(self) -> None:
        state, wanted = self._state, self.filter.text().casefold().split()
        rows = [
            row
            for row in (state.rows if state else ())
            for text in [f"{row.words} {row.property} {row.option.discriminant.kind}".casefold()]
            if all(word in text for word in wanted)
        ]
        self.table.show_rows(rows, state.narrowing.count if state else 0)

    def _shown(self) -> _State | None:
        """The state, if the pager steps through its analyses."""
        state, subset = self._state, self.session.subset
        ours = state and subset is (state.narrowing.remaining if self.decisions else None)
        return state if ours else None

    def _follow_analysis(self) -> None:
        self.table.mark_true(frozenset())
        state, index = self._shown(), self.session.index
        self.only.setEnabled(bool(state and state.rows))
        if state is not None and state.rows and index < state.narrowing.count:
            self.session.ask(
                "true",
                lambda _, budget: state.discriminator.true_of(state.narrowing, index, budget),
                self.table.mark_true,
            )

    def _single_out(self) -> None:
        if (state := self._shown()) is not None:
            work = partial(state.discriminator.single_out, self.decisions, self.session.index)
            self.session.ask("choices", lambda _, budget: work(budget), self._decide)

    def _show_duplicates(self, state: _State, compared: int, found: Sequence[Duplicates]) -> None:
        if state is self._state:
            self._duplicates, self._compared = found, compared
            self._write_notes()
            if self.in_sight:
                self._seek_duplicates(state)

    def _write_notes(self) -> None:
        state = self._state
        if state is None:
            self.say("There is nothing to choose from." if self.session.result else NO_SENTENCE)
            return
        hint = HINT if state.rows else "No discriminant tells these analyses apart."
        hint = "There is only one analysis." if state.narrowing.total == 1 else hint
        findings, reach = [*self._same(), *self._made(state)], self._reach(state)
        if findings and reach:
            findings.append(Finding("muted", "", reach))
        self.notes.show_findings(findings, (hint, "\n", *reach) if reach else hint)

    def _made(self, state: _State) -> Iterator[Finding]:
        for decision in reversed(self.decisions):
            words, what = describe(decision.discriminant, self.tokens)
            kind, label = ("ok", "kept") if decision.keep else ("error", "rejected")
            text = f"{words}: {what} · "
            if decision in state.narrowing.unmet:
                kind, text = "warning", f"{words}: {what} (no analysis agrees now) · "
            yield Finding(kind, label, (text, Link("Undo", Undo(decision))))

    def _same(self) -> Iterator[Finding]:
        for group in self._duplicates[:MOST_DUPLICATES]:
            *first, last = (str(number + 1) for number in group.numbers)
            if len(first) > MOST_NUMBERS:
                first, last = first[:MOST_NUMBERS], f"{len(group.numbers) - MOST_NUMBERS:,} more"
            which = Link(f"Analyses {', '.join(first)} and {last}", Compare(*group.numbers[:2]))
            cause = linked_note(group.cause, self.session.grammar, group.sources)
            yield Finding("warning", "same", (which, " have the same f-structure. ", *cause))

    def _reach(self, state: _State) -> Line:
        if not 0 < self._compared < state.narrowing.count:
            return ()
        text = f"The first {self._compared:,} analyses were searched for duplicates. "
        return text, Link("Search further", CompareMore())

    def _point(self) -> None:
        if (option := self.table.option) is not None:
            each = option.discriminant
            self.pointed.emit(
                Bracket(each.first, each.last, each.label if each.head is None else None)
            )

    def _open_source(self, index: QModelIndex) -> None:
        option = self.table.option
        if index.column() < KEEP and option is not None and option.source is not None:
            self.activated.emit(option.source)


def _narrow(
    known: Discriminator | None, decisions: Sequence[Decision], parse: Parse, budget: Budget
) -> _State:
    discriminator, tokens = known or Discriminator(parse), parse.result.tokens
    narrowing = discriminator.narrow(decisions, budget)
    rows = []
    for option in discriminator.options(narrowing, budget):
        budget.poll()
        rows.append(Described(option, *describe(option.discriminant, tokens)))
    return _State(discriminator, narrowing, tuple(rows), DuplicateSearch(narrowing.remaining))


def _summary(narrowing: Narrowing) -> str:
    total = f"{short_count(narrowing.total)} {noun_for(narrowing.total, 'analysis', 'analyses')}"
    narrowed = narrowing.count < narrowing.total
    return f"{short_count(narrowing.count)} left of {total}" if narrowed else total
