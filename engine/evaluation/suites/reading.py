"""Finds a grammar's suites, and reads a suite in whichever format it is."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from engine.errors import LFGError
from engine.evaluation.files import read_text
from engine.evaluation.records import kind_of
from engine.evaluation.suites.cases import Case
from engine.evaluation.suites.conllu import is_conllu, read_conllu
from engine.evaluation.suites.lines import read_plain, read_xle
from engine.evaluation.suites.tsdb import SCHEMA, read_skeleton
from engine.grammar.model import Grammar
from engine.notations.finding import xle_sections
from engine.notations.sources import Sources, absolute, locate, normalise

SUFFIX = ".suite"


def grammar_folder(grammar: Grammar) -> Path:
    return Path(grammar.files[0].path).parent


def files_in(folder: Path, suffix: str) -> list[Path]:
    """Without hidden files, such as the `._name` that macOS leaves on other systems' disks."""
    try:
        found = [path for path in folder.iterdir() if path.suffix.lower() == suffix]
    except OSError:
        return []
    return sorted(path for path in found if not path.name.startswith("."))


def default_suites(grammar: Grammar) -> list[Path]:
    """Those that the manifest lists, or else the `*.suite` or XLE test files beside the grammar."""
    if not grammar.files:
        return []
    folder = grammar_folder(grammar)
    listed = [locate(folder, name) for name in grammar.suites]
    return listed or files_in(folder, SUFFIX) or _xle_test_files(folder, grammar)


def _xle_test_files(folder: Path, grammar: Grammar) -> list[Path]:
    """By convention they have "test" in their name. `NAME.new` is NAME with XLE's results."""
    if grammar.notation != "xle":
        return []
    recorded = files_in(folder, ".new")
    taken = {Path(file.path) for file in grammar.files} | {x.with_suffix("") for x in recorded}
    return sorted(
        path
        for path in (*recorded, *files_in(folder, ".lfg"), *files_in(folder, ".txt"))
        if "test" in path.name.lower() and path not in taken and not xle_sections(path, Sources())
    )


def read_suites(paths: Iterable[str | Path], unsaved: Mapping[str, str] = {}) -> list[Case]:
    """The items of all the suites, in order. `unsaved` holds an editor's text by path."""
    return [case for path in paths for case in _read(absolute(path), unsaved)]


def _read(path: Path, unsaved: Mapping[str, str]) -> Iterator[Case]:
    if path.name in (SCHEMA, "item", "item.gz") and (path.parent / SCHEMA).is_file():
        path = path.parent
    if (path / SCHEMA).is_file():
        yield from read_skeleton(path)
    elif path.is_dir():
        if not (files := files_in(path, SUFFIX)):
            raise LFGError(f"{path}: there is no *{SUFFIX} file or [incr tsdb()] skeleton here")
        yield from read_suites(files, unsaved)
    else:
        text = normalise(unsaved[str(path)]) if str(path) in unsaved else read_text(path)
        yield from _read_text(path, text)


def _read_text(path: Path, text: str) -> Iterable[Case]:
    if kind := kind_of(text):
        command = "replay" if kind == "treebank" else "compare"
        raise LFGError(f"{path}: this is a {kind}, not a suite; `lfg {command}` reads it")
    if is_conllu(path, text):
        sentences = read_conllu(path, text)
        return (Case(x.text, group=x.document, file=str(path), line=x.line) for x in sentences)
    is_xle = {".lfg", ".new"}.intersection(suffix.lower() for suffix in path.suffixes)
    return read_xle(path, text) if is_xle and path.suffix != SUFFIX else read_plain(path, text)
