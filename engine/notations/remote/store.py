"""A server's answers on disk, in SQLite. A cache that fails costs requests, and nothing else."""

from __future__ import annotations

import hashlib
import json
import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress

from engine.cache import cache_folder
from engine.notations.remote.address import Address

FORMAT = 1
MOST_BYTES = 256 * 1024**2  # for one server; a full cache starts again

_SCHEMA = (
    "PRAGMA synchronous = OFF;"
    "CREATE TABLE IF NOT EXISTS answers (revision, key, json, PRIMARY KEY (revision, key))"
)


class Store:
    def __init__(self, address: Address) -> None:
        name = hashlib.sha256(str(address).encode()).hexdigest()[:32]
        self.file = cache_folder("servers") / f"{name}.v{FORMAT}.sqlite"

    def read(self, revision: str, keys: Sequence[str]) -> dict[str, object]:
        found = {}
        query = "SELECT json FROM answers WHERE revision = ? AND key = ?"
        with suppress(OSError, sqlite3.Error), self._opened() as database:
            for key in keys:
                for (text,) in database.execute(query, (revision, key)):
                    with suppress(ValueError, TypeError, RecursionError):
                        found[key] = json.loads(text)
        return found

    def write(self, revision: str, answers: Mapping[str, object]) -> None:
        rows = [(revision, key, json.dumps(answer)) for key, answer in answers.items()]
        with suppress(OSError, sqlite3.Error), self._opened() as database:
            database.executemany("INSERT OR REPLACE INTO answers VALUES (?, ?, ?)", rows)

    def keep_only(self, *revisions: str) -> None:
        slots = ",".join("?" * len(revisions))
        with suppress(OSError, sqlite3.Error), self._opened() as database:
            database.execute(f"DELETE FROM answers WHERE revision NOT IN ({slots})", revisions)

    @contextmanager
    def _opened(self) -> Iterator[sqlite3.Connection]:
        """Opened for each use, so that any thread or process may be the next."""
        self.file.parent.mkdir(parents=True, exist_ok=True)
        if self.file.exists() and self.file.stat().st_size > MOST_BYTES:
            self.file.unlink()
        try:
            with closing(sqlite3.connect(self.file, timeout=1)) as database, database:
                database.executescript(_SCHEMA)
                yield database
        except sqlite3.DatabaseError as error:
            if not isinstance(error, sqlite3.OperationalError):  # damaged, rather than busy
                self.file.unlink()
            raise
