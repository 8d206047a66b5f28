"""The longer jobs of the editor and the drawings, which must not wait for the engine's thread."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from engine.budget import Budget, Cancelled

T = TypeVar("T")

_POLL = 15  # ms


def paced(items: Iterable[T], budget: Budget) -> Iterator[T]:
    """Hand the interpreter to the other threads every so often."""
    for number, item in enumerate(items):
        if number % 100 == 0:
            budget.poll()
            time.sleep(0.0001)
        yield item


class Worker(QObject):
    """Runs one job at a time off the GUI thread; a new job cancels the last."""

    done = Signal(object)
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread = ThreadPoolExecutor(1, "worker")
        self._budget = Budget()
        self._job: Future[Any] | None = None
        self._waiting: Callable[[Budget], object] | None = None
        # Polled, so that the thread never touches a Qt object, which may be gone by then.
        self._poller = QTimer(self, interval=_POLL)
        self._poller.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return self._poller.isActive()

    def run(self, job: Callable[[Budget], object]) -> None:
        self.cancel()
        self._budget = Budget()
        self._waiting = job  # until the window has finished what it is doing
        self._poller.start()

    def cancel(self) -> None:
        self._budget.cancel()
        self._waiting = None
        self._poller.stop()

    def shut_down(self) -> None:
        self.cancel()
        wait(filter(None, [self._job]))

    def _poll(self) -> None:
        if self._waiting is not None:
            self._job, self._waiting = self._thread.submit(self._waiting, self._budget), None
        elif self._job is not None and self._job.done():
            job, self._job = self._job, None
            self._poller.stop()
            if (error := job.exception()) is None:
                self.done.emit(job.result())
            elif not isinstance(error, Cancelled):
                self.failed.emit(str(error) or type(error).__name__)
