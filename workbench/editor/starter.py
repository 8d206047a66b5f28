"""Starting a new grammar from a small one that already parses."""

from __future__ import annotations

import re
import shutil
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QWidget,
)

from engine.errors import LFGError
from engine.notations.manifest import MANIFEST
from engine.storage import explain, write_atomically
from workbench.editor import storage
from workbench.editor.controls import flat_button
from workbench.editor.saving import documents_folder
from workbench.widgets import plain_label

NOTATIONS = {
    "xlfg": "XLFG:   S -> NP VP;  ($$ subj) = $1; …",
    "xle": "XLE:   S --> NP: (^ SUBJ) = !; VP.",
}


def create_grammar(folder: Path, notation: str) -> Path:
    """Make `folder`, which must be new, and return its manifest; raises LFGError."""
    try:
        folder.mkdir(parents=True)
    except FileExistsError:
        raise LFGError(f"{folder} exists already; choose another name.") from None
    except OSError as error:
        raise LFGError(f"Cannot make {folder}: {explain(error)}.") from None
    try:
        for file in (Path(__file__).parent / "starters" / notation).iterdir():
            write_atomically(folder / file.name, file.read_bytes())
    except OSError as error:
        shutil.rmtree(folder, ignore_errors=True)
        raise LFGError(f"Cannot write in {folder}: {explain(error)}.") from None
    return folder / MANIFEST


class StarterDialog(QDialog):
    created = Signal(str)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("New Grammar")
        self.setMinimumWidth(480)
        self.name = QLineEdit(storage.unused_folder(documents_folder(), "my-grammar").name)
        self.name.selectAll()
        self.place = QLineEdit(str(documents_folder()))
        self.place.setAccessibleName("Folder to create the grammar in")
        self.notation = QComboBox()
        for notation, example in NOTATIONS.items():
            self.notation.addItem(example, notation)
        self.note = plain_label(
            "Three rules and ten words, ready to change.", muted=True, wrap=True
        )
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        create = buttons.addButton("Create", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setIcon(QIcon())
        buttons.accepted.connect(self._create)
        buttons.rejected.connect(self.reject)
        place = QHBoxLayout()
        place.addWidget(self.place)
        place.addWidget(flat_button("Choose…", self._choose_place))
        form = QFormLayout(self)
        form.addRow("&Name:", self.name)
        form.addRow("Create in:", place)
        form.addRow("N&otation:", self.notation)
        form.addRow("", self.note)
        form.addRow(buttons)
        create.setDefault(True)

    def _choose_place(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, "Create In", self.place.text()):
            self.place.setText(folder)

    def _create(self) -> None:
        name = self.name.text().strip()
        try:
            if not name.strip(".") or re.search(r'[\\/:*?"<>|\0]', name):
                raise LFGError('Give a name without any of \\ / : * ? " < > |')
            folder = Path(self.place.text().strip() or documents_folder()) / name
            manifest = create_grammar(folder.expanduser(), self.notation.currentData())
        except (LFGError, RuntimeError) as error:  # the second is for an unknown ~user
            self.note.setText(str(error))
            return
        self.accept()
        self.created.emit(str(manifest))
