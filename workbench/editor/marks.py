"""What the margin says about lines, in layers that are replaced one at a time."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from engine.grammar.source import Span
from workbench.moved_lines import lowered


class Mark(NamedTuple):
    kind: str  # error, warning, problem or unused
    span: Span
    text: str


class Marks(QObject):
    """Marks are kept for closed files too, and follow their lines as others come and go."""

    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._layers: dict[str, dict[str, list[Mark]]] = {}

    def set(self, layer: str, marks: Iterable[Mark]) -> None:
        by_file: dict[str, list[Mark]] = {}
        for mark in marks:
            by_file.setdefault(mark.span.file, []).append(mark)
        if by_file != self._layers.get(layer, {}):
            self._layers[layer] = by_file
            self.changed.emit()

    def clear(self) -> None:
        self._layers.clear()
        self.changed.emit()

    def on_lines(self, path: str, first: int, last: int) -> list[Mark]:
        """The marks that touch these lines, counted from 1."""
        return [
            mark
            for by_file in self._layers.values()
            for mark in by_file.get(path, ())
            if mark.span.line <= last and max(mark.span.line, mark.span.end_line) >= first
        ]

    def shift(self, path: str, after: int, gained: int) -> None:
        for by_file in self._layers.values():
            if gained and path in by_file:
                by_file[path] = [
                    mark._replace(span=lowered(mark.span, gained))
                    if mark.span.line > after
                    else mark
                    for mark in by_file[path]
                    if not after < mark.span.line <= after - gained
                ]
