"""The commands and the docks for treebanks and for evaluation."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject

from engine.budget import Budget
from engine.debugging.discriminants import Decision
from engine.errors import LFGError
from engine.evaluation import treebanks
from engine.evaluation.outcomes import Verdict
from engine.evaluation.snapshots import Snapshot
from engine.evaluation.suites.reading import grammar_folder
from engine.evaluation.treebanks import Annotation
from engine.pipeline import Parse
from engine.results import Analysis
from workbench import user_files
from workbench.panels.debugging.choices import ChoicesPanel
from workbench.shipped import sample_of
from workbench.testing.desk import Desk
from workbench.testing.report_panel import ReportPanel
from workbench.testing.suite_commands import SuiteCommands
from workbench.testing.treebank_panel import TreebankPanel
from workbench.testing.treebank_run import Edit, TreebankRun

NEW_TREEBANK = f"gold{treebanks.SUFFIX}"
GOLD_FILES = f"Treebanks and CoNLL-U (*{treebanks.SUFFIX} *.conllu *.conllu.gz)"
REPORT_SIZE = (960, 700)


class TreebankCommands(QObject):
    def __init__(self, desk: Desk, suites: SuiteCommands) -> None:
        super().__init__(desk)
        self._desk, self._session, self._suites = desk, desk.session, suites
        self.run = TreebankRun(desk.session)
        self._dock = desk.registry.add_dock("treebank", self._build)
        self._report = desk.registry.add_dock("report", self._build_report)
        self._add_actions()
        self.run.updated.connect(desk.enable_actions)
        suites.rerun.triggered.connect(self._switch)
        desk.registry["run-tests"].triggered.connect(self._replay_too)

    def _add_actions(self) -> None:
        add, group = self._desk.add, "treebank"
        text, key = "Store as &Gold Analysis", "Ctrl+Shift+G"
        add("store-gold", text, self._store, group, key=key, short="Store", when=self._storable)
        text, when = "Keep C&hanged Gold Analyses", self._some_changed
        add("update-gold", text, self._update, group, short="Keep Changed", when=when)
        text, when = "Remove &from Treebank", self._is_stored
        add("remove-gold", text, self._remove, group, short="Remove", when=when)
        add("open-treebank", "Open &Treebank…", self._choose, group, short="Open…")
        add("evaluate", "E&valuate…", self._evaluate, "evaluation", short="Open…")

    def _storable(self) -> bool:
        return self._session.result is not None and self._session.result.status == "ok"

    def _some_changed(self) -> bool:
        states = (self.run.replays[each.sentence].state for each in self.run.annotations)
        return self.run.current and "changed" in states

    def _is_stored(self) -> bool:
        return any(each.sentence == self._session.sentence for each in self.run.annotations)

    def _build(self) -> TreebankPanel:
        registry = self._desk.registry
        actions = [registry[name] for name in ("update-gold", "remove-gold", "open-treebank")]
        panel = TreebankPanel(self.run, self._suites.run, registry["store-gold"], actions)
        panel.listing.opened.connect(self._open)
        registry.docks["tests"].content()  # its sentences are the ones to annotate
        self.run.automatic = self._suites.rerun.isChecked()
        self.run.start()
        return panel

    def _build_report(self) -> ReportPanel:
        return ReportPanel(self._session, self._desk.registry["evaluate"])

    def _switch(self, automatic: bool) -> None:
        self.run.automatic = automatic and self._dock.widget() is not None
        if self.run.automatic:
            self.run.start()
        else:
            self.run.batch.stop()

    def _replay_too(self) -> None:
        if self._dock.widget() is not None:
            self.run.start()

    def _open(self, target: Annotation | Verdict) -> None:
        choices = self._desk.registry.docks["choices"]
        if isinstance(target, Verdict):
            self._desk.open_sentence(target.case.sentence)
            if target.outcome.solutions + target.outcome.unoptimal > 1:
                choices.reveal()
            return
        self._desk.open_sentence(target.sentence)
        result, panel = self.run.replays[target.sentence], choices.content_as(ChoicesPanel)
        panel.set_in_sight(not choices.visibleRegion().isEmpty())
        panel.set_decisions(target.decisions)
        if result.state == "ambiguous":
            choices.reveal()
        elif result.state != "kept":
            sides = {"Gold analysis": target.gold, "Now": result.found}
            self._desk.compare(target.sentence, result.message, sides)

    def _store(self) -> None:
        session, panel = self._session, self._desk.registry.docks["choices"].widget()
        decisions = panel.decisions if isinstance(panel, ChoicesPanel) else ()
        if session.analysis is not None:
            session.ask(
                "annotate",
                partial(_annotate, decisions, session.index, session.analysis),
                lambda annotation: self._desk.attempt(partial(self._add, annotation)),
                failed=lambda failure: self._desk.message.emit(failure.message),
            )

    def _add(self, annotation: Annotation) -> None:
        if path := self._edit(lambda treebank: treebanks.with_annotation(treebank, annotation)):
            self._desk.message.emit(f"Stored in {path.name}.")
            self._dock.show()
            self._dock.raise_()

    def _update(self) -> None:
        run = self.run
        changed = {x: treebanks.updated(x, run.replays[x.sentence]) for x in run.annotations}
        self._edit(lambda treebank: [changed.get(each, each) for each in treebank])

    def _remove(self) -> None:
        sentence = self._session.sentence
        if path := self._edit(lambda treebank: [x for x in treebank if x.sentence != sentence]):
            self._desk.message.emit(f"Removed from {path.name}.")

    def _edit(self, edit: Edit) -> Path | None:
        """A sample's treebank is edited as a copy, kept where the user says."""
        grammar = self._session.grammar
        assert grammar is not None
        source = self.run.path or grammar_folder(grammar) / NEW_TREEBANK
        path: Path | None = source
        if sample_of(source):
            title = "Choose Where to Keep Your Treebank"
            path = user_files.choose_new_file(
                self._desk.window, title, source.name, grammar, extend=True
            )
        if path is not None:
            self.run.edit(path if path.exists() else source, path, edit)
        return path

    def _choose(self) -> None:
        kinds, grammar = f"Treebanks (*{treebanks.SUFFIX})", self._session.grammar
        if path := user_files.choose_file(self._desk.window, "Open Treebank", kinds, grammar):
            self.run.chosen = path
            self._dock.reveal()
            self.run.start()

    def _evaluate(self) -> None:
        title, grammar, dock = "Evaluate Against", self._session.grammar, self._report
        if path := user_files.choose_file(self._desk.window, title, GOLD_FILES, grammar):
            if dock.widget() is None:  # a page needs more room than a dock gets
                dock.setFloating(True)
                dock.resize(*REPORT_SIZE)
                dock.move(self._desk.window.geometry().center() - dock.rect().center())
            dock.reveal()
            dock.content_as(ReportPanel).evaluate(path)


def _annotate(
    decisions: Sequence[Decision], number: int, shown: Analysis, parse: Parse, budget: Budget
) -> Annotation:
    annotation = treebanks.annotate(parse, decisions, number, budget)
    if not annotation.gold.same_as(Snapshot.of(shown)):
        raise LFGError("Go back to the analyses of the whole sentence before storing one.")
    return annotation
