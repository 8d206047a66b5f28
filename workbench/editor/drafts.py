"""Copies of unsaved text in the user's data folder, from which a crash is recovered.

Each running program holds a lock file. A draft whose lock can be taken was left by one that died.
"""

from __future__ import annotations

import contextlib
import json
import os
import secrets
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from platformdirs import user_data_path
from PySide6.QtCore import QLockFile

from engine.storage import write_atomically
from engine.versions import wrong_format
from workbench.editor.storage import digest

FORMAT = 1


@dataclass(frozen=True, slots=True)
class Draft:
    path: str
    text: str
    base: str  # the digest of the file from which the text was edited
    location: Path
    time: float


class Drafts:
    """Writing is done in order on a thread of its own, since a disk may be slow."""

    def __init__(self) -> None:
        home = os.environ.get("LFG_CACHE_DIR") or user_data_path("lfg-workbench", appauthor=False)
        self._folder = Path(home) / "recovery"
        self._owner = secrets.token_hex(8)
        self._lock = self._lock_of(self._owner)
        self._writer = ThreadPoolExecutor(1, "drafts")
        self._kept: set[str] = set()

    def keep(self, path: str, text: str, base: str) -> Future[None]:
        self._kept.add(path)
        record = {"format": FORMAT, "path": path, "base": base, "text": text}
        return self._writer.submit(self._write, self._location(path), record)

    def drop(self, path: str) -> None:
        if path in self._kept:
            self._kept.remove(path)
            self._writer.submit(self._location(path).unlink, missing_ok=True)

    def adopt(self, path: str, draft: Draft) -> None:
        """Make an abandoned draft this program's own."""
        self._kept.add(path)
        with contextlib.suppress(OSError):
            self._hold_lock()
            draft.location.replace(self._location(path))

    def abandoned(self, path: str) -> Draft | None:
        """The latest text of this file that a dead program left unsaved."""
        return max(self.all_abandoned(_key(path)), key=lambda draft: draft.time, default=None)

    def all_abandoned(self, key: str | None = None) -> Iterator[Draft]:
        for location in self._folder.glob("*-*.json"):
            own_key, _, owner = location.stem.partition("-")
            if key not in (None, own_key) or owner == self._owner:
                continue
            if (lock := self._lock_of(owner)).tryLock(0):
                lock.unlock()
                if draft := _read(location):
                    yield draft

    def flush(self) -> None:
        self._writer.submit(lambda: None).result()

    def _write(self, location: Path, record: dict[str, object]) -> None:
        self._hold_lock()
        write_atomically(location, json.dumps(record).encode())

    def _hold_lock(self) -> None:
        self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not self._lock.isLocked():
            self._lock.tryLock(0)

    def _lock_of(self, owner: str) -> QLockFile:
        lock = QLockFile(str(self._folder / f"{owner}.lock"))
        lock.setStaleLockTime(0)  # stale when its process is gone, never by age
        return lock

    def _location(self, path: str) -> Path:
        return self._folder / f"{_key(path)}-{self._owner}.json"


def _key(path: str) -> str:
    return digest(os.fsencode(path))[:24]


def _read(location: Path) -> Draft | None:
    """A damaged draft, or one in a later format, is left where it is."""
    with contextlib.suppress(OSError, ValueError, RecursionError):
        match record := json.loads(location.read_bytes()):
            case {"path": str(path), "text": str(text), "base": str(base)}:
                if not wrong_format(record.get("format"), FORMAT):
                    return Draft(path, text, base, location, location.stat().st_mtime)
    return None
