"""A Lefff file indexed in SQLite, once for each content, in the user's cache.

An index is built under a temporary name and moved into place whole, so processes need no lock.
It never changes after that, and carries a checksum, so any damage shows when it is opened.
"""

from __future__ import annotations

import hashlib
import os
import sqlite3
import tempfile
import threading
import time
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, BinaryIO

from engine.cache import cache_folder
from engine.errors import LFGError
from engine.notations.lefff.rows import Row, read_rows

FORMAT = 1

_CHECKSUM_AT = 68  # SQLite's header leaves these four bytes to the application
_ABANDONED = 24 * 3600  # seconds after which a temporary file is that of a killed process
_LAST_CHARACTER = "\U0010ffff"

Report = Callable[[float], None]


class Index:
    """Safe to use from any thread."""

    def __init__(self, path: Path, report: Report) -> None:
        self.path = path
        self._lock = threading.Lock()
        self._connection = _open(path, report)

    def __del__(self) -> None:
        with suppress(AttributeError):  # it never opened
            self._connection.close()

    def rows(self, form: str) -> list[Row]:
        found = self._query("SELECT * FROM rows WHERE form = ? ORDER BY line", [form])
        return [Row(*row) for row in found]

    def starting_with(self, prefix: str, categories: Sequence[str]) -> list[str]:
        bounds = [prefix, prefix + _LAST_CHARACTER]
        return self._forms("form >= ? AND form < ?", bounds, categories)

    def among(self, forms: Sequence[str], categories: Sequence[str]) -> list[str]:
        return self._forms(f"form IN ({_slots(forms)})", forms, categories)

    def forms(self, categories: Sequence[str]) -> Iterator[str]:
        """In pages, so that other threads get their turn."""
        last = ""
        while page := self._forms("form > ?", [last], categories, limit=5000):
            yield from page
            last = page[-1]

    def _forms(
        self, condition: str, values: Sequence[str], categories: Sequence[str], limit: int = -1
    ) -> list[str]:
        query = (
            f"SELECT DISTINCT form FROM rows WHERE {condition}"
            f" AND category IN ({_slots(categories)}) ORDER BY form LIMIT {limit}"
        )
        return [form for (form,) in self._query(query, [*values, *categories])]

    def _query(self, query: str, values: Sequence[str]) -> list[Any]:
        with self._lock:
            try:
                return self._connection.execute(query, values).fetchall()
            except UnicodeEncodeError:  # half a character is in no lexicon
                return []
            except sqlite3.DatabaseError:  # damaged since it was opened
                self._connection.close()
                self._connection = _open(self.path, lambda fraction: None)
                return self._connection.execute(query, values).fetchall()


def _slots(values: Sequence[str]) -> str:
    return ",".join("?" * len(values))


def _open(path: Path, report: Report) -> sqlite3.Connection:
    try:
        with path.open("rb") as source:
            digest = hashlib.file_digest(source, "sha256").hexdigest()[:32]
    except OSError as error:
        raise LFGError(f"cannot read {path}: {error.strerror}") from None
    file = cache_folder("lefff") / f"{digest}.v{FORMAT}.sqlite"
    try:
        if not _is_sound(file):
            _build(path, file, report)
        uri = f"{file.as_uri()}?immutable=1"
        return sqlite3.connect(uri, uri=True, check_same_thread=False)
    except (OSError, sqlite3.Error):
        # A cache that is full or read-only costs time, not the lexicon.
        connection = sqlite3.connect(":memory:", check_same_thread=False)
        _fill(connection, path, report)
        return connection


def _checksum(stream: BinaryIO) -> tuple[bytes, bytes]:
    """The one that the file holds, and the one that it should."""
    checksum = zlib.crc32(stream.read(_CHECKSUM_AT))
    stored = stream.read(4)
    while block := stream.read(1 << 20):
        checksum = zlib.crc32(block, checksum)
    return stored, checksum.to_bytes(4, "big")


def _is_sound(file: Path) -> bool:
    try:
        with file.open("rb") as stream:
            stored, computed = _checksum(stream)
    except OSError:
        return False
    return stored == computed


def _build(path: Path, file: Path, report: Report) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    for old in file.parent.glob("*.tmp"):
        with suppress(OSError):
            if time.time() - old.stat().st_mtime > _ABANDONED:
                old.unlink()
    handle, name = tempfile.mkstemp(".tmp", dir=file.parent)
    os.close(handle)
    temporary = Path(name)
    try:
        with closing(sqlite3.connect(temporary)) as connection:
            _fill(connection, path, report)
        with temporary.open("r+b") as stream:
            _, checksum = _checksum(stream)
            stream.seek(_CHECKSUM_AT)
            stream.write(checksum)
        if not _is_sound(file):  # another process may have been quicker
            temporary.replace(file)
    finally:
        temporary.unlink(missing_ok=True)


def _fill(connection: sqlite3.Connection, path: Path, report: Report) -> None:
    report(0.0)
    connection.executescript(
        "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -32000;"
        f"CREATE TABLE rows ({', '.join(Row._fields)}, PRIMARY KEY (form, line)) WITHOUT ROWID"
    )
    with connection:
        insert = f"INSERT INTO rows VALUES ({_slots(Row._fields)})"
        connection.executemany(insert, read_rows(path, report))
    report(1.0)
