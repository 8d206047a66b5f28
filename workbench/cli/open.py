"""`lfg open`: the workbench on a grammar."""

from __future__ import annotations

import click


@click.command("open", short_help="Open a grammar in the workbench.")
@click.argument("grammar", required=False)
@click.option("--sentence", metavar="TEXT", help="Parse this sentence at once.")
@click.option(
    "--screenshot",
    type=click.Path(dir_okay=False),
    metavar="FILE.png",
    help="Parse, save a picture of the window, and exit.",
)
@click.pass_context
def command(
    ctx: click.Context, grammar: str | None, sentence: str | None, screenshot: str | None
) -> None:
    """Open GRAMMAR in the workbench: a manifest, a folder, a file or a sample's name."""
    from workbench.app import run

    ctx.exit(run(grammar, sentence, screenshot))
