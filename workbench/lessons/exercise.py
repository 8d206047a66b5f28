"""Checks an exercise against the suites beside its grammar, and says how it went."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from engine.budget import Budget
from engine.errors import LFGError
from engine.evaluation.outcomes import Verdict, examine
from engine.evaluation.suites.reading import default_suites, read_suites
from engine.pipeline import Parser


def check(parser: Parser, budget: Budget, unsaved: Mapping[str, str] = {}) -> tuple[Verdict, ...]:
    cases = read_suites(default_suites(parser.grammar), unsaved)
    if not cases:
        raise LFGError("there is nothing to check: no *.suite file here has a sentence")
    return tuple(Verdict(case, examine(parser, case.sentence, budget=budget)) for case in cases)


def score(verdicts: Sequence[Verdict]) -> str:
    right = sum(verdict.passed for verdict in verdicts)
    if right == len(verdicts):
        return "Solved: every sentence is right."
    return f"{right} of {len(verdicts)} sentences are right."


def complaint(verdict: Verdict) -> str:
    """What is wrong with a sentence that fails, in a student's terms."""
    if not verdict.outcome.solutions:
        return f"Wrongly rejected. {verdict.message}"
    if verdict.case.expected.grammatical is False:
        return "Wrongly accepted."
    return f"Should have {verdict.case.expected.text}, but has {verdict.outcome.text}."
