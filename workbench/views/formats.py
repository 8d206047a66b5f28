"""Every export format, for the command line and the window. Importing this does not load Qt."""

from __future__ import annotations

from os import PathLike
from pathlib import PurePath

from engine.errors import LFGError
from engine.export.formats import ENGINE_FORMATS, Format

_PAINTED = (
    Format("pdf", "PDF picture", ".pdf", "workbench.views.rendering:pdf", drawn=True, binary=True),
    Format("png", "PNG picture", ".png", "workbench.views.rendering:png", drawn=True, binary=True),
)
FORMATS = {each.name: each for each in (*_PAINTED, *ENGINE_FORMATS)}


def format_for(path: str | PathLike[str]) -> Format:
    """The format that a file's suffix asks for."""
    for each in FORMATS.values():
        if each.suffix == PurePath(path).suffix.lower():
            return each
    suffixes = ", ".join(dict.fromkeys(each.suffix for each in FORMATS.values()))
    raise LFGError(
        f"{path}: the name does not say which format to write; end it in one of {suffixes}"
    )
