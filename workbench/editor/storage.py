"""What the editor needs to know of files on disk: whether they changed, and where to put more."""

from __future__ import annotations

import hashlib
from pathlib import Path

Stamp = tuple[int, int, int] | None


def stamp(path: str) -> Stamp:
    """Something that differs once the file has been written; None if it is not there."""
    try:
        status = Path(path).stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def unused_folder(parent: Path, name: str) -> Path:
    """`name` under `parent`, numbered if that is taken."""
    folder, number = parent / name, 1
    while folder.exists():
        number += 1
        folder = parent / f"{name}-{number}"
    return folder
