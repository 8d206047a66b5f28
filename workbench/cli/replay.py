"""`lfg replay`: apply a treebank's stored choices to the grammar as it is now."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from engine.evaluation import treebanks
from engine.evaluation.treebanks import STATE_NAMES
from workbench.cli import runs, shared


@click.command("replay", short_help="Check a treebank against the grammar.")
@shared.grammar_argument
@click.argument("treebank", type=runs.INPUT)
@click.option("--update", is_flag=True, help="Store the new analysis of each changed item.")
@shared.lexicon_option
@shared.timeout_option
@shared.worker_options
@click.pass_context
def command(ctx: click.Context, /, grammar: str, treebank: Path, **flags: Any) -> None:
    """List the items of TREEBANK whose gold analysis is gone, ambiguous again or changed.

    Exit with 0 if there is none, 1 if there is, and 2 on a usage or grammar error.
    """
    annotations = treebanks.load(treebank)
    parser, options, workers = runs.prepare(grammar, flags)
    results = treebanks.replay_all(
        parser, annotations, replace(options, strict=True, prune=False), workers
    )
    pairs = list(zip(annotations, runs.collect(results, len(annotations)), strict=True))
    counts = Counter(result.state for _, result in pairs)
    for state, title in STATE_NAMES.items():
        items = [(x.sentence, result.message) for x, result in pairs if result.state == state]
        if state != "kept":
            runs.show_items(title, items, None if state == "changed" else "red")
    runs.heading(", ".join(f"{counts[state]} {state}" for state in reversed(list(STATE_NAMES))))
    if flags["update"] and counts["changed"]:
        runs.save(treebank, treebanks.dumps(treebanks.updated(*pair) for pair in pairs))
        runs.say(f"The changed analyses are now stored in {treebank}.")
        del counts["changed"]
    ctx.exit(0 if counts.total() == counts["kept"] else 1)
