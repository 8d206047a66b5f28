"""Streams the sentences of a corpus, whatever its encoding and however long its lines."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator

from engine.errors import LFGError
from engine.lexing.limits import MOST_LATTICE_CHARACTERS
from engine.notations.sources import decode

_LONGEST = MOST_LATTICE_CHARACTERS + 1  # enough for the parser to refuse it


def text_pieces(stream: io.BufferedReader) -> Iterator[str]:
    """The lines with their `\\n`; a very long one comes in several pieces."""
    head = stream.peek(4096)[:4096]
    text = io.TextIOWrapper(stream, _encoding(head), errors="surrogateescape")
    try:
        while piece := text.readline(_LONGEST):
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


def lines(pieces: Iterable[str]) -> Iterator[str]:
    """One sentence a line. Blank lines are none, and a line past every limit is cut short."""
    at_start = True
    for piece in pieces:
        if at_start and piece.strip():
            yield piece.removesuffix("\n")
        at_start = piece.endswith("\n")


def udag_blocks(pieces: Iterable[str]) -> Iterator[str]:
    """Each lattice from its `##DAG BEGIN` to its `##DAG END`; either may be missing."""
    block: list[str] = []
    size = 0
    for line in lines(pieces):
        if line.startswith("##DAG BEGIN") and block:
            yield "\n".join(block)
            block, size = [], 0
        if size < _LONGEST and (block or line.startswith("##DAG BEGIN") or line[:2] != "##"):
            block.append(line)
            size += len(line) + 1
        if line.startswith("##DAG END") and block:
            yield "\n".join(block)
            block, size = [], 0
    if block:
        yield "\n".join(block)
