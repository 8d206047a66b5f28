"""The name that a misspelt one was meant to be."""

from __future__ import annotations

from collections.abc import Iterable


def closest(name: str, known: Iterable[str], most_edits: int | None = None) -> str | None:
    """Letter case is free; among equals the earliest of `known` wins."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    if most_edits is None:
        most_edits = min(2, len(name) // 3)
    others = [other for other in known if other != name]
    best = process.extractOne(
        name, others, scorer=OSA.distance, processor=str.casefold, score_cutoff=most_edits
    )
    return best[0] if best else None


def did_you_mean(name: str, known: Iterable[str], prefix: str = "") -> str:
    """The end of a message, or nothing."""
    meant = closest(name, known)
    return f"; did you mean '{prefix}{meant}'?" if meant else ""
