"""`lfg experiment`: methods compared on held-out sentences, in tables."""

from __future__ import annotations

import math
from collections.abc import Generator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import click

from engine.errors import LFGError
from engine.evaluation.scoring.evaluation import SELECTIONS, read_gold
from engine.grammar.settings import LearningSettings
from engine.numbers import counted
from engine.options import Options
from engine.pipeline import Parser
from engine.ranking.model import MOST_KEPT
from engine.training.estimation import estimate
from engine.training.examples import spread
from engine.training.experiment import Condition, Split, Tally, folds, sample, totals, trial
from workbench.cli import runs, shared, train
from workbench.cli.robustness import robustness

T = TypeVar("T")

BUILT_IN, UNPRUNED = "built-in rules", "no pruning"
COLUMNS = ("CPU s", "Saved", "Fragments", "Retries", "Time-outs", "Best F", "Oracle F", "Random F")


@click.group("experiment", short_help="Compare methods on held-out sentences.")
def command() -> None:
    """Measure the time and the accuracy of several methods on the same sentences."""


command.add_command(robustness)


def _numbers(ctx: click.Context, parameter: click.Parameter, value: str) -> list[float]:
    try:
        numbers = [float(part) for part in value.replace(",", " ").split()]
    except ValueError:
        numbers = [math.nan]
    if not all(0 <= number < math.inf for number in numbers):
        raise click.BadParameter("expected numbers, not negative, with commas between them")
    return list(dict.fromkeys(numbers))


@command.command("pruning", short_help="The ranker, and pruning at several cutoffs.")
@shared.grammar_argument
@click.argument("data", nargs=-1, required=True, type=runs.INPUT)
@click.option("--test", type=runs.INPUT, help="Test on this treebank or CoNLL-U file.")
@click.option("--folds", type=click.IntRange(2), metavar="K", help="Cross-validate on DATA.")
@click.option(
    "--cutoffs",
    default="4,5,6,7,8,9,10",
    callback=_numbers,
    metavar="X,...",
    help="Prune at these.  [default: 4,5,6,7,8,9,10]",
)
@click.option(
    "--variants",
    default="",
    callback=_numbers,
    metavar="X,...",
    help="At these cutoffs, also try the other scope and the other setting of retry.",
)
@click.option(
    "--curve",
    default="",
    callback=_numbers,
    metavar="N,...",
    help="Also train on only so many sentences, and prune at the first cutoff.",
)
@click.option(
    "--beam",
    type=click.IntRange(0),
    metavar="N",
    help="Test with this in the place of the manifest's beam; 0 is none.",
)
@click.option("--limit", type=click.IntRange(1), metavar="N", help="Take N sentences of DATA.")
@click.option("--test-limit", type=click.IntRange(1), metavar="N", help="Test on N sentences.")
@click.option("--strict", is_flag=True, help="No repairs, partial analyses or segments.")
@train.training_options
@shared.lexicon_option
@shared.counting_options
@shared.worker_options
def pruning(grammar: str, data: tuple[Path, ...], test: Path | None, **flags: Any) -> None:
    """Train on DATA, then parse held-out sentences without the model and with it.

    Print CPU time and labelled F-scores for each condition. Workers only help with training:
    the test sentences are timed in this process. Ctrl-C prints the tables so far.
    """
    if (test is None) == (flags["folds"] is None):
        raise click.UsageError("give either --test FILE or --folds K")
    if len(flags["curve"]) >= MOST_KEPT:
        raise click.UsageError(f"--curve takes at most {MOST_KEPT - 1} sizes")
    parser, options, workers = runs.prepare(grammar, flags | train.NO_MODEL)
    settings = parser.grammar.settings
    examples = spread(train.read_all(data, parser), flags["limit"])
    golds = sample(read_gold(test, settings.evaluation), flags["test_limit"]) if test else []
    if not (golds or any(example.gold for example in examples)):
        raise LFGError("cross-validation needs a treebank or CoNLL-U: brackets cannot be scored")
    observations = train.observed(parser, examples, options, workers)
    splits = [Split(observations, golds)]
    if test is None:
        parts = folds(examples, observations, flags["folds"])
        each = flags["test_limit"] and math.ceil(flags["test_limit"] / flags["folds"])
        splits = [replace(split, test=sample(split.test, each)) for split in parts]
    used = sum(not observation.unusable for observation in observations)
    runs.say(f"Learning from {used:,} of {counted(len(examples), 'sentence')}.")
    _compare(parser, splits, options, flags)


def _compare(
    parser: Parser, splits: Sequence[Split], options: Options, flags: Mapping[str, Any]
) -> None:
    grammar, settings = parser.grammar, parser.grammar.settings
    if flags["beam"] is not None:
        ranking = replace(settings.ranking, beam=flags["beam"])
        grammar = replace(grammar, settings=replace(settings, ranking=ranking))
    conditions = _conditions(settings.learning, flags["cutoffs"], flags["variants"])
    learn = partial(estimate, backbone=parser.backbone, recipe=train.recipe_of(flags))
    pruned = list(conditions)[2 if flags["cutoffs"] else 1]
    curve = {
        counted(size, "sentence"): size for size in sorted(map(math.ceil, flags["curve"])) if size
    }
    tallies: list[dict[str, Tally]] = []
    try:
        for split in splits:
            model = learn(split.training)
            every = {name: Condition(model, own) for name, own in conditions.items()}
            for name, size in curve.items():
                every[name] = Condition(learn(spread(split.training, size)), conditions[pruned])
            results = trial(grammar, split.test, options, every)
            runs.collect(_noting(results, tallies), len(split.test))
    finally:  # after Ctrl-C too
        if found := totals(tallies):
            runs.say(f"Tested on {counted(len(tallies), 'sentence')}.")
            _show("Condition", {name: found[name] for name in conditions}, found[UNPRUNED])
        if found and curve:
            points = {name: found[name] for name in curve} | {"all": found[pruned]}
            _show(f"Trained on ({pruned})", points, found[UNPRUNED])


def _noting(results: Generator[T, None, None], notes: list[T]) -> Generator[T, None, None]:
    with closing(results):
        for result in results:
            notes.append(result)
            yield result


def _conditions(
    manifest: LearningSettings, cutoffs: Sequence[float], variants: Sequence[float]
) -> dict[str, LearningSettings]:
    unpruned = replace(manifest, prune=False, ranker=True)
    conditions = {BUILT_IN: replace(unpruned, ranker=False), UNPRUNED: unpruned}
    pruned = replace(unpruned, prune=True)
    conditions |= {f"cutoff {x:g}": replace(pruned, cutoff=x) for x in cutoffs}
    retry = "no retry" if manifest.retry else "retry"
    conditions |= {
        f"cutoff {x:g}, {retry}": replace(pruned, cutoff=x, retry=not manifest.retry)
        for x in variants
    }
    other = replace(pruned, scope="sentence" if manifest.scope == "constituent" else "constituent")
    return conditions | {
        f"cutoff {x:g}, by {other.scope}": replace(other, cutoff=x) for x in variants
    }


def _show(title: str, tallies: Mapping[str, Tally], unpruned: Tally) -> None:
    rows = [[title, *COLUMNS]]
    for name, tally in tallies.items():
        saved = 1 - tally.seconds / unpruned.seconds if unpruned.seconds else 0
        counts = map(str, (tally.fragments, tally.retries, tally.timeouts))
        scores = (f"{100 * getattr(tally, x).labelled.f_score:.1f}" for x in SELECTIONS)
        rows.append([name, f"{tally.seconds:.1f}", f"{round(100 * saved)}%", *counts, *scores])
    runs.say()
    runs.table(rows)
