"""The one background thread: a priority queue in which a newer request cancels the older.

Requests on one channel supersede each other, and only the latest is ever answered. A request of
higher priority interrupts the running one, which starts again afterwards.
"""

from __future__ import annotations

import threading
import time
import traceback
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QThread, QTimer, Signal

from engine.budget import Budget, Cancelled
from engine.collector import discard, keeping_garbage
from engine.errors import LFGError
from engine.grammar.source import Diagnostic, GrammarError
from workbench.responsiveness import Housekeeping, free_some

T = TypeVar("T")

STACK_BYTES = 64 * 1024**2  # macOS gives a thread 512 KB, less than Python's recursion limit needs
LULL_SECONDS = 0.1  # background work waits this long, so that it does not slow the redraw
MOST_HEAPS = 2  # with more large heaps of garbage than this, freeing it comes before new work


class Priority(IntEnum):
    SENTENCE = 0  # loading the grammar and parsing the current sentence
    FOREGROUND = 1  # the user is waiting for it
    BACKGROUND = 2  # may be interrupted at any keystroke, so best cut into short requests


@dataclass(frozen=True, slots=True)
class Failure:
    """Why a request has no answer. Only a fault of the program's own has a traceback."""

    message: str
    traceback: str = ""
    diagnostics: tuple[Diagnostic, ...] = ()  # when the grammar is to blame

    @staticmethod
    def of(error: BaseException) -> Failure:
        if isinstance(error, GrammarError):
            return Failure(str(error), diagnostics=error.diagnostics)
        if isinstance(error, LFGError):
            return Failure(str(error))
        return Failure(
            f"{type(error).__name__}: {error}", "".join(traceback.format_exception(error))
        )


@dataclass(frozen=True, slots=True, eq=False)
class _Job:
    work: Callable[[Budget], object]
    priority: Priority


@dataclass(frozen=True, slots=True)
class _Request:
    """A job and its callbacks, which never leave the window's thread."""

    job: _Job
    done: Callable[[Any], object]
    failed: Callable[[Failure], object]


@dataclass(frozen=True, slots=True)
class _Answer:
    job: _Job
    value: object = None
    failure: Failure | None = None


class _Worker(QThread):
    answered = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._changed = threading.Condition()
        self._jobs: list[_Job] = []  # a job stays here while it runs
        self._running: tuple[_Job, Budget] | None = None
        self._heaps: list[list[object]] = []  # of garbage, oldest first
        self._lull_ends = 0.0
        self._closing = False

    @property
    def working(self) -> bool:
        return self._running is not None

    @property
    def resting(self) -> bool:
        return not (self._jobs or self._running or self._heaps)

    def discard(self, heap: list[object]) -> None:
        with self._changed:
            self._heaps.append(heap)
            self._changed.notify()

    def put(self, job: _Job) -> None:
        with self._changed:
            self._jobs.append(job)
            if self._running and job.priority < self._running[0].priority:
                self._running[1].cancel()
            self._changed.notify()

    def withdraw(self, job: _Job) -> None:
        with self._changed:
            if job in self._jobs:
                self._jobs.remove(job)
            if self._running and self._running[0] is job:
                self._running[1].cancel()

    def close(self) -> None:
        with self._changed:
            self._closing = True
            self._changed.notify()
        self.wait()

    def run(self) -> None:
        while self._choose():
            if self._running is not None:
                self._run(*self._running)
            else:
                self._free_newest()

    def _free_newest(self) -> None:
        """Most heaps are small, and should not wait behind a large one."""
        heap = self._heaps[-1]
        free_some(heap)
        with self._changed:
            self._heaps = [each for each in self._heaps if each]

    def _run(self, job: _Job, budget: Budget) -> None:
        garbage: list[object] = []
        with keeping_garbage(garbage):
            answer = _attempt(job, budget)
        with self._changed:
            self._running = None
            if job.priority < Priority.BACKGROUND:
                self._lull_ends = time.monotonic() + LULL_SECONDS
            if job in self._jobs and not _interrupted(budget):
                self._jobs.remove(job)
                self.answered.emit(answer)
            else:
                garbage.append(answer)  # with its job, perhaps the last to hold an old parse
            if garbage:
                self._heaps.append(garbage)

    def _choose(self) -> bool:
        """Wait for a job to run or, failing that, garbage to free; false when closing."""
        with self._changed:
            while not self._closing:
                job = min(self._jobs, key=lambda job: job.priority, default=None)
                lull = self._lull_ends - time.monotonic()
                urgent = job is not None and job.priority < Priority.BACKGROUND
                if len(self._heaps) > MOST_HEAPS:
                    return True
                if job is not None and (urgent or lull <= 0):
                    self._running = (job, Budget())
                    return True
                if self._heaps and lull <= 0:
                    return True
                self._changed.wait(lull if lull > 0 else None)
        return False


def _attempt(job: _Job, budget: Budget) -> _Answer:
    try:
        return _Answer(job, job.work(budget))
    except Exception as error:
        discard(error)  # its traceback holds all that the job had built
        return _Answer(job, failure=Failure.of(error))


def _interrupted(budget: Budget) -> bool:
    """A job may have caught the interruption and returned what it had."""
    try:
        budget.within(None).poll()
    except Cancelled:
        return True
    return False


class EngineThread(QObject):
    """All methods and callbacks belong to the window's thread; only `work` runs in the other."""

    requests_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._requests: dict[Hashable, _Request] = {}
        self._worker = worker = _Worker(self)
        self._garbage: list[object] = []
        self._handover = QTimer(self, singleShot=True, interval=0)
        self._handover.timeout.connect(self._hand_over_garbage)
        self._housekeeping = Housekeeping(lambda: not worker.resting, self)
        worker.answered.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        worker.setStackSize(STACK_BYTES)
        worker.start()

    def submit(
        self,
        channel: Hashable,
        work: Callable[[Budget], T],
        done: Callable[[T], object],
        failed: Callable[[Failure], object],
        priority: Priority = Priority.FOREGROUND,
    ) -> None:
        self._withdraw(channel)
        job = _Job(work, priority)
        self._requests[channel] = _Request(job, done, failed)
        self._worker.put(job)
        self._housekeeping.wake()
        self.requests_changed.emit()

    def cancel(self, channel: Hashable) -> None:
        self._withdraw(channel)
        self.requests_changed.emit()

    def discard(self, *large: object) -> None:
        """Free these without stalling the window, once all who hear of their end have let go."""
        self._garbage += (each for each in large if each is not None)
        self._handover.start()

    def pending(self, lowest: Priority = Priority.BACKGROUND) -> list[Hashable]:
        """The channels that wait for an answer, down to a priority."""
        return [key for key, request in self._requests.items() if request.job.priority <= lowest]

    @property
    def working(self) -> bool:
        """Whether the thread is running anything, be it a request already cancelled."""
        return self._worker.working

    def close(self) -> None:
        for channel in self.pending():
            self._withdraw(channel)
        self._worker.close()
        self._housekeeping.close()

    def _hand_over_garbage(self) -> None:
        if self._garbage:
            heap, self._garbage = self._garbage, []
            self._worker.discard(heap)

    def _withdraw(self, channel: Hashable) -> None:
        if (request := self._requests.pop(channel, None)) is not None:
            self._worker.withdraw(request.job)

    def _deliver(self, answer: _Answer) -> None:
        for channel, request in self._requests.items():
            if request.job is answer.job:
                del self._requests[channel]
                break
        else:
            self.discard(answer)
            return
        try:
            if answer.failure is None:
                request.done(answer.value)
            else:
                request.failed(answer.failure)
        finally:
            self.requests_changed.emit()
