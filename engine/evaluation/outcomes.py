"""Running a suite: what the grammar made of each item, and whether that was expected."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from engine.budget import Budget
from engine.evaluation.corpus.job import Item, Job
from engine.evaluation.corpus.running import HERE, Workers, run_job
from engine.evaluation.snapshots import Snapshot
from engine.evaluation.suites.cases import Case
from engine.evaluation.usage import Use, uses
from engine.numbers import counted_solutions
from engine.options import Options
from engine.pipeline import Parser
from engine.results import ParseResult

SUITE_OPTIONS = Options(strict=True, prune=False)  # counts are the grammar's own

_PROBLEMS = {
    "inconsistent": "clashing attribute",
    "incomplete": "missing function",
    "incoherent": "ungoverned function",
    "constraint": "failed constraint",
}


class Cause(NamedTuple):
    kind: str  # such as `unknown word`
    subject: str = ""  # the word or the attribute


@dataclass(frozen=True, slots=True)
class Outcome:
    """`causes` and `message` say why there is no solution."""

    status: str
    solutions: int = 0
    unoptimal: int = 0
    exact: bool = True
    seconds: float = 0.0
    causes: tuple[Cause, ...] = ()
    message: str = ""
    best: Snapshot | None = None
    used: frozenset[Use] = field(default=frozenset(), compare=False)

    @staticmethod
    def of(result: ParseResult) -> Outcome:
        counts = result.solutions, result.unoptimal, result.exact
        best = Snapshot.of(result.analyses[0]) if result.analyses else None
        return Outcome(result.status, *counts, result.seconds, *_why(result), best)

    @property
    def text(self) -> str:
        if not self.solutions:
            return "no solution" if self.exact else "no answer"
        count = counted_solutions(self.solutions, self.unoptimal)
        return count if self.exact else f"at least {count}"


def _why(result: ParseResult) -> tuple[tuple[Cause, ...], str]:
    if result.solutions:
        return (), ""
    if result.error:
        return (Cause("error"),), result.error
    if not result.exact:
        return (Cause("out of time" if result.timed_out else "too large"),), " ".join(result.notes)
    # A word that the grammar guessed at is to blame only if there is no tree.
    if unknown := tuple(result.suggestions) or (() if result.trees else result.unknown_words):
        words = ", ".join(f'"{word}"' for word in unknown)
        return tuple(Cause("unknown word", word) for word in unknown), f"Unknown: {words}."
    if not result.trees:
        return (Cause("no tree"),), next(iter(result.notes), "")
    problems = result.analyses[0].problems if result.analyses else ()
    causes = (Cause(_PROBLEMS[x.kind], x.path[-1] if x.path else "") for x in problems)
    message = problems[0].message if problems else "No tree has a well-formed f-structure."
    return tuple(dict.fromkeys(causes)) or (Cause("ill-formed"),), message


@dataclass(frozen=True, slots=True)
class Verdict:
    case: Case
    outcome: Outcome

    @property
    def passed(self) -> bool:
        """A parse that was cut short proves that there is a solution, but never that none is."""
        expected, outcome = self.case.expected, self.outcome
        needs_all = expected.solutions is not None or expected.grammatical is False
        met = expected.is_met(outcome.solutions, outcome.unoptimal)
        return met and (outcome.exact or not needs_all)

    @property
    def causes(self) -> tuple[Cause, ...]:
        if self.passed or not self.outcome.solutions:
            return () if self.passed else self.outcome.causes
        starred = self.case.expected.grammatical is False
        return (Cause("overgeneration" if starred else "wrong count"),)

    @property
    def message(self) -> str:
        """One line on the outcome, which for a failure says what is wrong."""
        if self.passed:
            return self.outcome.text
        return self.outcome.message or f"{self.outcome.text}, expected {self.case.expected.text}"


def examine(
    parser: Parser, sentence: str, options: Options = SUITE_OPTIONS, budget: Budget | None = None
) -> Outcome:
    """Counts are those of the whole grammar: a forest that was cut down is parsed again in full."""
    budget = budget or Budget()
    parse = parser.open(sentence, options, budget)
    outcome = Outcome.of(parse.result)
    whole = replace(options, rank=False, prune=False)
    if options != whole and not (outcome.exact or parse.result.timed_out):
        again = parser.open(sentence, whole, budget)
        if again.result.exact:
            best = outcome.best if outcome.solutions else None
            parse, outcome = again, Outcome.of(again.result)
            outcome = replace(outcome, best=best or outcome.best)
    return replace(outcome, used=uses(parse, budget))


@dataclass(frozen=True)
class _Examination(Job[Outcome]):
    def answer(self, parser: Parser, item: Item) -> Outcome:
        return examine(parser, item.sentence, self.options)


def run_suite(
    parser: Parser, cases: Sequence[Case], options: Options = SUITE_OPTIONS, workers: Workers = HERE
) -> Generator[Verdict, None, None]:
    job = _Examination(workers.grammar, Outcome.of, options, workers.lexicons)
    sentences = (case.sentence for case in cases)
    with closing(run_job(job, parser, sentences, workers.jobs, workers.cluster)) as outcomes:
        yield from map(Verdict, cases, outcomes)
