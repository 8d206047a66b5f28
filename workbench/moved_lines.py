"""Where a place in an earlier text of a file is now."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from engine.grammar.source import Span

_MOST_LINES_BACK = 50


def moved(span: Span, before: Sequence[str], now: Sequence[str]) -> Span:
    """Follows the span's first line, or if that was changed the nearest one above that was not."""
    index = min(span.line, len(before)) - 1
    return lowered(span, _shift(index, before, now) if index >= 0 else 0)


def lowered(span: Span, lines: int) -> Span:
    return replace(span, line=span.line + lines, end_line=span.end_line and span.end_line + lines)


def _shift(index: int, before: Sequence[str], now: Sequence[str]) -> int:
    """Lines such as `$$ = $1;` recur, so only one that is alone in both texts is an anchor."""
    gained = len(now) - len(before)
    if before[: index + 1] == now[: index + 1]:
        return 0
    if index + gained >= 0 and before[index:] == now[index + gained :]:
        return gained
    for anchor in range(index, max(index - _MOST_LINES_BACK, -1), -1):
        if before.count(text := before[anchor]) == 1 == now.count(text):
            return now.index(text) - anchor
    return 0
