"""Ties the editor to the session: an edit parses again after a pause, a load marks the text."""

from __future__ import annotations

from PySide6.QtCore import QObject, QTimer

from engine.results import Problem
from workbench.editor.area import EditorArea
from workbench.panels.findings import spans_of
from workbench.session import Session

PAUSE_MS = 250


class LiveEditing(QObject):
    def __init__(self, editor: EditorArea, session: Session) -> None:
        super().__init__(editor)
        self._editor, self._session = editor, session
        self.pause = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self.pause.timeout.connect(self.reload)
        editor.edited.connect(self.pause.start)
        session.grammar_changed.connect(self._give_grammar)
        session.diagnostics_changed.connect(self._mark_diagnostics)
        session.analysis_changed.connect(self._mark_first_problem)

    def reload(self) -> None:
        self.pause.stop()
        self._session.reload(self._editor.unsaved_texts())

    def flush(self) -> None:
        """Cut the pause short, so that a parse asked for now reads the latest text."""
        if self.pause.isActive():
            self.reload()

    def mark_problem(self, problem: Problem | None) -> None:
        spans = [] if problem is None or self._session.stale else spans_of(problem)
        self._editor.set_marks("problem", spans)

    def _give_grammar(self) -> None:
        if self._session.grammar is not None:
            self._editor.set_grammar(self._session.grammar)

    def _mark_diagnostics(self) -> None:
        self._editor.set_diagnostics(self._session.diagnostics)

    def _mark_first_problem(self) -> None:
        analysis = self._session.analysis
        self.mark_problem(analysis.problems[0] if analysis and analysis.problems else None)
