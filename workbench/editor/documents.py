"""The open files, kept in step with the disk and copied to drafts while they are unsaved."""

from __future__ import annotations

from collections.abc import Iterable
from concurrent.futures import Future
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QObject, QTimer, Signal

from engine.errors import LFGError
from engine.grammar.source import Span
from workbench.editor import storage
from workbench.editor.document import Document, Notice, read_file
from workbench.editor.drafts import Drafts
from workbench.editor.positions import index_at_column
from workbench.editor.syntax import syntax_for

_DRAFT_DELAY = 1000  # ms from a keystroke to its draft, at most
_SETTLE = 100  # ms for another program to finish writing


class Documents(QObject):
    edited = Signal()  # some file's text is new, whether it is open or not
    state_changed = Signal()
    lines_moved = Signal(str, int, int)  # path, the last line to stay put, lines gained
    message = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.notation = ""
        self.by_path: dict[str, Document] = {}
        self._drafts = Drafts()
        self._undrafted: set[str] = set()
        self._writes: list[Future[None]] = []
        self._stamps: dict[str, storage.Stamp] = {}
        self._closed: dict[str, tuple[storage.Stamp, list[str]]] = {}  # read, but in no tab
        self._draft_timer = QTimer(self, singleShot=True, interval=_DRAFT_DELAY)
        self._draft_timer.timeout.connect(self._write_drafts)
        self._disk_timer = QTimer(self, singleShot=True, interval=_SETTLE)
        self._disk_timer.timeout.connect(self.check_disk)
        self._watcher = QFileSystemWatcher(self)
        self._watcher.fileChanged.connect(self._check_soon)
        self._watcher.directoryChanged.connect(self._check_soon)

    def open(self, path: str) -> Document:
        """Raises LFGError if the file cannot be read."""
        if path not in self.by_path:
            self.watch([path])
            gone = storage.stamp(path) is None and self.has_draft(path)
            document = Document(path, syntax_for(path, self.notation), self, gone)
            self.by_path[path] = document
            document.changed.connect(self._note_edit)
            document.state_changed.connect(self._note_state)
            self._recover(document)
        return self.by_path[path]

    def close(self, document: Document) -> None:
        was_modified = document.modified
        del self.by_path[document.path]
        self._drafts.drop(document.path)
        document.close()
        self.state_changed.emit()
        if was_modified:
            self.edited.emit()

    def close_all(self) -> None:
        self.forget_drafts()
        for document in self.by_path.values():
            document.close()
        self.by_path.clear()
        self._stamps.clear()
        self._closed.clear()
        if watched := self._watcher.files() + self._watcher.directories():
            self._watcher.removePaths(watched)
        self.state_changed.emit()

    def modified(self) -> list[Document]:
        return [document for document in self.by_path.values() if document.modified]

    def text_of(self, path: str) -> str:
        """A file's text as the user sees it or would on opening it; raises LFGError."""
        return self.by_path[path].text if path in self.by_path else "\n".join(self.lines_of(path))

    def lines_of(self, path: str) -> list[str]:
        if path in self.by_path:
            return self.by_path[path].lines
        stamp = storage.stamp(path)
        if path not in self._closed or self._closed[path][0] != stamp:
            self._closed[path] = stamp, read_file(path)[0].text.split("\n")
        return self._closed[path][1]

    def excerpt(self, span: Span) -> str:
        """The text of a span, to the end of the line if it has no end; empty if it is gone."""
        try:
            lines = self.lines_of(span.file)[span.line - 1 : max(span.line, span.end_line)]
        except LFGError:
            return ""
        if lines and span.end_line:
            lines[-1] = lines[-1][: index_at_column(lines[-1], span.end_column)]
        return "\n".join(lines)[index_at_column(lines[0], span.column) :] if lines else ""

    def has_draft(self, path: str) -> bool:
        return self._drafts.abandoned(path) is not None

    def unrecovered(self) -> list[str]:
        """The files of which a crash left unsaved text that nobody has opened since."""
        return [draft.path for draft in self._drafts.all_abandoned()]

    def forget_drafts(self) -> None:
        """The user has saved or given up every change."""
        self._undrafted.clear()
        for path in self.by_path:
            self._drafts.drop(path)
        self._drafts.flush()

    def watch(self, paths: Iterable[str]) -> None:
        for path in paths:
            if path not in self._stamps:
                self._stamps[path] = storage.stamp(path)
        # A file that is replaced drops out of the watcher; its folder tells when it is back.
        wanted = {name for path in self._stamps for name in (path, str(Path(path).parent))}
        wanted -= {*self._watcher.files(), *self._watcher.directories()}
        if present := [name for name in wanted if storage.stamp(name)]:
            self._watcher.addPaths(present)

    def check_disk(self) -> None:
        for path, known in list(self._stamps.items()):
            if (now := storage.stamp(path)) != known:
                self._stamps[path] = now
                if path in self.by_path:
                    self._follow_disk(self.by_path[path])
                else:
                    self.edited.emit()
        self.watch(())

    def reload(self, document: Document) -> None:
        """Take the text on disk; Undo brings back what it replaces."""
        try:
            decoded, digest = read_file(document.path)
        except LFGError as error:
            self.message.emit(str(error))
            return
        document.format = replace(decoded, text="")
        document.set_text(decoded.text)
        document.mark_saved(digest)

    def in_conflict(self, document: Document) -> bool:
        """Whether to save would erase another program's work; if so, the user is asked."""
        try:
            digest = storage.digest(Path(document.path).read_bytes())
        except OSError:
            return False
        if digest == document.digest:
            return False

        def keep() -> None:
            document.digest = digest
            document.qt.setModified(True)
            document.notify(None)

        text = f"{document.name} has changed on disk, and you have unsaved changes here."
        choices = {"Keep My Text": keep, "Load from Disk": lambda: self.reload(document)}
        document.notify(Notice("warning", text, choices))
        return True

    def _check_soon(self) -> None:
        if not self._disk_timer.isActive():
            self._disk_timer.start()

    def _follow_disk(self, document: Document) -> None:
        document.finish_loading()
        try:
            decoded, digest = read_file(document.path)
        except LFGError:
            document.digest = ""
            self._draft_soon(document)
            gone = "can no longer be read" if self._stamps[document.path] else "is gone from disk"
            text = f"{document.name} {gone}. Its text is kept here; save it to put the file back."
            document.notify(Notice("warning", text, {"Dismiss": lambda: document.notify(None)}))
            return
        if digest == document.digest:
            return
        if not document.qt.isModified() or decoded.text == document.text:
            self.reload(document)
            self.message.emit(f"Reloaded {document.name}, which changed on disk")
        else:
            self.in_conflict(document)

    def _recover(self, document: Document) -> None:
        draft = self._drafts.abandoned(document.path)
        if draft is None:
            return
        self._drafts.adopt(document.path, draft)
        if draft.text == document.text:
            self._drafts.drop(document.path)
            return
        document.set_text(draft.text)
        text = f"Recovered changes to {document.name} that were never saved."
        if document.digest and draft.base != document.digest:
            text += " The file on disk has changed since."
            document.digest = draft.base
        choices = {"Keep": lambda: document.notify(None), "Discard": lambda: self.reload(document)}
        document.notify(Notice("accent", text, choices))

    def _note_edit(self, line: int, gained: int) -> None:
        document = self.sender()
        if isinstance(document, Document):
            self._draft_soon(document)
            self.lines_moved.emit(document.path, line + 1, gained)
            self.edited.emit()

    def _note_state(self) -> None:
        for path, document in self.by_path.items():
            if not document.modified:
                self._drafts.drop(path)
        self.state_changed.emit()

    def _draft_soon(self, document: Document) -> None:
        self._undrafted.add(document.path)
        if not self._draft_timer.isActive():
            self._draft_timer.start()

    def _write_drafts(self) -> None:
        if any(write.done() and write.exception() for write in self._writes):
            self.message.emit("Unsaved text could not be copied for recovery; save it soon")
        self._writes = [
            self._drafts.keep(document.path, document.text, document.digest)
            for document in self.modified()
            if document.path in self._undrafted
        ]
        self._undrafted.clear()
