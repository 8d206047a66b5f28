"""Where the files that can be made again are kept."""

from __future__ import annotations

import os
from pathlib import Path


def cache_folder(name: str) -> Path:
    """A folder, not yet created, in $LFG_CACHE_DIR if that is set, else in the user's cache."""
    if chosen := os.environ.get("LFG_CACHE_DIR"):
        return Path(chosen).absolute() / name
    from platformdirs import user_cache_path

    return user_cache_path("lfg-workbench", appauthor=False) / name
