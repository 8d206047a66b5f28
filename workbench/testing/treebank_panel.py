"""The Treebank dock: items whose gold analysis needs attention, and sentences still to do."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from PySide6.QtGui import QAction, QKeySequence

from engine.evaluation.treebanks import STATE_NAMES
from engine.numbers import counted
from workbench.testing.listing import Listing, Row, RunPanel, Section
from workbench.testing.suite_run import SuiteRun
from workbench.testing.treebank_run import TreebankRun

_INKS = {"gone": "error", "ambiguous": "warning", "changed": "warning", "kept": "ink"}


class TreebankPanel(RunPanel):
    """A row's target is an Annotation, or the Verdict of a suite's sentence that has none."""

    def __init__(
        self, run: TreebankRun, suites: SuiteRun, store: QAction, actions: Sequence[QAction]
    ) -> None:
        super().__init__()
        self._run, self._suites, self._store = run, suites, store
        self.listing = Listing("Treebank items")
        self.lay_out(run.batch, self.listing, [store, *actions])
        run.updated.connect(self._refresh)
        suites.updated.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        run, path = self._run, self._run.path
        key = self._store.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        hint = f"Parse a sentence, pick its right analysis in Choices, and press {key} to store it."
        self.listing.show_sections([] if run.error else list(self._sections()), run.error or hint)
        stale = "" if run.current or run.batch.running else "Out of date"
        size = counted(len(run.annotations), "sentence")
        self.show_summary([stale, path.name, size] if path else ["No treebank yet"])

    def _sections(self) -> Iterator[Section]:
        run = self._run
        replayed = [
            (x, run.replays[x.sentence]) for x in run.annotations if x.sentence in run.replays
        ]
        sections = [
            Section(
                title,
                [
                    Row(x.sentence, y.message or _choices(len(x.decisions)), target=x)
                    for x, y in replayed
                    if y.state == state
                ],
                _INKS[state],
            )
            for state, title in STATE_NAMES.items()
        ]
        done = {annotation.sentence for annotation in run.annotations}
        waiting = [
            Row(x.case.sentence, x.outcome.text, target=x)
            for x in self._suites.verdicts
            if x.case.expected.grammatical and x.outcome.solutions and x.case.sentence not in done
        ]
        yield from (*sections[:-1], Section("Still to annotate", waiting), sections[-1])


def _choices(count: int) -> str:
    return counted(count, "choice") if count else "unambiguous"
