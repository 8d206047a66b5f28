"""One view of a document: colours, margin, current line, brackets and the editing keys."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import islice

from PySide6.QtCore import QEvent, QMimeData, QPoint, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QFocusEvent,
    QFont,
    QHelpEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QResizeEvent,
    QTextCharFormat,
    QTextCursor,
    QTextFormat,
)
from PySide6.QtWidgets import QFrame, QMenu, QPlainTextEdit, QTextEdit

from engine.errors import LFGError
from engine.grammar.source import Span
from workbench.editor import line_edits
from workbench.editor.brackets import bracket_pair
from workbench.editor.document import Document, plain_text
from workbench.editor.highlighter import highlight
from workbench.editor.margin import Margin
from workbench.editor.marks import Mark, Marks
from workbench.editor.query import Query
from workbench.theme import Theme, theme_of

_WORD = re.compile(r"\s*(\w+|\S)")


class CodeEdit(QPlainTextEdit):
    focused = Signal()
    typed = Signal(str)  # the text of a key, once it has had its effect
    followed = Signal()  # a click with Ctrl held
    hovered = Signal(object, object, QPoint)  # the view, the place in its text or None, on screen
    escaped = Signal()
    menu_opening = Signal(QMenu)
    _refresh_wanted = Signal()

    def __init__(self, source: Document, marks: Marks) -> None:
        super().__init__()
        self.source = source
        self.marks = marks
        self._found: Query | None = None
        self._coloured: object = None  # what the lines in view were last coloured for
        self._wanted = Span(source.path, 1)
        self.margin = Margin(self)
        self._refresh_pending = self._retired = False
        # Unlike a timer, a queued call runs before the next paint, so text never shows uncoloured.
        self._refresh_wanted.connect(self._refresh, Qt.ConnectionType.QueuedConnection)
        self.setDocument(source.qt)
        self.setAccessibleName(f"Text of {source.name}")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setReadOnly(source.loading)
        self.verticalScrollBar().valueChanged.connect(self._refresh_soon)
        self.cursorPositionChanged.connect(self._refresh_soon)
        source.changed.connect(self._refresh_soon)
        source.filled.connect(self._finish_loading)
        marks.changed.connect(self._refresh_soon)

    def set_font(self, font: QFont) -> None:
        self.setFont(font)
        self.source.qt.setDefaultFont(font)
        self.setTabStopDistance(4 * self.fontMetrics().horizontalAdvance(" "))
        self._fit_margin()
        self._refresh_soon()

    def retire(self) -> None:
        """Let go of the document, which may be deleted before this view is."""
        self._retired = True
        self.hide()

    def show_span(self, span: Span) -> None:
        """Select a span within a line; go to the start of a longer one, lest a key erase it."""
        if self.source.loading:
            self._wanted = span
            return
        start, end = self.source.ends(span)
        self.setTextCursor(self.source.select(end if end[0] == start[0] else start, start))
        rows = self.rows_in_view()
        if not rows[0][0] + 2 < start[0] < rows[-1][0] - 2:
            self.centerCursor()
        self.horizontalScrollBar().setValue(0)
        self.ensureCursorVisible()

    def show_matches(self, query: Query | None) -> None:
        self._found = query
        self._refresh_soon()

    def place(self) -> tuple[int, int]:
        return self.source.place(self.textCursor().position())

    def selected_text(self) -> str:
        return plain_text(self.textCursor().selectedText())

    def rows_in_view(self) -> list[tuple[int, float, float]]:
        """The number from 0, top and height of each line in view; there is at least one."""
        block = self.firstVisibleBlock()
        top = self.blockBoundingGeometry(block).translated(self.contentOffset()).top()
        rows: list[tuple[int, float, float]] = []
        while block.isValid() and (not rows or top < self.viewport().height()):
            rows.append((block.blockNumber(), top, self.blockBoundingRect(block).height()))
            top += rows[-1][2]
            block = block.next()
        return rows

    def undo(self) -> None:
        self._step(back=True)

    def redo(self) -> None:
        self._step(back=False)

    def toggle_comment(self) -> None:
        self._change_lines(lambda lines: line_edits.toggle_comment(lines, self.source.syntax))

    def go_to_bracket(self) -> None:
        pair = bracket_pair(self.source, *self.place())
        if pair and pair[1]:
            self.setTextCursor(self.source.select(pair[1], pair[1]))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if self.isReadOnly():
            super().keyPressEvent(event)
        elif event.matches(QKeySequence.StandardKey.Undo):
            self.undo()
        elif event.matches(QKeySequence.StandardKey.Redo):
            self.redo()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._break_line()
        elif key == Qt.Key.Key_Backtab:
            self._change_lines(line_edits.unindent)
        elif key == Qt.Key.Key_Tab and "\n" in self.selected_text():
            self._change_lines(line_edits.indent)
        elif key == Qt.Key.Key_Escape:
            self.escaped.emit()
            event.ignore()
        else:
            super().keyPressEvent(event)
            self.typed.emit(event.text())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        held = event.modifiers() == Qt.KeyboardModifier.ControlModifier
        if held and event.button() == Qt.MouseButton.LeftButton and not self.selected_text():
            self.followed.emit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if event.reason() == QContextMenuEvent.Reason.Mouse and not self.selected_text():
            self.setTextCursor(self.cursorForPosition(event.pos()))
        self.setFocus()
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.menu_opening.emit(menu)
        menu.popup(event.globalPos())

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().event(event)
        point = self.viewport().mapFromGlobal(event.globalPos())
        cursor = self.cursorForPosition(point)
        near = self.cursorRect(cursor).adjusted(-12, 0, 12, 0).contains(point)
        place = self.source.place(cursor.position()) if near else None
        self.hovered.emit(self, place, event.globalPos())
        return True

    def createMimeDataFromSelection(self) -> QMimeData:
        data = super().createMimeDataFromSelection()
        data.text()  # Qt fills it in on the first request, with plain spaces
        data.clear()
        data.setText(self.selected_text())
        return data

    def canInsertFromMimeData(self, source: QMimeData) -> bool:
        # A dropped file is for the window to open.
        return source.hasText() and not any(url.isLocalFile() for url in source.urls())

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.focused.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        # A bar that opens must not cover the line on which it acts.
        caret = self.cursorRect()
        if event.size().height() <= caret.bottom() and caret.top() < event.oldSize().height():
            self.ensureCursorVisible()
        self._fit_margin()
        self._refresh_soon()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._refresh_soon()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self.margin.update()

    def _finish_loading(self) -> None:
        self.setReadOnly(False)
        self.show_span(self._wanted)

    def _step(self, back: bool) -> None:
        cursor = self.textCursor()
        self.source.step(cursor, back)
        self.setTextCursor(cursor)

    def _break_line(self) -> None:
        cursor = self.textCursor()
        line, index = self.source.place(cursor.selectionStart())
        head = self.source.lines[line][:index]
        cursor.insertText("\n" + head[: len(head) - len(head.lstrip(" \t"))])
        self.setTextCursor(cursor)

    def _change_lines(self, change: Callable[[list[str]], list[str]]) -> None:
        cursor, lines = self.textCursor(), self.source.lines
        first, _ = self.source.place(cursor.selectionStart())
        last, index = self.source.place(cursor.selectionEnd())
        end = last if index == 0 and last > first else last + 1
        self.source.set_text("\n".join([*lines[:first], *change(lines[first:end]), *lines[end:]]))
        if cursor.hasSelection():
            self.setTextCursor(self.source.select((first, 0), (end - 1, len(lines[end - 1]))))

    def _fit_margin(self) -> None:
        width = self.margin.wanted_width()
        if width != self.viewportMargins().left():
            self.setViewportMargins(width, 0, 0, 0)
        self.margin.setGeometry(0, 0, width, self.viewport().height())

    def _refresh_soon(self) -> None:
        if not self._refresh_pending:
            self._refresh_pending = True
            self._refresh_wanted.emit()

    def _refresh(self) -> None:
        if self._retired:
            return
        self._refresh_pending = False
        theme = theme_of(self)
        # Counted, not measured: to measure a line is to lay it out, once more after colouring.
        first = self.firstVisibleBlock().blockNumber()
        room = self.viewport().height() // self.fontMetrics().height() + 1
        last = min(first + room, self.blockCount() - 1)
        if self._coloured != (state := (first, last, self.source.revision, theme)):
            self._coloured = state
            highlight(self.source, first, last, theme)
        marks = (
            [] if self.source.loading else self.marks.on_lines(self.source.path, first, last + 1)
        )
        self.setExtraSelections(
            [
                self._current_line(theme),
                *(self._marked(mark, theme) for mark in marks if mark.kind != "unused"),
                *self._matches(first, last, theme),
                *self._brackets(theme),
            ]
        )
        self._fit_margin()
        self.margin.update()

    def _current_line(self, theme: Theme) -> QTextEdit.ExtraSelection:
        cursor = self.textCursor()
        cursor.clearSelection()
        look = QTextCharFormat()
        look.setBackground(theme.tint("accent", 0.06))
        look.setProperty(QTextFormat.Property.FullWidthSelection, True)
        return _selection(cursor, look)

    def _marked(self, mark: Mark, theme: Theme) -> QTextEdit.ExtraSelection:
        start, end = self.source.ends(mark.span)
        line, index = start
        text = self.source.lines[line]
        if end[0] > line:
            end = line, len(text)
        elif end == start and (word := _WORD.match(text, index)):
            start, end = (line, word.start(1)), (line, word.end())
        elif end == start:
            start = line, max(index - 1, 0)
        look = QTextCharFormat()
        if mark.kind == "problem":
            look.setBackground(theme.tint("error"))
        else:
            look.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
            look.setUnderlineColor(theme.colour(mark.kind))
        return _selection(self.source.select(start, end), look)

    def _matches(self, first: int, last: int, theme: Theme) -> list[QTextEdit.ExtraSelection]:
        if self._found is None:
            return []
        look = QTextCharFormat()
        look.setBackground(QColor(255, 200, 0, 60 if theme.dark else 100))
        try:
            hits = list(
                islice(self._found.hits("\n".join(self.source.lines[first : last + 1])), 300)
            )
        except LFGError:  # the find bar says why
            self._found = None
            return []
        places = ((first + hit.line, hit.start, hit.end) for hit in hits)
        return [_selection(self.source.select((n, a), (n, b)), look) for n, a, b in places]

    def _brackets(self, theme: Theme) -> list[QTextEdit.ExtraSelection]:
        pair = None if self.source.loading else bracket_pair(self.source, *self.place())
        if pair is None:
            return []
        look = QTextCharFormat()
        look.setBackground(theme.tint("ok" if pair[1] else "error", 0.28))
        places = (place for place in pair if place)
        return [_selection(self.source.select(at, (at[0], at[1] + 1)), look) for at in places]


def _selection(cursor: QTextCursor, look: QTextCharFormat) -> QTextEdit.ExtraSelection:
    selection = QTextEdit.ExtraSelection()
    selection.cursor = cursor
    selection.format = look
    return selection
