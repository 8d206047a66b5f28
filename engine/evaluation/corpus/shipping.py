"""A grammar's files as one value, to be unpacked on a machine that does not have them."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, fields, is_dataclass, replace
from pathlib import Path, PurePosixPath
from typing import Any

from engine.evaluation.corpus.job import Job
from engine.grammar.model import Grammar
from engine.grammar.source import Span
from engine.notations.loading import GrammarLoader, load_grammar
from engine.notations.remote.consent import allow
from engine.notations.sources import absolute
from engine.options import Options
from engine.results import ParseResult


@dataclass(frozen=True, slots=True)
class Shipment:
    """Files are named from the folder that holds them all, so they still find each other."""

    main: str
    lexicons: tuple[str, ...]
    contents: Mapping[str, bytes]
    origins: Mapping[str, str]  # where each file is on the machine that sent it
    server: str = ""  # a lexicon server that the sender has allowed
    model: str = ""  # one that the options name

    def unpack(self, folder: Path) -> Grammar:
        if self.server:
            allow(self.server, remember=False)
        for name, content in self.contents.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
        return load_grammar(str(folder / self.main), [str(folder / name) for name in self.lexicons])

    def abroad(self, options: Options, folder: Path) -> Options:
        """The same options, with the copy of their model."""
        return replace(options, model=str(folder / self.model)) if self.model else options

    def at_home(self, result: ParseResult, folder: Path) -> ParseResult:
        """The same result, with its lines in the sender's files rather than in their copies."""
        files = {str(folder / name): origin for name, origin in self.origins.items()}
        moved: ParseResult = _with_files(result, files)
        return moved


def pack(grammar: Grammar, job: Job[Any]) -> Shipment:
    extra = [absolute(lexicon) for lexicon in job.lexicons]
    model = absolute(job.options.model) if job.options.model else None
    paths = [*(Path(file.path) for file in grammar.files), *map(Path, grammar.resources), *extra]
    paths += [model] if model else []
    main = GrammarLoader(job.grammar).path
    root = Path(os.path.commonpath([main.parent, *(path.parent for path in paths)]))

    def name(path: Path) -> str:
        return str(PurePosixPath(*path.relative_to(root).parts))

    return Shipment(
        name(main),
        tuple(map(name, extra)),
        {name(path): path.read_bytes() for path in paths if path.is_file()},
        {name(path): str(path) for path in paths},
        grammar.server,
        name(model) if model else "",
    )


def _parts(value: Any) -> list[Any]:
    if isinstance(value, tuple):
        return list(value)
    if isinstance(value, Mapping):
        return list(value.values())
    return [getattr(value, field.name) for field in fields(value)] if is_dataclass(value) else []


def _with_files(root: Any, files: Mapping[str, str]) -> Any:
    """A copy of nested values with every Span moved; a stack, since trees can be deep."""
    copies: dict[int, Any] = {}
    stack = [root]
    while stack:
        value = stack[-1]
        parts = _parts(value)
        if waiting := [part for part in parts if id(part) not in copies]:
            stack += waiting
            continue
        stack.pop()
        new = [copies[id(part)] for part in parts]
        if isinstance(value, Span):
            copies[id(value)] = replace(value, file=files.get(value.file, value.file))
        elif isinstance(value, Mapping):
            copies[id(value)] = dict(zip(value, new, strict=True))
        elif isinstance(value, tuple):
            copies[id(value)] = tuple(new)
        else:
            copies[id(value)] = type(value)(*new) if parts else value
    return copies[id(root)]
