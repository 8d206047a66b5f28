"""The dock that shows the lexicon as a searchable table."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTableView, QWidget

from engine.budget import Budget
from engine.errors import LFGError
from engine.grammar.model import Grammar
from engine.grammar.source import Span
from engine.notations.sources import normalise
from engine.numbers import counted
from workbench.editor.area import EditorArea
from workbench.editor.controls import lay_out_dock, text_box
from workbench.editor.indexer import Indexer
from workbench.editor.symbols import Symbol, SymbolIndex
from workbench.equation_lines import equation_texts
from workbench.widgets import status_label
from workbench.worker import Worker, paced

_COLUMNS = ("Word", "Category", "Entry", "Place")
_MOST_ROWS = 50_000
_ROOT = QModelIndex()
_Index = QModelIndex | QPersistentModelIndex


class _Row(NamedTuple):
    cells: tuple[str, ...]
    span: Span | None


class _Words(QAbstractTableModel):
    """A row is worked out when it comes into view."""

    def __init__(self, area: EditorArea, indexer: Indexer, parent: QWidget) -> None:
        super().__init__(parent)
        self._area = area
        self._indexer = indexer
        self._words: list[str] = []
        self._rows: dict[int, _Row] = {}

    def show_words(self, words: list[str]) -> None:
        self._rows = {}
        if words and words == self._words:  # the view keeps its place
            self.dataChanged.emit(self.index(0, 0), self.index(len(words) - 1, len(_COLUMNS) - 1))
            return
        self.beginResetModel()
        self._words = words
        self.endResetModel()

    def row(self, number: int) -> _Row:
        if number not in self._rows:
            self._rows[number] = self._written(word := self._words[number]) or self._derived(word)
        return self._rows[number]

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._words)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return len(_COLUMNS)

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        shown = role == Qt.ItemDataRole.DisplayRole
        return self.row(index.row()).cells[index.column()] if shown else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        shown = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return _COLUMNS[section] if shown else None

    def _written(self, word: str) -> _Row | None:
        index = self._indexer.index
        definitions = index.definitions(Symbol("word", word))
        if not definitions:
            return None
        categories = (file.word_categories.get(word, "") for file in index.files.values())
        bodies = (
            self._area.documents.excerpt(
                Span(name.file, name.line, name.end_column, extent.end_line, extent.end_column)
            ).removeprefix('"')
            for name, _, extent in definitions[:10]
        )
        listed = " ".join(filter(None, categories))
        body = " ".join(body.strip().removeprefix(f"{listed} ") for body in bodies)
        return _row(word, listed, body, definitions[0].span)

    def _derived(self, word: str) -> _Row:
        """For a form made by inflection or read from an outside lexicon."""
        grammar = self._area.grammar
        try:
            entries = grammar.lexicon.local.lookup(word) if grammar else ()
        except LFGError as error:
            return _row(word, "", str(error), None)
        categories = " ".join(dict.fromkeys(entry.category for entry in entries))
        body = "; ".join(" ".join(islice(equation_texts(e.description), 20)) for e in entries[:5])
        return _row(word, categories, body, entries[0].span if entries else None)


def _row(word: str, categories: str, body: str, span: Span | None) -> _Row:
    place = span.place if span else ""
    return _Row((word, categories, re.sub(r"\s+", " ", body[:400]).strip(), place), span)


def _matching(
    grammar: Grammar, index: SymbolIndex, lines: dict[str, list[str]], sought: str, budget: Budget
) -> list[str]:
    """Words whose entry, or else whose form, has every term; the word itself comes first."""
    terms = sought.casefold().split()

    def texts() -> Iterator[tuple[str, str]]:
        for path, file in index.files.items():
            for word in file.defined.get("word", ()):
                extents = (m.extent for m in file.mentions(Symbol("word", word))) if terms else ()
                written = (line for e in extents for line in lines[path][e.line - 1 : e.end_line])
                yield word, " ".join([word, *written])
        yield from ((form, form) for form in grammar.lexicon.forms())

    words: dict[str, None] = {}
    for word, text in paced(texts(), budget):
        folded = text.casefold()
        if all(term in folded for term in terms) and (len(words) <= _MOST_ROWS or word == sought):
            words[word] = None
        elif not terms:
            break
    return [sought] * (sought in words) + [word for word in words if word != sought]


class LexiconTable(QWidget):
    def __init__(self, area: EditorArea, indexer: Indexer) -> None:
        super().__init__()
        self._area = area
        self._indexer = indexer
        self._words = _Words(area, indexer, self)
        self.filter = text_box("Search words, categories and features")
        self.status = status_label()
        self.table = self._make_table()
        lay_out_dock(self, {self.filter: 1, self.status: 2}, self.table)
        self._worker = Worker(self)
        self._worker.done.connect(self._show)
        self._worker.failed.connect(self.status.setText)
        self._timer = QTimer(self, singleShot=True, interval=80)
        self._timer.timeout.connect(self._search)
        self.filter.textChanged.connect(lambda: self._timer.start())
        indexer.updated.connect(self._timer.start)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._search()

    def _make_table(self) -> QTableView:
        table = QTableView(showGrid=False, wordWrap=False)
        table.setAlternatingRowColors(True)
        table.setAccessibleName("Lexicon")
        table.setModel(self._words)
        table.setFrameShape(QTableView.Shape.NoFrame)
        table.setTabKeyNavigation(False)
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = table.horizontalHeader()
        header.setHighlightSections(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setDefaultSectionSize(self.fontMetrics().averageCharWidth() * 24)
        header.resizeSection(1, header.defaultSectionSize() * 2 // 3)
        header.setSectionResizeMode(2, header.ResizeMode.Stretch)
        table.clicked.connect(lambda index: self._open(index, focus=False))
        table.activated.connect(lambda index: self._open(index, focus=True))
        return table

    def _search(self) -> None:
        grammar, index = self._area.grammar, self._indexer.index
        if grammar is None:
            self._worker.cancel()
            self._show([])
        elif self.isVisible():
            sought = normalise(self.filter.text().strip())
            try:
                lines = {path: list(self._area.documents.lines_of(path)) for path in index.files}
            except LFGError as error:
                self.status.setText(str(error))
                return
            self._worker.run(lambda budget: _matching(grammar, index, lines, sought, budget))

    def _show(self, words: list[str]) -> None:
        many = f"The first {_MOST_ROWS:,} words; search to find others"
        self.status.setText(many if len(words) > _MOST_ROWS else counted(len(words), "word"))
        self._words.show_words(words[:_MOST_ROWS])

    def _open(self, index: QModelIndex, focus: bool) -> None:
        if span := self._words.row(index.row()).span:
            self._area.open_span(span, focus)
