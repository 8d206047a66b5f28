"""`lfg evaluate`: accuracy and coverage on a treebank or on CoNLL-U."""

from __future__ import annotations

import json
from collections import Counter
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import click

from engine.evaluation.scoring import tables
from engine.evaluation.scoring.evaluation import (
    SELECTIONS,
    Evaluation,
    measure_all,
    read_gold,
    total,
)
from workbench.cli import runs, shared

FORMAT = 1  # of the JSON


@click.command("evaluate", short_help="Score a grammar against a treebank.")
@shared.grammar_argument
@click.argument("gold", type=runs.INPUT)
@click.option("--report", type=runs.OUTPUT, help="Write an HTML report, with plots.")
@click.option(
    "--format",
    "-f",
    type=click.Choice(["text", "json"]),
    default="text",
    help="How to print the figures.",
)
@click.option(
    "--limit", type=click.IntRange(1), metavar="N", help="Take N sentences, evenly spread."
)
@click.option("--seed", type=int, default=0, help="For the random analysis.  [default: 0]")
@click.option(
    "--also-no-rank", is_flag=True, help="Also measure coverage without internal disambiguation."
)
@shared.lexicon_option
@shared.parsing_options
@shared.worker_options
def command(grammar: str, gold: Path, limit: int | None, seed: int, **flags: Any) -> None:
    """Parse the sentences of GOLD, a treebank or CoNLL-U, and compare their dependencies.

    Print precision, recall and F-score for the best, the oracle and a random analysis, and
    coverage. Exit with 0, or with 2 on a usage or grammar error.
    """
    if flags["also_no_rank"] and not flags["rank"]:
        raise click.UsageError(
            "--also-no-rank already parses with --no-rank, for its second column"
        )
    parser, options, workers = runs.prepare(grammar, flags)
    runs.refuse_overwriting([flags["report"]], [gold, *runs.files_of(parser.grammar)])
    golds = read_gold(gold, parser.grammar.settings.evaluation)
    if limit and limit < len(golds):
        golds = [golds[at * len(golds) // limit] for at in range(limit)]
    passes = [options, replace(options, rank=False)][: 1 + flags["also_no_rank"]]
    found = [runs.collect(measure_all(parser, golds, x, seed, workers), len(golds)) for x in passes]
    evaluation = Evaluation(parser.grammar.name, gold.name, options, seed, *found)
    if flags["format"] == "json":
        click.echo(json.dumps(_figures(evaluation), ensure_ascii=False))
    else:
        _show(evaluation)
    if flags["report"]:
        from engine.evaluation.scoring.report import report

        runs.save(flags["report"], report(evaluation))


def _show(evaluation: Evaluation) -> None:
    titles = ("Count", "Share", "Without", "Share")[: 4 if evaluation.unranked else 2]
    sections = tables.coverage(evaluation)
    runs.table([("Coverage", *titles), *(row for section in sections for row in section)])
    for name, rows in tables.accuracy(evaluation).items():
        runs.say()
        runs.table([(name, "Precision", "Recall", "F-score", "Unlabelled P", "R", "F"), *rows])
    runs.say()
    for remark in tables.remarks(evaluation):
        runs.say(remark)


def _figures(evaluation: Evaluation) -> dict[str, object]:
    measurements = evaluation.measurements
    figures: dict[str, object] = {
        "format": FORMAT,
        "sentences": len(measurements),
        "coverage": sum(x.status == "ok" for x in measurements) / len(measurements),
        "statuses": Counter(x.status for x in measurements),
        "timed_out": sum(x.timed_out for x in measurements),
        "seconds": round(sum(x.seconds for x in measurements), 3),
    }
    if evaluation.unranked:
        figures["statuses_no_rank"] = Counter(x.status for x in evaluation.unranked)
    for selection in SELECTIONS:
        score = total(measurements, selection)
        measures = {"labelled": score.labelled._asdict(), "unlabelled": score.unlabelled._asdict()}
        figures[selection] = asdict(score) | measures
    return figures
