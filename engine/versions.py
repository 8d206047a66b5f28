"""The one check of the version that each of our stored formats carries."""

from __future__ import annotations


def wrong_format(found: object, ours: int) -> str:
    """Why a file whose `format` is `found` cannot be read; nothing if it can."""
    if type(found) is not int:
        return f"format must be a whole number, such as {ours}"
    if found == ours:
        return ""
    advice = "; update LFG Workbench" if found > ours else ""
    return f"only format {ours} can be read, not format {found}{advice}"
