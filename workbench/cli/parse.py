"""`lfg parse`: sentences or a whole corpus, to text, JSON or figures."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

import click

from engine.collector import exit_quickly, long_lived
from engine.evaluation.corpus.job import Job
from engine.evaluation.corpus.resuming import Done, skip_done
from engine.evaluation.corpus.running import run_job
from engine.numbers import COUNT, whole_number
from engine.pipeline import Parser
from workbench.cli import shared
from workbench.cli.input import STANDARD_INPUT, Input
from workbench.cli.output import Rendered, Renderer, Writer, choose_format

_FIGURE_FLAGS = {
    "equations": "Figures: show the equations on the tree.",
    "morphemes": "Figures: show the morphemes of words.",
    "preds_only": "Figures: show only PREDs and the paths to them.",
    "names": "Figures: name the f-structures and link the nodes to them.",
}


def _position(ctx: click.Context, parameter: click.Parameter, text: str | None) -> int | None:
    """Counted from 0. There may be more analyses than `int` reads digits for."""
    if text is None:
        return None
    if not (re.fullmatch(COUNT, text) and (number := whole_number(text))):
        raise click.BadParameter("give a whole number, from 1")
    return number - 1


@click.command("parse", short_help="Parse sentences or a corpus.")
@shared.grammar_argument
@click.argument("sentences", nargs=-1, metavar="[SENTENCE]...")
@click.option(
    "--input",
    "-i",
    "source",
    type=click.Path(exists=True, dir_okay=False, allow_dash=True, path_type=Path),
    help="Read sentences from this file; - is standard input.",
)
@click.option(
    "--input-format",
    type=click.Choice(["text", "raw", "dag", "udag"]),
    default="text",
    help="One sentence a line (the default), running text, or SxPipe lattices.",
)
@click.option(
    "--format",
    "-f",
    metavar="NAME",
    help="text, json, svg, pdf, png, latex, latex-snippet, prolog, conllu or triples."
    "  [default: by the output file's suffix, or text]",
)
@click.option(
    "--output", "-o", type=click.Path(dir_okay=False, path_type=Path), help="Write to this file."
)
@click.option("--resume", is_flag=True, help="Go on where the JSON in --output stops.")
@click.option(
    "--best",
    type=click.IntRange(0),
    default=1,
    metavar="N",
    help="Print the N best analyses; 0 gives the counts only.  [default: 1]",
)
@click.option(
    "--analysis", callback=_position, metavar="K", help="Print only the K-th best analysis."
)
@shared.lexicon_option
@shared.parsing_options
@shared.worker_options
@click.option(
    "--draw",
    "part",
    type=click.Choice(["both", "tree", "fstructure"]),
    default="both",
    help="Figures: what to draw.",
)
@shared.together(
    *(
        click.option(f"--{name.replace('_', '-')}", is_flag=True, help=help)
        for name, help in _FIGURE_FLAGS.items()
    )
)
@click.option("--legend/--no-legend", default=True, help="Figures: explain the failure marks.")
@click.pass_context
def command(
    ctx: click.Context,
    /,
    grammar: str,
    sentences: tuple[str, ...],
    source: Path | None,
    output: Path | None,
    lexicons: tuple[str, ...],
    **flags: Any,
) -> None:
    """Parse each SENTENCE with GRAMMAR: a manifest, a folder, a file or a sample's name.

    With no sentence and no --input, read standard input. Exit with 0 if every sentence is
    well-formed, 1 if some is not, and 2 on a usage or grammar error.
    """
    job, renderer = _job(grammar, lexicons, output, flags)
    if flags["resume"] and (output is None or renderer.format != "json"):
        raise click.UsageError("--resume needs --output FILE and the json format")
    with long_lived():
        parser = Parser(shared.usable_grammar(grammar, lexicons))
    parser.parse("", job.options)  # a bad root or model is an error of usage, not of a sentence
    if output and output.is_file():
        from workbench.cli import runs

        runs.refuse_overwriting([output], [source or "", *runs.files_of(parser.grammar)])
    source = source or (None if sentences else STANDARD_INPUT)
    corpus = Input(sentences, source, flags["input_format"], parser.grammar.lexicon)
    remaining = iter(corpus)
    done = skip_done(output, remaining) if output and flags["resume"] else Done()
    workers = (1, None) if corpus.is_typed else (flags["jobs"], flags["cluster"])
    with (
        closing(run_job(job, parser, remaining, *workers)) as results,
        closing(Writer(output, renderer.streams, append=flags["resume"])) as writer,
    ):
        on_screen = output is None and sys.stdout.isatty()
        _write(results, writer, done, corpus, show_progress=sys.stderr.isatty() and not on_screen)
    if done.ok < done.sentences and len(sentences) > 1 and " " not in "".join(sentences):
        click.echo("Each word was parsed on its own; put a sentence in quotes.", err=True)
    exit_quickly()
    ctx.exit(0 if done.ok == done.sentences else 1)


def _job(
    grammar: str, lexicons: tuple[str, ...], output: Path | None, flags: dict[str, Any]
) -> tuple[Job[Rendered], Renderer]:
    if flags["input_format"] == "raw":  # once it is split into sentences, it is text
        flags = flags | {"input_format": "text"}
    index = flags["analysis"]
    figure = {name: flags[name] for name in (*_FIGURE_FLAGS, "part", "legend")}
    renderer = Renderer(choose_format(flags["format"], output), index or 0, figure)
    return Job(grammar, renderer, shared.chosen_options(flags), lexicons, index), renderer


def _write(
    results: Iterable[Rendered], writer: Writer, done: Done, corpus: Input, show_progress: bool
) -> None:
    with ExitStack() as stack:
        bar = None
        if show_progress and corpus.path is not None and not corpus.is_typed:
            settings = {"total": corpus.count(), "initial": done.sentences, "unit": " sentences"}
            bar = stack.enter_context(shared.progress_bar(**settings))
        for result in results:
            for document in result.documents:
                writer.write(document)
            done.sentences += 1
            done.ok += result.ok
            if result.warning:
                if bar is not None:
                    bar.clear()
                click.echo(f"sentence {done.sentences}: {result.warning}", err=True)
            if bar is not None:
                bar.set_postfix_str(f"{done.ok} ok", refresh=False)
                bar.update()
