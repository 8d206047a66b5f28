"""The Evaluation dock: evaluates the grammar on a treebank or on CoNLL-U, and shows the page."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QTextBrowser

from engine.budget import Budget
from engine.errors import LFGError
from engine.evaluation.scoring.evaluation import Evaluation, Measurement, failed, measure, read_gold
from engine.evaluation.scoring.scores import Gold
from engine.export import palette
from engine.options import Options
from engine.pipeline import Parser
from workbench import user_files
from workbench.engine_thread import Failure, Priority
from workbench.session import Session
from workbench.testing.batch import Batch, can_parse
from workbench.testing.listing import RunPanel
from workbench.theme import theme_of

HINT = "Choose a treebank or a CoNLL-U file to score the grammar against."


class ReportPanel(RunPanel):
    def __init__(self, session: Session, choose: QAction) -> None:
        super().__init__()
        self._session = session
        self._path: Path | None = None
        self._golds: list[Gold] = []
        self._measurements: list[Measurement] = []
        self._note = ""
        self.evaluation: Evaluation | None = None
        self.page = QTextBrowser(openLinks=False)
        self.page.setPlaceholderText(HINT)
        self.page.setAccessibleName("Evaluation report")
        self.page.setFrameShape(QFrame.Shape.NoFrame)
        self.page.document().setDocumentMargin(14)
        self.batch = Batch(session, self)
        self.again, self.stop, self.save = (QAction(x, self) for x in ("Run", "Stop", "Save…"))
        self.save.setIconText(self.save.text())  # or its button would drop the dots
        self.again.triggered.connect(self._start)
        self.stop.triggered.connect(self._finish)
        self.save.triggered.connect(self._save)
        self.lay_out(self.batch, self.page, [choose, self.again, self.stop, self.save])
        self.batch.updated.connect(self._refresh)
        session.grammar_changed.connect(self._follow_grammar)
        self._refresh()

    def evaluate(self, path: Path) -> None:
        self._path = path
        self._start()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._draw()

    def _start(self) -> None:
        self._measurements, self._note = [], ""
        if self._path is not None and can_parse(self._session):
            self.batch.start([self._path], _read, self._keep_golds, self._measure)
        else:
            self._note = "The grammar has errors"
            self.batch.stop()

    def _keep_golds(self, path: Path, golds: list[Gold] | Failure) -> None:
        self._golds, self._note = ([], golds.message) if isinstance(golds, Failure) else (golds, "")

    def _measure(self) -> None:
        self._options = Options(timeout=self._session.options.timeout)
        self.batch.start(self._golds, partial(_measure, self._options), self._keep, self._finish)

    def _keep(self, gold: Gold, found: Measurement | Failure) -> None:
        self._measurements.append(
            failed(gold, found.message) if isinstance(found, Failure) else found
        )

    def _finish(self) -> None:
        """Stopping early reports on the sentences done so far."""
        grammar, done = self._session.grammar, tuple(self._measurements)
        if grammar and self._path and done:
            self.evaluation = Evaluation(grammar.name, self._path.name, self._options, 0, done)
            if len(done) < len(self._golds):
                self._note = f"Stopped after {len(done):,} of {len(self._golds):,} sentences"
            self._draw()
        self.batch.stop()

    def _follow_grammar(self) -> None:
        if self._session.grammar is None:
            self._path, self.evaluation, self._note = None, None, ""
            self._session.engine.cancel((self, "page"))
            self.page.clear()
            self.batch.stop()
        elif self.batch.running:
            self._start()
        elif self.evaluation is not None:
            self._say("The grammar has changed since this report")

    def _refresh(self) -> None:
        running, count = self.batch.running, len(self._measurements)
        self.again.setEnabled(self._path is not None and not running)
        self.stop.setEnabled(running)
        self.save.setEnabled(self.evaluation is not None)
        progress = f"{count:,} of {len(self._golds):,} sentences" if running and count else ""
        self.show_summary([self._note or (self._path.name if self._path else ""), progress])

    def _say(self, note: str) -> None:
        self._note = note
        self._refresh()

    def _render(self, name: str, inks: palette.Palette, done: Callable[[str], object]) -> None:
        if self.evaluation is not None:
            ratio = self.devicePixelRatioF() if name == "page" else None
            work = partial(_page, self.evaluation, inks, ratio)
            self._session.engine.submit(
                (self, name), work, done, lambda why: self._say(why.message), Priority.BACKGROUND
            )

    def _draw(self) -> None:
        if self.evaluation is not None:
            inks = palette.DARK if theme_of(self).dark else palette.LIGHT
            self._render("page", inks, self.page.setHtml)

    def _save(self) -> None:
        path = user_files.choose_new_file(self, "Save Report", "report.html", self._session.grammar)
        if path is not None:
            self._render("file", palette.LIGHT, partial(self._write, path))

    def _write(self, path: Path, page: str) -> None:
        try:
            user_files.write(path, page.encode())
        except LFGError as error:
            self._say(str(error))
        else:
            self._say(f"Saved {path}")


def _read(path: Path, parser: Parser, budget: Budget) -> list[Gold]:
    return read_gold(path, parser.grammar.settings.evaluation)


def _measure(options: Options, gold: Gold, parser: Parser, budget: Budget) -> Measurement:
    return measure(parser, gold, options, budget=budget)


def _page(
    evaluation: Evaluation, inks: palette.Palette, ratio: float | None, budget: Budget
) -> str:
    from engine.evaluation.scoring.report import report

    return report(evaluation, inks, budget, pixel_ratio=ratio)
