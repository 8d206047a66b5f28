"""The commands and the dock for test suites. Nothing runs until the dock is first shown."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject

from engine.errors import LFGError
from engine.evaluation import profiles
from engine.evaluation.outcomes import Verdict
from engine.evaluation.suites.lines import with_item
from engine.evaluation.suites.reading import SUFFIX, grammar_folder
from engine.grammar.source import Span
from engine.notations.sources import DecodedText, decode, read_bytes
from workbench import user_files
from workbench.shipped import sample_of
from workbench.testing.desk import Desk
from workbench.testing.suite_run import SuiteRun
from workbench.testing.tests_panel import TestsPanel

SUITES = "Suites (*.suite *.txt *.lfg *.new *.conllu *.gz item)"
NEW_SUITE = f"tests{SUFFIX}"


class SuiteCommands(QObject):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._desk, self._session = desk, desk.session
        self.run = SuiteRun(desk.session, desk.editor.unsaved_texts)
        self._dock = desk.registry.add_dock("tests", self._build)
        self._add_actions()
        self._add_switches()
        self.run.updated.connect(self._follow_run)

    def _add_actions(self) -> None:
        add, run, session = self._desk.add, self.run, self._session
        add("run-tests", "&Run Suite", self._start, "run", key="F6", short="Run")
        for name, text, key, good in (
            ("add-test", "&Add Sentence to Suite", "Ctrl+Shift+A", True),
            ("add-starred-test", "Add as &Ungrammatical", "Ctrl+Shift+X", False),
        ):
            command = partial(self._add_sentence, good)
            add(name, text, command, "suite", key=key, when=lambda: session.result)
        add("open-suite", "&Open Suites…", self._choose, "suite", short="Open…")
        add("edit-suite", "&Edit Suite", self._edit, "suite", short="Edit", when=lambda: run.paths)
        for name, text, act, short in (
            ("accept-changes", "A&ccept Changes", run.accept, "Accept Changes"),
            ("save-profile", "&Save Profile…", self._save_profile, ""),
        ):
            add(name, text, act, "profile", short=short, when=lambda: run.current and run.cases)
        add("open-profile", "Compare with &Profile…", self._open_profile, "profile")

    def _add_switches(self) -> None:
        add, place = self._desk.registry.add, "test/run"
        self.rerun = add("rerun-tests", "Run After Each E&dit", self._switch, place, checked=True)
        self._marking = add(
            "mark-unused", "&Mark Unused Rules and Entries", self._mark, place, checked=True
        )

    def _build(self) -> TestsPanel:
        registry = self._desk.registry
        names = ("run-tests", "accept-changes", "edit-suite", "open-suite")
        actions = [registry[name] for name in names]
        panel = TestsPanel(self._session, self.run, actions, registry["add-test"])
        panel.opened.connect(self._open)
        panel.windowTitleChanged.connect(self._dock.setWindowTitle)
        self.run.automatic = self.rerun.isChecked()
        self.run.start()
        return panel

    def _switch(self) -> None:
        self.run.automatic = self.rerun.isChecked()
        if not self.run.automatic:
            self.run.batch.stop()
        elif not self.run.current:
            self.run.start()

    def _start(self) -> None:
        self._dock.reveal()
        self.run.start()

    def _follow_run(self) -> None:
        self._desk.enable_actions()
        if not self.run.batch.running:
            self._mark()

    def _mark(self) -> None:
        shown = self.run.unused if self.run.current and self._marking.isChecked() else ()
        self._desk.editor.set_marks("unused", [each.span for each in shown])

    def _open(self, target: Verdict | Span) -> None:
        if isinstance(target, Span):
            self._desk.source_requested.emit(target)
            return
        self._desk.open_sentence(target.case.sentence)
        if (change := self.run.change_of(target)) and change.old:
            old, new = change.old.outcome, target.outcome
            sides = {f"Before: {old.text}": old.best, f"Now: {new.text}": new.best}
            self._desk.compare(target.case.text, change.message, sides)

    def _choose(self) -> None:
        window, grammar = self._desk.window, self._session.grammar
        if paths := user_files.choose_files(window, "Open Suites", SUITES, grammar):
            self.run.chosen = paths
            self._start()

    def _edit(self) -> None:
        panel = self._dock.widget()
        chosen = panel.selected if isinstance(panel, TestsPanel) else None
        place = (chosen.case.file, chosen.case.line) if chosen else (str(self.run.paths[0]), 1)
        self._desk.source_requested.emit(Span(*place))

    def _add_sentence(self, grammatical: bool) -> None:
        path, root = self._own_suite(), self._session.options.root
        if path is None:
            return
        if str(path) in self._desk.editor.unsaved_texts():
            raise LFGError(f"Save {path.name} first: it has unsaved changes.")
        sentence = self._session.sentence
        if root and not sentence.startswith(f"{root}:"):
            sentence = f"{root}: {sentence}"
        old = decode(read_bytes(path)) if path.exists() else DecodedText("")
        text = with_item(path, old.text, sentence, grammatical)
        try:
            user_files.write(path, old.encode(text))
        except UnicodeEncodeError:
            user_files.write(path, text.encode())
        if path not in self.run.paths:
            self.run.chosen = [*self.run.paths, path]
        self._desk.message.emit(f"Added to {path.name}{'' if grammatical else ', starred'}.")
        if self.run.automatic:
            self.run.start()
        self._desk.enable_actions()

    def _own_suite(self) -> Path | None:
        """The first plain suite that can be written, else a new one beside the grammar."""
        grammar = self._session.grammar
        assert grammar is not None
        for path in (*self.run.paths, grammar_folder(grammar) / NEW_SUITE):
            if path.suffix.lower() == SUFFIX and not sample_of(path):
                return path
        title = "Choose a Suite of Your Own"
        return user_files.choose_new_file(self._desk.window, title, NEW_SUITE, grammar, extend=True)

    def _save_profile(self) -> None:
        grammar = self._session.grammar
        assert grammar is not None
        text = profiles.dumps(grammar.name, self.run.verdicts)
        name = f"baseline{profiles.SUFFIX}"
        if path := user_files.choose_new_file(self._desk.window, "Save Profile", name, grammar):
            user_files.write(path, text.encode())
            self._desk.message.emit(f"Saved {path}")

    def _open_profile(self) -> None:
        title, kinds = "Compare with Profile", f"Profiles (*{profiles.SUFFIX})"
        if path := user_files.choose_file(self._desk.window, title, kinds, self._session.grammar):
            self.run.compare_with(f"{path.name} was saved", profiles.load(path))
            self._dock.reveal()
