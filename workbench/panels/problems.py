"""The Problems list: why the analysis on show fails, and what is wrong with the grammar."""

from __future__ import annotations

from PySide6.QtCore import QTimer

from engine.budget import Budget
from engine.lexing.spelling import suggest
from engine.notations.finding import sample_names
from engine.pipeline import Parse
from workbench.engine_thread import Priority
from workbench.panels.findings import MOST_OF_A_KIND, Command, Line, Link, Spellings, findings
from workbench.panels.findings_view import FindingsView
from workbench.session import Session


class ProblemsPanel(FindingsView):
    def __init__(self, session: Session) -> None:
        super().__init__("Problems")
        self._session = session
        self._near_guesses: Spellings = {}
        # One answer from the engine raises several signals; the list is written once.
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._refresh)
        for signal in (
            session.state_changed,
            session.analysis_changed,
            session.diagnostics_changed,
        ):
            signal.connect(self._soon.start)
        session.result_changed.connect(self._ask_spellings)
        self.cursorPositionChanged.connect(self._select_problem)
        self._soon.start()

    def _ask_spellings(self) -> None:
        """A guessed word may be a typing mistake, in the sentence or in the lexicon."""
        if self._session.result is not None and self._session.result.unknown_words:
            self._session.ask("spellings", _near_guesses, self._take_spellings, Priority.BACKGROUND)

    def _take_spellings(self, spellings: Spellings) -> None:
        self._near_guesses = spellings
        self._soon.start()

    def _refresh(self) -> None:
        session = self._session
        # While a parse is under way the list still belongs with the drawing, so it waits too.
        if session.activity not in ("loading", "parsing") or session.result is None:
            self.show_findings(findings(session, self._near_guesses), _what_next(session))
            count = sum(finding.kind != "muted" for finding in self.findings)
            self.setWindowTitle(f"Problems ({count})" if count else "Problems")

    def _select_problem(self) -> None:
        finding = self.finding_at(self.textCursor().position()) if self.hasFocus() else None
        if finding is not None and finding.problem is not None:
            self.activated.emit(finding.problem)


def _what_next(session: Session) -> Line:
    if session.result is None:
        return ("If a sentence fails or the grammar has an error, the reason appears here.",)
    if session.result.status != "ok":
        return ("To see why it fails, switch on more stages under Parse > Options.",)
    fine = "No problems. Change a word or an equation, and see what breaks."
    if session.spec not in sample_names():
        return (fine,)
    return (
        f"{fine}\nNew here? ",
        Link("Take the first lesson", Command("lesson-1")),
        ", ",
        Link("start a grammar of your own", Command("new-grammar")),
        " or ",
        Link("read the manual", Command("manual")),
        ".",
    )


def _near_guesses(parse: Parse, budget: Budget) -> Spellings:
    found = {}
    for word in parse.result.unknown_words[:MOST_OF_A_KIND]:
        budget.poll()
        if word not in parse.result.suggestions:
            found[word] = suggest(word, parse.parser.grammar.lexicon)
    return found
