"""Completing the names of categories, attributes, values and templates as they are typed."""

from __future__ import annotations

import re
from itertools import takewhile

from PySide6.QtCore import QEvent, QObject, QStringListModel, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCompleter, QListView

from workbench.editor.code_edit import CodeEdit
from workbench.editor.indexer import Indexer
from workbench.editor.names import is_letter
from workbench.editor.symbols import SymbolIndex

_MOST_OFFERED = 50
_LINES_ABOVE = 3
_CALL = re.compile(r"@\(?\s*$")
_ARGUMENT = re.compile(r"(@\([^()]*|@[\w-]+\([^()]*)$")
_VALUE = re.compile(r"([\w-]+)\s*\)?\s*(?:=c\s|~?=|≠)\s*(?:[\w+-]+[/|])*$")
_PATH = re.compile(r"(\(\s*(\^|!|↑|↓|->|<-|%\w+)[^()]*|(\$\$|\$\d+|↑|↓)[^()=;,<\n]*)$")


def candidates(index: SymbolIndex, notation: str, before: str) -> list[str]:
    """The names that fit after `before`, which is code without its comments."""
    before = before[-300:]
    if _CALL.search(before):
        return sorted(index.names("template") + index.names("macro"))
    if value := _VALUE.search(before):
        return index.values_of(value[1]) or sorted(index.names("value"))
    if _PATH.search(before) or (notation == "xlfg" and _in_brackets(before)):
        return sorted(index.names("attribute"))
    if _ARGUMENT.search(before):
        return sorted({*index.names("value"), *index.names("attribute")})
    return sorted(index.names("category"))


def _in_brackets(before: str) -> bool:
    statement = before.rpartition(";")[2]
    return statement.count("[") > statement.count("]")


class Completion(QObject):
    def __init__(self, edit: CodeEdit, indexer: Indexer) -> None:
        super().__init__(edit)
        self._edit = edit
        self._indexer = indexer
        self._names = QStringListModel(self)
        self._completer = QCompleter(self._names, self)
        self._completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.popup = QListView()
        self.popup.setAccessibleName("Completions")
        self.popup.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self._completer.setPopup(self.popup)
        self._completer.setWidget(edit)
        self._completer.activated.connect(self._insert)
        self.popup.installEventFilter(self)
        edit.typed.connect(self._follow_typing)

    def offer(self, asked: bool = True) -> None:
        """Unasked, nothing is offered for a single letter or a name that is already whole."""
        edit = self._edit
        if edit.source.loading:
            return
        line, at = edit.place()
        *above, code = edit.source.comments.code(max(line - _LINES_ABOVE, 0), line + 1)
        typed = _name_before(code[:at])
        before = "\n".join([*above, code[: at - len(typed)]])
        names = []
        if asked or len(typed) > 1 or before.endswith(("@", "@(")):
            names = candidates(self._indexer.index, edit.source.syntax.name, before)
        fitting = [
            name for name in names if name.casefold().startswith(typed.casefold()) and name != typed
        ]
        if fitting and (asked or typed not in names):
            self._show(sorted(fitting, key=lambda name: not name.startswith(typed)))
        else:
            self.popup.hide()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        accepting = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab)
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() in accepting:
                self._insert(self.popup.currentIndex().data() or self._names.stringList()[0])
            if event.key() in (*accepting, Qt.Key.Key_Escape):
                self.popup.hide()
                return True
            if event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Home, Qt.Key.Key_End):
                self.popup.hide()
        return False

    def _follow_typing(self, text: str) -> None:
        if text and (text.isprintable() or self.popup.isVisible()):
            self.offer(asked=False)

    def _show(self, names: list[str]) -> None:
        self._names.setStringList(names[:_MOST_OFFERED])
        self.popup.setFont(self._edit.font())
        place = self._edit.cursorRect().translated(self._edit.viewport().pos())
        place.setWidth(max(self.popup.sizeHintForColumn(0) + 30, 140))
        self._completer.complete(place)
        self.popup.setCurrentIndex(self._completer.completionModel().index(0, 0))

    def _insert(self, name: str) -> None:
        line, at = self._edit.place()
        typed = _name_before(self._edit.source.lines[line][:at])
        cursor = self._edit.source.select((line, at - len(typed)), (line, at))
        cursor.insertText(name)
        self._edit.setTextCursor(cursor)


def _name_before(text: str) -> str:
    letters = takewhile(lambda each: is_letter(each) or each == "-", reversed(text))
    return "".join(letters)[::-1].lstrip("-")
