"""`lfg train`: a model for pruning and ranking, learnt from annotated sentences."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import click

from engine.errors import LFGError
from engine.evaluation.corpus.running import Workers
from engine.numbers import counted
from engine.options import Options
from engine.pipeline import Parser
from engine.ranking.model import dumps
from engine.training.estimation import Recipe, estimate
from engine.training.examples import Example, read_examples, spread
from engine.training.observations import Observation, observe_all
from workbench.cli import runs, shared

NO_MODEL = {"model": "", "prune": False}  # the manifest's may not be there yet
_USUAL = Recipe()


def _finite(ctx: click.Context, parameter: click.Parameter, value: float) -> float:
    if math.isnan(value):
        raise click.BadParameter("not a number")
    return value


training_options = shared.together(
    click.option(
        "--iterations",
        type=click.IntRange(1, 1000),
        default=_USUAL.iterations,
        metavar="N",
        help=f"Rounds of counting on the forests.  [default: {_USUAL.iterations}]",
    ),
    click.option(
        "--smoothing",
        type=click.FloatRange(0, 1e6),
        default=_USUAL.smoothing,
        callback=_finite,
        metavar="X",
        help=f"More keeps more probability for the unseen.  [default: {_USUAL.smoothing:g}]",
    ),
    click.option(
        "--variance",
        type=click.FloatRange(1e-6, 1e6),
        default=_USUAL.variance,
        callback=_finite,
        metavar="X",
        help=f"Less keeps the ranker's weights smaller.  [default: {_USUAL.variance:g}]",
    ),
)


@click.command("train", short_help="Learn a model for pruning and ranking.")
@shared.grammar_argument
@click.argument("data", nargs=-1, required=True, type=runs.INPUT)
@click.option(
    "--output", "-o", type=runs.OUTPUT, help="The model's file.  [default: the manifest's model]"
)
@click.option(
    "--limit", type=click.IntRange(1), metavar="N", help="Take N sentences, evenly spread."
)
@click.option("--ranker/--no-ranker", "weights", default=True, help="Learn the ranker too.")
@click.option("--unused", is_flag=True, help="List the sentences that could not be used.")
@training_options
@shared.lexicon_option
@shared.counting_options
@shared.worker_options
def command(
    grammar: str, data: tuple[Path, ...], output: Path | None, limit: int | None, **flags: Any
) -> None:
    """Learn from DATA: treebanks, CoNLL-U files, or sentences with [NP labelled brackets].

    The model holds a stochastic grammar, for pruning, and the weights of a ranker. Use it with
    --model, or name it under [learning] in the manifest.
    """
    parser, options, workers = runs.prepare(grammar, flags | NO_MODEL)
    named = parser.grammar.settings.learning.model
    if output is None and not named:
        raise click.UsageError("say where the model goes with --output FILE")
    output = output or Path(named)
    runs.refuse_overwriting([output], [*data, *(file.path for file in parser.grammar.files)])
    if not output.parent.is_dir():  # better said now than after an hour of parsing
        raise LFGError(f"cannot write {output}: there is no folder {output.parent}")
    examples = spread(read_all(data, parser), limit)
    observations = observed(parser, examples, options, workers)
    _report(examples, observations, flags["unused"])
    model = estimate(observations, parser.backbone, recipe_of(flags, ranker=flags["weights"]))
    runs.save(output, dumps(model))
    sizes = counted(len(model.grammar.counts), "count"), counted(len(model.weights), "weight")
    runs.say(f"Wrote {output}: {' and '.join(sizes)}.")


def read_all(paths: Sequence[Path], parser: Parser) -> list[Example]:
    return [x for path in paths for x in read_examples(path, parser.grammar.settings.evaluation)]


def observed(
    parser: Parser, examples: Sequence[Example], options: Options, workers: Workers
) -> list[Observation]:
    return runs.collect(observe_all(parser, examples, options, workers), len(examples))


def recipe_of(flags: Mapping[str, Any], *, ranker: bool = True) -> Recipe:
    return Recipe(flags["iterations"], flags["smoothing"], ranker, flags["variance"])


def _report(examples: Sequence[Example], observations: Sequence[Observation], each: bool) -> None:
    pairs = zip(examples, observations, strict=True)
    unused = [(example.sentence, found.unusable) for example, found in pairs if found.unusable]
    if each:
        runs.show_items("Not used", unused, "yellow")
    rows = [
        ("Sentences", len(examples)),
        ("Used", len(examples) - len(unused)),
        ("  with rival analyses", sum(found.choice is not None for found in observations)),
        *((f"Not used: {why}", n) for why, n in Counter(why for _, why in unused).most_common()),
    ]
    runs.table([(name, f"{count:,}") for name, count in rows])
