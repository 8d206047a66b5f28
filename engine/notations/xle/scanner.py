"""The tokens of one statement: a rule, template, lexical entry or declaration."""

from __future__ import annotations

import re
from bisect import bisect_left
from typing import NamedTuple

from engine.grammar.source import Diagnostic, Span
from engine.notations.sources import plain_punctuation

SYMBOL = "symbol"
END = "end"
FORM_START, FORM_END = "'(", ")'"  # the quotes round a semantic form
CLOSERS = {"(": ")", "[": "]", "{": "}", FORM_START: FORM_END}

_COMMENTS = r'(?:"[^"]*")*'
_LETTER = r"""[^\s()\[\]{}<>|&~=$^!@*+?#,;:./\\'"`↑↓→←∈≠¬-]|`[\s\S]|-(?!%s-?%s>)""" % (
    (_COMMENTS,) * 2
)
_APOSTROPHE = r"'(?=[\w']|<[\s(>])"  # in a predicate such as 's’appeler', it closes nothing
_ALONE = r"(?![\w`]|-\w)"  # what follows an operator that ends in a letter


def _operator(spelling: str) -> str:
    pattern = _COMMENTS.join(map(re.escape, spelling))
    return pattern + _ALONE if spelling[-1].isalpha() else pattern


_OPERATORS = ("$<h>s", "$<h<s", "$>h>s", "$>h<s", "-->", "->", "<-", "<<", ">>", "::")
_LETTERED = ("=c", "=C", "$c", "$C", "<h", ">h", "<s", ">s", "<f", ">f")
_TOKEN = re.compile(
    rf"""(?:\s+|"[^"]*"?)*+
    (?: (?P<operator>{"|".join(map(_operator, _OPERATORS + _LETTERED))})
      | (?P<symbol>\+?(?:{_LETTER})(?:{_LETTER}|'|\.(?=\w))*+|\+)
      | (?P<form>'(?P<name>(?:`[\s\S]|[^'`<("\n]|{_APOSTROPHE})*+)(?:`[\s\S]|"[^"]*"|[^'`"])*+')
      | (?P<other>[\s\S])
      | \Z )""",
    re.VERBOSE,
)
_FORM_TOKEN = re.compile(
    rf"""(?:\s+|"[^"]*")*+
    (?: (?P<operator>::) | (?P<symbol>(?:{_LETTER})++) | (?P<other>[\s\S]) | \Z )""",
    re.VERBOSE,
)
_SPELLINGS = {"↑": "^", "↓": "!", "∈": "$", "¬": "~", "≠": "~=", "→": "-->", "←": "<-"}
_SPELLINGS |= {"=C": "=c", "$C": "$c", "∈c": "$c"}
_BEFORE_POSTFIX = frozenset({SYMBOL, ")", "]", "}", "?", "*"})
_ESCAPE = re.compile(r"`([\s\S])")


class Statement(NamedTuple):
    """Text up to its closing period. Equal statements compile alike, which caches rely on."""

    path: str
    line: int
    column: int
    text: str

    def span(self, start: int = 0, end: int | None = None) -> Span:
        end = len(self.text) if end is None else end
        return Span(self.path, *self._place(start), *self._place(end))

    def _place(self, offset: int) -> tuple[int, int]:
        newline = self.text.rfind("\n", 0, offset)
        column = self.column + offset if newline < 0 else offset - newline
        return self.line + self.text.count("\n", 0, offset), column


class NotationError(Exception):
    """Abandons one statement. It never leaves the reader, which reports `diagnostic`."""

    def __init__(self, message: str, span: Span) -> None:
        super().__init__(message)
        self.diagnostic = Diagnostic("error", message, span)


class Refusal(NotationError):
    """Text that may be good XLE, but is past a limit or uses something unsupported."""


def unescape(text: str) -> str:
    return _ESCAPE.sub(r"\1", text) if "`" in text else text


