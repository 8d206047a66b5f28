"""The Problems list: why the analysis on show fails, and what is wrong with the grammar."""

from __future__ import annotations

from PySide6.QtCore import QTimer

from workbench.panels.findings import findings
from workbench.panels.findings_view import FindingsView
from workbench.session import Session


class ProblemsPanel(FindingsView):
    def __init__(self, session: Session) -> None:
        super().__init__("Problems")
        self._session = session
        # One answer from the engine raises several signals; the list is written once.
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._refresh)
        for signal in (
            session.state_changed,
            session.analysis_changed,
            session.diagnostics_changed,
        ):
            signal.connect(self._soon.start)
        self.cursorPositionChanged.connect(self._select_problem)
        self._soon.start()

    def _refresh(self) -> None:
        session = self._session
        if session.result is None:
            empty_text = "If a sentence fails or the grammar has an error, the reason appears here."
        elif session.result.status != "ok":
            empty_text = "To see why it fails, switch on more stages under Parse > Options."
        else:
            empty_text = "No problems. Change a word or an equation, and see what breaks."
        # While a parse is under way the list still belongs with the drawing, so it waits too.
        if session.activity not in ("loading", "parsing") or session.result is None:
            self.show_findings(findings(session), empty_text)
            count = sum(finding.kind != "muted" for finding in self.findings)
            self.setWindowTitle(f"Problems ({count})" if count else "Problems")

    def _select_problem(self) -> None:
        finding = self.finding_at(self.textCursor().position()) if self.hasFocus() else None
        if finding is not None and finding.problem is not None:
            self.activated.emit(finding.problem)
