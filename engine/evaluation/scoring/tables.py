"""The tables of an evaluation, as text cells. Coverage follows SxLFG's table 1."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from statistics import median

from engine.evaluation.scoring.evaluation import SELECTIONS, Evaluation, Measurement, total
from engine.numbers import counted, duration, percent

Row = tuple[str, ...]

INDENT = "  "  # starts the name of a row that is a part of the row before

_Test = Callable[[Measurement], bool]
_BACKBONE: dict[str, _Test] = {
    "Recognised by the backbone": lambda x: x.trees > 0,
    "Non-trivial recovery": lambda x: not x.trees and x.status in ("repaired", "partial"),
    "Trivial recovery, or none": lambda x: not x.trees and x.status not in ("repaired", "partial"),
}
_RESULTS: dict[str, _Test] = {
    "Consistent and complete main f-structure": lambda x: x.well_formed,
    INDENT + "of which after recovery": lambda x: x.well_formed and x.status != "ok",
    "Inconsistent or incomplete main f-structure": lambda x: (
        x.status in ("ill-formed", "repaired") and not x.well_formed
    ),
    "Partial f-structures": lambda x: x.status == "partial",
    "Analysed in segments": lambda x: x.status == "segmented",
    "No result": lambda x: x.status in ("none", "timeout"),
}


def coverage(evaluation: Evaluation) -> list[list[Row]]:
    """Sections of rows: a name, then a count and a share for each run."""
    runs = [run for run in (evaluation.measurements, evaluation.unranked) if run]
    limit = evaluation.options.timeout
    late = f"Reached the time limit ({limit:g} s)" if limit else "Reached a time limit"
    sections: list[dict[str, _Test]] = [
        {"Sentences": lambda x: True},
        _BACKBONE,
        _RESULTS,
        {late: lambda x: x.timed_out},
    ]
    return [
        [(name, *_shares(test, runs)) for name, test in section.items()] for section in sections
    ]


def _shares(test: _Test, runs: Sequence[Sequence[Measurement]]) -> Iterator[str]:
    for run in runs:
        count = sum(map(test, run))
        yield from (f"{count:,}", percent(count, len(run)))


def accuracy(evaluation: Evaluation) -> dict[str, list[Row]]:
    """For all sentences and for the well-formed: labelled, then unlabelled P, R and F."""
    everything = evaluation.measurements
    parts = {f"All sentences ({len(everything):,})": everything}
    if 0 < len(good := [x for x in everything if x.status == "ok"]) < len(everything):
        parts[f"Well-formed sentences ({len(good):,})"] = good
    return {name: [_scores(own, each) for each in SELECTIONS] for name, own in parts.items()}


def _scores(measurements: Sequence[Measurement], selection: str) -> Row:
    score = total(measurements, selection)
    return selection.capitalize(), *(f"{100 * x:.1f}" for x in score.labelled + score.unlabelled)


def remarks(evaluation: Evaluation) -> Iterator[str]:
    runs = {"": evaluation.measurements, " without internal disambiguation": evaluation.unranked}
    for name, run in runs.items():
        if times := [x.seconds for x in run]:
            yield (
                f"Parsing{name} took {duration(sum(times))} in all; the median sentence "
                f"{duration(median(times))}, the slowest {duration(max(times))}."
            )
    if cut := sum(not x.scores.searched for x in evaluation.measurements):
        yield f"The search for the oracle was cut short in {counted(cut, 'sentence')}."
    if errors := [(at, x.error) for at, x in enumerate(evaluation.measurements, 1) if x.error]:
        number, reason = errors[0]
        yield f"{counted(len(errors), 'sentence')} could not be parsed. Sentence {number}: {reason}"
