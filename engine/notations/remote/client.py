"""Asks one server about words, in batches, unless the cache on disk has the answers."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict
from urllib.parse import urlencode

from engine.budget import Budget
from engine.grammar.source import Span
from engine.notations.remote import transport
from engine.notations.remote.address import Address
from engine.notations.remote.codec import Malformed
from engine.notations.remote.protocol import (
    MOST_FORMS,
    About,
    Json,
    Word,
    read_message,
    read_near,
    table,
)
from engine.notations.remote.store import Store
from engine.notations.remote.transport import ServerError, Silence

FRESH = 60.0  # seconds for which a reload does not ask whether the lexicon has changed
REST = 15.0  # seconds for which a silent server is not waited for again
LONG_REST = 600.0  # the same for a reload that the cache can serve, so that editing goes on

_ANY_REVISION = ""


class Client:
    def __init__(self, address: Address) -> None:
        self.address = address
        self._store = Store(address)
        self._about: About | None = None
        self._asked_at = self._silent_at = -math.inf

    def about(self, budget: Budget) -> About:
        """Raises ServerError if the server does not say."""
        if time.monotonic() - self._silent_at < LONG_REST and self.last_about():
            raise Silence.at(self.address, "is not answering")
        if self._about is None or time.monotonic() - self._asked_at > FRESH:
            with self._checking():
                about = About.read(self._get("about", budget))
            self._store.keep_only(_ANY_REVISION, about.revision)
            self._store.write(_ANY_REVISION, {"about": asdict(about)})
            self._about, self._asked_at = about, time.monotonic()
        return self._about

    def last_about(self) -> About | None:
        """What the server said when it was last reached, by any process."""
        with suppress(Malformed):
            return About.read(table(self._store.read(_ANY_REVISION, ["about"]).get("about")))
        return None

    def words(
        self, forms: Sequence[str], revision: str, span: Span, budget: Budget
    ) -> dict[str, Word]:
        found = {}
        stored = self._store.read(revision, [f"word {form}" for form in forms])
        for form in forms:
            with suppress(Malformed):
                found[form] = Word.read(stored.get(f"word {form}"), form, span)
        missing = [form for form in forms if form not in found]
        for start in range(0, len(missing), MOST_FORMS):
            found |= self._fetch(missing[start : start + MOST_FORMS], revision, span, budget)
        return found

    def near(self, word: str, revision: str) -> tuple[str, ...]:
        key = f"near {word}"
        with suppress(Malformed):
            return read_near(table(self._store.read(revision, [key]).get(key)))
        with self._checking():
            forms = read_near(self._get("near?" + urlencode({"form": word}), Budget()))
        self._store.write(revision, {key: {"forms": forms}})
        return forms

    def _fetch(
        self, forms: Sequence[str], revision: str, span: Span, budget: Budget
    ) -> dict[str, Word]:
        with self._checking():
            message = self._get("words?" + urlencode({"form": forms}, doseq=True), budget)
            if message.get("revision") != revision:
                self._about = None
                raise ServerError.at(
                    self.address, "has a new lexicon; reload the grammar to use it"
                )
            records = table(message.get("words"))
            words = {form: Word.read(records.get(form), form, span) for form in forms}
        self._store.write(revision, {f"word {f}": word.written() for f, word in words.items()})
        return words

    def _get(self, request: str, budget: Budget) -> Json:
        if time.monotonic() - self._silent_at < REST:
            raise Silence.at(self.address, "is not answering; try again in a moment")
        try:
            body = transport.get(self.address, request, budget)
        except Silence:
            self._silent_at = time.monotonic()
            raise
        self._silent_at = -math.inf
        return read_message(body)

    @contextmanager
    def _checking(self) -> Iterator[None]:
        try:
            yield
        except Malformed as error:
            raise ServerError.at(self.address, f"sends an unusable answer: {error}") from None
