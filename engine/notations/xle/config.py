"""The CONFIG section: which files and sections make up the grammar, and its parameters."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from engine.grammar.model import Functions, OptimalityOrder, RankedMark
from engine.grammar.source import Diagnostic, Occurrence, Span, SymbolKind
from engine.notations.sources import locate, plain_punctuation
from engine.notations.xle.scanner import Statement, unescape
from engine.notations.xle.sections import Section

_LISTS = {"LEXICON": "LEXENTRIES"}  # other kinds of section are listed under their own names
_FIELDS = frozenset(
    {
        *("ROOTCAT", "REPARSECAT", "FILES", "BASECONFIGFILE", "EPSILON", "OPTIMALITYORDER"),
        *("LEXENTRIES", "RULES", "TEMPLATES", "FEATURES", "MORPHOLOGY"),
        *("GOVERNABLERELATIONS", "SEMANTICFUNCTIONS", "NONDISTRIBUTIVES"),
        # These make no difference to which analyses a sentence has.
        *("CHARACTERENCODING", "GENOPTIMALITYORDER", "EXTERNALATTRIBUTES", "PARAMETERS"),
        *("GRAMMARVERSION", "OTHERFILES", "ENCRYPTFILES"),
    }
)
# A comma only separates, unless it is inside a complex category or a file's name.
_ITEM = re.compile(r'"[^"]*"|([()]|(?:`[\s\S]|[^\s()",]|,(?![\s(])(?<!\),))+)')
_NEEDED = ("RULES", "LEXENTRIES", "TEMPLATES")
_PATTERN_PIECE = re.compile(r"`?[\s\S]")
_PATTERN_SIGNS = dict(zip("?*+|[]{}", (".", "*", "+", "|", "(?:", ")", "(?:", ")"), strict=True))
_UNSUPPORTED_MARKS = frozenset({"INCONSISTENT", "INCOMPLETE", "INCOHERENT"})
_KEYWORDS = _UNSUPPORTED_MARKS | {"NOGOOD", "NEUTRAL", "STOPPOINT", "UNGRAMMATICAL", "CSTRUCTURE"}
_NAMING: dict[str, SymbolKind] = {
    "ROOTCAT": "category",
    "REPARSECAT": "category",
    "GOVERNABLERELATIONS": "attribute",
    "SEMANTICFUNCTIONS": "attribute",
    "NONDISTRIBUTIVES": "attribute",
    "OPTIMALITYORDER": "mark",
    "GENOPTIMALITYORDER": "mark",
}


class Item(NamedTuple):
    text: str
    span: Span

    @property
    def path(self) -> Path:
        """The file that it names, relative to the one it is written in."""
        folder, name = Path(self.span.file).parent, unescape(self.text)
        path = locate(folder, name)
        if os.path.lexists(path):
            return path
        # A path on the author's own machine: the file may have been handed in with the grammar.
        beside = locate(folder, re.split(r"[/\\]", name)[-1])
        return beside if name[-1:] not in "/\\" and os.path.lexists(beside) else path


@dataclass(slots=True)
class Config:
    name: tuple[str, str]
    span: Span
    fields: dict[str, list[Item]] = field(default_factory=dict)
    diagnostics: list[Diagnostic] = field(default_factory=list)

    def items(self, name: str) -> list[Item]:
        return self.fields.get(name, [])

    def symbol(self, name: str) -> str | None:
        return unescape("".join(item.text for item in self.items(name))) or None

    def warn(self, message: str, span: Span) -> None:
        self.diagnostics.append(Diagnostic("warning", message, span))

    def inherit(self, later: Config) -> None:
        """Lay a configuration over this one: `+x` and `-x` edit a list, other values replace it."""
        self.diagnostics += later.diagnostics
        for name, items in later.fields.items():
            edits = name in self.fields and name != "OPTIMALITYORDER"
            edits = edits and bool(items) and items[0].text[0] in "+-"
            self.fields[name] = _edited(self.fields[name], items) if edits else items

    def select(self, kind: str, sections: Iterable[Section]) -> list[Section]:
        """The sections of one kind that are in force, from lowest priority to highest."""
        candidates = [section for section in sections if section.kind == kind]
        listing = _LISTS.get(kind, kind)
        if candidates and listing in _NEEDED and listing not in self.fields:
            self.warn(f"there is no {listing} field, so every {kind} section is used", self.span)
            return candidates
        names = [item for item in self.items(listing) if item.text not in "()"]
        if len(names) % 2:
            self.warn(f"{listing} needs pairs such as (DEMO ENGLISH)", names[-1].span)
        chosen: dict[int, Section] = {}
        for version, language in zip(names[::2], names[1::2], strict=False):
            cited = _cited((version.text, language.text), candidates)
            if not cited:
                message = f"there is no section {version.text} {language.text} {kind}"
                self.warn(message, version.span)
            for section in cited:
                chosen.pop(id(section), None)
                chosen[id(section)] = section
        return list(chosen.values())

    def occurrences(self) -> Iterator[Occurrence]:
        """The plain names in its fields; patterns and keywords are not names."""
        for field_name, kind in _NAMING.items():
            for text, span in self.items(field_name):
                name = text.lstrip("+*") if kind == "mark" else text
                if re.fullmatch(r"[\w'-]+", name) and name not in _KEYWORDS:
                    column = span.column + len(text) - len(name)
                    yield Occurrence(kind, name, replace(span, column=column))

    def functions(self) -> Functions:
        return Functions(
            governable=self._patterns("GOVERNABLERELATIONS"),
            semantic=self._patterns("SEMANTICFUNCTIONS"),
            nondistributive=self._patterns("NONDISTRIBUTIVES"),
        )

    def _patterns(self, name: str) -> tuple[str, ...]:
        patterns = []
        for text, span in _whole_patterns(self.items(name)):
            pattern = _PATTERN_PIECE.sub(_regular_piece, text)
            if _is_regular(pattern):
                patterns.append(pattern)
            else:
                self.warn(f"`{text}` in {name} is neither a name nor a pattern", span)
        return tuple(patterns)

    def optimality(self) -> OptimalityOrder:
        ranks: list[tuple[RankedMark, ...]] = []
        nogood: set[str] = set()
        stoppoints: list[frozenset[str]] = []
        for rank in self._ranks():
            keyword = rank[0].name
            earlier = frozenset(mark.name for marks in ranks for mark in marks)
            if keyword == "STOPPOINT":
                stoppoints.insert(0, earlier)
            elif keyword == "UNGRAMMATICAL":
                ranks = [tuple(RankedMark(m.name, m.preferred, True) for m in r) for r in ranks]
            elif keyword in ("NOGOOD", "NEUTRAL"):
                nogood |= earlier if keyword == "NOGOOD" else set()
                ranks, stoppoints = [], []
            elif keyword != "CSTRUCTURE":  # it only says how early XLE may apply the marks
                ranks.append(rank)
        return OptimalityOrder(tuple(ranks), frozenset(nogood), tuple(stoppoints))

    def _ranks(self) -> Iterator[tuple[RankedMark, ...]]:
        group: list[RankedMark] = []
        grouping, signs, shared = False, "", ""
        for text, span in self.items("OPTIMALITYORDER"):
            if text in _UNSUPPORTED_MARKS:
                message = f"{text} is not supported: ill-formed analyses never count as solutions"
                self.warn(message, span)
            elif text in ("(", ")"):
                grouping, shared = text == "(", signs
            else:
                name = text.lstrip("+*")
                signs += text[: len(text) - len(name)]
                if name:  # else the sign stands apart from its mark, or before a group
                    group.append(RankedMark(unescape(name), "+" in signs, "*" in signs))
                    signs = shared
            if group and not grouping:
                yield tuple(group)
                group, signs, shared = [], "", ""
        if group:
            yield tuple(group)


def read_config(section: Section) -> Config:
    config = Config(section.name, section.span, diagnostics=list(section.diagnostics))
    for statement in section.statements:
        values: list[Item] | None = None
        line = 0
        for item in _items(statement):
            if values is None or (item.text in _FIELDS and item.span.line > line):
                if values is not None:
                    config.warn(f"a period is missing before {item.text}", item.span)
                elif item.text not in _FIELDS:
                    config.warn(f"the field {item.text} is not supported and is ignored", item.span)
                values = config.fields[item.text] = []
            else:
                values.append(item)
            line = item.span.line
    return config


def _items(statement: Statement) -> Iterator[Item]:
    for match in _ITEM.finditer(plain_punctuation(statement.text)):
        if match[1]:
            yield Item(match[1], statement.span(*match.span()))


def _edited(old: list[Item], edits: list[Item]) -> list[Item]:
    values = _values(old)
    for first, *rest in _values(edits):
        value = [first._replace(text=first.text.lstrip("+-")), *rest]
        value = [item for item in value if item.text]
        values = [v for v in values if [i.text for i in v] != [i.text for i in value]]
        if first.text[0] != "-":
            values.append(value)
    return [item for value in values for item in value]


def _values(items: list[Item]) -> list[list[Item]]:
    """A value is a word or a pair in parentheses, with its sign."""
    values: list[list[Item]] = []
    for item in items:
        texts = [earlier.text for earlier in values[-1]] if values else []
        if texts in (["+"], ["-"]) or ("(" in texts and texts[-1] != ")"):
            values[-1].append(item)
        else:
            values.append([item])
    return values


def _cited(citation: tuple[str, str], sections: list[Section]) -> list[Section]:
    """Letter case matters only if some section has exactly that name."""

    def matching(spell: Callable[[str], str]) -> list[Section]:
        return [
            section
            for section in sections
            if all(
                spell(a) in ("all", spell(b)) for a, b in zip(citation, section.name, strict=True)
            )
        ]

    return matching(str) or matching(str.casefold)


def _whole_patterns(items: list[Item]) -> list[Item]:
    """Spaces inside braces do not end a pattern, and parentheses round names mean nothing."""
    whole: list[Item] = []
    unclosed = 0
    for item in (item for item in items if item.text not in "()"):
        if unclosed > 0:
            whole[-1] = whole[-1]._replace(text=whole[-1].text + item.text)
        else:
            whole.append(item)
        unclosed = max(0, unclosed + item.text.count("{") - item.text.count("}"))
    return whole


def _regular_piece(piece: re.Match[str]) -> str:
    return _PATTERN_SIGNS.get(piece[0]) or re.escape(piece[0][-1])


def _is_regular(pattern: str) -> bool:
    try:
        re.compile(pattern)
    except (re.error, RecursionError):
        return False
    return True
