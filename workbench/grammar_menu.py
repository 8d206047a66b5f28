"""The ways to choose a grammar: a file, a folder, a sample or a recent one."""

from __future__ import annotations

import os
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from engine.notations.finding import sample_folder, sample_names
from engine.notations.loading import GrammarLoader
from engine.notations.manifest import MANIFEST, ManifestFile
from engine.notations.sources import absolute
from workbench.actions import Registry
from workbench.editor.document import is_large
from workbench.editor.storage import stamp
from workbench.icon_set import icon
from workbench.preferences import Preferences
from workbench.welcome import Choice, Section
from workbench.widgets import menu_text

FILTERS = "Grammars (*.toml *.lfg *.cfg *.rules);;All files (*)"
RECENT_ON_WELCOME = 5


def lasting_name(spec: str) -> str:
    """A sample's name or an absolute path; raises LFGError if there is no such grammar."""
    if _slow_to_search(Path(spec)):
        return str(absolute(spec))
    path = GrammarLoader(spec).path
    is_sample = path == sample_folder() / path.parent.name / MANIFEST
    return path.parent.name if is_sample else str(path)


def _slow_to_search(folder: Path) -> bool:
    """Finding the main file means reading every XLE file, which is then left to the engine."""
    if stamp(str(folder / MANIFEST)) or not os.path.isdir(folder):  # noqa: PTH112 (never raises)
        return False
    return any(is_large(str(file)) for file in folder.glob("*.[lL][fF][gG]"))


def grammar_title(spec: str) -> str:
    path = Path(spec)
    return path.parent.name if path.name == MANIFEST else path.name


class GrammarMenu(QObject):
    chosen = Signal(str)

    def __init__(self, window: QWidget, registry: Registry, preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._registry, self._preferences = window, registry, preferences
        registry.add("open", "&Open Grammar…", self._choose_file, "file/open", "Ctrl+O", "open")
        registry.add(
            "open-folder", "Open &Folder…", self._choose_folder, "file/open", "Ctrl+Shift+O"
        )
        self._recent = registry.add_submenu("recent", "Open &Recent", "file/open")
        self._recent.aboutToShow.connect(self._list_recent)
        registry.add_submenu("samples", "Open Sa&mple", "file/open")
        for name in sample_names():
            registry.add(f"sample-{name}", name, partial(self.chosen.emit, name), "samples")

    def welcome_sections(self, first: list[Choice], lessons: Section) -> list[Section]:
        start = [
            Choice(action.iconText(), description, icon(icon_name), action.trigger)
            for action, description, icon_name in (
                (self._registry["new-grammar"], "Start from a small one that works", "new"),
                (self._registry["open"], "XLE, XLFG or NLTK; or drop it here", "open"),
                (self._registry["manual"], "Notations, debugging, shortcuts", "help"),
            )
        ]
        samples = [
            Choice(name, _describe_sample(name), icon("rules"), partial(self.chosen.emit, name))
            for name in sample_names()
        ]
        recent = [
            Choice(grammar_title(spec), _place(spec), icon("file"), partial(self.chosen.emit, spec))
            for spec in self._own_grammars()[:RECENT_ON_WELCOME]
        ]
        return [
            Section("Start", first + start),
            Section("Samples", samples, stacked=True),
            lessons,
            Section("Recent", recent, "Grammars that you open will be listed here."),
        ]

    def _own_grammars(self) -> list[str]:
        return [spec for spec in self._preferences.recent if Path(spec).is_absolute()]

    def _start_folder(self) -> str:
        return next((str(Path(spec).parent) for spec in self._own_grammars()), str(Path.home()))

    def _choose_file(self) -> None:
        name, _ = QFileDialog.getOpenFileName(
            self._window, "Open Grammar", self._start_folder(), FILTERS
        )
        if name:
            self.chosen.emit(name)

    def _choose_folder(self) -> None:
        if name := QFileDialog.getExistingDirectory(
            self._window, "Open Folder", self._start_folder()
        ):
            self.chosen.emit(name)

    def _list_recent(self) -> None:
        self._recent.clear()
        for spec in self._own_grammars():
            text = menu_text(f"{grammar_title(spec)}  —  {_place(spec)}")
            self._recent.addAction(text, partial(self.chosen.emit, spec))
        if self._recent.isEmpty():
            self._recent.addAction("No grammar has been opened yet").setEnabled(False)


def _describe_sample(name: str) -> str:
    path = sample_folder() / name / MANIFEST
    manifest = ManifestFile(path, path.read_text(encoding="utf-8")).manifest
    examples = [f"“{sentence}”" for sentence in manifest.samples[:1]]
    return " · ".join([f"{str(manifest.notation).upper()} notation", *examples])


def _place(spec: str, longest: int = 38) -> str:
    folder = str(Path(spec).parent)
    return folder if len(folder) <= longest else "…" + folder[1 - longest :]
