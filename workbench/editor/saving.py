"""Saving, with a way out of each thing that can prevent it."""

from __future__ import annotations

import shutil
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QStandardPaths, Qt, QTimer, Signal
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from engine.grammar.source import Span
from engine.notations.sources import normalise
from engine.storage import explain, write_atomically
from workbench.editor import storage
from workbench.editor.document import Document, Notice
from workbench.editor.documents import Documents
from workbench.editor.positions import column_at
from workbench.shipped import CHOOSE_ANOTHER, SAMPLES_STAY, sample_of


class Saver(QObject):
    attention_needed = Signal(object)  # a Document with a new notice
    span_requested = Signal(object)
    grammar_requested = Signal(str)
    message = Signal(str)

    def __init__(self, documents: Documents, parent: QWidget) -> None:
        super().__init__(parent)
        self._documents = documents
        self._widget = parent

    def save(self, document: Document) -> bool:
        if not document.modified:
            return True
        if sample := sample_of(document.path):
            text = f"{SAMPLES_STAY}. Save your own copy to keep your changes."
            choices = {
                "Save My Own Copy…": lambda: self._switch_to_copy(sample),
                "Not Now": lambda: document.notify(None),
            }
            document.notify(Notice("accent", text, choices))
        elif not self._documents.in_conflict(document) and self._write(document):
            self.message.emit(f"Saved {document.name}")
            return True
        self.attention_needed.emit(document)
        return False

    def confirm_closing(self, documents: Sequence[Document]) -> bool:
        """Ask about unsaved changes; true once each is saved or given up."""
        unsaved = [document for document in documents if document.modified]
        if not unsaved:
            return True
        samples = {sample for document in unsaved if (sample := sample_of(document.path))}
        answer = self._ask(unsaved, bool(samples))
        if answer != QMessageBox.StandardButton.Save:
            return answer == QMessageBox.StandardButton.Discard
        saved = [self.save(document) for document in unsaved if not sample_of(document.path)]
        return all(saved) and all(self._copy_sample(sample) for sample in samples)

    def _ask(self, unsaved: list[Document], copying: bool) -> int:
        button = QMessageBox.StandardButton
        box = QMessageBox(self._widget)
        box.setIcon(QMessageBox.Icon.Warning)
        box.setWindowTitle("Unsaved Changes")
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(f"Save your changes to {', '.join(document.name for document in unsaved)}?")
        box.setStandardButtons(button.Save | button.Discard | button.Cancel)
        box.setDefaultButton(button.Save)
        if copying:
            box.button(button.Save).setText("Save My Own Copy…")
        answer = box.exec()
        box.deleteLater()
        return answer

    def _write(self, document: Document) -> bool:
        text = normalise(document.text)  # code pages have é, but no combining accent
        try:
            data = document.format.encode(text)
            write_atomically(Path(document.path), data)
        except UnicodeEncodeError as error:
            self._offer_utf8(document, error.object[error.start])
        except OSError as error:
            self._offer_copy(document, error)
        else:
            document.mark_saved(storage.digest(data))
            return True
        return False

    def _offer_utf8(self, document: Document, character: str) -> None:
        def convert() -> None:
            document.format = replace(document.format, encoding="utf-8")
            self.save(document)

        before = normalise(document.text).partition(character)[0].split("\n")
        line, column = len(before), column_at(before[-1], len(before[-1]))
        span = Span(document.path, line, column, line, column + 1)
        encoding = document.format.encoding.upper().replace("CP", "Windows-")
        text = f"{document.name} was not saved: {encoding} has no “{character}” (line {line})."
        choices = {"Save as UTF-8": convert, "Show Me": lambda: self.span_requested.emit(span)}
        document.notify(Notice("error", text, choices))

    def _offer_copy(self, document: Document, error: OSError) -> None:
        text = f"{document.name} was not saved: {explain(error)}. Your text is still here."
        choices = {
            "Try Again": lambda: self.save(document),
            "Save a Copy…": lambda: self._save_copy(document),
        }
        document.notify(Notice("error", text, choices))

    def _save_copy(self, document: Document) -> None:
        suggestion = str(documents_folder() / document.name)
        path, _ = QFileDialog.getSaveFileName(self._widget, "Save a Copy", suggestion)
        if path and sample_of(path):
            self.message.emit(CHOOSE_ANOTHER)
        elif path:
            try:
                write_atomically(Path(path), _encoded(document))
            except OSError as error:
                self._offer_copy(document, error)
            else:
                text = f"A copy is in {path}. {document.name} itself is not saved."
                document.notify(Notice("accent", text, {"Dismiss": lambda: document.notify(None)}))

    def _switch_to_copy(self, sample: Path) -> None:
        if copy := self._copy_sample(sample):
            for document in self._changed_in(sample):
                self._documents.reload(document)
            # The button that asked for this is closed with its tab.
            QTimer.singleShot(0, self, lambda: self.grammar_requested.emit(str(copy)))

    def _changed_in(self, sample: Path) -> list[Document]:
        return [each for each in self._documents.modified() if sample_of(each.path) == sample]

    def _copy_sample(self, sample: Path) -> Path | None:
        title = f"Choose Where to Keep Your Copy of “{sample.name}”"
        parent = QFileDialog.getExistingDirectory(self._widget, title, str(documents_folder()))
        if not parent:
            return None
        copy = storage.unused_folder(Path(parent), f"my-{sample.name}")
        if sample_of(copy):
            self.message.emit(CHOOSE_ANOTHER)
            return None
        changed = {Path(each.path).resolve(): each for each in self._changed_in(sample)}
        try:
            # File by file, so that the copy of a read-only installation is not read-only.
            for file in {*filter(Path.is_file, sample.rglob("*")), *changed}:
                data = _encoded(changed[file]) if file in changed else file.read_bytes()
                write_atomically(copy / file.relative_to(sample), data)
        except OSError as error:
            shutil.rmtree(copy, ignore_errors=True)
            document = next(iter(changed.values()))
            text = f"No copy was made in {parent}: {explain(error)}."
            choices = {"Choose Another Folder…": lambda: self._switch_to_copy(sample)}
            document.notify(Notice("error", text, choices))
            self.attention_needed.emit(document)
            return None
        self.message.emit(f"Saved your copy in {copy}")
        return copy


def _encoded(document: Document) -> bytes:
    """In the file's own format if that can hold the text, and otherwise in UTF-8."""
    try:
        return document.format.encode(document.text)
    except UnicodeEncodeError:
        return replace(document.format, encoding="utf-8").encode(document.text)


def documents_folder() -> Path:
    folder = Path(
        QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    )
    return folder if folder.is_dir() else Path.home()
