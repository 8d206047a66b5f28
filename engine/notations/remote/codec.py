"""Descriptions as JSON, and back, checked against the type hints of a closed list of classes."""

from __future__ import annotations

import re
from dataclasses import MISSING, fields
from functools import cache
from typing import Any, get_args, get_origin, get_type_hints

from engine.errors import LFGError
from engine.grammar import descriptions as d
from engine.grammar.source import Origin, Span

MOST_DEPTH = 64
LONGEST_TEXT = 10_000
MOST_STEPS = 100

_OF_RULES = (d.Sister, d.IfPresent)
_CLASSES: dict[str, Any] = {
    kind.__name__: kind
    for union in (d.Description, d.Designator, d.Step, d.Argument | d.Computed)
    for kind in get_args(union)
    if kind not in (str, d.Meta, *_OF_RULES)
}
_hints = cache(get_type_hints)
_UNFIT = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")  # controls, and halves of characters
_NEVER_EMPTY = ("steps", "paths", "names")


class Malformed(LFGError):
    """Data does not follow the protocol."""


def is_text(value: object, longest: int = LONGEST_TEXT) -> bool:
    return isinstance(value, str) and len(value) <= longest and not _UNFIT.search(value)


def encode(value: Any) -> Any:
    """Fields that have their default are left out, and of an origin only the text is kept."""
    if isinstance(value, str | bool):
        return value
    if isinstance(value, tuple | frozenset):
        return [encode(item) for item in (value if isinstance(value, tuple) else sorted(value))]
    if isinstance(value, Origin):
        return _UNFIT.sub(" ", " ".join(value.text.split()))[:LONGEST_TEXT]
    if isinstance(value, d.Meta):
        return {"type": "Meta", "name": value.name}
    parts = ((field, getattr(value, field.name)) for field in fields(value))
    written = {field.name: encode(part) for field, part in parts if part != field.default}
    return {"type": type(value).__name__, **written}


def decode(data: object, span: Span) -> d.Description:
    """Every equation is placed at `span`. Raises Malformed."""
    description: d.Description = _decode(data, d.Description, span, MOST_DEPTH)
    return description


def _decode(data: Any, hint: Any, span: Span, depth: int) -> Any:
    container, choices = get_origin(hint), get_args(hint) or (hint,)
    if container in (tuple, frozenset):
        if isinstance(data, list):
            return container([_decode(item, choices[0], span, depth) for item in data])
    elif isinstance(data, dict):
        return _instance(data, choices, span, depth - 1)
    elif hint is Origin and is_text(data):
        return Origin(span, data)
    elif (hint is bool and isinstance(data, bool)) or (str in choices and is_text(data)):
        return data
    raise Malformed("an entry has a value of the wrong type")


def _instance(data: dict[str, Any], choices: tuple[Any, ...], span: Span, depth: int) -> Any:
    name = str(data.get("type"))
    if depth < 0:
        raise Malformed(f"an entry is nested more than {MOST_DEPTH} deep")
    if name == "Meta" and d.Meta in choices and str(data.get("name")) in d.Meta.__members__:
        return d.Meta[data["name"]]
    kind = _CLASSES.get(name)
    if kind is None or kind not in choices:
        raise Malformed("an entry has a part that is unknown or out of place")
    values = {}
    for field in fields(kind):
        if field.name in data:
            values[field.name] = _decode(data[field.name], _hints(kind)[field.name], span, depth)
        elif field.default is MISSING:
            raise Malformed(f"an entry has a {name} without its {field.name}")
    if () in (tuple(values[key]) for key in _NEVER_EMPTY if key in values):
        raise Malformed(f"an entry has an empty {name}")
    if len(values.get("steps", ())) > MOST_STEPS:
        raise Malformed(f"an entry has a path of more than {MOST_STEPS} steps")
    return kind(**values)
