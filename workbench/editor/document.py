"""One open file: Qt's document, and its lines as Python strings for everything that reads it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QTextCursor, QTextDocument
from PySide6.QtWidgets import QPlainTextDocumentLayout

from engine.errors import LFGError
from engine.grammar.source import Span
from engine.notations.sources import DecodedText, decode, read_bytes
from workbench.editor import storage
from workbench.editor.positions import (
    column_at,
    index_at_column,
    index_at_unit,
    shared_start,
    units,
)
from workbench.editor.syntax import CommentMap, Syntax

LARGE_FILE = 100_000  # bytes
_FILL_LINES = 500  # handed to Qt in one turn of the event loop
_MOST_LINE_EDITS = 500
_BREAK = "\u2029"  # Qt's line end
_QUOTED_BREAK = "\ufdd2"  # a noncharacter that stands for a U+2029 in the file

_decode_large = lru_cache(maxsize=3)(decode)


@dataclass(frozen=True, slots=True)
class Notice:
    """A matter for the user to settle, shown above the text with a button for each way out."""

    kind: str  # a colour of the theme
    text: str
    choices: Mapping[str, Callable[[], object]]


def is_large(path: str) -> bool:
    stamp = storage.stamp(path)
    return stamp is not None and stamp[1] >= LARGE_FILE


def read_file(path: str) -> tuple[DecodedText, str]:
    """The text of a file and the digest of its bytes."""
    data = read_bytes(Path(path))
    try:
        return (_decode_large if len(data) > LARGE_FILE else decode)(data), storage.digest(data)
    except LFGError as error:
        raise LFGError(f"cannot read {path}: {error}") from None


def plain_text(qt_text: str) -> str:
    """Unlike Qt's own conversion, this leaves non-breaking spaces alone."""
    return qt_text.replace(_BREAK, "\n").replace(_QUOTED_BREAK, _BREAK)


def qt_text(text: str) -> str:
    return text.replace(_BREAK, _QUOTED_BREAK)


