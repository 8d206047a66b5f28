"""Counts of any size, shares and times, read and written for people."""

from __future__ import annotations

from decimal import Decimal

COUNT = "[0-9]{1,99999}"  # the pattern of one in a file; reading takes the square of its length
_LONGEST = 10**9  # from here on a count is rounded


def digits(count: int) -> str:
    """`str` refuses integers of more than 4,300 digits; `Decimal` does not."""
    return f"{Decimal(count):f}"


def whole_number(text: str) -> int:
    """`int` refuses more than 4,300 digits; `Decimal` does not."""
    return int(Decimal(text))


def rounded(count: int) -> str:
    return f"{count:,}" if count < _LONGEST else f"{Decimal(count):.1e}".replace("e+", "e")


def noun_for(count: int, noun: str, plural: str = "") -> str:
    return noun if count == 1 else plural or f"{noun}s"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{rounded(count)} {noun_for(count, noun, plural)}"


def counted_solutions(solutions: int, unoptimal: int | None) -> str:
    """`1 solution`, or `4+1 solutions`."""
    if unoptimal:
        return f"{rounded(solutions)}+{rounded(unoptimal)} solutions"
    return counted(solutions, "solution")


def split_count(solutions: int, unoptimal: int | None) -> str:
    """As XLE writes it: `4+1`."""
    return digits(solutions) + (f"+{digits(unoptimal)}" if unoptimal else "")


def percent(part: float, whole: float) -> str:
    return f"{part / whole:.1%}" if whole else "–"


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.0f} ms" if seconds < 0.9995 else f"{seconds:,.1f} s"
