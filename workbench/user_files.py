"""Choosing and writing the user's other files: suites, profiles, treebanks, reports, figures."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from engine.errors import LFGError
from engine.evaluation.suites.reading import grammar_folder
from engine.grammar.model import Grammar
from engine.storage import explain, write_atomically
from workbench.shipped import CHOOSE_ANOTHER, sample_of


def _folder(grammar: Grammar | None) -> Path:
    folder = grammar_folder(grammar) if grammar and grammar.files else None
    return Path.home() if folder is None or sample_of(folder) else folder


def choose_files(parent: QWidget, title: str, kinds: str, grammar: Grammar | None) -> list[Path]:
    folder = str(_folder(grammar))
    names, _ = QFileDialog.getOpenFileNames(parent, title, folder, f"{kinds};;All files (*)")
    return [Path(name) for name in names]


def choose_file(parent: QWidget, title: str, kinds: str, grammar: Grammar | None) -> Path | None:
    folder = str(_folder(grammar))
    name, _ = QFileDialog.getOpenFileName(parent, title, folder, f"{kinds};;All files (*)")
    return Path(name) if name else None


def choose_new_file(
    parent: QWidget, title: str, name: str, grammar: Grammar | None, *, extend: bool = False
) -> Path | None:
    """With `extend`, a file that exists will be added to, so there is nothing to warn of."""
    suffix, proposed = Path(name).suffix, str(_folder(grammar) / name)
    options = QFileDialog.Option.DontConfirmOverwrite if extend else QFileDialog.Option(0)
    chosen, _ = QFileDialog.getSaveFileName(parent, title, proposed, f"*{suffix}", options=options)
    return with_suffix(chosen, suffix) if chosen else None


def with_suffix(chosen: str, suffix: str) -> Path:
    """Adds one if it was left out, unless that names a file that the dialog has not warned of."""
    path, completed = Path(chosen), Path(chosen + suffix)
    return path if path.suffix or completed.exists() else completed


def write(path: Path, data: bytes) -> None:
    if sample_of(path):
        raise LFGError(CHOOSE_ANOTHER)
    try:
        write_atomically(path, data)
    except OSError as error:
        raise LFGError(f"Cannot write {path}: {explain(error)}.") from None
