"""[incr tsdb()] skeletons and profiles: a `relations` schema, and a file of rows for each table."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from engine.errors import LFGError
from engine.evaluation.files import FormatError, read_text
from engine.evaluation.suites.cases import Case, Expectation

SCHEMA = "relations"

_ESCAPES = {"s": "@", "n": " ", "\\": "\\"}
_JUDGEMENTS = {"0": False, "1": True, "": True}  # 2 marks an item that is to be ignored


def read_skeleton(folder: Path) -> Iterator[Case]:
    """Items are grouped by their first phenomenon."""
    schema, file = _schema(folder / SCHEMA), _file(folder, "item")
    if "i-input" not in schema.get("item", ()):
        raise FormatError.at(folder / SCHEMA, 1, "there is no item table with an i-input field")
    if not file.exists():
        raise LFGError(f"{folder}: the skeleton has no item file")
    names = {
        row.get("p-id"): row.get("p-name", "") for _, row in _rows(folder, schema, "phenomenon")
    }
    groups: dict[str | None, str] = {}
    for _, row in _rows(folder, schema, "item-phenomenon"):
        groups.setdefault(row.get("i-id"), names.get(row.get("p-id"), ""))
    for line, row in _rows(folder, schema, "item"):
        expected = Expectation(_JUDGEMENTS.get(row.get("i-wf", "")))
        if row["i-input"]:
            yield Case(row["i-input"], expected, groups.get(row.get("i-id"), ""), str(file), line)


def _schema(path: Path) -> dict[str, list[str]]:
    tables: dict[str, list[str]] = {}
    fields: list[str] = []
    for line in read_text(path).split("\n"):
        words = line.partition("#")[0].split()
        if len(words) == 1 and words[0].endswith(":"):
            fields = tables[words[0][:-1]] = []
        elif words:
            fields.append(words[0])
    return tables


def _file(folder: Path, table: str) -> Path:
    plain = folder / table
    return plain if plain.exists() else folder / f"{table}.gz"


def _rows(
    folder: Path, schema: dict[str, list[str]], table: str
) -> Iterator[tuple[int, dict[str, str]]]:
    file, fields = _file(folder, table), schema.get(table)
    if not (fields and file.exists()):
        return
    for number, line in enumerate(read_text(file).split("\n"), 1):
        if not line.strip():
            continue
        values = [_unescaped(value) for value in line.split("@")]
        if len(values) != len(fields):
            message = f"this row has {len(values)} fields, but {SCHEMA} names {len(fields)}"
            raise FormatError.at(file, number, message)
        yield number, dict(zip(fields, values, strict=True))


def _unescaped(value: str) -> str:
    return re.sub(r"\\([sn\\])", lambda escape: _ESCAPES[escape[1]], value).strip()
