"""The Tests dock: what changed, failures by cause, figures by group, and what is never used."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QButtonGroup, QStackedWidget, QToolButton

from engine.evaluation.outcomes import Verdict
from engine.evaluation.profiles import Change
from engine.evaluation.summaries import COLUMNS, Summary, by_cause, by_group, cause_name
from engine.numbers import counted, percent
from workbench.session import Session
from workbench.testing.listing import Listing, Row, RunPanel, Section
from workbench.testing.suite_run import SuiteRun

MOST_CAUSES = 100
FEW_ROWS = 12  # a longer list starts folded, or it would push the other causes out of sight

_CHANGES = {"newly failing": "error", "newly passing": "ok", "changed": "warning"}


class TestsPanel(RunPanel):
    opened = Signal(object)  # a Verdict, or the Span of something unused

    def __init__(
        self, session: Session, run: SuiteRun, actions: Sequence[QAction], add: QAction
    ) -> None:
        super().__init__()
        self._session, self._run, self._add = session, run, add
        self.news = Listing("Changes and failures")
        self.groups = Listing("Groups", ("Group", "Result", *COLUMNS))
        self.unused = Listing("Rules and entries that no item uses")
        self._pages = QStackedWidget()
        self.views = QButtonGroup(self)
        for number, (name, listing) in enumerate(
            (("Overview", self.news), ("Groups", self.groups), ("Unused", self.unused))
        ):
            button = QToolButton(autoRaise=True)
            button.setText(name)
            button.setAccessibleName(listing.accessibleName())
            button.setCheckable(True)
            button.setChecked(number == 0)
            self.views.addButton(button, number)
            self._pages.addWidget(listing)
            listing.opened.connect(self.opened)
        self.lay_out(run.batch, self._pages, actions, self.views.buttons())
        self.views.idClicked.connect(self._choose_view)
        run.updated.connect(self._refresh)
        self._choose_view(0)

    @property
    def selected(self) -> Verdict | None:
        listing = self._pages.currentWidget()
        target = listing.target if isinstance(listing, Listing) else None
        return target if isinstance(target, Verdict) else None

    def _choose_view(self, number: int) -> None:
        self._pages.setCurrentIndex(number)
        self.setFocusProxy(self._pages.currentWidget() or self.news)
        self._refresh()

    def _refresh(self) -> None:
        run, verdicts = self._run, self._run.verdicts
        changes = [each for verdict in verdicts if (each := run.change_of(verdict))]
        total, nothing = Summary.of(verdicts), self._why_nothing()
        self.show_summary([self._state(), *(_figures(total) if verdicts else ())])
        broken = sum(each.kind == "newly failing" for each in changes)
        self.setWindowTitle(f"Tests ({broken} broken)" if broken else "Tests")
        shown = self._pages.currentWidget()
        if shown is self.news:
            fine = f"Every item passes, and none has changed since {run.baseline_name}."
            self.news.show_sections([*_changes(changes), *_failures(verdicts)], nothing or fine)
        elif shown is self.groups:
            self.groups.show_sections(list(_groups(verdicts)), nothing)
        else:
            fine = "Every rule and entry is used." if total.covered else "No item has a solution."
            self.unused.show_sections(list(self._unused()), nothing or fine)

    def _state(self) -> str:
        grammar, run = self._session.grammar, self._run
        if grammar is not None and grammar.errors:
            return "The grammar has errors"
        return "Out of date" if run.cases and not (run.current or run.batch.running) else ""

    def _why_nothing(self) -> str:
        run = self._run
        if run.error or (run.current and run.cases):
            return run.error
        if run.batch.running:
            return "Running…"
        if run.paths and not run.current:
            return "Choose Run to try the suite with the grammar as it is now."
        key = self._add.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        return f"There are no test sentences yet. Parse one and press {key}, or open a suite."

    def _unused(self) -> Iterator[Section]:
        for kind, title in (("rule", "Rules"), ("entry", "Entries")):
            rows = [
                Row(name, span.place, target=span)
                for span, own, name in self._run.unused
                if own == kind
            ]
            yield Section(f"{title} that no item uses", rows)


def _figures(total: Summary) -> Iterator[str]:
    yield f"{total.passed:,} of {counted(total.items, 'item')} passed"
    if total.grammatical:
        yield f"coverage {percent(total.covered, total.grammatical)}"
    if total.ungrammatical:
        yield f"overgeneration {percent(total.overgenerated, total.ungrammatical)}"
    if total.covered:
        yield f"ambiguity {total.ambiguity}"


def _row(verdict: Verdict) -> Row:
    return Row(verdict.case.text, verdict.message, "ok" if verdict.passed else "error", verdict)


def _changes(changes: Sequence[Change]) -> Iterator[Section]:
    for kind, ink in _CHANGES.items():
        rows = [Row(x.case.text, x.message, target=x.new) for x in changes if x.kind == kind]
        yield Section(kind.capitalize(), rows, ink)


def _failures(verdicts: Sequence[Verdict]) -> Iterator[Section]:
    causes = list(by_cause(verdicts).items())
    for number, (cause, own) in enumerate(causes[:MOST_CAUSES]):
        name = cause_name(cause)
        rows = [Row(x.case.text, x.message, target=x) for x in own]
        yield Section(
            name[0].upper() + name[1:], rows, expanded=number < 3 and len(rows) <= FEW_ROWS
        )
    rest = {id(x): x for _, own in causes[MOST_CAUSES:] for x in own}
    yield Section("Rarer causes", [_row(verdict) for verdict in rest.values()], expanded=False)


def _groups(verdicts: Sequence[Verdict]) -> Iterator[Section]:
    groups = by_group(verdicts)
    for name, own in groups.items():
        summary = Summary.of(own)
        ink = "ink" if summary.passed == summary.items else "error"
        yield Section(name, [_row(verdict) for verdict in own], ink, summary.cells, len(groups) < 2)
