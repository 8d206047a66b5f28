"""Long work in the background, one sentence a request, so that anything else can come first."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from engine.budget import Budget
from engine.pipeline import Parser
from workbench.engine_thread import Failure, Priority
from workbench.session import Session

S = TypeVar("S")
T = TypeVar("T")

UPDATE_MS = 400
UPDATE_SHARE = 0.02  # of the time, at most, goes on redrawing long lists


class _Run(NamedTuple):
    items: Sequence[Any]
    work: Callable[[Any, Parser, Budget], object]
    keep: Callable[[Any, Any], object]
    finish: Callable[[], object]


class Batch(QObject):
    """Reading the grammar again drops its request, so its owner starts or stops it on each load."""

    updated = Signal()  # as it starts and ends, and now and then in between

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._run: _Run | None = None
        self.done = self.total = 0
        self._ticks = QTimer(self)
        self._ticks.timeout.connect(self._tick)

    @property
    def running(self) -> bool:
        return self._run is not None

    def start(
        self,
        items: Sequence[S],
        work: Callable[[S, Parser, Budget], T],
        keep: Callable[[S, T | Failure], object],
        finish: Callable[[], object] = lambda: None,
    ) -> None:
        """`keep` is given each item's value, or why it has none; `finish` follows the last."""
        self._run = _Run(items, work, keep, finish)
        self.done, self.total = 0, len(items)
        self._ticks.start(UPDATE_MS)
        self.updated.emit()
        self._advance(self._run)

    def stop(self) -> None:
        if self.running:  # a newer request cancels the one under way
            self._session.ask_parser(self, lambda *_: None, lambda _: None, Priority.BACKGROUND)
        self._run = None
        self._ticks.stop()
        self.updated.emit()

    def _advance(self, run: _Run) -> None:
        if self.done == self.total:
            self._run = None
            run.finish()
            if not self.running:
                self.stop()
        else:
            job, receive = partial(run.work, run.items[self.done]), partial(self._receive, run)
            self._session.ask_parser(self, job, receive, Priority.BACKGROUND, receive)

    def _receive(self, run: _Run, value: object) -> None:
        if run is self._run:
            run.keep(run.items[self.done], value)
            self.done += 1
            self._advance(run)

    def _tick(self) -> None:
        if self._session.engine.pending():
            started = time.thread_time()
            self.updated.emit()
            spent = 1000 * (time.thread_time() - started)
            self._ticks.setInterval(max(UPDATE_MS, round(spent / UPDATE_SHARE)))
        else:  # the request was refused or dropped, and no grammar is on its way
            self.stop()


def can_parse(session: Session) -> bool:
    return session.grammar is not None and not session.grammar.errors
