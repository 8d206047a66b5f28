"""A run in figures: coverage, overgeneration, ambiguity and time by group; failures by cause."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import PurePath

from engine.evaluation.outcomes import Cause, Verdict
from engine.evaluation.suites.cases import Case
from engine.numbers import duration, percent, rounded

COLUMNS = ("Passed", "Coverage", "Overgeneration", "Ambiguity", "Time")


@dataclass(frozen=True, slots=True)
class Summary:
    items: int
    passed: int
    grammatical: int
    covered: int  # grammatical items with a solution
    ungrammatical: int
    overgenerated: int  # ungrammatical items with a solution
    solutions: int  # of the covered items together
    seconds: float

    @staticmethod
    def of(verdicts: Sequence[Verdict]) -> Summary:
        good, bad = (
            [x.outcome.solutions for x in verdicts if x.case.expected.grammatical is judgement]
            for judgement in (True, False)
        )
        passed, seconds = sum(x.passed for x in verdicts), sum(x.outcome.seconds for x in verdicts)
        parsed = len(good), sum(map(bool, good)), len(bad), sum(map(bool, bad))
        return Summary(len(verdicts), passed, *parsed, sum(good), seconds)

    @property
    def ambiguity(self) -> str:
        """The mean number of solutions of a covered item."""
        if not self.covered:
            return "–"
        mean = self.solutions // self.covered
        return rounded(mean) if mean >= 1000 else f"{Decimal(self.solutions) / self.covered:.2f}"

    @property
    def cells(self) -> tuple[str, ...]:
        """One for each of `COLUMNS`."""
        return (
            f"{self.passed}/{self.items}",
            percent(self.covered, self.grammatical),
            percent(self.overgenerated, self.ungrammatical),
            self.ambiguity,
            duration(self.seconds),
        )


def suite_name(case: Case) -> str:
    path = PurePath(case.file)
    return path.parent.name if path.name in ("item", "item.gz") and path.parent.name else path.name


def by_group(verdicts: Sequence[Verdict]) -> dict[str, list[Verdict]]:
    """A group's name starts with its suite's if there are several suites."""
    several = len({verdict.case.file for verdict in verdicts}) > 1
    groups = defaultdict(list)
    for verdict in verdicts:
        suite, group = suite_name(verdict.case), verdict.case.group
        groups[f"{suite}: {group}" if several and group else group or suite].append(verdict)
    return groups


def by_cause(verdicts: Iterable[Verdict]) -> dict[Cause, list[Verdict]]:
    """The commonest first. An item with several causes is under each."""
    causes = defaultdict(list)
    for verdict in verdicts:
        for cause in verdict.causes:
            causes[cause].append(verdict)
    kinds = Counter(cause.kind for cause in causes)
    order = sorted(causes, key=lambda cause: (-len(causes[cause]), -kinds[cause.kind], cause))
    return {cause: causes[cause] for cause in order}


def cause_name(cause: Cause) -> str:
    return f"{cause.kind}: {cause.subject}" if cause.subject else cause.kind
