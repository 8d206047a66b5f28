"""Decodes files too large to hold, whatever their encoding and however long their lines."""

from __future__ import annotations

import io
from collections.abc import Iterator
from typing import Any

from engine.errors import LFGError
from engine.notations.sources import decode

LONGEST_PIECE = 2**19  # characters


def text_pieces(stream: io.BufferedReader[Any]) -> Iterator[str]:
    """The lines with their `\\n`; a very long one comes in several pieces."""
    head = stream.peek(4096)[:4096]
    text = io.TextIOWrapper(stream, _encoding(head), errors="surrogateescape")
    try:
        while piece := text.readline(LONGEST_PIECE):
            yield repaired(piece).lstrip("\ufeff")
    except UnicodeError as error:
        raise LFGError(f"the input is damaged {text.encoding.upper()} text") from error
    finally:
        if not stream.closed:
            text.detach()


def _encoding(head: bytes) -> str:
    """UTF-8 stands for the Western code pages too, which `repaired` tells apart line by line."""
    if b"\0" not in head and not head.startswith((b"\xff\xfe", b"\xfe\xff")):
        return "utf-8"
    for spare in (0, 2):  # the head may end inside a character
        try:
            encoding = decode(head[: len(head) // 4 * 4 - spare]).encoding
        except LFGError:
            continue
        return encoding if encoding.startswith("utf") else "utf-8"
    if b"\0" in head.partition(b"\n")[0]:
        raise LFGError("the input is not text; save it as plain text, preferably UTF-8")
    return "utf-8"


def repaired(text: str) -> str:
    """Read as Windows-1252 the bytes that were no UTF-8, which Python keeps as surrogates."""
    try:
        text.encode()
    except UnicodeEncodeError:
        # The leading space keeps the first bytes from being taken for a byte order mark.
        data = (" " + text.replace("\0", " ")).encode(errors="surrogateescape")
        return decode(data).text[1:]
    return text
