"""Takes up an interrupted run from its JSON output, which is its own record of what was done."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from engine.errors import LFGError
from engine.export.json import FORMAT
from engine.versions import wrong_format


@dataclass(slots=True)
class Done:
    sentences: int = 0
    ok: int = 0


def skip_done(output: Path, sentences: Iterator[str]) -> Done:
    """Take from `sentences` those that `output` has, and drop its last line if it is unfinished.

    Raises LFGError, and changes nothing, if the file holds anything else.
    """
    done = Done()
    if not output.exists():
        return done
    size = 0
    with output.open("rb") as lines:
        for line in lines:
            if not line.endswith(b"\n") and b'{"sentence": '.startswith(line[:13]):
                break
            sentence, status, version = _record(line)
            number = done.sentences + 1
            if sentence is None or sentence != next(sentences, None):
                fault = f"this is not the result for sentence {number} of the input"
            else:
                fault = wrong_format(version, FORMAT)
            if fault:
                raise LFGError(f"{output}:{number}: cannot resume: {fault}")
            done.sentences += 1
            done.ok += status == "ok"
            size += len(line)
    os.truncate(output, size)
    return done


def _record(line: bytes) -> tuple[str | None, str, object]:
    try:
        record = json.loads(line, parse_int=_unless_long)
        sentence = record["sentence"] if line.endswith(b"\n") else None
        return sentence, record["status"], record.get("format")
    except (ValueError, KeyError, TypeError, RecursionError):
        return None, "", None


def _unless_long(digits: str) -> int | str:
    """Counts may be too long for `int`, and are not needed."""
    return int(digits) if len(digits) < 10 else digits
