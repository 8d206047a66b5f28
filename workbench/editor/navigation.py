"""Going to definitions and lines, and back again."""

from __future__ import annotations

from collections import deque

from PySide6.QtCore import QObject

from engine.errors import LFGError
from engine.grammar.source import Span
from workbench.editor.area import EditorArea
from workbench.editor.symbols import Symbol, SymbolIndex

_REMEMBERED = 100


class Navigator(QObject):
    def __init__(self, area: EditorArea) -> None:
        super().__init__(area)
        self._area = area
        self._behind: deque[Span] = deque(maxlen=_REMEMBERED)
        self._ahead: deque[Span] = deque(maxlen=_REMEMBERED)
        area.leaving.connect(self._remember)
        area.grammar_changed.connect(self._follow_grammar)

    def go_to_definition(self, index: SymbolIndex, symbol: Symbol) -> bool:
        """From one definition, go on to the next. False if there is none."""
        spans = [mention.span for mention in index.definitions(symbol)]
        if not spans:
            return False
        here = self._here()
        lines = [(span.file, span.line) for span in spans]
        at = lines.index((here.file, here.line)) if here and (here.file, here.line) in lines else -1
        at = (at + 1) % len(spans)
        self._area.open_span(spans[at])
        if len(spans) > 1:
            self._area.message.emit(f"Definition {at + 1} of {len(spans)} of {symbol.name}")
        return True

    def go_to_line(self, answer: str) -> None:
        if not (answer.isdecimal() and len(answer) < 10):
            raise LFGError("Type a line number.")
        if edit := self._area.current():
            self._area.open_span(Span(edit.source.path, int(answer)))

    def back(self) -> None:
        self._retrace(self._behind, self._ahead)

    def forward(self) -> None:
        self._retrace(self._ahead, self._behind)

    def _here(self) -> Span | None:
        edit = self._area.current()
        return edit.source.span_at(edit.textCursor().position()) if edit else None

    def _retrace(self, source: deque[Span], trail: deque[Span]) -> None:
        if source:
            if here := self._here():
                trail.append(here)
            span = source.pop()
            if edit := self._area.open_file(span.file):
                edit.show_span(span)

    def _remember(self, span: Span) -> None:
        self._ahead.clear()
        if not self._behind or self._behind[-1] != span:
            self._behind.append(span)

    def _follow_grammar(self) -> None:
        if self._area.grammar is None:
            self._behind.clear()
            self._ahead.clear()
