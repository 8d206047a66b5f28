"""Local worker processes.

The standard pools break, or hang, when a worker dies. Here each worker has its own pipe, so the
sentence that it was parsing is known; that one is reported and the others go on.
"""

from __future__ import annotations

import multiprocessing
import signal
import time
from collections import deque
from collections.abc import Generator, Iterable
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import Any, Generic

from engine.collector import collect_rarely
from engine.errors import LFGError
from engine.evaluation.corpus.job import Item, Job, T
from engine.notations.loading import load_grammar
from engine.pipeline import Parser

_MOST_AHEAD = 1000  # results held back while an earlier sentence is still being parsed
_SHORT = 1000  # characters that fit in any pipe's buffer, so that sending them never blocks
_GRACE = 30.0  # seconds, beyond twice the time limit, after which a worker counts as hung


def _serve(job: Job[T], connection: Connection) -> None:
    collect_rarely()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to act on
    with suppress(EOFError, OSError):
        try:
            parser = Parser(load_grammar(job.grammar, job.lexicons))
        except LFGError as error:
            connection.send(str(error))
            return
        connection.send("")
        while True:
            connection.send(job.work(parser, connection.recv()))


class _Worker:
    def __init__(self, job: Job[Any]) -> None:
        context = multiprocessing.get_context("spawn")
        self.connection, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(job, theirs), daemon=True)
        self.process.start()
        theirs.close()
        self.ready = False
        self.tasks: deque[tuple[int, Item]] = deque()
        self.since = time.monotonic()

    def give(self, task: tuple[int, Item]) -> None:
        if not self.tasks:
            self.since = time.monotonic()
        self.tasks.append(task)
        with suppress(OSError):  # a dead worker is noticed when its answer is read
            self.connection.send(task[1])

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


class _Pool(Generic[T]):
    def __init__(self, job: Job[T], size: int) -> None:
        self._job = job
        self._size = size
        self.workers: list[_Worker] = []
        self.waiting: deque[tuple[int, Item]] = deque()
        self.done: dict[int, T] = {}

    def step(self) -> None:
        """Hand out the waiting sentences, then wait for some answer."""
        self._hand_out()
        answered = wait([worker.connection for worker in self.workers], timeout=1.0)
        for worker in list(self.workers):
            if worker.connection in answered:
                self._receive(worker)
            elif self._hangs(worker):
                self._replace(worker, "its worker stopped answering and was restarted")

    def _hand_out(self) -> None:
        unfinished = len(self.waiting) + sum(len(worker.tasks) for worker in self.workers)
        while len(self.workers) < min(self._size, unfinished):
            self.workers.append(_Worker(self._job))
        # A second sentence in the pipe spares the worker the wait for its next one.
        for load in (0, 1):
            for worker in self.workers:
                free = worker.ready and len(worker.tasks) == load
                if free and self.waiting and not (load and self._must_wait()):
                    worker.give(self.waiting.popleft())

    def _must_wait(self) -> bool:
        """The last few sentences go to whichever worker is free first."""
        return len(self.waiting) <= self._size or len(self.waiting[0][1].sentence) > _SHORT

    def _receive(self, worker: _Worker) -> None:
        try:
            answer = worker.connection.recv()
        except (EOFError, OSError):
            worker.process.join(1.0)
            code = worker.process.exitcode
            if not worker.ready:
                raise LFGError(f"a worker died while loading the grammar (code {code})") from None
            self._replace(worker, f"its worker died (code {code}), perhaps out of memory")
            return
        worker.since = time.monotonic()
        if worker.ready:
            self.done[worker.tasks.popleft()[0]] = answer
        elif answer:
            raise LFGError(f"a worker cannot load the grammar: {answer}")
        worker.ready = True

    def _hangs(self, worker: _Worker) -> bool:
        limit = self._job.options.timeout
        return bool(limit and worker.tasks and time.monotonic() - worker.since > 2 * limit + _GRACE)

    def _replace(self, worker: _Worker, reason: str) -> None:
        worker.stop()
        self.workers.remove(worker)
        if worker.tasks:
            index, item = worker.tasks.popleft()
            self.done[index] = self._job.failure(item, reason)
        self.waiting.extendleft(reversed(worker.tasks))


def run_on_processes(job: Job[T], items: Iterable[Item], size: int) -> Generator[T, None, None]:
    pool = _Pool(job, size)
    tasks = enumerate(items)
    read = written = 0
    try:
        while True:
            while len(pool.waiting) < 3 * size and read - written < _MOST_AHEAD + size:
                if (task := next(tasks, None)) is None:
                    break
                pool.waiting.append(task)
                read += 1
            if written == read:
                return
            pool.step()
            while written in pool.done:
                yield pool.done.pop(written)
                written += 1
    finally:
        for worker in pool.workers:
            worker.stop()
