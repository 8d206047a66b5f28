"""The treebank of the open grammar, and how each of its items fares when it is replayed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from engine.budget import Budget
from engine.evaluation import treebanks
from engine.evaluation.outcomes import SUITE_OPTIONS
from engine.evaluation.suites.reading import files_in, grammar_folder
from engine.evaluation.treebanks import Annotation, Replay
from engine.options import Options
from engine.pipeline import Parser
from workbench import user_files
from workbench.engine_thread import Failure
from workbench.session import Session
from workbench.testing.batch import Batch, can_parse

Edit = Callable[[list[Annotation]], list[Annotation]]


class TreebankRun(QObject):
    updated = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.batch = Batch(session, self)
        self.batch.updated.connect(self.updated)
        self.automatic = False  # whether each load starts a replay
        self._forget()
        session.grammar_changed.connect(self._follow_grammar)

    def _forget(self) -> None:
        self.chosen: Path | None = None  # instead of the one beside the grammar
        self.annotations: Sequence[Annotation] = ()
        self.replays: dict[str, Replay] = {}
        self.error = ""
        self._current: set[Annotation] = set()  # replayed on the latest grammar

    @property
    def path(self) -> Path | None:
        grammar = self._session.grammar
        if self.chosen or grammar is None or not grammar.files:
            return self.chosen
        return next(iter(files_in(grammar_folder(grammar), treebanks.SUFFIX)), None)

    @property
    def current(self) -> bool:
        return not self.batch.running and self._current.issuperset(self.annotations)

    def start(self) -> None:
        if can_parse(self._session):
            self.batch.start([self.path], _read, self._keep_annotations, self._replay)

    def edit(self, source: Path, path: Path, edit: Edit) -> None:
        """Reads the file again first, so that what was added to it elsewhere is not lost."""
        treebank = treebanks.load(source) if source.exists() else []
        user_files.write(path, treebanks.dumps(edit(treebank)).encode())
        self.chosen = path
        self.start()

    def _follow_grammar(self) -> None:
        self._current = set()
        if self._session.grammar is None:
            self._forget()
        if (self.automatic or self.batch.running) and can_parse(self._session):
            self.start()
        else:
            self.batch.stop()

    def _keep_annotations(self, path: object, found: list[Annotation] | Failure) -> None:
        self.annotations, self.error = (
            ((), found.message) if isinstance(found, Failure) else (found, "")
        )

    def _replay(self) -> None:
        self._current.intersection_update(self.annotations)
        options = replace(SUITE_OPTIONS, timeout=self._session.options.timeout)
        wanted = [each for each in self.annotations if each not in self._current]
        self.batch.start(wanted, partial(_replay, options), self._keep_replay)

    def _keep_replay(self, annotation: Annotation, found: Replay | Failure) -> None:
        result = Replay("gone", found.message) if isinstance(found, Failure) else found
        self.replays[annotation.sentence] = result
        self._current.add(annotation)


def _read(path: Path | None, *_: object) -> list[Annotation]:
    return treebanks.load(path) if path else []


def _replay(options: Options, annotation: Annotation, parser: Parser, budget: Budget) -> Replay:
    return treebanks.replay(parser, annotation, options, budget)
