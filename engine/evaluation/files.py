"""The text of suites, profiles and treebanks, gzipped or not, and errors that point into it."""

from __future__ import annotations

import gzip
import io
import zlib
from pathlib import Path

from engine.errors import LFGError
from engine.notations.sources import UnreadableFile, decode, read_bytes

MOST_UNPACKED_BYTES = 256 * 1024**2


class FormatError(LFGError):
    """Something is wrong on a line of a suite, a profile or a treebank."""

    @staticmethod
    def at(path: Path, line: int, message: str) -> FormatError:
        return FormatError(f"{path}:{line}: error: {message}")


def read_text(path: Path) -> str:
    data = read_bytes(path)
    try:
        return decode(_unpacked(data) if data.startswith(b"\x1f\x8b") else data).text
    except UnreadableFile as error:
        raise UnreadableFile(f"cannot read {path}: {error}") from None


def _unpacked(data: bytes) -> bytes:
    try:
        with gzip.open(io.BytesIO(data)) as file:
            data = file.read(MOST_UNPACKED_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise UnreadableFile("the gzip data is damaged") from None
    if len(data) > MOST_UNPACKED_BYTES:
        raise UnreadableFile(f"over the limit of {MOST_UNPACKED_BYTES >> 20} MB once unpacked")
    return data
