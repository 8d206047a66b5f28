"""Files in a code page that only CHARACTERENCODING can tell from the Western one."""

from __future__ import annotations

import codecs
from pathlib import Path

from engine.notations.sources import UnreadableFile, decode, normalise, read_bytes
from engine.notations.xle.config import Config

_RECOGNISED = ("ascii", "iso8859-1", "cp1252")


def declared_encoding(config: Config) -> str | None:
    """None unless the declaration adds to what the bytes show."""
    for name, span in config.items("CHARACTERENCODING")[:1]:
        try:
            b"a".decode(name, "ignore")  # also refuses codecs that are not for text
        except (LookupError, ValueError):
            config.warn(f"the encoding {name} is unknown, so the files' own bytes decide", span)
            return None
        codec = codecs.lookup(name).name
        if codec not in _RECOGNISED and not codec.startswith("utf"):
            return codec
    return None


def reinterpret(path: Path, text: str, encoding: str) -> str:
    """A file that has been converted to Unicode keeps its text, whatever is still declared."""
    try:
        guessed = decode(read_bytes(path)).encoding
        if guessed.startswith("utf"):
            return text
        return normalise(text.encode(guessed).decode(encoding))
    except (UnicodeError, UnreadableFile):
        return text
