"""Every export format, for the command line and the window. Importing this does not load Qt."""

from __future__ import annotations

from engine.export.formats import ENGINE_FORMATS, Format

_PAINTED = (
    Format("pdf", "PDF picture", ".pdf", "workbench.views.rendering:pdf", drawn=True, binary=True),
    Format("png", "PNG picture", ".png", "workbench.views.rendering:png", drawn=True, binary=True),
)
FORMATS = {each.name: each for each in (*_PAINTED, *ENGINE_FORMATS)}
