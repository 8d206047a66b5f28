"""The Lesson dock: the page, and under it the exercise's check, which follows each edit."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from html import escape

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QPushButton,
    QSplitter,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from engine.evaluation.outcomes import Verdict
from workbench.engine_thread import Priority
from workbench.lessons import exercise
from workbench.lessons.page_view import PageView
from workbench.lessons.pages import Page
from workbench.session import Session
from workbench.theme import theme_of
from workbench.widgets import Badge, restyled

NO_LESSON = Page("This grammar has no lesson page. Choose one under File > Open Lesson.")


class LessonPanel(QWidget):
    sentence_chosen = Signal(str)
    next_requested = Signal()

    def __init__(self, session: Session, unsaved: Callable[[], Mapping[str, str]]) -> None:
        super().__init__()
        self._session, self._unsaved = session, unsaved
        self._checking = self._has_next = False
        self._failures: Sequence[Verdict] = ()
        self._message = ""
        self.page = PageView()
        self.page.sentence_chosen.connect(self.sentence_chosen)
        self.report = QTextBrowser(openLinks=False)
        self.report.setFrameShape(QFrame.Shape.NoFrame)
        self.report.setAccessibleName("Sentences that are still wrong")
        self.report.document().setDocumentMargin(14)
        self.report.anchorClicked.connect(
            lambda url: self.sentence_chosen.emit(self._failures[int(url.path())].case.sentence)
        )
        self.check_button = QPushButton("Check Exercise")
        self.check_button.clicked.connect(self.check)
        self.next_button = QPushButton("Next Lesson")
        self.next_button.clicked.connect(self.next_requested)
        self.score = Badge("Score")
        self._lay_out()
        self.setFocusProxy(self.page)
        session.grammar_changed.connect(self._check_again)
        self.show_lesson(None)

    def show_lesson(self, page: Page | None, has_next: bool = False) -> None:
        self._checking, self._has_next = False, has_next
        self.page.show_page(page or NO_LESSON)
        self.check_button.setEnabled(page is not None)
        self._show_state("", "muted")

    def check(self) -> None:
        self._checking = True
        self._check_again()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if restyled(event):
            self._write_report(self.report.verticalScrollBar().value())

    def _lay_out(self) -> None:
        parts = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        parts.addWidget(self.page)
        parts.addWidget(self.report)
        parts.setSizes([6500, 3500])
        bar = QHBoxLayout()
        bar.setSpacing(6)
        bar.setContentsMargins(8, 6, 8, 6)
        bar.addWidget(self.check_button)
        bar.addWidget(self.next_button)
        bar.addStretch()
        bar.addWidget(self.score)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(parts, 1)
        column.addLayout(bar)

    def _check_again(self) -> None:
        grammar = self._session.grammar
        if not self._checking or grammar is None:
            return
        if grammar.errors:
            self._show_message("The grammar has an error: see the Problems list.")
            return
        self._session.ask_parser(
            "exercise",
            partial(exercise.check, unsaved=self._unsaved()),
            self._show_verdicts,
            Priority.BACKGROUND,
            lambda failure: self._show_message(failure.message),
        )

    def _show_message(self, message: str) -> None:
        self._show_state("not checked", "muted", message)

    def _show_verdicts(self, verdicts: Sequence[Verdict]) -> None:
        if failures := [verdict for verdict in verdicts if not verdict.passed]:
            score = f"{len(verdicts) - len(failures)} of {len(verdicts)} right"
            self._show_state(score, "warning", failures=failures)
        else:
            self._show_state("solved", "ok")

    def _show_state(
        self, score: str, kind: str, message: str = "", failures: Sequence[Verdict] = ()
    ) -> None:
        self._message, self._failures = message, failures
        self.score.show_text(score, kind)
        self.next_button.setVisible(kind == "ok" and self._has_next)
        place = 0 if self.report.isHidden() else self.report.verticalScrollBar().value()
        self.report.setVisible(bool(message or failures))
        self._write_report(place)

    def _write_report(self, place: int) -> None:
        theme = theme_of(self)
        items = [
            f'<a href="case:{number}" style="color: {theme.accent}; text-decoration: none">'
            f"{escape(verdict.case.text)}</a><br>"
            f'<span style="color: {theme.muted}">{escape(exercise.complaint(verdict))}</span>'
            for number, verdict in enumerate(self._failures)
        ]
        paragraphs = items or [escape(self._message)]
        self.report.setHtml("".join(f'<p style="margin: 0 0 7px">{p}</p>' for p in paragraphs))
        self.report.verticalScrollBar().setValue(place)
