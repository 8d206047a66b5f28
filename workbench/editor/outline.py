"""The dock that lists a grammar's rules, templates and words."""

from __future__ import annotations

from itertools import islice

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem, QWidget

from engine.grammar.source import SymbolKind
from workbench.editor.area import EditorArea
from workbench.editor.assistant import Assistant
from workbench.editor.controls import lay_out_dock, text_box
from workbench.editor.names import kind_name
from workbench.editor.symbols import Symbol

_GROUPS: tuple[SymbolKind, ...] = ("category", "macro", "template", "word")
_MOST_ROWS = 300  # in a group


class Outline(QWidget):
    def __init__(self, area: EditorArea, assistant: Assistant) -> None:
        super().__init__()
        self._area = area
        self._assistant = assistant
        self._listed: dict[SymbolKind, list[str]] = {}
        self.filter = text_box("Filter names")
        self.tree = QTreeWidget()
        self.tree.setAccessibleName("Outline")
        self.tree.setHeaderHidden(True)
        self.tree.setIndentation(14)
        self.tree.setUniformRowHeights(True)
        self.tree.setFrameShape(QTreeWidget.Shape.NoFrame)
        self._groups = {kind: QTreeWidgetItem(self.tree) for kind in _GROUPS}
        bold = self.font()
        bold.setBold(True)
        for group in self._groups.values():
            group.setFont(0, bold)
            group.setFlags(Qt.ItemFlag.ItemIsEnabled)
        self._groups["category"].setExpanded(True)
        lay_out_dock(self, {self.filter: 1}, self.tree)
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._fill)
        assistant.indexer.updated.connect(self._timer.start)
        self.filter.textChanged.connect(self._fill)
        self.filter.returnPressed.connect(self._open_first)
        self.tree.itemClicked.connect(self._open)
        self.tree.itemActivated.connect(self._open)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._fill()

    def _fill(self) -> None:
        if not self.isVisible():
            return
        sought = self.filter.text().casefold()
        files = self._assistant.indexer.index.files.values()
        for kind, group in self._groups.items():
            defined = (name for file in files for name in file.defined.get(kind, ()))
            fitting = (name for name in defined if sought in name.casefold())
            names = list(dict.fromkeys(islice(fitting, _MOST_ROWS + 1)))
            title = "rule" if kind == "category" else kind_name(kind, self._area.documents.notation)
            group.setText(0, f"{title.capitalize()}s")
            group.setHidden(not names)
            if sought:
                group.setExpanded(True)
            if names != self._listed.get(kind):
                self._listed[kind] = names
                self._list(group, names)

    def _list(self, group: QTreeWidgetItem, names: list[str]) -> None:
        group.takeChildren()
        group.addChildren([QTreeWidgetItem([name]) for name in names[:_MOST_ROWS]])
        if len(names) > _MOST_ROWS:
            QTreeWidgetItem(group, ["Filter to see more…"]).setDisabled(True)

    def _open_first(self) -> None:
        sought = self.filter.text().casefold()
        symbols = [Symbol(kind, name) for kind, names in self._listed.items() for name in names]
        if symbols:
            best = min(symbols, key=lambda symbol: symbol.name.casefold() != sought)
            self._assistant.show_definition(best)

    def _open(self, item: QTreeWidgetItem) -> None:
        for kind, group in self._groups.items():
            if item.parent() is group:
                self._assistant.show_definition(Symbol(kind, item.text(0)))
