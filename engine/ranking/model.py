"""A trained model and its file: the counts of a stochastic grammar and the weights of a ranker."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

from engine.cstructure.stochastic import Emission, Event, Expansion, StochasticGrammar
from engine.errors import LFGError
from engine.notations.sources import decode, read_bytes
from engine.versions import wrong_format

KIND, FORMAT = "lfg-workbench model", 1
MOST_KEPT = 8  # models in memory
LARGEST = 1e12  # of a count; a weight's limit is its square root

Feature = tuple[str, ...]


class ModelError(LFGError):
    """A model is missing or damaged."""


@dataclass(frozen=True, eq=False)
class Model:
    grammar: StochasticGrammar
    weights: Mapping[Feature, float] = field(default_factory=dict)
    sentences: int = 0  # that it was learnt from


def dumps(model: Model) -> str:
    """JSON with one row to a line, sorted, so that two models can be compared with `diff`."""
    counts = sorted(model.grammar.counts.items())
    tables: dict[str, list[Any]] = {
        "daughters": [
            [name, *sorted(own)] for name, own in sorted(model.grammar.daughters.items())
        ],
        "rules": [[*event, count] for event, count in counts if isinstance(event, Expansion)],
        "words": [[*event, count] for event, count in counts if isinstance(event, Emission)],
        "weights": [[*feature, weight] for feature, weight in sorted(model.weights.items())],
    }
    head = {
        "kind": KIND,
        "format": FORMAT,
        "sentences": model.sentences,
        "smoothing": model.grammar.smoothing,
    }
    fields = [f'"{name}": {_json(value)}' for name, value in head.items()]
    for name, rows in tables.items():
        fields.append(f'"{name}": [\n' + ",\n".join(map(_json, rows)) + "\n]")
    return "{\n" + ",\n".join(fields) + "\n}\n"


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def load_model(path: str | Path) -> Model:
    """The same object for as long as the file is unchanged. Raises ModelError."""
    try:
        status = Path(path).stat()
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise ModelError(f"{path}: error: cannot read the model: {reason}") from None
    return _load(Path(path).absolute(), status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=MOST_KEPT)
def _load(path: Path, modified: int, size: int) -> Model:
    again = "; make it again with `lfg train`"
    try:
        return _model(json.loads(decode(read_bytes(path)).text))
    except json.JSONDecodeError as error:
        place = f"{path}:{error.lineno}:{error.colno}"
        raise ModelError(f"{place}: error: the model is not valid JSON{again}") from None
    except (ValueError, RecursionError):
        raise ModelError(f"{path}: error: the model is not valid JSON{again}") from None
    except LFGError as error:
        raise ModelError(f"{path}: error: {error}") from None


def _model(data: Any) -> Model:
    if not isinstance(data, dict) or data.get("kind") != KIND:
        raise ModelError("this is not a model made by `lfg train`")
    if fault := wrong_format(data.get("format"), FORMAT):
        raise ModelError(fault)
    rules = _rows(data, "rules", "four categories and a count", lambda x: _is_counted(x, 4))
    words = _rows(data, "words", "a category, a word and a count", lambda x: _is_counted(x, 2))
    weights = _rows(data, "weights", "names and a weight", _is_weighted)
    daughters = _rows(data, "daughters", "categories", _are_names)
    for name in ("sentences", "smoothing"):
        if not _is_count(data.get(name)):
            raise ModelError(f'the model is damaged: "{name}" must be a number, not negative')
    counts: dict[Event, float] = {Expansion(*row[:-1]): row[-1] for row in rules}
    counts.update({Emission(*row[:-1]): row[-1] for row in words})
    return Model(
        StochasticGrammar(counts, {x[0]: frozenset(x[1:]) for x in daughters}, data["smoothing"]),
        {tuple(row[:-1]): row[-1] for row in weights},
        int(data["sentences"]),
    )


def _rows(data: dict[str, Any], name: str, shape: str, fits: Callable[[Any], bool]) -> list[Any]:
    rows = data.get(name)
    if not isinstance(rows, list):
        raise ModelError(f'the model is damaged: it has no list "{name}"')
    for number, row in enumerate(rows, 1):
        if not (isinstance(row, list) and row and fits(row)):
            raise ModelError(f'the model is damaged: row {number} of "{name}" must be {shape}')
    return rows


def _are_names(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(name, str) for name in value)


def _is_count(value: Any) -> bool:
    return type(value) in (int, float) and 0 <= value <= LARGEST


def _is_counted(row: list[Any], names: int) -> bool:
    return len(row) == names + 1 and _are_names(row[:-1]) and _is_count(row[-1])


def _is_weighted(row: list[Any]) -> bool:
    weight = row[-1]
    return (
        _are_names(row[:-1]) and type(weight) in (int, float) and abs(weight) <= math.sqrt(LARGEST)
    )
