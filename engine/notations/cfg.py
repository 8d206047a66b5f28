"""NLTK's context-free grammars: `A -> B "word" | C`, `%start A` and `#` comments.

A quoted terminal becomes a category of its own, named with its quotes, with one entry.
A production written twice counts once, as in NLTK's chart parsers.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from engine.grammar.descriptions import TRUE
from engine.grammar.lexicon import Entry, Lexicon
from engine.grammar.model import Grammar, SourceFile
from engine.grammar.rules import Concat, Daughter, Rule
from engine.grammar.settings import Settings, TokenizerSettings
from engine.grammar.source import Diagnostic, Occurrence, Span
from engine.notations.sources import Sources, plain_punctuation

NONTERMINAL = r"[\w/](?:[\w/^<>]|-(?!>))*+"
TERMINAL = r"""(?:"[^"]*"|'[^']*')"""

_SYMBOL = re.compile(rf"{NONTERMINAL}|{TERMINAL}|#.*|\S")
_PRODUCTION = re.compile(rf"""\s*({NONTERMINAL})\s*(?:--?>|→)""")
_PLAIN_RIGHT_SIDE = re.compile(r"[\w \t]*")
_START = re.compile(rf"\s*%\s*start\s+({NONTERMINAL})\s*(?:#.*)?")
_IS_SYMBOL = re.compile(rf"{NONTERMINAL}|{TERMINAL}")


class _Line(NamedTuple):
    productions: Sequence[tuple[tuple[str, ...], Rule]] = ()  # each under its symbols
    entries: Sequence[Entry] = ()
    start: str | None = None
    error: Diagnostic | None = None


class TerminalLexicon(Lexicon):
    def __init__(self, entries: dict[str, Entry]) -> None:
        self._entries = entries

    def lookup(self, form: str) -> Sequence[Entry]:
        return (self._entries[form],) if form in self._entries else ()

    def forms(self) -> Iterable[str]:
        return self._entries.keys()


def read_cfg(path: Path, sources: Sources) -> Grammar:
    file, text = str(path), sources.read(path)
    rules: dict[tuple[str, ...], Rule] = {}
    entries: dict[str, Entry] = {}
    start, errors = None, []
    for number, written in _logical_lines(text):
        line = sources.memo((file, number, written), partial(_read_line, file, number, written))
        for symbols, rule in line.productions:
            rules.setdefault(symbols, rule)
        for entry in line.entries:
            entries.setdefault(entry.form, entry)
        start = line.start or start
        if line.error:
            errors.append(line.error)
    return Grammar(
        name=path.stem,
        notation="cfg",
        start=start or next(iter(rules), ("S",))[0],
        rules=tuple(rules.values()),
        lexicon=TerminalLexicon(entries),
        settings=Settings(TokenizerSettings(spaces_only=True)),
        files=(SourceFile(file, "mixed"),),
        diagnostics=tuple(errors),
        occurrences=lambda wanted: _occurrences(file, text) if wanted == file else (),
    )


def _logical_lines(text: str) -> Iterator[tuple[int, str]]:
    """Lines that say something; one that ends in a backslash is joined to the next."""
    first, pending = 0, list[str]()
    for number, line in enumerate((*text.split("\n"), ""), 1):
        line = line.rstrip()
        if pending or (line and not line.lstrip().startswith("#")):
            first = first if pending else number
            pending.append(line.removesuffix("\\"))
            if not line.endswith("\\"):
                yield first, " ".join(pending)
                pending.clear()


def _plain(line: str) -> str:
    """Curly quotes are terminals where there are straight ones around them."""
    if line.isascii():
        return line
    pieces = re.split(f"({TERMINAL})", line)
    pieces[::2] = map(plain_punctuation, pieces[::2])
    return "".join(pieces)


def _read_line(file: str, number: int, line: str) -> _Line:
    line = _plain(line)
    span = Span(file, number, 1, number, len(line) + 1)
    head = _PRODUCTION.match(line)
    if not head:
        if start := _START.fullmatch(line):
            return _Line(start=start[1])
        wanted = "%start and a category" if "%" in line else "a rule such as S -> NP VP"
        return _Line(error=Diagnostic("error", f"expected {wanted}", span))
    category = head[1]
    if _PLAIN_RIGHT_SIDE.fullmatch(line, head.end()):
        return _Line([_production(category, line[head.end() :].split(), span)])
    sides: list[list[str]] = [[]]
    entries = []
    for match in _SYMBOL.finditer(line, head.end()):
        symbol = match[0]
        if symbol == "|":
            sides.append([])
        elif symbol[0] == "#":
            break
        elif not _IS_SYMBOL.fullmatch(symbol):
            return _Line(error=_unexpected(symbol, _span(file, number, *match.span())))
        elif symbol[0] in "'\"":
            sides[-1].append(f'"{symbol[1:-1]}"')
            entries.append(Entry(symbol[1:-1], sides[-1][-1], TRUE, span))
        else:
            sides[-1].append(symbol)
    return _Line([_production(category, side, span) for side in sides], entries)


def _production(category: str, side: list[str], span: Span) -> tuple[tuple[str, ...], Rule]:
    daughters = tuple([Daughter(symbol, TRUE, span) for symbol in side])
    return (category, *side), Rule(category, Concat(daughters), span)


def _unexpected(symbol: str, span: Span) -> Diagnostic:
    reasons = {
        **dict.fromkeys("'\"", "this quote is never closed"),
        "[": "probabilities and features cannot be read, only plain context-free rules",
    }
    otherwise = f"expected a category, a quoted word or '|', found {symbol!r}"
    return Diagnostic("error", reasons.get(symbol, otherwise), span)


def _span(file: str, line: int, start: int, end: int) -> Span:
    return Span(file, line, start + 1, line, end + 1)


def _occurrences(file: str, text: str) -> Iterator[Occurrence]:
    for number, line in enumerate(map(_plain, text.split("\n")), 1):
        head, directive = _PRODUCTION.match(line), _START.match(line)
        extent = _span(file, number, 0, len(line))
        for match in _SYMBOL.finditer(line, directive.start(1) if directive else 0):
            symbol, (start, end) = match[0], match.span()
            if not _IS_SYMBOL.fullmatch(symbol):
                continue
            if symbol[0] in "'\"":
                span = _span(file, number, start + 1, end - 1)
                yield Occurrence("word", symbol[1:-1], span, True, extent)
            elif head and start == head.start(1):
                yield Occurrence("category", symbol, _span(file, number, start, end), True, extent)
            else:
                yield Occurrence("category", symbol, _span(file, number, start, end))
