"""Cuts a file into sections and statements, without looking inside them.

One regular expression takes each statement whole, and runs of statements are kept from one version
of a file to the next, so that a lexicon of tens of thousands of entries keeps up with typing.
"""

from __future__ import annotations

import re
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from engine.grammar.source import Diagnostic, Span
from engine.notations.xle.scanner import Statement, unescape

_RUN = 100  # statements
_CONTEXT = 200  # characters
_COMMENT = r'"[^"]*+"|“(?!\s)[^"”]*+["”]'
_GAP = rf"(?:[\s\ufeff\u200b\x1a]++|{_COMMENT})*+"
_KINDS = "CONFIG|RULES|TEMPLATES|LEXICON|MORPHOLOGY|FEATURES"
_NAME = r'[^\s"]{1,200}+'
_VERSION = r"\(\s*\d+\.\d+\s*\)"
_HEADER = rf"{_NAME}{_GAP}{_NAME}{_GAP}(?:{_KINDS}){_GAP}{_VERSION}"
_DASHES = r"----+|---(?=[ \t]*(?:\n|\Z))"
_HEADER_PARTS = re.compile(rf"({_NAME}){_GAP}({_NAME}){_GAP}([A-Z]+)[^(]*\([^)]*\)")
_SPECIAL = rf"{_COMMENT}|“|`[\s\S]?|-(?!---)"
_TEXT = rf'[^".`“-]++|{_SPECIAL}'
# Inside a word or a semantic form, a period ends nothing.
_INNER_PERIOD = r"\.(?=['<])|(?<![)\]}*])\.(?=\w)"
_BODY = rf"(?:{_TEXT}|{_INNER_PERIOD})*+"
_WORD = r'(?:[^\s"`]++|`[\s\S]?)++'
_ENTRY_START = r'[^\s"]++\s++[^\s*"]++\s*+(?:\*|XLE\b)'
_STRAY_IN_LEXICON = (
    rf'(?:[^\w\s"`]++(?=\s)|[^\s"]++(?=[ \t]*+\n))(?={_GAP}(?:----|\Z|{_ENTRY_START}))'
)
# An entry that lacks its period ends where the next one plainly starts.
_NEXT_ENTRY = r'\w[^\s"]*+[ \t]++\w[^\s*"]*+[ \t]++(?:\*|XLE)\s'
_ENTRY_BODY = rf"""(?:[^".`“\n-]++|\n(?!{_NEXT_ENTRY})|{_SPECIAL}|{_INNER_PERIOD})*+"""
_STRAY = r"""[.,;:|)\]}'=*/\\#]++|[^\w\s"]++(?=[ \t]*+\n)"""


def _statements(stray: str, statement: str) -> re.Pattern[str]:
    return re.compile(
        rf"{_GAP}(?:(?P<end>{_DASHES}|\Z|(?={_HEADER}))|(?P<quote>\")|(?P<stray>{stray})"
        rf"|(?P<text>{statement})(?P<period>\.)?)"
    )


_DEFINITIONS = _statements(_STRAY, _BODY)
_PATTERNS = {
    "RULES": _DEFINITIONS,
    "TEMPLATES": _DEFINITIONS,
    "FEATURES": _DEFINITIONS,
    "LEXICON": _statements(_STRAY_IN_LEXICON, rf"(?P<head>{_WORD}){_ENTRY_BODY}"),
    "CONFIG": _statements(_STRAY, rf'(?:{_TEXT}|\.(?![\s"]|----|\Z))*+'),
    "MORPHOLOGY": _statements(r"(?!)", rf"(?:{_TEXT}|\.)*+"),
}
_BETWEEN = re.compile(
    rf'{_GAP}(?:(?P<dashes>{_DASHES})|(?P<header>{_HEADER})|(?P<other>[^\s"]++|")|\Z)'
)
_GRAMMAR_TEXT = re.compile(rf"[=*@→]|-->|\bXLE\b|{_VERSION}")
_HEADWORD = re.compile(_WORD)


@dataclass(slots=True)
class Section:
    name: tuple[str, str]  # version and language, as the configuration cites them
    kind: str
    span: Span
    statements: list[Statement] = field(default_factory=list)
    headwords: list[str] = field(default_factory=list)  # in a lexicon, one for each statement
    diagnostics: list[Diagnostic] = field(default_factory=list)


@dataclass(slots=True)
class GrammarFile:
    path: str
    sections: list[Section] = field(default_factory=list)
    diagnostics: list[Diagnostic] = field(default_factory=list)  # about text between sections


class _Run(NamedTuple):
    """Faultless statements in a row, which stay the same for as long as their text does."""

    text: str  # with what follows, which the patterns may have looked at
    line: int
    statements: list[Statement]
    headwords: list[str]

    @property
    def length(self) -> int:
        return len(self.text) - _CONTEXT


Runs = dict[Hashable, _Run]


def headword_end(entry: Statement) -> int:
    match = _HEADWORD.match(entry.text)
    return match.end() if match else 0


