"""What the commands that run a suite or a treebank share: options, progress, tables and files."""

from __future__ import annotations

import sys
from collections.abc import Generator, Iterable, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any, TypeVar

import click

from engine.errors import LFGError
from engine.evaluation.corpus.running import Workers
from engine.evaluation.profiles import KINDS, Change
from engine.export.scripts import printable
from engine.grammar.model import Grammar
from engine.options import Options
from engine.pipeline import Parser
from engine.storage import explain, write_atomically
from workbench.cli import shared

T = TypeVar("T")

INPUT = click.Path(exists=True, path_type=Path)
OUTPUT = click.Path(dir_okay=False, path_type=Path)


def prepare(grammar: str, flags: Mapping[str, Any]) -> tuple[Parser, Options, Workers]:
    options = shared.chosen_options(flags)
    parser = Parser(shared.usable_grammar(grammar, flags["lexicons"]))
    parser.parse("", options)  # an unknown root is an error of usage, not of a sentence
    return parser, options, Workers(grammar, flags["lexicons"], flags["jobs"], flags["cluster"])


def collect(results: Generator[T, None, None], total: int) -> list[T]:
    with closing(results):
        if not sys.stderr.isatty():
            return list(results)
        with shared.progress_bar(iterable=results, total=total, unit=" sentences") as bar:
            return list(bar)


def say(line: str = "", **style: Any) -> None:
    """Sentences and headings are other people's text, and must not steer the terminal."""
    click.secho(printable(line).rstrip(), **style)


def heading(text: str, colour: str | None = None) -> None:
    say(text, bold=True, fg=colour)


def table(rows: Sequence[Sequence[str]]) -> None:
    """The first row is the header. The first column is text, and the others are figures."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for number, (name, *figures) in enumerate(rows):
        cells = map(str.rjust, figures, widths[1:])
        say("  ".join([name.ljust(widths[0]), *cells]), bold=number == 0 or None)


def show_changes(changes: Sequence[Change]) -> None:
    colours = {"newly failing": "red", "newly passing": "green"}
    for kind in KINDS:
        items = [(each.case.text, each.message) for each in changes if each.kind == kind]
        show_items(kind.capitalize(), items, colours.get(kind))


def show_items(title: str, items: Sequence[tuple[str, str]], colour: str | None) -> None:
    """Sentences, each with a remark; nothing if there are none."""
    if items:
        heading(f"{title} ({len(items)})", colour)
        for sentence, remark in items:
            say(f"  {sentence}")
            if remark:
                say(f"      {remark}")
        say()


def refuse_overwriting(outputs: Iterable[Path | None], inputs: Iterable[str | Path]) -> None:
    existing = [Path(path) for path in inputs if Path(path).is_file()]
    for output in outputs:
        if output and output.is_file() and any(map(output.samefile, existing)):
            raise LFGError(f"{output}: the output would overwrite the input")


def files_of(grammar: Grammar) -> list[str]:
    return [*(file.path for file in grammar.files), *grammar.resources]


def save(path: Path, content: str | bytes) -> None:
    data = content.encode() if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            path.write_bytes(data)
        else:
            write_atomically(path, data)
    except OSError as error:
        raise LFGError(f"cannot write {path}: {explain(error)}") from None
