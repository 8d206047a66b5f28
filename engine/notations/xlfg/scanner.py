"""Comments, chunks and tokens of the XLFG notation."""

from __future__ import annotations

import re
from typing import NamedTuple

from engine.notations.sources import plain_punctuation
from engine.notations.xlfg.syntax import Name

MOST_NESTING = 40

LETTER = r"""[^\s\-()\[\]{}<>=,;|/*+~@$&"!?#%:\\^↑↓→∈≠¬]"""
WORD = rf"{LETTER}+(?:-(?!-?>){LETTER}*)*"
STRING = r'"(?:[^"\\\n]|\\.){0,1000}+"'
VARIABLE = r"%[^\W\d]\w*"
NODE = r"\$\$|↑|[$↓][0-9]+|↓[₀-₉]*"
# `=c` and `<c` need a value after them: in `[cat=c]` the c is the value.
CONSTRAINING = r"""[=<∈]c(?=[ \t]+[^\s,;)\]}/|]|[+$"(%↑↓]|-(?!\w))"""

_QUOTED_VALUE = r"(?:(?<==)|(?<== ))'[^'\n]+'(?!\w)"  # pred = 'voir<subj,obj>', as books print it
_TOKEN = re.compile(
    rf"(\s*)(?:(?P<string>{STRING}|{_QUOTED_VALUE})|(?P<word>{WORD})"
    rf"|(?P<node>{NODE})|(?P<variable>{VARIABLE})"
    rf"|(?P<sign>{CONSTRAINING}|--?>|[~!¬]=|&lex\b|\S)|(?P<end>\Z))"
)
_SPELLINGS = {
    **{"→": "->", "-->": "->", "∈": "<", "∈c": "<c", "¬": "~"},
    **{"≠": "~=", "!=": "~=", "¬=": "~="},
}
_CODE = rf'(?:[^"/]++|{STRING}|"|/(?![/*])){{0,2000}}+'  # bounded, to let other threads run
_COMMENT = re.compile(rf"({_CODE})(//.*|/\*(?s:.*?)(?:\*/|\Z)|)")
_QUOTE_AS_WORD = re.compile(r'("[‘’‚“”„]"|^[‘’‚“”„](?=[ \t]))', re.MULTILINE)
# A statement starts in column 1, unless the line can only continue the statement above.
CHUNK_BREAK = re.compile(
    rf"\n(?=[^\s$()\[\]{{}}|+\-~¬&*↑↓%@])(?!{WORD}[ \t]*[=;,\]])"
    rf"|\n(?=@{WORD}(?:\([^()\n]*\))?[ \t]*=)"
)


class Token(NamedTuple):
    kind: str  # word, string, node, variable, end, or the sign itself in its ASCII spelling
    text: str
    start: int
    end: int
    space: str  # what separates it from the token before

    @property
    def starts_line(self) -> bool:
        return "\n" in self.space

    @property
    def name(self) -> Name:
        if self.kind != "string":
            return Name(self.text, self.start, self.end)
        return Name(unquote(self.text), self.start + 1, self.end - 1, quoted=True)


class Mistake(Exception):
    """A syntax error between two offsets of a chunk."""

    def __init__(self, message: str, start: int, end: int) -> None:
        super().__init__(message)
        self.message, self.start, self.end = message, start, end


def unquote(string: str) -> str:
    return re.sub(r"\\(.)", r"\1", string[1:-1]) if "\\" in string else string[1:-1]


def strip_comments(text: str) -> tuple[str, int | None]:
    """Plain text with blanks for comments, and the offset of a `/*` that is never closed."""
    unclosed = None

    def blank(match: re.Match[str]) -> str:
        nonlocal unclosed
        code, found = match.groups()
        if found.startswith("/*"):
            if not found.endswith("*/", 2):
                unclosed = match.start(2)
            return code + "\n".join(" " * len(line) for line in found.split("\n"))
        return code + " " * len(found)

    if not text.isascii():
        pieces = _QUOTE_AS_WORD.split(text)
        pieces[::2] = map(plain_punctuation, pieces[::2])
        text = "".join(pieces)
    return _COMMENT.sub(blank, text) if "/" in text else text, unclosed


class Cursor:
    """A position in the tokens of a chunk, and the mistakes found so far."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens: list[Token] = []
        for match in _TOKEN.finditer(text):
            group = match.lastgroup or "end"
            found = match[group]
            kind = _SPELLINGS.get(found, found) if group == "sign" else group
            self.tokens.append(Token(kind, found, match.end(1), match.end(), match[1]))
        self.mistakes: list[Mistake] = []
        self.depth = 0
        self.seek(0)

    def seek(self, index: int) -> None:
        self.index = min(index, len(self.tokens) - 1)
        self.token = self.tokens[self.index]

    def peek(self, ahead: int = 1) -> Token:
        return self.tokens[min(self.index + ahead, len(self.tokens) - 1)]

    @property
    def offset(self) -> int:
        """The end of the last token taken."""
        return self.token.start - len(self.token.space)

    def take(self) -> Token:
        token = self.token
        if token.kind != "end":
            self.index += 1
            self.token = self.tokens[self.index]
        return token

    def accept(self, kind: str) -> bool:
        found = self.token.kind == kind
        if found:
            self.take()
        return found

    def expect(self, kind: str, wanted: str) -> Token:
        if self.token.kind != kind:
            raise self.expected(wanted)
        return self.take()

    def expected(self, wanted: str) -> Mistake:
        """Something missing at the end of a line is reported there, not on the next line."""
        token = self.token
        if token.kind == '"':
            return Mistake('this " is never closed', token.start, token.end)
        if self.index and (token.kind == "end" or token.starts_line):
            last = self.tokens[self.index - 1]
            return Mistake(f"expected {wanted} after {_cite(last)}", last.start, last.end)
        return Mistake(f"expected {wanted}, found {_cite(token)}", token.start, token.end)

    def open(self) -> Token:
        """Take an opening bracket; the caller lowers `depth` again."""
        token = self.take()
        self.depth += 1
        if self.depth > MOST_NESTING:
            message = f"nested more than {MOST_NESTING} deep, which is the limit"
            self.seek(len(self.tokens))
            raise Mistake(message, token.start, token.end)
        return token

    def close(self, opener: Token, closer: str) -> None:
        self.depth -= 1
        if self.accept(closer):
            return
        if self.token.kind in ("end", ";") or self.token.starts_line:
            raise Mistake(f"this '{opener.text}' is never closed", opener.start, opener.end)
        raise self.expected(f"'{closer}'")

    def report(self, mistake: Mistake) -> None:
        self.mistakes.append(mistake)


def _cite(token: Token) -> str:
    if not token.text.isprintable():
        return ascii(token.text[:40])
    return f"'{token.text}'" if len(token.text) <= 40 else f"'{token.text[:40]}…'"
