"""`lfg compare`: what differs between two saved runs of a suite."""

from __future__ import annotations

from pathlib import Path

import click

from engine.evaluation import profiles
from engine.evaluation.summaries import COLUMNS, Summary
from engine.numbers import counted
from workbench.cli import runs


@click.command("compare", short_help="Compare two profiles.")
@click.argument("old", type=runs.INPUT)
@click.argument("new", type=runs.INPUT)
@click.pass_context
def command(ctx: click.Context, old: Path, new: Path) -> None:
    """Compare, item by item, two profiles that `lfg test --save` wrote.

    As diff does, exit with 0 if no item differs, 1 if some does, and 2 on an error.
    """
    before, after = profiles.load(old), profiles.load(new)
    changes = profiles.compare(before, after)
    runs.show_changes(changes)
    rows = [(str(path), *Summary.of(run).cells) for path, run in ((old, before), (new, after))]
    runs.table([("Profile", *COLUMNS), *rows])
    runs.say()
    runs.heading(counted(len(changes), "difference") if changes else "No item differs.")
    ctx.exit(1 if changes else 0)
