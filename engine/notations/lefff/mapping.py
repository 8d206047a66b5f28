"""A manifest's `[lefff]` table: how categories, tags and frames become the grammar's entries.

A row is rendered as the text of an entry in the grammar's own notation, so it can call the
grammar's templates and say whatever a written entry can.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from itertools import product
from typing import Any

from engine.errors import LFGError
from engine.notations.lefff.frames import convert_frame
from engine.notations.lefff.rows import Row

# Such a row has other arguments than it seems to, so it is read only if the grammar maps it.
_REDISTRIBUTIONS = ("passive", "impers", "se")
_TAG = re.compile(r"([A-Z]*)(\d*)([a-z]*)(?:_(.*))?")
_FRAME = re.compile(r"\s*(<[^>]*>\S*)?\s*(.*)", re.DOTALL)
_PLACEHOLDER = re.compile(r"\{(lemma|frame|features|equations)\}")
_SPARE_COMMA = re.compile(r",\s*(?=[,\]])|(?<=\[)\s*,")
_UNSAFE = re.compile(r"[^\w'.-]")

_Texts = tuple[str, ...]


@dataclass(frozen=True, slots=True)
class _Category:
    """A field's name is its key in the manifest."""

    entry: _Texts = ()
    frames: _Texts = ("",)  # each may be followed by equations
    lemmas: Mapping[str, _Texts] = field(default_factory=dict)  # their own frames
    features: Mapping[str, str] = field(default_factory=dict)
    equations: Mapping[str, str] = field(default_factory=dict)


class EntryMapping:
    """Raises LFGError if the table is malformed."""

    def __init__(self, table: Mapping[str, Any], notation: str) -> None:
        _check_keys(table, ("categories", "exclude", "functions"), "lefff")
        self._notation = notation
        self._exclude = frozenset(_texts(table.get("exclude", ()), "lefff.exclude"))
        self._functions = _text_table(table.get("functions", {}), "lefff.functions")
        self._categories: dict[str, _Category] = {}
        tables = _table(table.get("categories", {}), "lefff.categories")
        for name in sorted(tables, key=len):
            general = self._categories.get(name.partition(" ")[0], _Category())
            self._categories[name] = _category(tables[name], general, f"lefff.categories.{name}")
        self.categories = sorted({name.partition(" ")[0] for name in self._categories})

    def render(self, row: Row) -> list[str]:
        """The entries for a row, each without its form."""
        if row.form in self._exclude or row.lemma in self._exclude:
            return []
        texts: list[str] = []
        for tag in _simple_tags(row.tag):
            names = [*(f"{row.category} {part}" for part in tag), row.category]
            category = next(filter(None, map(self._categories.get, names)), None)
            if category is not None:
                texts += self._entries(row, tag, category)
        return texts

    def samples(self) -> Iterator[tuple[str, str]]:
        """Entries that between them use all of the table, each with the key that it tries."""
        for name, category in self._categories.items():
            lemma_frames = (frame for frames in category.lemmas.values() for frame in frames)
            frames = list(dict.fromkeys((*category.frames, *lemma_frames))) or [""]
            keys = dict.fromkeys((*category.features, *category.equations))
            trials = [*((frame, []) for frame in frames), *((frames[0], [key]) for key in keys)]
            for entry, (frame, key) in product(category.entry, trials):
                where = f"lefff.categories.{name}" + (f", key {key[0]}" if key else "")
                yield where, self._filled(entry, "lemma", frame, key, category)

    def _entries(self, row: Row, tag: _Texts, category: _Category) -> Iterator[str]:
        known = category.features.keys() | category.equations.keys()
        macros = row.macros.split() + ["se"] * row.frame.endswith(">se")
        if any(macro in _REDISTRIBUTIONS and macro not in known for macro in macros):
            return
        keys = ["".join(tag)] if "".join(tag) in known else [p for p in tag if p in known]
        keys += (macro for macro in macros if macro in known and macro != row.tag)
        frames = category.lemmas.get(row.lemma, category.frames)
        if row.frame and self._functions and row.lemma not in category.lemmas:
            frames = convert_frame(row.frame, self._functions, self._notation)
        for entry, frame in product(category.entry, frames):
            yield self._filled(entry, row.lemma, frame, keys, category)

    def _filled(
        self, entry: str, lemma: str, frame: str, keys: list[str], category: _Category
    ) -> str:
        arguments, own_equations = _FRAME.findall(frame)[0]
        features = dict.fromkeys(category.features.get(key, "") for key in keys)
        equations = dict.fromkeys([own_equations, *(category.equations.get(k, "") for k in keys)])
        lemma = _UNSAFE.sub("_", lemma)
        xle = self._notation == "xle"
        values = {
            "lemma": re.sub(r"\W", r"`\g<0>", lemma) if xle else lemma,
            "frame": arguments,
            "features": (" " if xle else ", ").join(filter(None, features)),
            "equations": " ".join(filter(None, equations)),
        }
        return _SPARE_COMMA.sub("", _PLACEHOLDER.sub(lambda name: values[name[1]], entry)).strip()


def _simple_tags(tag: str) -> list[_Texts]:
    """`PS13s` is P 1 s, P 3 s, S 1 s and S 3 s; a possessor, as in `s_P1p`, stays in one piece."""
    match = _TAG.fullmatch(tag)
    if match is None:
        return [(tag,)]
    tenses, persons, rest, possessor = match.groups("")
    return [
        tuple(filter(None, (tense, person, *rest, possessor and f"_{possessor}")))
        for tense, person in product(tenses or [""], persons or [""])
    ]


def _category(value: object, general: _Category, where: str) -> _Category:
    """What a table such as `"v K"` leaves out comes from the one for all of `v`."""
    table = _table(value, where)
    _check_keys(table, tuple(key.name for key in fields(_Category)), where)
    if "entry" not in table and not general.entry:
        raise LFGError(f"{where} needs an `entry`")
    lemmas = {
        lemma.strip(): _texts(frames, f"{where}.lemmas")
        for names, frames in _table(table.get("lemmas", {}), f"{where}.lemmas").items()
        for lemma in names.split(",")
    }
    changes: dict[str, Any] = {"lemmas": {**general.lemmas, **lemmas}}
    for key in table.keys() & {"entry", "frames"}:
        changes[key] = _texts(table[key], f"{where}.{key}")
    for key in table.keys() & {"features", "equations"}:
        changes[key] = {**getattr(general, key), **_text_table(table[key], f"{where}.{key}")}
    return replace(general, **changes)


def _check_keys(table: Mapping[str, object], allowed: _Texts, where: str) -> None:
    for key in table:
        if key not in allowed:
            raise LFGError(f"{where} has no key `{key}`; its keys are {', '.join(allowed)}")


def _table(value: object, where: str) -> Mapping[str, object]:
    if not isinstance(value, Mapping):
        raise LFGError(f"{where} must be a table")
    return value


def _text_table(value: object, where: str) -> dict[str, str]:
    return {key: _text(text, f"{where}.{key}") for key, text in _table(value, where).items()}


def _texts(value: object, where: str) -> _Texts:
    return tuple(_text(v, where) for v in (value if isinstance(value, list | tuple) else [value]))


def _text(value: object, where: str) -> str:
    if not isinstance(value, str):
        raise LFGError(f"{where}: expected text in quotes, not {value!r}")
    return value
