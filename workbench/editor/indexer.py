"""Keeps the symbol index up to date on a thread of its own, giving way to the parser."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from engine.budget import Budget, Cancelled
from engine.grammar.model import Grammar
from workbench.editor import storage
from workbench.editor.area import EditorArea
from workbench.editor.symbols import FileSymbols, SymbolIndex

T = TypeVar("T")

_DELAY = 150  # ms left to the parse that follows each load
_POLL = 15  # ms
_LARGE = 100_000  # bytes; smaller files are indexed again each time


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
        self._thread = ThreadPoolExecutor(1, "editor")
        self._budget = Budget()
        self._job: Future[Any] | None = None
        # Polled, so that the thread never touches a Qt object, which may be gone by then.
        self._poller = QTimer(self, interval=_POLL)
        self._poller.timeout.connect(self._collect)

    def run(self, job: Callable[[Budget], object]) -> None:
        self.cancel()
        self._budget = Budget()
        self._job = self._thread.submit(job, self._budget)
        self._poller.start()

    def cancel(self) -> None:
        self._budget.cancel()
        self._poller.stop()

    def _collect(self) -> None:
        if self._job is not None and self._job.done():
            job, self._job = self._job, None
            self._poller.stop()
            if (error := job.exception()) is None:
                self.done.emit(job.result())
            elif not isinstance(error, Cancelled):
                self.failed.emit(str(error) or type(error).__name__)


class _Kept(NamedTuple):
    version: object
    symbols: FileSymbols


class Indexer(QObject):
    updated = Signal()

    def __init__(self, area: EditorArea) -> None:
        super().__init__(area)
        self.index = SymbolIndex()
        self.fresh = False  # nothing was edited since the grammar that `index` describes
        self._area = area
        self._edited = False
        self._kept: dict[str, _Kept] = {}
        self._versions: dict[str, object] = {}
        self._waiting: Callable[[], None] | None = None
        self._worker = Worker(self)
        self._worker.done.connect(self._accept)
        self._worker.failed.connect(self._report)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY)
        self._timer.timeout.connect(self._start)
        area.grammar_changed.connect(self._follow_grammar)
        area.edited.connect(self._note_edit)
        self._follow_grammar()

    def when_fresh(self, run: Callable[[], None]) -> None:
        """Run now or once the index has caught up, unless the user types or asks for more first."""
        if self.fresh:
            run()
        elif self._area.grammar is not None:
            self._waiting = run
            self._area.message.emit("Reading the grammar's names…")

    def stop(self) -> None:
        self._timer.stop()
        self._worker.cancel()

    def _note_edit(self) -> None:
        self._edited, self.fresh, self._waiting = True, False, None

    def _follow_grammar(self) -> None:
        self.stop()
        self._edited = self.fresh = False
        if self._area.grammar is not None:
            self._timer.start()
            return
        self.index, self._kept, self._versions, self._waiting = SymbolIndex(), {}, {}, None
        self.updated.emit()

    def _start(self) -> None:
        grammar = self._area.grammar
        if grammar is None:
            return
        versions = {file.path: self._version(file.path) for file in grammar.files}
        # The grammar may be a keystroke behind a file that has just changed, so what is made of
        # that file now is not kept for next time.
        steady = {
            path: version if self._versions.get(path, version) == version else None
            for path, version in versions.items()
        }
        self._versions, kept = versions, self._kept
        self._worker.run(lambda budget: _build(grammar, steady, kept, budget))

    def _version(self, path: str) -> object:
        stamp = storage.stamp(path)
        document = self._area.documents.by_path.get(path)
        if stamp is None or stamp[1] < _LARGE:
            return None
        return hash(document.text) if document and document.modified else stamp

    def _accept(self, kept: dict[str, _Kept]) -> None:
        self._kept = kept
        self.index = SymbolIndex({path: each.symbols for path, each in kept.items()})
        self.fresh = not self._edited
        self.updated.emit()
        if self.fresh and (run := self._waiting):
            self._waiting = None
            self._area.message.emit("")
            run()

    def _report(self, reason: str) -> None:
        self._area.message.emit(f"The grammar's names could not be read: {reason}")


def _build(
    grammar: Grammar, versions: dict[str, object], kept: dict[str, _Kept], budget: Budget
) -> dict[str, _Kept]:
    return {
        path: kept[path]
        if version is not None and path in kept and kept[path].version == version
        else _Kept(version, FileSymbols(path, paced(grammar.occurrences(path), budget)))
        for path, version in versions.items()
    }
