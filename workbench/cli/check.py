"""`lfg check`: the errors and warnings of a grammar, one a line."""

from __future__ import annotations

import click

from engine.debugging.diagnostics import diagnose
from engine.numbers import noun_for
from workbench.cli.shared import grammar_argument, lexicon_option, loaded_grammar


@click.command("check")
@grammar_argument
@lexicon_option
@click.pass_context
def command(ctx: click.Context, grammar: str, lexicons: tuple[str, ...]) -> None:
    """List a grammar's errors and warnings. Exit with 1 if there is an error."""
    loaded = loaded_grammar(grammar, lexicons)
    diagnostics = diagnose(loaded)
    for diagnostic in diagnostics:
        click.echo(diagnostic)
    errors = sum(diagnostic.severity == "error" for diagnostic in diagnostics)
    counts = (_count(errors, "error"), _count(len(diagnostics) - errors, "warning"))
    click.echo(f"{loaded.name}: {', '.join(counts)}", err=True)
    ctx.exit(1 if errors else 0)


def _count(number: int, noun: str) -> str:
    return f"{number or 'no'} {noun_for(number, noun)}"
