"""TOML as manifests, profiles and treebanks use it, with errors that have a place."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Mapping
from typing import Any

from engine.errors import LFGError

TYPE_NAMES: Mapping[type, str] = {
    bool: "true or false",
    int: "a whole number",
    float: "a number",
    str: "a quoted string",
    list: "a list",
}
_PLACE = re.compile(r" \(at (?:line (\d+), column (\d+)|end of document)\)")


class InvalidToml(LFGError):
    def __init__(self, reason: str, line: int = 1, column: int = 1) -> None:
        super().__init__(f"not valid TOML: {reason[:1].lower()}{reason[1:]}")
        self.line, self.column = line, column


def parse_toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InvalidToml("brackets are nested too deep") from None
    except ValueError as error:
        place = _PLACE.search(reason := str(error))
        if place is None:
            raise InvalidToml(reason) from None
        line = int(place[1] or text.rstrip().count("\n") + 1)
        raise InvalidToml(reason[: place.start()], line, int(place[2] or 1)) from None