class Tokens:
    """Parallel lists of kinds, spellings and offsets; an operator's kind is its ASCII spelling."""

    __slots__ = ("_newlines", "_spans", "closers", "ends", "kinds", "starts", "statement", "texts")

    def __init__(self, statement: Statement, start: int = 0) -> None:
        self.statement = statement
        self.kinds: list[str] = []
        self.texts: list[str] = []
        self.starts: list[int] = []
        self.ends: list[int] = []
        self._spans: dict[tuple[int, int], Span] = {}  # a template is read at each of its calls
        text = plain_punctuation(statement.text)
        self._newlines = [newline.start() for newline in re.finditer("\n", text)]
        self._scan(_TOKEN, text, start, len(text))
        self._add(END, "", len(text), len(text))
        self.closers = self._pair_brackets()  # from each opening bracket to its partner

    def __len__(self) -> int:
        return len(self.kinds) - 1

    def at(self, statement: Statement) -> Tokens:
        """The same tokens, where `statement` repeats their text."""
        moved = object.__new__(Tokens)
        for name in self.__slots__:
            setattr(moved, name, getattr(self, name))
        moved.statement, moved._spans = statement, {}
        return moved

    def glued(self, index: int) -> bool:
        """Whether a token follows the one before it without a space."""
        return index > 0 and self.starts[index] == self.ends[index - 1]

    def split_constraint(self, index: int) -> None:
        """Read the `=c` at `index` as `=` and a symbol."""
        end = self.ends[index]
        self.kinds[index : index + 1] = "=", SYMBOL
        self.texts[index : index + 1] = "=", self.texts[index][-1]
        self.starts.insert(index + 1, end - 1)
        self.ends.insert(index, end - 1)
        self.closers = self._pair_brackets()

    def span(self, first: int, last: int | None = None) -> Span:
        start, end = key = self.starts[first], self.ends[last if last and last > first else first]
        if key not in self._spans:
            self._spans[key] = Span(self.statement.path, *self._place(start), *self._place(end))
        return self._spans[key]

    def _place(self, offset: int) -> tuple[int, int]:
        lines = bisect_left(self._newlines, offset)
        column = offset - self._newlines[lines - 1] if lines else self.statement.column + offset
        return self.statement.line + lines, column

    def _add(self, kind: str, text: str, start: int, end: int) -> None:
        self.kinds.append(kind)
        self.texts.append(text)
        self.starts.append(start)
        self.ends.append(end)

    def _scan(self, pattern: re.Pattern[str], text: str, position: int, limit: int) -> None:
        for match in pattern.finditer(text, position, limit):
            group = match.lastgroup
            if group is None:
                return
            start, end = match.span(group)
            spelling = match[group]
            if group == "symbol":
                self._add_symbol(spelling, start, end)
            elif group == "form":
                self._add(FORM_START, "'", start, start + 1)
                self._add(SYMBOL, match["name"].strip(), *match.span("name"))
                self._scan(_FORM_TOKEN, text, match.end("name"), end - 1)
                self._add(FORM_END, "'", end - 1, end)
            else:
                bare = re.sub(r'"[^"]*"', "", spelling) if '"' in spelling else spelling
                self._add(_SPELLINGS.get(bare, bare), bare, start, end)

    def _add_symbol(self, text: str, start: int, end: int) -> None:
        """A sign that clings to the term before it is an operator, and otherwise a letter."""
        clings = self.ends and self.ends[-1] == start and self.kinds[-1] in _BEFORE_POSTFIX
        if text[0] in "+-" and clings:
            self._add("+" if text[0] == "+" else SYMBOL, text[0], start, start + 1)
            text, start = text[1:], start + 1
        if text:
            self._add(SYMBOL, text, start, end)

    def _pair_brackets(self) -> dict[int, int]:
        closers, waiting = {}, []
        for index, kind in enumerate(self.kinds):
            if kind in CLOSERS:
                waiting.append(index)
            elif waiting and kind == CLOSERS[self.kinds[waiting[-1]]]:
                closers[waiting.pop()] = index
        return closers
