"""The arguments, options and progress bars that several commands have in common."""

from __future__ import annotations

import math
import os
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from engine.grammar.model import Grammar
from engine.grammar.source import GrammarError
from engine.notations.loading import GrammarLoader
from engine.options import Options

if TYPE_CHECKING:
    from tqdm import tqdm

F = TypeVar("F", bound=Callable[..., Any])

_MOST_JOBS = 61 if sys.platform == "win32" else 256  # Windows waits on at most 63 handles

grammar_argument = click.argument("grammar")
_ALLOW_SERVER = "allow-server"
lexicon_files = click.option(
    "--lexicon",
    "lexicons",
    multiple=True,
    metavar="FILE",
    help="Add a lexicon, such as a Lefff .mlex or .elex file, gzipped or not. Repeatable.",
)


def together(*options: Callable[[F], F]) -> Callable[[F], F]:
    """One decorator for several, in the order of the help page."""

    def decorate(function: F) -> F:
        for option in reversed(options):
            function = option(function)
        return function

    return decorate


def lexicon_option(function: F) -> F:
    """`lexicons`, and the flag that `loaded_grammar` looks for."""
    allow_server = click.option(
        f"--{_ALLOW_SERVER}",
        is_flag=True,
        expose_value=False,
        callback=lambda ctx, parameter, value: ctx.meta.update({_ALLOW_SERVER: value}),
        help="Allow contact with the grammar's lexicon server, now and in future.",
    )
    return together(lexicon_files, allow_server)(function)


def _number(ctx: click.Context, parameter: click.Parameter, value: float | None) -> float | None:
    """Click's ranges let `nan` through."""
    if value is not None and math.isnan(value):
        raise click.BadParameter("not a number")
    return value


def _seconds(ctx: click.Context, parameter: click.Parameter, value: float) -> float | None:
    _number(ctx, parameter, value)
    return value if 0 < value < math.inf else None


timeout_option = click.option(
    "--timeout",
    type=click.FloatRange(0),
    default=Options().timeout,
    callback=_seconds,
    metavar="SECONDS",
    help=f"Time for each sentence; 0 is no limit.  [default: {Options().timeout:g}]",
)


def _stage(name: str, help: str) -> Callable[[F], F]:
    return click.option(f"--{name}/--no-{name}", default=None, help=help)


def counting_options(function: F) -> F:
    """Those of `parsing_options` that bear on a sentence's own solutions."""
    return together(
        click.option("--root", metavar="CAT", help="Parse as this category."),
        timeout_option,
        click.option(
            "--rank/--no-rank",
            default=True,
            help="Preference rules and internal disambiguation; OT marks always apply.",
        ),
    )(function)


def parsing_options(function: F) -> F:
    """The flags whose names are fields of `Options`."""
    return together(
        counting_options,
        click.option("--strict", is_flag=True, help="No repairs, partial analyses or segments."),
        _stage("relaxed", "Show the least bad analyses when none is well-formed."),
        _stage("repair", "Insert and skip to get a tree."),
        _stage("partial", "Fall back on partial analyses."),
        _stage("segment", "Fall back on parsing the sentence in pieces."),
        _stage("bridge-partial", "Prefer bridging to partial analyses if it needs fewer pieces."),
        _stage("skim", "Bound the work on each constituent once unification takes long."),
        _stage("fragments", "First try the fewest well-formed fragments."),
        _stage("bridging", "First try bridges between any consistent phrases."),
        _stage("pacman", "First let host phrases absorb obstacles."),
        _stage("pcfg", "First replay the model's most probable tree."),
        _stage("hybrid", "First add that tree's constituents to the grammar's chart."),
        _stage("grandparents", "Condition that tree's rules on their grandparents."),
        click.option(
            "--model",
            metavar="FILE",
            callback=lambda ctx, parameter, value: value and str(Path(value).absolute()),
            help="Use this model, made by `lfg train`.",
        ),
        _stage("ranker", "Rank by the model's weights first."),
        _stage("prune", "Drop the trees that the model finds unlikely."),
        click.option(
            "--cutoff",
            type=click.FloatRange(0),
            callback=_number,
            metavar="X",
            help="Prune what is e^X times less probable than the best.",
        ),
        click.option("--relax-constraining", is_flag=True, help="Let =c define its value."),
        click.option("--relax-existential", is_flag=True, help="Let existential constraints hold."),
    )(function)


def chosen_options(flags: Mapping[str, Any]) -> Options:
    return Options(**{x.name: flags[x.name] for x in fields(Options) if x.name in flags})


def worker_options(function: F) -> F:
    """`jobs` and `cluster`, as `run_job` takes them."""
    return together(
        click.option(
            "--jobs",
            "-j",
            type=click.IntRange(0, _MOST_JOBS),
            default=1,
            callback=lambda ctx, parameter, value: value or min(os.cpu_count() or 1, _MOST_JOBS),
            metavar="N",
            help="Parse on N local processes; 0 is one for each core.",
        ),
        click.option("--cluster", metavar="ADDRESS", help="Parse on this Dask scheduler."),
    )(function)


def progress_bar(**settings: Any) -> tqdm[Any]:
    from tqdm import tqdm

    return tqdm(file=sys.stderr, leave=False, dynamic_ncols=True, **settings)


@contextmanager
def indexing_progress() -> Iterator[Callable[[str, float], None]]:
    """A grammar loader's `progress`: a bar on a terminal, and otherwise each message once."""
    bars: dict[str, tqdm[Any] | None] = {}

    def show(message: str, fraction: float) -> None:
        if message not in bars and sys.stderr.isatty():
            look = "{desc} {percentage:3.0f}%|{bar}|"
            bars[message] = stack.enter_context(
                progress_bar(desc=message, total=1, bar_format=look)
            )
        elif message not in bars:
            bars[message] = None
            click.echo(message, err=True)
        if (bar := bars[message]) is not None:
            bar.update(min(fraction, 1) - bar.n)

    with ExitStack() as stack:
        yield show


def loaded_grammar(spec: str, lexicons: Sequence[str]) -> Grammar:
    """With or without errors. The user is asked before a lexicon server is first contacted."""
    with indexing_progress() as progress:
        loader = GrammarLoader(spec, lexicons, progress, once=True)
        grammar = loader.load()
    if grammar.awaited_server and _allow(grammar.awaited_server):
        return loader.load()
    return grammar


def _allow(server: str) -> bool:
    from engine.notations.remote import consent

    if not click.get_current_context().meta.get(_ALLOW_SERVER):
        click.echo(f"This grammar takes its words from {server}. {consent.WHAT_IS_SENT}", err=True)
        if not (sys.stdin.isatty() and sys.stderr.isatty()):
            click.echo(f"To allow that, run again with --{_ALLOW_SERVER}.", err=True)
            return False
        if not click.confirm("Allow this server, now and in future?", err=True):
            return False
    consent.allow(server)
    return True


def usable_grammar(spec: str, lexicons: Sequence[str]) -> Grammar:
    """Raises GrammarError, which `main` prints, if the grammar has errors."""
    grammar = loaded_grammar(spec, lexicons)
    if grammar.errors:
        raise GrammarError(grammar.diagnostics)
    return grammar
