"""The suites of the open grammar, their latest outcomes, and those to compare them with."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from engine.budget import Budget
from engine.evaluation.outcomes import SUITE_OPTIONS, Outcome, Verdict, examine
from engine.evaluation.profiles import Change, change
from engine.evaluation.suites.cases import Case
from engine.evaluation.suites.reading import default_suites, read_suites
from engine.evaluation.usage import Unused, unused
from engine.grammar.model import Grammar
from engine.options import Options
from engine.pipeline import Parser
from engine.results import ParseResult
from workbench.engine_thread import Failure
from workbench.session import Session
from workbench.testing.batch import Batch, can_parse


class _Reference:
    """An earlier grammar. Its parser is made when first needed, in the engine's thread."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.parser = cache(partial(Parser, grammar))


class SuiteRun(QObject):
    """The baseline is the grammar as it was opened, so it may be run long after the edits."""

    updated = Signal()

    def __init__(self, session: Session, unsaved: Callable[[], Mapping[str, str]]) -> None:
        super().__init__(session)
        self._session, self._unsaved = session, unsaved
        self.batch = Batch(session, self)
        self.batch.updated.connect(self.updated)
        self.automatic = False  # whether each load starts a run
        self._forget()
        session.grammar_changed.connect(self._follow_grammar)

    def _forget(self) -> None:
        self.chosen: Sequence[Path] = ()  # instead of the grammar's own suites
        self.cases: Sequence[Case] = ()
        self.unused: Sequence[Unused] = ()
        self.error = ""
        self.current = False  # whether every outcome is of the latest grammar
        self.baseline_name = "the grammar was opened"
        self._outcomes: dict[str, Outcome] = {}
        self._baseline: dict[str, Outcome] = {}
        self._reference: _Reference | None = None
        self._opened = False

    @property
    def paths(self) -> Sequence[Path]:
        grammar = self._session.grammar
        return self.chosen or (default_suites(grammar) if grammar else ())

    @property
    def verdicts(self) -> list[Verdict]:
        known = self._outcomes
        return [Verdict(x, known[x.sentence]) for x in self.cases if x.sentence in known]

    def change_of(self, verdict: Verdict) -> Change | None:
        old = self._baseline.get(verdict.case.sentence)
        return change(Verdict(verdict.case, old), verdict) if old else None

    def start(self) -> None:
        if can_parse(self._session):
            self.current = False
            work = partial(_read, self._unsaved())
            self.batch.start([self.paths], work, self._keep_cases, self._parse_cases)

    def accept(self) -> None:
        """Makes the grammar as it is now the baseline."""
        if (grammar := self._session.grammar) is not None and self.current:
            self._baseline, self._reference = dict(self._outcomes), _Reference(grammar)
            self.baseline_name = "the changes were accepted"
            self.updated.emit()

    def compare_with(self, name: str, verdicts: Iterable[Verdict]) -> None:
        self._baseline = {verdict.case.sentence: verdict.outcome for verdict in verdicts}
        self._reference, self.baseline_name = None, name
        self.start()

    def _follow_grammar(self) -> None:
        grammar, wanted = self._session.grammar, self.automatic or self.batch.running
        self.current = False
        if grammar is None:
            self._forget()
        elif not (grammar.errors or self._opened):
            self._reference, self._opened = _Reference(grammar), True
        if wanted and can_parse(self._session):
            self.start()
        else:
            self.batch.stop()

    def _keep_cases(self, paths: object, cases: list[Case] | Failure) -> None:
        self.cases, self.error = ((), cases.message) if isinstance(cases, Failure) else (cases, "")

    def _parse_cases(self) -> None:
        """Failing items go first, since they are what an edit is meant to mend."""
        failing = [verdict.case for verdict in self.verdicts if not verdict.passed]
        sentences = list(dict.fromkeys(case.sentence for case in (*failing, *self.cases)))
        self._outcomes = {x: self._outcomes[x] for x in sentences if x in self._outcomes}
        options = replace(SUITE_OPTIONS, timeout=self._session.options.timeout)
        work = partial(_examine, options, self._reference, frozenset(self._baseline))
        self.batch.start(sentences, work, self._keep_outcomes, self._find_unused)

    def _keep_outcomes(self, sentence: str, pair: tuple[Outcome, Outcome | None] | Failure) -> None:
        if isinstance(pair, Failure):
            pair = Outcome.of(ParseResult(sentence, "none", exact=False, error=pair.message)), None
        self._outcomes[sentence], old = pair
        if old is not None:
            self._baseline[sentence] = old

    def _find_unused(self) -> None:
        self.batch.start([tuple(self._outcomes.values())], _unused, self._keep_unused)

    def _keep_unused(self, outcomes: object, found: list[Unused] | Failure) -> None:
        self.unused, self.current = () if isinstance(found, Failure) else found, True


def _read(unsaved: Mapping[str, str], paths: Sequence[Path], *_: object) -> list[Case]:
    return read_suites(paths, unsaved)


def _examine(
    options: Options,
    reference: _Reference | None,
    known: frozenset[str],
    sentence: str,
    parser: Parser,
    budget: Budget,
) -> tuple[Outcome, Outcome | None]:
    """The outcome, and that of the baseline if it is still wanted."""
    outcome = examine(parser, sentence, options, budget)
    if reference is None or sentence in known:
        return outcome, None
    if reference.grammar is parser.grammar:
        return outcome, outcome
    return outcome, examine(reference.parser(), sentence, options, budget)


def _unused(outcomes: Sequence[Outcome], parser: Parser, budget: Budget) -> list[Unused]:
    used = frozenset().union(*(outcome.used for outcome in outcomes))
    return unused(parser.grammar, used, budget) if used else []
