"""Turns each result into bytes where it was parsed, and writes those out in order."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from dataclasses import field
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

import click

from engine.export import json, text
from engine.results import ParseResult
from engine.values import by_value

if TYPE_CHECKING:
    from engine.export.formats import Format

_REPORTS = {"text": (".txt",), "json": (".json", ".jsonl", ".ndjson")}


@by_value
class Rendered:
    ok: bool
    documents: tuple[bytes, ...]
    warning: str = ""


@by_value
class Renderer:
    """A job's digest."""

    format: str
    first: int = 0  # the index of the first analysis shown
    figure: Mapping[str, Any] = field(default_factory=dict)  # the fields of FigureOptions

    def __call__(self, result: ParseResult) -> Rendered:
        ok = result.status == "ok"
        if self.format == "text":
            return Rendered(ok, (_encoded(text.dumps(result, self.first)),))
        if self.format == "json":
            return Rendered(ok, (_encoded(json.dumps(result)),), result.error)
        from engine.export.options import FigureOptions

        dump, options = _figure_formats()[self.format].dump, FigureOptions(**self.figure)
        documents = tuple(dump(analysis, options) for analysis in result.analyses)
        warning = " ".join((f"{text.verdict(result)}.", *result.notes))
        return Rendered(ok, documents, "" if ok and documents else warning)

    @property
    def streams(self) -> bool:
        """Whether one file can hold several results."""
        return self.format in _REPORTS or _figure_formats()[self.format].streams


def _encoded(report: str) -> bytes:
    return (report + "\n").encode(errors="replace")


def _figure_formats() -> Mapping[str, Format]:
    from workbench.views.formats import FORMATS

    return FORMATS


def choose_format(name: str | None, output: Path | None) -> str:
    """The format asked for, or else the one that the output file's suffix suggests."""
    if name in _REPORTS:
        return name
    if name is None:
        suffix = output.suffix.lower() if output else ".txt"
        for report, suffixes in _REPORTS.items():
            if suffix in suffixes:
                return report
        return next((f.name for f in _figure_formats().values() if f.suffix == suffix), "text")
    if name not in _figure_formats():
        names = ", ".join([*_REPORTS, *_figure_formats()])
        raise click.BadParameter(f"{name!r} is not one of {names}", param_hint="--format")
    if output is None and _figure_formats()[name].binary and sys.stdout.isatty():
        raise click.UsageError(f"{name} is not text: give --output FILE")
    return name


class Writer:
    """Documents that cannot share a file go to `name.svg`, `name-2.svg` and so on."""

    def __init__(self, path: Path | None, streams: bool, append: bool) -> None:
        self._path = path
        self._streams = streams
        self._count = 0
        self._stream: BinaryIO | None = None
        if path is None:
            self._stream = sys.stdout.buffer
        elif streams:
            self._stream = path.open("ab" if append else "wb")

    def write(self, document: bytes) -> None:
        self._count += 1
        if self._stream is not None:
            if self._count > 1 and not self._streams:
                raise click.UsageError("several figures need --output FILE, which is numbered")
            self._stream.write(document)
            self._stream.flush()
        elif (path := self._path) is not None:
            from workbench.cli.runs import save

            number = f"-{self._count}" if self._count > 1 else ""
            save(path.with_stem(path.stem + number), document)

    def close(self) -> None:
        if self._path is not None and self._stream is not None:
            self._stream.close()
