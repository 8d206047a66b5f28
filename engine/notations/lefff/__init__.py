"""Lefff, the large French lexicon, in its extensional forms: `.mlex` and, with frames, `.elex`."""

from __future__ import annotations

from pathlib import Path


def is_lefff(path: str | Path) -> bool:
    return str(path).lower().removesuffix(".gz").endswith((".mlex", ".elex"))
