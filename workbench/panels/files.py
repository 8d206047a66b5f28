"""The files of the grammar, with how many errors and warnings each has."""

from __future__ import annotations

from collections import Counter
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtWidgets import QFrame, QHeaderView, QTreeWidget, QTreeWidgetItem

from engine.grammar.model import SourceFile
from workbench.icon_set import icon
from workbench.session import Session
from workbench.theme import MARKS, theme_of
from workbench.widgets import plain_tip, restyled

ICONS = {"manifest": "options", "mixed": "file"}  # the other roles have icons of their own name


class FilesPanel(QTreeWidget):
    file_requested = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._files: tuple[SourceFile, ...] = ()
        self.setAccessibleName("Files of the grammar")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setRootIsDecorated(False)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.header().setStretchLastSection(False)
        self.header().setMinimumSectionSize(0)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.itemClicked.connect(self._request)
        self.itemActivated.connect(self._request)
        session.grammar_changed.connect(self._refresh)
        session.diagnostics_changed.connect(self._refresh)
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if restyled(event):
            self._mark_files()

    def _request(self, item: QTreeWidgetItem) -> None:
        self.file_requested.emit(self._files[self.indexOfTopLevelItem(item)].path)

    def _refresh(self) -> None:
        files = () if self._session.grammar is None else self._session.grammar.files
        if files != self._files:
            self._files = files
            self.clear()
            for file in files:
                item = QTreeWidgetItem(self, [Path(file.path).name])
                item.setIcon(0, icon(ICONS.get(file.role, file.role)))
                item.setToolTip(0, plain_tip(file.path))
        self._mark_files()

    def _mark_files(self) -> None:
        diagnostics = self._session.diagnostics
        counts: Counter[tuple[str, str]] = Counter((d.span.file, d.severity) for d in diagnostics)
        for row, file in enumerate(self._files):
            severity = "error" if counts[file.path, "error"] else "warning"
            count = counts[file.path, severity]
            if item := self.topLevelItem(row):
                item.setText(1, f"{MARKS[severity]} {count}" if count else "")
                item.setToolTip(1, f"{severity.capitalize()}s: {count}" if count else "")
                item.setForeground(1, theme_of(self).colour(severity))
