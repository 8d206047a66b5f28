"""The messages of a lexicon server, and their limits. Reading one checks all of it."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from engine.grammar.lexicon import Entry
from engine.grammar.source import Span
from engine.notations.remote.codec import Malformed, decode, encode, is_text

VERSION = 1
MOST_FORMS = 50  # in one request
LONGEST_FORM = 100
MOST_BYTES = 8 * 1024**2  # in one answer
MOST_ITEMS = 5_000  # in one list
MOST_WEIGHT = 10**9

Json = dict[str, Any]


def is_form(value: object) -> bool:
    return is_text(value, LONGEST_FORM) and bool(value) and value == " ".join(str(value).split())


@dataclass(frozen=True, slots=True)
class About:
    revision: str  # changes whenever the lexicon does
    notation: str
    categories: tuple[str, ...]
    governable: tuple[str, ...] = ()  # names, in which one `*` may stand for any text
    morphology: bool = False

    @staticmethod
    def read(data: Json) -> About:
        revision, notation = _forms([data.get("revision"), data.get("notation")])
        names = (_forms(data.get(key, [])) for key in ("categories", "governable"))
        return About(revision, notation, next(names), next(names), data.get("morphology") is True)


@dataclass(frozen=True, slots=True)
class Word:
    """All that a lexicon has to say about one form."""

    entries: Sequence[Entry] = ()
    amalgams: Sequence[tuple[str, ...]] = ()
    multiwords: Sequence[str] = ()  # the forms that start with this one and a space
    analyses: Sequence[tuple[str, ...]] = ()  # into stems and tags
    morphemes: Sequence[Entry] = ()  # its entries as a stem or tag

    def written(self) -> Json:
        parts = {
            "entries": [_written_entry(entry) for entry in self.entries],
            "amalgams": [list(forms) for forms in self.amalgams if all(map(is_form, forms))],
            "multiwords": list(filter(is_form, self.multiwords)),
            "analyses": [list(forms) for forms in self.analyses if all(map(is_form, forms))],
            "morphemes": [_written_entry(entry) for entry in self.morphemes],
        }
        return {key: items for key, items in parts.items() if items}

    @staticmethod
    def read(data: object, form: str, span: Span) -> Word:
        record = table(data)
        return Word(
            _entries(record.get("entries", []), form, span),
            _sequences(record.get("amalgams", [])),
            _forms(record.get("multiwords", [])),
            _sequences(record.get("analyses", [])),
            _entries(record.get("morphemes", []), form, span),
        )


def read_message(body: bytes) -> Json:
    try:
        message = table(json.loads(body))
    except (ValueError, RecursionError):
        raise Malformed("it is not JSON") from None
    if message.get("protocol") != VERSION:
        raise Malformed(f"it is not in version {VERSION} of the protocol")
    return message


def read_near(data: Json) -> tuple[str, ...]:
    return _forms(data.get("forms"))


def table(data: object) -> Json:
    if not isinstance(data, dict):
        raise Malformed("an object is missing")
    return data


def _list(data: object) -> list[Any]:
    if not isinstance(data, list) or len(data) > MOST_ITEMS:
        raise Malformed(f"a list is missing, or has more than {MOST_ITEMS:,} items")
    return data


def _forms(data: object) -> tuple[str, ...]:
    forms = _list(data)
    if not all(map(is_form, forms)):
        raise Malformed(
            f"a name is missing, or is not plain text of {LONGEST_FORM} letters or less"
        )
    return tuple(forms)


def _sequences(data: object) -> tuple[tuple[str, ...], ...]:
    return tuple(filter(None, map(_forms, _list(data))))


def _written_entry(entry: Entry) -> Json:
    description = encode(entry.description)
    return {"category": entry.category, "weight": entry.weight, "description": description}


def _entries(data: object, form: str, span: Span) -> tuple[Entry, ...]:
    entries = []
    for record in map(table, _list(data)):
        (category,), weight = _forms([record.get("category")]), record.get("weight")
        if type(weight) is not int or abs(weight) > MOST_WEIGHT:
            raise Malformed("an entry has no proper weight")
        entries.append(Entry(form, category, decode(record.get("description"), span), span, weight))
    return tuple(entries)