def split_file(path: str, text: str, bare_kind: str | None, runs: Runs) -> GrammarFile:
    """A file without any header is one section of `bare_kind`, if that is given.

    `runs` is updated, and spares the next version of the file most of the work.
    """
    return _Splitter(path, text, runs).split(bare_kind)


class _Splitter:
    def __init__(self, path: str, text: str, runs: Runs) -> None:
        self._path, self._text = path, text
        self._earlier, self._runs = dict(runs), runs
        runs.clear()
        self._counted, self._line = 0, 1

    def split(self, bare_kind: str | None) -> GrammarFile:
        file = GrammarFile(self._path)
        if bare_kind and not re.search(rf"(?:{_KINDS})\s*{_VERSION}", self._text):
            file.sections.append(Section(("", ""), bare_kind, Span(self._path, 1)))
            position = self._fill(file.sections[0], 0)
        else:
            position = 0
        warned = False
        while (match := _BETWEEN.match(self._text, position)) and match.lastgroup:
            position = match.end()
            if match["header"] and (parts := _HEADER_PARTS.match(match["header"])):
                span = self._statement(*match.span("header")).span()
                file.sections.append(Section((parts[1], parts[2]), parts[3], span))
                position, warned = self._fill(file.sections[-1], position), False
            elif match["other"] and not warned:
                message = "text outside any section is ignored; a section starts like "
                message += "`DEMO ENGLISH RULES (1.0)`"
                file.diagnostics.append(self._report("warning", message, *match.span("other")))
                warned = True
        return file

    def _fill(self, section: Section, position: int) -> int:
        """Add statements up to the end of the section, and return where that is."""
        run_start, run_length = position, 0
        while True:
            if run := self._known_run(section.kind, position):
                self._reuse(run, section, position)
                run_start = position = position + run.length
                run_length = 0
                continue
            match = _PATTERNS[section.kind].match(self._text, position)
            if match is None or match["end"] is not None:
                return match.end() if match else len(self._text)
            position = match.end()
            if match["quote"]:
                section.diagnostics.append(self._unclosed(*match.span("quote")))
                return len(self._text)
            if match["stray"]:
                message = f"stray `{match['stray']}` is ignored"
                section.diagnostics.append(self._report("warning", message, *match.span("stray")))
            else:
                self._add(section, match)
            run_length += 1
            if run_length == _RUN and match["period"]:
                self._remember(section, run_start, position)
            if run_length == _RUN or not match["period"]:
                run_start, run_length = position, 0

    def _unclosed(self, start: int, end: int) -> Diagnostic:
        """A note left open after the last statement of a file hides nothing."""
        before = self._text[:start].rstrip()
        harmless = before.endswith((".", '."')) and not _GRAMMAR_TEXT.search(self._text, end)
        message = 'this comment is never closed with `"`'
        return self._report("warning" if harmless else "error", message, start, end)

    def _run_key(self, kind: str, start: int) -> Hashable:
        return kind, start - self._text.rfind("\n", 0, start), self._text[start : start + _CONTEXT]

    def _known_run(self, kind: str, start: int) -> _Run | None:
        run = self._earlier.get(self._run_key(kind, start)) if self._earlier else None
        return run if run and self._text.startswith(run.text, start) else None

    def _remember(self, section: Section, start: int, end: int) -> None:
        text = self._text[start : end + _CONTEXT]
        if len(text) == end + _CONTEXT - start:
            line = self._statement(end, end).line - self._text.count("\n", start, end)
            run = _Run(text, line, section.statements[-_RUN:], section.headwords[-_RUN:])
            self._runs[self._run_key(section.kind, start)] = run

    def _reuse(self, run: _Run, section: Section, start: int) -> None:
        shift = self._statement(start, start).line - run.line
        if shift:
            moved = [Statement(s.path, s.line + shift, s.column, s.text) for s in run.statements]
            run = run._replace(line=run.line + shift, statements=moved)
        section.statements += run.statements
        section.headwords += run.headwords
        self._runs[self._run_key(section.kind, start)] = run

    def _add(self, section: Section, match: re.Match[str]) -> None:
        statement = self._statement(*match.span("text"))
        section.statements.append(statement)
        if section.kind == "LEXICON":
            section.headwords.append(unescape(match["head"]))
        unclosed_comment = self._text.startswith('"', match.end())
        if not match["period"] and section.kind != "MORPHOLOGY" and not unclosed_comment:
            end = len(statement.text.rstrip())
            message = "the closing period is missing"
            section.diagnostics.append(Diagnostic("warning", message, statement.span(end, end)))

    def _statement(self, start: int, end: int) -> Statement:
        """Lines are counted as the splitter advances, so `start` must never go back."""
        text = self._text
        self._line += text.count("\n", self._counted, start)
        self._counted = start
        return Statement(
            self._path, self._line, start - text.rfind("\n", 0, start), text[start:end]
        )

    def _report(
        self, severity: Literal["error", "warning"], message: str, start: int, end: int
    ) -> Diagnostic:
        return Diagnostic(severity, message, self._statement(start, end).span())
