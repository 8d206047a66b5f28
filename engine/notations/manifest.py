"""`grammar.toml`: the notation, the files, the start category and the tables of settings.

The tables are filled from the dataclasses of `engine.grammar.settings`, by their type hints.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import field, is_dataclass, replace
from pathlib import Path
from typing import Any, Literal, TypeVar, get_args, get_origin, get_type_hints

from engine.grammar.settings import PREFERENCE_RULES, LearningSettings, Settings
from engine.grammar.source import Diagnostic, Occurrence, Span
from engine.grammar.suggestions import did_you_mean
from engine.notations.sources import locate, plain_punctuation
from engine.notations.toml import TYPE_NAMES, InvalidToml, parse_toml
from engine.values import by_value
from engine.versions import wrong_format

MANIFEST = "grammar.toml"
FORMAT = 1

T = TypeVar("T")
KeyPath = tuple[str, ...]

_WRONG = object()
_CALL = re.compile(r"@\(?([\w-]+)")
_KEY = re.compile(r"""[ \t]*(?:\[+([^\]=\n]+)\]|([\w.\-"' \t]+)=)""")


@by_value
class Manifest:
    format: int = FORMAT
    name: str = ""
    notation: Literal["xlfg", "xle", None] = None
    start: str = ""
    templates: tuple[str, ...] = ()
    lexicon: tuple[str, ...] = ()
    lexicon_server: str = ""
    rules: tuple[str, ...] = ()
    samples: tuple[str, ...] = ()
    suites: tuple[str, ...] = ()
    lefff: Mapping[str, Any] = field(default_factory=dict)  # checked by the Lefff reader


class ManifestFile:
    """A key that is wrong gives a diagnostic and keeps its default."""

    def __init__(self, path: Path, text: str) -> None:
        self.path, self._text = path, text
        self.diagnostics: list[Diagnostic] = []
        table = self._parse()
        self.readable = not self.diagnostics
        self._tables = {key: table.pop(key) for key in get_type_hints(Settings) if key in table}
        self.manifest = self._fill(Manifest(), table, (), also_known=get_type_hints(Settings))

    def settings(self, defaults: Settings) -> Settings:
        settings = self._fill(defaults, self._tables, ())
        ranking = settings.ranking
        self._check_preferences(ranking.rules, ("ranking", "rules"))
        for category, rules in ranking.internal.items():
            self._check_preferences(rules, ("ranking", "internal", category))
        return replace(settings, learning=self._located(settings.learning))

    def _located(self, learning: LearningSettings) -> LearningSettings:
        """A model that is not there yet is no error: it is trained with this very manifest."""
        for tag, confidence in learning.confidence.items():
            if confidence > 1:
                self.report("a confidence must be from 0 to 1", ("learning", "confidence", tag))
        if not learning.model:
            return learning
        return replace(learning, model=str(locate(self.path.parent, learning.model)))

    def occurrences(self) -> Iterator[Occurrence]:
        """The start category, and the templates that the `[lefff]` table calls."""
        if start := self.manifest.start:
            quoted = self.span(("start",), start)
            span = replace(quoted, column=quoted.column + 1, end_column=quoted.end_column - 1)
            yield Occurrence("category", start, span)
        first = self.span(("lefff",)).line
        lines = self._text.split("\n")[first - 1 :] if self.manifest.lefff else ()
        for number, line in enumerate(lines, first):
            for call in () if line.lstrip().startswith("#") else _CALL.finditer(line):
                span = Span(str(self.path), number, call.start(1) + 1, number, call.end() + 1)
                yield Occurrence("template", call[1], span)

    def report(self, message: str, keys: KeyPath, value: str | None = None) -> None:
        self.diagnostics.append(Diagnostic("error", message, self.span(keys, value)))

    def span(self, keys: KeyPath, value: str | None = None) -> Span:
        """Where a key is written, or the string `value` after it; tomllib keeps no positions."""
        lines = plain_punctuation(self._text).split("\n")
        best, length, table = Span(str(self.path), 1), 0, list[str]()
        for number, line in enumerate(lines, 1):
            if match := _KEY.match(line):
                names = [name.strip(" \t\"'") for name in (match[1] or match[2]).split(".")]
                table, path = (names, names) if match[1] else (table, table + names)
                shared = min(len(path), len(keys))
                if shared > length and tuple(path[:shared]) == keys[:shared]:
                    start, end = (
                        len(line) - len(line.lstrip()) + 1,
                        len(match[0].rstrip("= \t")) + 1,
                    )
                    best, length = Span(best.file, number, start, number, end), shared
        for number, line in enumerate(lines[best.line - 1 :] if value else (), best.line):
            if found := re.search(rf"""(["']){re.escape(value or "")}\1""", line):
                return Span(best.file, number, found.start() + 1, number, found.end() + 1)
        return best

    def _parse(self) -> dict[str, Any]:
        for text in (self._text, plain_punctuation(self._text)):
            try:
                return self._of_known_format(parse_toml(text))
            except InvalidToml as error:
                message, span = str(error), Span(str(self.path), error.line, error.column)
        hint = "; write / between folders" if "\\" in message else ""
        self.diagnostics.append(Diagnostic("error", message + hint, span))
        return {}

    def _of_known_format(self, table: dict[str, Any]) -> dict[str, Any]:
        if fault := wrong_format(table.get("format", FORMAT), FORMAT):
            self.report(fault, ("format",))
            return {}
        return table

    def _fill(
        self, defaults: T, table: Mapping[str, Any], keys: KeyPath, also_known: Iterable[str] = ()
    ) -> T:
        hints, changes = get_type_hints(type(defaults)), {}
        for key, written in table.items():
            name = key.replace("-", "_")
            if name not in hints:
                known = [*hints, *also_known]
                advice = did_you_mean(name, known) or f"; the keys are {', '.join(known)}"
                self.report(f"unknown key '{'.'.join((*keys, key))}'{advice}", (*keys, key))
            elif is_dataclass(hints[name]) and isinstance(written, dict):
                changes[name] = self._fill(getattr(defaults, name), written, (*keys, key))
            elif (value := _convert(written, hints[name])) is not _WRONG:
                changes[name] = value
            else:
                self.report(f"{'.'.join((*keys, key))} must be {_noun(hints[name])}", (*keys, key))
        return replace(defaults, **changes)  # type: ignore[type-var]

    def _check_preferences(self, rules: Iterable[str], keys: KeyPath) -> None:
        for rule in rules:
            if rule not in PREFERENCE_RULES:
                otherwise = f"; the rules are {', '.join(PREFERENCE_RULES)}"
                advice = did_you_mean(rule, PREFERENCE_RULES) or otherwise
                self.report(f"unknown preference rule '{rule}'{advice}", keys, rule)


def _convert(value: Any, hint: Any) -> Any:
    """The TOML value as the hint wants it, or _WRONG. A lone item stands for a list of one."""
    kind, arguments = get_origin(hint), get_args(hint)
    if kind in (tuple, frozenset):
        items = [
            _convert(item, arguments[0]) for item in (value if type(value) is list else [value])
        ]
        return _WRONG if _WRONG in items else kind(items)
    if kind is Mapping:
        if not isinstance(value, dict):
            return _WRONG
        table = {key: _convert(item, arguments[1]) for key, item in value.items()}
        return _WRONG if _WRONG in table.values() else table
    if kind is Literal:
        return value if value in arguments else _WRONG
    if arguments:  # a union
        options = (_convert(value, option) for option in arguments)
        return next((option for option in options if option is not _WRONG), _WRONG)
    if hint in (int, float):
        return value if type(value) in (int, hint) and value >= 0 else _WRONG
    return value if hint is Any or type(value) is hint else _WRONG


def _noun(hint: Any) -> str:
    kind, arguments = get_origin(hint), get_args(hint)
    if kind in (tuple, frozenset):
        return f"a list, each item {_noun(arguments[0])}"
    if kind is Mapping and arguments[1] is not Any:
        return f"a table, each value {_noun(arguments[1])}"
    if kind is Literal:
        return " or ".join(f'"{value}"' for value in arguments if value)
    if arguments and kind is not Mapping:
        return " or ".join(_noun(option) for option in arguments if option is not type(None))
    return TYPE_NAMES.get(hint, "a table") + ", not negative" * (hint in (int, float))
