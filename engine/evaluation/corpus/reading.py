"""The sentences of a corpus that has one on each line, or one in each block of lines."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from engine.lexing.limits import MOST_LATTICE_CHARACTERS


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
        is_comment = not block and line.startswith("##") and not line.startswith("##DAG BEGIN")
        if not is_comment and size <= 2 * MOST_LATTICE_CHARACTERS:
            block.append(line)
            size += len(line) + 1
        if line.startswith("##DAG END") and block:
            yield "\n".join(block)
            block, size = [], 0
    if block:
        yield "\n".join(block)
