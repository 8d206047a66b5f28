"""A grammar's lexicon with a server behind it, once the user has allowed that server."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from engine.budget import Budget
from engine.errors import LFGError
from engine.grammar.lexicon import Entry, Extension, Lexicon, extended
from engine.grammar.model import Grammar, name_pattern
from engine.grammar.source import Diagnostic, Span
from engine.notations.remote.address import Address
from engine.notations.remote.client import Client
from engine.notations.remote.consent import is_allowed
from engine.notations.remote.protocol import About, Word, is_form
from engine.notations.remote.transport import ServerError
from engine.notations.sources import Sources

_MOST_KEPT = 20_000  # forms; a corpus of any size is parsed in constant memory
_NOTHING = Word()


def with_server(grammar: Grammar, url: str, span: Span, sources: Sources) -> Grammar:
    """`span` is where the manifest names the server. Raises LFGError if it cannot be used."""
    address = Address.parse(url)
    if not is_allowed(address):
        message = f"you have not allowed contact with the lexicon server {address.origin}"
        diagnostics = (*grammar.diagnostics, Diagnostic("error", message, span))
        return replace(grammar, diagnostics=diagnostics, awaited_server=address.origin)
    client = sources.memo(("server", address), lambda: Client(address))
    if grammar.errors:
        return grammar
    about, warnings = _about(client, span, sources.budget)
    if about.notation != grammar.notation:
        theirs, ours = about.notation.upper(), grammar.notation.upper()
        raise LFGError(f"the lexicon at {address} is in the {theirs} notation, not {ours}")
    lexicon = _ServedLexicon(grammar, client, about.revision, span)
    governable = map(name_pattern, about.governable)
    functions = grammar.functions
    return replace(
        grammar,
        lexicon=lexicon,
        morphology=lexicon if about.morphology else grammar.morphology,
        terminals=grammar.terminals.union(about.categories),
        functions=replace(
            functions, governable=tuple(sorted({*functions.governable, *governable}))
        ),
        diagnostics=(*grammar.diagnostics, *warnings),
        server=address.origin,
    )


def _about(client: Client, span: Span, budget: Budget) -> tuple[About, list[Diagnostic]]:
    try:
        return client.about(budget), []
    except ServerError as error:
        if (about := client.last_about()) is None:
            raise
        message = f"{error}. Only words that were looked up before can be used"
        return about, [Diagnostic("warning", message, span)]


class _ServedLexicon(Extension):
    """Also the morphology. A server's words cannot be listed, so `forms` leaves them out."""

    def __init__(self, grammar: Grammar, client: Client, revision: str, span: Span) -> None:
        super().__init__(grammar.lexicon)
        self._own_morphology = grammar.morphology
        self._client, self._revision, self._span = client, revision, span
        self._words: dict[str, Word] = {}
        self._lock = threading.Lock()  # never held during a request

    @property
    def local(self) -> Lexicon:
        return self._own

    def prefetch(self, forms: Iterable[str], budget: Budget) -> None:
        words = self._get(forms, budget).values()
        sequences = (each for word in words for each in (*word.amalgams, *word.analyses))
        self._get((part for sequence in sequences for part in sequence), budget)

    def lookup(self, form: str) -> Sequence[Entry]:
        return extended(self._own.lookup(form), self._word(form).entries)

    def morpheme(self, form: str) -> Sequence[Entry]:
        return extended(self._own.morpheme(form), self._word(form).morphemes)

    def analyse(self, token: str) -> Sequence[tuple[str, ...]]:
        """An analyser of the grammar's own has a say only about the grammar's own stems."""
        own = self._own_morphology.analyse(token) if self._own_morphology else ()
        known = (chain for chain in own if chain and self._own.morpheme(chain[0]))
        return list(dict.fromkeys((*known, *self._word(token).analyses)))

    def amalgams(self, form: str) -> Sequence[tuple[str, ...]]:
        return self._own.amalgams(form) or self._word(form).amalgams

    def multiwords(self, first: str) -> Iterable[str]:
        return dict.fromkeys((*self._own.multiwords(first), *self._word(first).multiwords))

    def forms_near(self, word: str) -> Iterator[str]:
        yield from self._own.forms_near(word)
        with suppress(ServerError):  # the parse is worth having without suggestions
            yield from self._client.near(word, self._revision) if is_form(word) else ()

    def _word(self, form: str) -> Word:
        return self._words.get(form) or self._get([form], Budget()).get(form, _NOTHING)

    def _get(self, forms: Iterable[str], budget: Budget) -> dict[str, Word]:
        wanted = list(filter(is_form, dict.fromkeys(forms)))
        found = {form: word for form in wanted if (word := self._words.get(form))}
        if missing := [form for form in wanted if form not in found]:
            found |= self._client.words(missing, self._revision, self._span, budget)
        with self._lock:
            for form, word in found.items():
                found[form] = self._words[form] = self._words.pop(form, word)
            while len(self._words) > _MOST_KEPT:
                del self._words[next(iter(self._words))]
        return found
