"""Reads the lines of a Lefff file as a stream."""

from __future__ import annotations

import gzip
import io
import re
import unicodedata
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from engine.errors import LFGError
from engine.grammar.lexicon import DEFAULT_WEIGHT
from engine.notations.streams import text_pieces

_PRED = re.compile(r'pred="[^"<]*(<[^"]*)"')
_MACRO = re.compile(r"@([\w-]+)")
_HOMOGRAPH = re.compile(r"___(?:\w*__)?\d+$")
_REPORT_EVERY = 4096  # lines


class Row(NamedTuple):
    form: str
    line: int
    category: str
    lemma: str
    tag: str
    weight: int = DEFAULT_WEIGHT
    frame: str = ""  # `<Suj:cln|sn,Obj:(sn)>`, as Lefff writes it
    macros: str = ""  # names, separated by spaces


def read_rows(path: Path, report: Callable[[float], None]) -> Iterator[tuple[object, ...]]:
    """The fields of each Row, but for SxPipe's special forms; `report` gets the fraction read."""
    with path.open("rb") as raw:
        size = max(path.stat().st_size, 1)
        zipped = raw.peek(2).startswith(b"\x1f\x8b")
        stream = io.BufferedReader(gzip.GzipFile(fileobj=raw)) if zipped else raw
        number = 0
        try:
            for number, line in enumerate(text_pieces(stream), 1):
                if number % _REPORT_EVERY == 0:
                    report(raw.tell() / size)
                row = _row(unicodedata.normalize("NFC", line.rstrip("\n")), number)
                if row is not None:
                    yield row
        except (EOFError, zlib.error, gzip.BadGzipFile):
            raise LFGError(f"{path}: the gzip file is damaged or cut short") from None
        except LFGError as error:
            if type(error) is not LFGError:  # the budget ran out
                raise
            raise LFGError(f"{path}:{max(number, 1)}: {error}") from None


def _row(line: str, number: int) -> tuple[object, ...] | None:
    fields = line.split("\t")
    if len(fields) < 3:
        if not line.strip() or line.startswith("#"):
            return None
        raise LFGError("a Lefff line has a form, a category and a lemma, separated by tabs")
    form = fields[0].partition("__")[0].strip()
    if not form or "_" in form:
        return None
    if len(fields) < 5 or not fields[1].isdecimal():
        tag = fields[3].strip() if len(fields) > 3 else ""
        return form, number, fields[1], fields[2], tag, DEFAULT_WEIGHT, "", ""
    frame = _PRED.search(fields[3])
    return (
        *(form, number, fields[2], _HOMOGRAPH.sub("", fields[4])),
        fields[6].strip() if len(fields) > 6 else "",
        int(fields[1][:9]),
        frame[1] if frame else "",
        " ".join(_MACRO.findall(fields[3])),
    )
