"""`lfg experiment robustness`: the robust methods on the sentences that a grammar rejects."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import click

from engine.evaluation.scoring.evaluation import read_gold
from engine.grammar.settings import RecoverySettings
from engine.numbers import counted, percent
from engine.ranking.model import dumps
from engine.training.estimation import estimate
from engine.training.examples import spread
from engine.training.robustness import Performance, compare, methods
from workbench.cli import runs, shared, train

_HEADER = ("Method", "Coverage", "One tree", "Precision", "Recall", "F", "CPU s", "Time-outs")


@click.command("robustness", short_help="The robust methods, on sentences that are rejected.")
@shared.grammar_argument
@click.argument("data", nargs=-1, type=runs.INPUT)
@click.option(
    "--test", type=runs.INPUT, required=True, help="Test on this treebank or CoNLL-U file."
)
@click.option("--model", type=runs.INPUT, help="Use this model instead of training one on DATA.")
@click.option("--methods", metavar="NAME,...", help="Compare only these rows of the table.")
@click.option("--limit", type=click.IntRange(1), metavar="N", help="Take N sentences of DATA.")
@click.option("--test-limit", type=click.IntRange(1), metavar="N", help="Look at N sentences.")
@train.training_options
@shared.lexicon_option
@shared.counting_options
@shared.worker_options
def robustness(grammar: str, data: tuple[Path, ...], test: Path, **flags: Any) -> None:
    """Train on DATA, then give each method the test sentences that the grammar cannot parse.

    Print coverage, labelled scores and CPU time. Every method ranks with the same model. Without
    DATA, --model or a model in the manifest, the methods that need one are left out.
    """
    if data and flags["model"]:
        raise click.UsageError("give either DATA or --model FILE")
    parser, options, workers = runs.prepare(grammar, flags | train.NO_MODEL)
    settings = parser.grammar.settings
    path = flags["model"] or settings.learning.model
    chosen = _chosen(methods(settings.recovery, model=bool(data or path)), flags["methods"])
    golds = spread(read_gold(test, settings.evaluation), flags["test_limit"])
    with TemporaryDirectory() as folder:
        if data:
            examples = spread(train.read_all(data, parser), flags["limit"])
            observations = train.observed(parser, examples, options, workers)
            path = Path(folder, "model.json")
            runs.save(path, dumps(estimate(observations, parser.backbone, train.recipe_of(flags))))
        results = compare(parser.grammar, golds, replace(options, model=str(path)), chosen)
        _show(runs.collect(results, len(golds)))


def _chosen(
    known: Mapping[str, RecoverySettings], names: str | None
) -> Mapping[str, RecoverySettings]:
    wanted = (names or "").replace(",", " ").split() or list(known)
    if unknown := [name for name in wanted if name not in known]:
        raise click.UsageError(f"--methods: '{unknown[0]}' is not one of {', '.join(known)}")
    return {name: known[name] for name in wanted}


def _show(results: Sequence[Mapping[str, Performance]]) -> None:
    rejected = [each for each in results if each]
    runs.say(f"The grammar cannot parse {len(rejected):,} of {counted(len(results), 'sentence')}.")
    if rejected:
        totals = {name: sum((x[name] for x in rejected), Performance()) for name in rejected[0]}
        runs.table([_HEADER, *((name, *_cells(total)) for name, total in totals.items())])


def _cells(total: Performance) -> list[str]:
    shares = [percent(count, total.sentences) for count in (total.covered, total.spanned)]
    scores = [f"{100 * measure:.1f}" for measure in total.score.labelled]
    return [*shares, *scores, f"{total.seconds:.1f}", str(total.timeouts)]
