"""Ties the editor to the session: an edit parses again after a pause, a load marks the text."""

from __future__ import annotations

from PySide6.QtCore import QObject, QTimer

from engine.grammar.source import Span
from engine.results import Problem
from workbench.editor.area import EditorArea
from workbench.moved_lines import moved
from workbench.panels.findings import spans_of
from workbench.session import Session

PAUSE_MS = 250


class LiveEditing(QObject):
    def __init__(self, editor: EditorArea, session: Session) -> None:
        super().__init__(editor)
        self._editor, self._session = editor, session
        self._parsed_lines: dict[str, list[str]] = {}  # when the grammar last had no error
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

    def present_place(self, span: Span) -> Span:
        """A stale result cites the text that it was parsed with; diagnostics cite today's."""
        before = self._parsed_lines.get(span.file)
        current = (diagnostic.span for diagnostic in self._session.diagnostics)
        if not self._session.stale or before is None or span in current:
            return span
        return moved(span, before, self._open_lines().get(span.file, before))

    def point_at(self, span: Span) -> None:
        """Unlike a link, this leaves the keyboard and the history of jumps alone."""
        if edit := self._editor.open_file(span.file, focus=False):
            edit.show_span(self.present_place(span))

    def mark_problem(self, problem: Problem | None) -> None:
        spans = [] if problem is None or self._session.stale else spans_of(problem)
        self._editor.set_marks("problem", spans)

    def _give_grammar(self) -> None:
        if self._session.grammar is not None:
            self._editor.set_grammar(self._session.grammar)
            if not self._session.grammar.errors:
                paths = {file.path for file in self._session.grammar.files}
                self._parsed_lines = {
                    p: list(x) for p, x in self._open_lines().items() if p in paths
                }

    def _open_lines(self) -> dict[str, list[str]]:
        return {path: each.lines for path, each in self._editor.documents.by_path.items()}

    def _mark_diagnostics(self) -> None:
        self._editor.set_diagnostics(self._session.diagnostics)

    def _mark_first_problem(self) -> None:
        analysis, result = self._session.analysis, self._session.result
        # Where a word has no entry, the equations around the gap are not at fault.
        problems = analysis.problems if analysis and result and not result.suggestions else ()
        self.mark_problem(next(iter(problems), None))
