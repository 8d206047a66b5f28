"""Keeps the symbol index up to date on a thread of its own, giving way to the parser."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from engine.budget import Budget
from engine.errors import LFGError
from engine.grammar.model import Grammar
from workbench.editor import storage
from workbench.editor.area import EditorArea
from workbench.editor.document import is_large, read_file
from workbench.editor.symbols import FileSymbols, SymbolIndex
from workbench.worker import Worker, paced

_DELAY = 150  # ms left to the parse that follows each load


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
        self._kept: dict[str, _Kept] = {}
        self._versions: dict[str, object] = {}
        self._waiting: Callable[[], None] | None = None
        self._worker = Worker(self)
        self._worker.done.connect(self._accept)
        self._worker.failed.connect(self._report)
        self.delay = QTimer(self, singleShot=True, interval=_DELAY)
        self.delay.timeout.connect(self._start)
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
        self.delay.stop()
        self._worker.cancel()

    def _note_edit(self) -> None:
        self.stop()  # a new grammar is coming, and the engine needs the interpreter to read it
        self.fresh, self._waiting = False, None

    def _follow_grammar(self) -> None:
        self.stop()
        self.fresh = False
        if self._area.grammar is not None:
            self.delay.start()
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
        if not is_large(path):
            return None  # indexed again each time
        document = self._area.documents.by_path.get(path)
        return hash(document.text) if document and document.modified else storage.stamp(path)

    def _accept(self, kept: dict[str, _Kept]) -> None:
        self._kept = kept
        self.index = SymbolIndex({path: each.symbols for path, each in kept.items()})
        self.fresh = True
        self.updated.emit()
        if run := self._waiting:
            self._waiting = None
            self._area.message.emit("")
            run()

    def _report(self, reason: str) -> None:
        self._area.message.emit(f"The grammar's names could not be read: {reason}")


def _build(
    grammar: Grammar, versions: dict[str, object], kept: dict[str, _Kept], budget: Budget
) -> dict[str, _Kept]:
    for path in (path for path, version in versions.items() if version and path not in kept):
        with contextlib.suppress(LFGError):
            read_file(path)  # decoded here, a large file opens at once
    return {
        path: kept[path]
        if version is not None and path in kept and kept[path].version == version
        else _Kept(version, FileSymbols(path, paced(grammar.occurrences(path), budget)))
        for path, version in versions.items()
    }
