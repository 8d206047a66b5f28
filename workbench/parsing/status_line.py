"""The line under the sentence box: the verdict, the counts, progress and the pager."""

from __future__ import annotations

from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QSizePolicy, QWidget

from workbench.actions import Registry
from workbench.parsing import status
from workbench.parsing.pager import Pager
from workbench.session import Session
from workbench.widgets import Badge, plain_label, plain_tip

WAITING = {"loading": "Reading the grammar…", "parsing": "Parsing…", "working": "Working…"}
PROGRESS_STEPS = 1000


class StatusLine(QWidget):
    def __init__(self, session: Session, registry: Registry) -> None:
        super().__init__()
        self._session = session
        self._doing = ""  # what a long load last reported
        self.verdict = Badge("Status")
        self.stale = Badge("Stale")
        self.summary = plain_label(wrap=True)
        self.summary.setAccessibleName("Counts")
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.progress = QProgressBar()
        self.progress.setAccessibleName("Progress")
        self.progress.setTextVisible(False)
        self.progress.setFixedSize(140, 8)
        self.pager = Pager(session, registry)
        policy = self.pager.sizePolicy()
        policy.setHorizontalPolicy(QSizePolicy.Policy.Fixed)
        self.pager.setSizePolicy(policy)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(8)
        row.addStrut(self.pager.sizeHint().height())
        for widget in (self.stale, self.verdict, self.summary, self.progress, self.pager):
            row.addWidget(widget, 1 if widget is self.summary else 0)
        for badge in (self.stale, self.verdict):
            badge.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        session.progressed.connect(self._show_progress)

    def refresh(self, typed: bool) -> None:
        """`typed` says that the box holds another sentence than the one parsed."""
        session = self._session
        if session.activity != "loading" and self._doing:
            self._doing = ""
        if not self._doing:
            self.progress.setRange(0, 0)
        self.progress.setVisible(session.waiting)
        self.stale.show_text(
            "stale" if session.stale else "",
            "warning",
            "The grammar has an error; this comes from the last text that had none.",
        )
        replacing = session.waiting and session.activity != "working"
        self._show_verdict(None if replacing else status.verdict(session), session.stale or typed)
        result = session.result
        if replacing:
            self.summary.setText(self._doing or WAITING[session.activity])
        elif typed:
            self.summary.setText("Press Enter to parse the new sentence.")
        else:
            self.summary.setText(status.summary(result, session.result_options) if result else "")
        self.summary.setToolTip(plain_tip(status.exact_summary(result) if result else ""))

    def _show_verdict(self, verdict: status.Verdict | None, outdated: bool) -> None:
        if verdict is None:
            self.verdict.show_text("", "muted")
        else:
            kind = "muted" if outdated else verdict.kind
            self.verdict.show_text(verdict.text, kind, verdict.meaning)

    def _show_progress(self, doing: str, fraction: float) -> None:
        if self._session.activity == "loading":
            self._doing = doing
            self.progress.setRange(0, PROGRESS_STEPS)
            self.progress.setValue(round(fraction * PROGRESS_STEPS))
            if self.progress.isVisible():
                self.summary.setText(doing)
