"""File > Export Analysis: saves the analysis on show in any of the formats."""

from __future__ import annotations

import re
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from engine.errors import LFGError
from engine.export.formats import Format
from workbench import user_files
from workbench.actions import Registry
from workbench.session import Session
from workbench.views.analysis_view import AnalysisView
from workbench.views.formats import FORMATS

NAME_WORDS = 5


class Exporter(QObject):
    message = Signal(str)

    def __init__(self, session: Session, view: AnalysisView, registry: Registry) -> None:
        super().__init__(view)
        self._session, self._view = session, view
        self._folder = Path.home()
        self.menu = registry.add_submenu("export", "&Export Analysis", "file/export")
        for each in FORMATS.values():
            registry.add(
                f"export-{each.name}", f"{each.title}…", partial(self._ask, each), "export"
            )
        registry.adopt(view.picture_copies, "export/copy")
        registry.add_submenu("copy-as", "&Copy as Text", "export/copy")
        for each in FORMATS.values():
            if not each.binary:
                registry.add(
                    f"copy-as-{each.name}", each.title, partial(self._copy, each), "copy-as"
                )
        session.analysis_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.menu.menuAction().setEnabled(self._session.analysis is not None)

    def _dump(self, format: Format) -> bytes | None:
        if self._session.analysis is None:
            return None
        try:
            return format.dump(self._session.analysis, self._view.options())
        except LFGError as error:
            self._refuse(str(error))
            return None

    def _copy(self, format: Format) -> None:
        if (data := self._dump(format)) is not None:
            QApplication.clipboard().setText(data.decode())
            self.message.emit(f"Copied as {format.title}.")

    def _ask(self, format: Format) -> None:
        # Taken before the dialog opens, since a parse may end while it is open.
        if (data := self._dump(format)) is None:
            return
        words = re.findall(r"\w+", self._session.sentence.lower())[:NAME_WORDS]
        proposed = self._folder / f"{'-'.join(words)[:60] or 'analysis'}{format.suffix}"
        name, _ = QFileDialog.getSaveFileName(
            self._view, "Export Analysis", str(proposed), f"{format.title} (*{format.suffix})"
        )
        if name:
            self._write(user_files.with_suffix(name, format.suffix), data)

    def _write(self, path: Path, data: bytes) -> None:
        self._folder = path.parent
        try:
            user_files.write(path, data)
        except LFGError as error:
            self._refuse(str(error))
        else:
            self.message.emit(f"Exported {path}")

    def _refuse(self, reason: str) -> None:
        box = QMessageBox(QMessageBox.Icon.Warning, "Export Analysis", reason, parent=self._view)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.open()
