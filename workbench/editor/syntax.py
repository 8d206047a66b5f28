"""What the editor must know of each notation's text: its lexer, comments and quoting."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

_CHUNK = 64  # lines between two remembered states


@dataclass(frozen=True, slots=True)
class Syntax:
    name: str
    # Matches all that is not code; the group `open` matches where a comment is left unclosed.
    inert: re.Pattern[str]
    line_comment: str = ""
    block_comment: tuple[str, str] = ("", "")


_STRING = r'"(?:[^"\\\n]|\\.)*"'
XLFG = Syntax(
    "xlfg",
    re.compile(rf"{_STRING}|//.*|/\*(?s:.*?)(?:\*/|(?P<open>\Z))"),
    "//",
    ("/*", "*/"),
)
XLE = Syntax(
    "xle",
    re.compile(r'`.|["“”][^"“”]*+(?:["“”]|(?P<open>\Z))'),
    block_comment=('"', '"'),
)
_HASHED = re.compile(rf"{_STRING}|'[^'\n]*'|#.*")
CFG = Syntax("cfg", _HASHED, "#")
TOML = Syntax("toml", _HASHED, "#")
PLAIN = Syntax("text", re.compile("(?!)"), "#")

_BY_SUFFIX = {".toml": TOML, ".cfg": CFG, ".lfg": XLE}
_BY_SUFFIX |= dict.fromkeys((".txt", ".att", ".pl", ".mlex", ".elex"), PLAIN)
_BY_SUFFIX |= dict.fromkeys((".suite", ".new", ".conllu"), PLAIN)
_BY_NAME = {syntax.name: syntax for syntax in (XLFG, XLE, CFG)}


def syntax_for(path: str, notation: str) -> Syntax:
    return _BY_SUFFIX.get(Path(path).suffix.lower()) or _BY_NAME.get(notation, PLAIN)


class CommentMap:
    """Which lines start inside a comment, worked out only as far down as someone asks."""

    def __init__(self, lines: list[str], syntax: Syntax) -> None:
        self._lines = lines
        self._syntax = syntax
        self._openers = [""]  # by chunk

    def forget_from(self, line: int) -> None:
        del self._openers[line // _CHUNK + 1 :]

    def opener(self, line: int) -> str:
        """The comment mark to put before this line for it to be read alone, if it needs one."""
        chunk = line // _CHUNK
        while len(self._openers) <= chunk:
            start = (len(self._openers) - 1) * _CHUNK
            self._openers.append(self._left_open(self._openers[-1], start, start + _CHUNK))
        return self._left_open(self._openers[chunk], chunk * _CHUNK, line)

    def with_openers(self, first: int, end: int) -> Iterator[tuple[str, str]]:
        opener = self.opener(first)
        for number, line in enumerate(self._lines[first:end], first):
            yield opener, line
            opener = self._left_open(opener, number, number + 1)

    def code(self, first: int, end: int) -> list[str]:
        """These lines, with comments, strings and escaped characters blanked out."""
        opener = self.opener(first)
        text = opener + "\n".join(self._lines[first:end])
        blanked = self._syntax.inert.sub(lambda inert: re.sub(".", " ", inert[0]), text)
        return blanked[len(opener) :].split("\n")

    def _left_open(self, opener: str, first: int, end: int) -> str:
        text = opener + "\n".join(self._lines[first:end])
        if any(inert.lastgroup for inert in self._syntax.inert.finditer(text)):
            return self._syntax.block_comment[0]
        return ""
