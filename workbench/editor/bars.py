"""The bars under the text: find and replace in one file, and one-line questions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import chain, islice

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCompleter, QHBoxLayout, QLabel, QLineEdit, QVBoxLayout, QWidget

from engine.errors import LFGError
from engine.numbers import counted
from workbench.editor.area import EditorArea
from workbench.editor.code_edit import CodeEdit
from workbench.editor.controls import QueryForm, flat_button
from workbench.editor.query import Query
from workbench.widgets import plain_label, status_label

_MOST_COUNTED = 1000


class Bar(QWidget):
    def __init__(self, area: EditorArea) -> None:
        super().__init__(area)
        self._area = area
        self._rows = QVBoxLayout(self)
        self._rows.setContentsMargins(6, 4, 4, 4)
        self._rows.setSpacing(3)
        self.hide()
        area.add_bar(self)

    def dismiss(self) -> None:
        if not self.isHidden():
            if self.isAncestorOf(self.window().focusWidget() or self):
                self._area.setFocus()
            self.hide()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.dismiss()
        else:
            super().keyPressEvent(event)

    def _add_row(self, *widgets: QWidget) -> QWidget:
        row = QWidget()
        layout = QHBoxLayout(row)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        for widget in widgets:
            layout.addWidget(widget, int(isinstance(widget, QLineEdit | QLabel)))
        self._rows.addWidget(row)
        return row


class PromptBar(Bar):
    """The answer goes to a function, which refuses it by raising LFGError."""

    def __init__(self, area: EditorArea) -> None:
        super().__init__(area)
        self.question = plain_label(wrap=True)
        self.answer = QLineEdit()
        self.status = status_label()
        self.status.setWordWrap(True)
        self._choices = QStringListModel(self)
        self._accept: Callable[[str], object] = str
        self._preview: Callable[[str], str] | None = None
        self._button = flat_button("OK", self._submit)
        self.answer.setCompleter(QCompleter(self._choices, self))
        self.answer.returnPressed.connect(self._submit)
        self.answer.textChanged.connect(self._show_preview)
        self._add_row(self.question)
        self._add_row(self.answer, self._button, flat_button("Cancel", self.dismiss, "close"))
        self._rows.addWidget(self.status)

    def ask(
        self,
        question: str,
        verb: str,
        answer: str,
        accept: Callable[[str], object],
        choices: Sequence[str] = (),
        preview: Callable[[str], str] | None = None,
    ) -> None:
        self._accept, self._preview = accept, preview
        self._choices.setStringList(choices)
        self._button.setText(verb)
        self._button.setAccessibleName(verb)
        self.question.setText(question)
        self.answer.setAccessibleName(question)
        self.answer.setText(answer)
        self.answer.selectAll()
        self._show_preview()
        self.show()
        self.answer.setFocus()

    def _show_preview(self) -> None:
        self._say(self._preview(self.answer.text().strip()) if self._preview else "")

    def _say(self, text: str) -> None:
        self.status.setText(text)
        self.status.setVisible(bool(text))

    def _submit(self) -> None:
        if self.isHidden():  # Return in the list of choices arrives twice
            return
        try:
            self._accept(self.answer.text().strip())
        except LFGError as error:
            self._say(str(error))
        else:
            self.dismiss()


class FindBar(Bar):
    def __init__(self, area: EditorArea) -> None:
        super().__init__(area)
        form = self.form = QueryForm(self, "Find")
        self._add_row(
            form.sought,
            flat_button("Previous match", lambda: self.find_next(backward=True), "previous"),
            flat_button("Next match", self.find_next, "next"),
            flat_button("Close", self.dismiss, "close"),
        )
        self._replacing = self._add_row(
            form.replacement,
            flat_button("Replace", lambda: self._run(self._replace)),
            flat_button("All", lambda: self._run(self._replace_all)),
        )
        self._add_row(*form.switches, form.status)
        form.changed.connect(lambda: self._run(self._find_as_typed))
        form.sought.returnPressed.connect(self.find_next)
        form.replacement.returnPressed.connect(lambda: self._run(self._replace))
        area.current_changed.connect(self._show_matches)

    def start(self, replacing: bool = False) -> None:
        if edit := self._area.current():
            self._replacing.setVisible(replacing)
            self.show()
            self.form.start(edit.selected_text())
            self._show_matches()

    def dismiss(self) -> None:
        super().dismiss()
        self._show_matches()

    def find_next(self, backward: bool = False) -> None:
        if self.form.query() is None:
            self.start()
        self._run(lambda edit, query: self._find(edit, query, not backward, backward))

    def _show_matches(self) -> None:
        if edit := self._area.current():
            edit.show_matches(None if self.isHidden() else self.form.query())

    def _run(self, command: Callable[[CodeEdit, Query], str]) -> None:
        edit, query = self._area.current(), self.form.query()
        self._show_matches()
        if edit is None or query is None:
            self.form.status.clear()
            return
        edit.source.finish_loading()
        try:
            self.form.status.setText(command(edit, query))
        except LFGError as error:
            edit.show_matches(None)
            self.form.status.setText(str(error))

    def _find_as_typed(self, edit: CodeEdit, query: Query) -> str:
        return self._find(edit, query, False, False)

    def _find(self, edit: CodeEdit, query: Query, onward: bool, backward: bool) -> str:
        cursor = edit.textCursor()
        start = _offset(edit, cursor.selectionEnd() if onward else cursor.selectionStart())
        return self._find_from(edit, query, start, backward)

    def _find_from(self, edit: CodeEdit, query: Query, start: int, backward: bool = False) -> str:
        text = edit.source.text
        wrapped = query.hits(text, len(text) * backward, backward)
        hit = next(chain(query.hits(text, start, backward), wrapped), None)
        if hit is None:
            return "No matches"
        edit.setTextCursor(edit.source.select((hit.line, hit.start), (hit.line, hit.end)))
        offsets = [each.offset for each in islice(query.hits(text), _MOST_COUNTED + 1)]
        if len(offsets) > _MOST_COUNTED:
            return f"Over {_MOST_COUNTED:,} matches"
        return f"{sum(offset <= hit.offset for offset in offsets)} of {len(offsets)}"

    def _replace(self, edit: CodeEdit, query: Query) -> str:
        start = _offset(edit, edit.textCursor().selectionStart())
        done = query.replace_at(edit.source.text, start, self.form.replacement.text())
        if done and edit.selected_text():
            text, start = done
            edit.source.set_text(text)
        return self._find_from(edit, query, start)

    def _replace_all(self, edit: CodeEdit, query: Query) -> str:
        text, count = query.replace_all(edit.source.text, self.form.replacement.text())
        edit.source.set_text(text)
        return f"Replaced {counted(count, 'match', 'matches')}"


def _offset(edit: CodeEdit, position: int) -> int:
    line, index = edit.source.place(position)
    return sum(map(len, edit.source.lines[:line])) + line + index
