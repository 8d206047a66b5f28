"""The TOML that profiles and treebanks are stored in: a version, then one table for each item.

It is written with one fact on each line, so that a change to an item is a small diff.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from engine.evaluation.files import FormatError, read_text
from engine.notations.toml import TYPE_NAMES, InvalidToml, parse_toml
from engine.numbers import COUNT, whole_number
from engine.versions import wrong_format

FORMAT = 1

T = TypeVar("T")

_KIND = re.compile(r"""^[ \t]*kind\s*=\s*["'](profile|treebank)["']""", re.MULTILINE)


class Rows(tuple[object, ...]):
    """A list that is written with each member on a line of its own."""


@dataclass(frozen=True, slots=True)
class Record:
    path: Path
    line: int
    fields: Mapping[str, Any]

    def get(self, key: str, default: T) -> T:
        """The value must be of the default's type."""
        value = self.fields.get(key, default)
        if type(value) is not type(default):
            raise self.error(f"{key} must be {TYPE_NAMES[type(default)]}")
        return value

    def text(self, key: str) -> str:
        if not (value := self.get(key, "")).strip():
            raise self.error(f"this item has no {key}")
        return value

    def texts(self, key: str) -> tuple[str, ...]:
        values = self.get(key, list[Any]())
        if not all(isinstance(value, str) for value in values):
            raise self.error(f"{key} must be a list of quoted strings")
        return tuple(values)

    def counts(self, key: str) -> list[int]:
        """`4` or `4+1`, quoted since TOML's own integers stop at 64 bits."""
        text = self.get(key, "")
        if not re.fullmatch(rf"({COUNT}(\+{COUNT})?)?", text):
            raise self.error(f'{key} must be a count, such as "4" or "4+1"')
        return [whole_number(part) for part in text.split("+") if part]

    def error(self, message: str) -> FormatError:
        return FormatError.at(self.path, self.line, message)


def kind_of(text: str) -> str:
    found = _KIND.search(text[:1000])
    return found[1] if found else ""


def dumps(kind: str, header: Mapping[str, object], items: Iterable[Mapping[str, object]]) -> str:
    """Empty fields are left out."""
    lines = list(_lines({"kind": kind, "format": FORMAT, **header}))
    for item in items:
        lines += ["", "[[item]]", *_lines(item)]
    return "\n".join(lines) + "\n"


def _lines(fields: Mapping[str, object]) -> Iterator[str]:
    for key, value in fields.items():
        if isinstance(value, Rows) and value:
            yield from (f"{key} = [", *(f"  {_value(row)}," for row in value), "]")
        elif value:
            yield f"{key} = {_value(value)}"


def _value(value: object) -> str:
    """JSON's strings, numbers and lists are TOML's too, but for two kinds of character."""
    text = json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    return text.encode(errors="replace").decode()


def load(path: Path, kind: str) -> tuple[Record, list[Record]]:
    """The header and the items."""
    text = read_text(path)
    if kind_of(text) != kind:
        raise FormatError.at(path, 1, f'this is not a {kind}: it should start with kind = "{kind}"')
    try:
        header = Record(path, 1, parse_toml(text))
    except InvalidToml as error:
        raise FormatError.at(path, error.line, str(error)) from None
    if fault := wrong_format(header.fields.get("format"), FORMAT):
        raise header.error(fault)
    tables = header.get("item", list[Any]())
    if not all(isinstance(table, dict) for table in tables):
        raise header.error("each item must be an [[item]] table")
    starts = (at for at, line in enumerate(text.split("\n"), 1) if line.strip() == "[[item]]")
    return header, [Record(path, next(starts, 1), table) for table in tables]
