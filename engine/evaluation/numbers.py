"""Counts of any size, shares and times, read and written for people."""

from __future__ import annotations

from decimal import Decimal

from engine.export.text import digits

_LONGEST = 10**9  # from here on a count is rounded


def whole_number(text: str) -> int:
    """`int` refuses more than 4,300 digits; `Decimal` does not."""
    return int(Decimal(text))


def rounded(count: int) -> str:
    return f"{count:,}" if count < _LONGEST else f"{Decimal(count):.1e}".replace("e+", "e")


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{rounded(count)} {noun if count == 1 else plural or noun + 's'}"


def split_count(solutions: int, unoptimal: int | None) -> str:
    """As XLE writes it: `4+1`."""
    return digits(solutions) + (f"+{digits(unoptimal)}" if unoptimal else "")


def percent(part: float, whole: float) -> str:
    return f"{part / whole:.1%}" if whole else "–"


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.0f} ms" if seconds < 0.9995 else f"{seconds:,.1f} s"