class Document(QObject):
    """`lines` is always the whole text, even while a big file is still being handed to Qt."""

    changed = Signal(int, int)  # the first line touched, from 0, and the number of lines gained
    state_changed = Signal()  # modified, saved, or a new notice
    filled = Signal()

    def __init__(self, path: str, syntax: Syntax, parent: QObject, gone: bool = False) -> None:
        decoded, digest = (DecodedText(""), "") if gone else read_file(path)
        super().__init__(parent)
        self.digest = digest  # of the bytes last read or saved; empty while the file is gone
        self.path = path
        self.name = Path(path).name
        self.syntax = syntax
        self.format = replace(decoded, text="")
        self.lines = decoded.text.split("\n")
        self.comments = CommentMap(self.lines, syntax)
        self.notice: Notice | None = None
        self.revision = 0
        self.loading = True
        self._text: str | None = decoded.text
        self._handed = 0
        self._joint_edits: list[dict[Document, tuple[int, int]]] = []
        self.qt = QTextDocument(self)
        self.qt.setDocumentLayout(QPlainTextDocumentLayout(self.qt))
        self.qt.setUndoRedoEnabled(False)
        option = self.qt.defaultTextOption()
        # An entry for an Arabic word is still a line of code, with the word first.
        option.setTextDirection(Qt.LayoutDirection.LeftToRight)
        self.qt.setDefaultTextOption(option)
        self._filler = QTimer(self)
        self._filler.timeout.connect(self._fill)
        self._filler.start(1)
        self._fill()

    @property
    def text(self) -> str:
        if self._text is None:
            self._text = "\n".join(self.lines)
        return self._text

    @property
    def modified(self) -> bool:
        return not self.digest or (not self.loading and self.qt.isModified())

    def notify(self, notice: Notice | None) -> None:
        self.notice = notice
        self.state_changed.emit()

    def mark_saved(self, digest: str) -> None:
        self.digest = digest
        self.qt.setModified(False)
        self.notify(None)

    def finish_loading(self) -> None:
        while self.loading:
            self._fill()

    def position(self, line: int, index: int) -> int:
        """Qt's position for an index into one of `lines`."""
        return self.qt.findBlockByNumber(line).position() + units(self.lines[line], index)

    def place(self, position: int) -> tuple[int, int]:
        """The line and the index into it, both from 0, of one of Qt's positions."""
        block = self.qt.findBlock(position)
        line = block.blockNumber()
        return line, index_at_unit(self.lines[line], position - block.position())

    def span_at(self, position: int) -> Span:
        line, index = self.place(position)
        return Span(self.path, line + 1, column_at(self.lines[line], index))

    def select(self, start: tuple[int, int], end: tuple[int, int]) -> QTextCursor:
        cursor = QTextCursor(self.qt)
        cursor.setPosition(self.position(*start))
        cursor.setPosition(self.position(*end), QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def ends(self, span: Span) -> tuple[tuple[int, int], tuple[int, int]]:
        """The places at which a span starts and ends, brought within the text."""
        start = self._place_of(span.line, span.column)
        return start, self._place_of(span.end_line, span.end_column) if span.end_line else start

    def set_text(self, text: str) -> None:
        """Change no more than is needed, as one step to undo, so that cursors stay put."""
        self.finish_loading()
        new = text.split("\n")
        cursor = QTextCursor(self.qt)
        cursor.beginEditBlock()
        for first, old_lines, new_lines in reversed(_differences(self.lines, new)):
            old, wanted = "\n".join(old_lines), "\n".join(new_lines)
            head, tail = _common_ends(old, wanted)
            start = self.position(first, 0)
            cursor.setPosition(start + units(old, head))
            cursor.setPosition(start + units(old, len(old) - tail), cursor.MoveMode.KeepAnchor)
            cursor.insertText(qt_text(wanted[head : len(wanted) - tail]))
        cursor.endEditBlock()

    @staticmethod
    def set_texts(texts: Mapping[Document, str]) -> None:
        """Change several files; to undo or redo the change in one does so in all."""
        joint = {document: (hash(document.text), hash(text)) for document, text in texts.items()}
        for document, text in texts.items():
            document.set_text(text)
            document._joint_edits.append(joint)

    def step(self, cursor: QTextCursor, back: bool) -> None:
        """Undo or redo, moving `cursor` to the change."""
        was = hash(self.text)
        (self.qt.undo if back else self.qt.redo)(cursor)
        made = (hash(self.text), was) if back else (was, hash(self.text))
        joint = next((edit for edit in reversed(self._joint_edits) if edit[self] == made), {})
        for other, (before, after) in joint.items():
            if other is not self and hash(other.text) == (after if back else before):
                (other.qt.undo if back else other.qt.redo)()

    def close(self) -> None:
        self._filler.stop()
        for joint in self._joint_edits:
            del joint[self]
        self.deleteLater()

    def _place_of(self, line: int, column: int) -> tuple[int, int]:
        if line > len(self.lines):
            return len(self.lines) - 1, len(self.lines[-1])
        number = max(line - 1, 0)
        return number, index_at_column(self.lines[number], column)

    def _fill(self) -> None:
        cursor = QTextCursor(self.qt)
        cursor.movePosition(QTextCursor.MoveOperation.End)
        chunk = self.lines[self._handed : self._handed + _FILL_LINES]
        cursor.insertText("\n" * bool(self._handed) + qt_text("\n".join(chunk)))
        self._handed += len(chunk)
        self.comments.opener(self._handed - 1)  # a little now, not all at the first long jump
        if self._handed == len(self.lines):
            self._filler.stop()
            self.qt.setUndoRedoEnabled(True)
            self.qt.setModified(False)
            self.qt.contentsChange.connect(self._mirror)
            self.qt.modificationChanged.connect(self.state_changed)
            self.loading = False
            self.filled.emit()

    def _mirror(self, position: int, _removed: int, added: int) -> None:
        end = self.qt.characterCount() - 1
        first = self.qt.findBlock(min(position, end))
        last = self.qt.findBlock(min(position + added, end))
        cursor = QTextCursor(first)
        cursor.setPosition(last.position() + last.length() - 1, QTextCursor.MoveMode.KeepAnchor)
        new = plain_text(cursor.selectedText()).split("\n")
        gained = self.qt.blockCount() - len(self.lines)
        touched = slice(first.blockNumber(), last.blockNumber() + 1 - gained)
        if self.lines[touched] == new:  # Qt reports a change of colours in the same way
            return
        self.lines[touched] = new
        self._text = None
        self.revision += 1
        self.comments.forget_from(touched.start)
        self.changed.emit(touched.start, gained)


def _common_ends(old: str, new: str) -> tuple[int, int]:
    head = shared_start(old, new)
    return head, shared_start(old[head:][::-1], new[head:][::-1])


def _differences(old: list[str], new: list[str]) -> list[tuple[int, list[str], list[str]]]:
    """Runs of lines to replace, each with the number of its first line; none is empty."""
    pairs = list(enumerate(zip(old, new, strict=False)))
    if len(old) == len(new):
        changes = [(number, [was], [now]) for number, (was, now) in pairs if was != now]
        if len(changes) <= _MOST_LINE_EDITS:
            return changes
    head = next((number for number, (was, now) in pairs if was != now), len(pairs) - 1)
    most = len(pairs) - head - 1
    tail = next((count for count in range(most) if old[-1 - count] != new[-1 - count]), most)
    return [(head, old[head : len(old) - tail], new[head : len(new) - tail])]
