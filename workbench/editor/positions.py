"""Columns three ways: spans count composed code points, Python code points, Qt UTF-16 units."""

from __future__ import annotations

import unicodedata
from bisect import bisect_right


def units(text: str, index: int | None = None) -> int:
    """The length in UTF-16 units of `text[:index]`."""
    head = text[:index]
    return len(head) if head.isascii() else len(head.encode("utf-16-le", "surrogatepass")) // 2


def index_at_unit(text: str, unit: int) -> int:
    return len(text.encode("utf-16-le", "surrogatepass")[: 2 * unit].decode("utf-16-le", "replace"))


def index_at_column(text: str, column: int) -> int:
    """Where a span's column falls in a line that may have been typed with decomposed accents."""
    wanted = max(column - 1, 0)
    if unicodedata.is_normalized("NFC", text):
        return min(wanted, len(text))
    return bisect_right(range(len(text) + 1), wanted + 1, key=lambda i: column_at(text, i)) - 1


def column_at(text: str, index: int) -> int:
    return len(unicodedata.normalize("NFC", text[:index])) + 1


def shared_start(one: str, other: str) -> int:
    """The number of characters with which both texts begin."""
    lengths = range(min(len(one), len(other)))
    return bisect_right(lengths, False, key=lambda last: not other.startswith(one[: last + 1]))
