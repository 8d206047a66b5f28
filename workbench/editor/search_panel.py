"""The dock for finding and replacing in all of a grammar's files, and for a name's uses."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Iterator
from itertools import islice

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem, QWidget

from engine.errors import LFGError
from engine.grammar.source import Span
from engine.numbers import counted
from workbench.editor.area import EditorArea
from workbench.editor.controls import QueryForm, flat_button, lay_out_dock
from workbench.editor.positions import column_at
from workbench.editor.query import Query

MOST_ROWS = 500
_SPAN = Qt.ItemDataRole.UserRole


def grammar_texts(area: EditorArea) -> Iterator[tuple[str, str]]:
    """The path and present text of each file that is open or in the grammar, and readable."""
    files = area.grammar.files if area.grammar else ()
    for path in dict.fromkeys([*(file.path for file in files), *area.documents.by_path]):
        with contextlib.suppress(LFGError):
            yield path, area.documents.text_of(path)


class SearchPanel(QWidget):
    def __init__(self, area: EditorArea) -> None:
        super().__init__()
        self._area = area
        form = self.form = QueryForm(self, "Find in all files")
        self.results = QTreeWidget()
        self.results.setAccessibleName("Search results")
        self.results.setHeaderHidden(True)
        self.results.setColumnCount(2)
        self.results.setRootIsDecorated(False)
        self.results.setUniformRowHeights(True)
        self.results.setFrameShape(QTreeWidget.Shape.NoFrame)
        self.replace_button = flat_button("Replace All", self._replace_all)
        finding: dict[QWidget, int] = {form.sought: 3, **dict.fromkeys(form.switches, 0)}
        replacing = {form.replacement: 2, self.replace_button: 0, form.status: 3}
        lay_out_dock(self, finding | replacing, self.results)
        self._timer = QTimer(self, singleShot=True, interval=200)
        self._timer.timeout.connect(self._search)
        form.changed.connect(self._timer.start)
        form.sought.returnPressed.connect(self._search)
        area.grammar_changed.connect(self._follow_grammar)
        self.results.itemClicked.connect(lambda item: self._open(item, focus=False))
        self.results.itemActivated.connect(lambda item: self._open(item, focus=True))
        self._search()

    def show_uses(self, caption: str, spans: Iterable[Span]) -> None:
        self.form.sought.clear()
        self._timer.stop()
        self._show(list(islice(spans, MOST_ROWS + 1)), caption)
        self.results.setFocus()

    def _follow_grammar(self) -> None:
        if self._area.grammar is None or (self.form.query() and self.isVisible()):
            self._timer.start()

    def _search(self) -> None:
        self._timer.stop()
        query = self.form.query()
        if query is None:
            self._show([], "Type what to look for")
            return
        try:
            spans = list(islice(self._spans(query), MOST_ROWS + 1))
        except LFGError as error:
            self._show([], str(error))
            return
        many = len(spans) > MOST_ROWS
        self._show(spans, "Many matches" if many else counted(len(spans), "match", "matches"))

    def _spans(self, query: Query) -> Iterator[Span]:
        for path, text in grammar_texts(self._area):
            for hit in query.hits(text):
                head = text[hit.offset - hit.start : hit.offset - hit.start + hit.end]
                line = hit.line + 1
                yield Span(path, line, column_at(head, hit.start), line, column_at(head, hit.end))

    def _show(self, spans: list[Span], caption: str) -> None:
        more = f"; the first {MOST_ROWS} are listed" * (len(spans) > MOST_ROWS)
        self.form.status.setText(caption + more)
        self.replace_button.setEnabled(bool(spans and self.form.query()))
        self.results.clear()
        items = []
        for span in spans[:MOST_ROWS]:
            line = self._area.documents.excerpt(Span(span.file, span.line))
            item = QTreeWidgetItem([f"{span.place}  ", line.strip()[:300]])
            item.setData(0, _SPAN, span)
            items.append(item)
        self.results.addTopLevelItems(items)
        self.results.resizeColumnToContents(0)

    def _open(self, item: QTreeWidgetItem, focus: bool) -> None:
        self._area.open_span(item.data(0, _SPAN), focus)

    def _replace_all(self) -> None:
        query, replacement = self.form.query(), self.form.replacement.text()
        if query is None:
            return
        texts, total = {}, 0
        try:
            for path, text in grammar_texts(self._area):
                new, count = query.replace_all(text, replacement)
                if new != text:
                    texts[path], total = new, total + count
            self._area.set_texts(texts)
        except LFGError as error:
            self.form.status.setText(str(error))
            return
        self._search()
        self._area.message.emit(
            f"Replaced {counted(total, 'match', 'matches')} in {counted(len(texts), 'file')}"
        )
