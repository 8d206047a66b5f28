"""The text of grammar files, however they were saved, and what is kept between reloads."""

from __future__ import annotations

import codecs
import os
import re
import stat
import unicodedata
from collections.abc import Callable, Hashable, Mapping
from pathlib import Path
from typing import Any, TypeVar, cast

from engine.budget import Budget
from engine.errors import LFGError
from engine.values import by_value

MOST_FILE_BYTES = 64 * 1024**2

T = TypeVar("T")

_BOM = "\ufeff"
_MARKS = (  # UTF-32 first: its little-endian mark starts like that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")

_LOOKALIKES = {
    " ": "\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a"
    "\u200b\u2028\u2029\u202f\u205f\u2060\u3000\ufeff\v\f\x1a",
    "'": "‘’‚‛′",
    '"': "“”„‟″",
    "-": "‐‑−",
    "*": "∗",
    "<": "⟨〈",
    ">": "⟩〉",
    "→": "⟶⇒⟹➔➜➝➞⭢🡪\uf0e0\uf0ae",  # the last two are the Wingdings and Symbol arrows
    "↑": "⭡⬆🡡\uf0e1\uf0ad",
    "↓": "⭣⬇🡣\uf0e2\uf0af",
    "∈": "∊\uf0ce",
}
_PLAIN = {odd: plain for plain, odds in _LOOKALIKES.items() for odd in odds}
_PLAIN |= {"–>": "→ ", "—>": "→ "}  # what autocorrect makes of `->` and `-->`
_ODD = re.compile(f"[{''.join(_LOOKALIKES.values())}]|[–—]>")


class UnreadableFile(LFGError):
    """A file is missing, too large or not text."""


@by_value
class DecodedText:
    """Composed (NFC) text with `\\n` line ends, and how to write it back as it came."""

    text: str
    encoding: str = "utf-8"
    newline: str = "\n"
    bom: bool = False

    def encode(self, text: str) -> bytes:
        """`text` in this file's format; UnicodeEncodeError if its code page lacks a character."""
        return (_BOM * self.bom + text.replace("\n", self.newline)).encode(self.encoding)


def normalise(text: str) -> str:
    """Composed accents and `\\n` line ends."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.isascii():
        return text
    # Line by line, since one long call would keep other threads, the window's too, from running.
    return "\n".join([unicodedata.normalize("NFC", line) for line in text.split("\n")])


def plain_punctuation(text: str) -> str:
    """Undo what slides and word processors do to spaces, quotes and arrows; no column moves."""
    return text if text.isascii() else _ODD.sub(lambda odd: _PLAIN[odd[0]], text)


def decode(data: bytes) -> DecodedText:
    """Read UTF-8, UTF-16 or UTF-32, marked or not, and otherwise Windows-1252 or Latin-1."""
    mark, encoding = next((m for m in _MARKS if data.startswith(m[0])), (b"", _unmarked(data)))
    body = data[len(mark) :]
    try:
        text = body.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise UnreadableFile(f"damaged {encoding.upper()} text at byte {error.start}") from None
        text, encoding = _decode_legacy(body, bool(mark))
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise UnreadableFile(f"not plain text (a zero byte on line {line}); save it as UTF-8")
    pairs = text.count("\r\n")
    ends = {"\n": text.count("\n") - pairs, "\r\n": pairs, "\r": text.count("\r") - pairs}
    newline = max(ends, key=ends.__getitem__)
    return DecodedText(normalise(text.lstrip(_BOM)), encoding, newline, bool(mark))


def _unmarked(data: bytes) -> str:
    """UTF-16 shows in the zero halves of its ASCII characters, which all fall on one side."""
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if len(data) % 2 or max(even, odd) <= 8 * min(even, odd) + min(len(data), 4096) // 32:
        return "utf-8"
    return "utf-16-be" if even > odd else "utf-16-le"


def _decode_legacy(data: bytes, marked: bool) -> tuple[str, str]:
    """A Western code page, or UTF-8 into which some lines were pasted from one."""
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if marked or len(text) - len(text.encode("ascii", "ignore")) >= 2 * strays:
        return _STRAY_BYTE.sub(_western_character, text), "utf-8"
    try:
        return data.decode("cp1252"), "cp1252"
    except UnicodeDecodeError:
        return data.decode("latin-1"), "latin-1"


def _western_character(stray: re.Match[str]) -> str:
    byte = stray[0].encode("utf-8", "surrogateescape")
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1")


def absolute(path: str | Path) -> Path:
    """A path as spans spell it: absolute, without `..`, and with its links left alone."""
    return Path(os.path.abspath(path))  # noqa: PTH100


def locate(folder: Path, name: str) -> Path:
    """The file that a grammar calls `name`, forgiving backslashes, letter case and accent form."""
    path = absolute(folder / name.replace("\\", "/"))
    found = Path(path.anchor)
    try:
        for part in path.parts[1:]:
            found = found / part if (found / part).exists() else _namesake(found, part)
    except (OSError, ValueError):
        return path
    return found


def _namesake(folder: Path, name: str) -> Path:
    wanted = _folded(name)
    alike = (child for child in folder.iterdir() if _folded(child.name) == wanted)
    return min(alike, default=folder / name)


def _folded(name: str) -> str:
    """The bytes of a name that the locale cannot decode are taken for UTF-8, or else Latin-1."""
    data = name.encode(errors="surrogateescape")
    return normalise(_decode_legacy(data, marked=True)[0]).casefold()


def read_bytes(path: Path) -> bytes:
    """A regular file within the size limit."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise UnreadableFile(f"cannot read {path}: not a file")
        if status.st_size > MOST_FILE_BYTES:
            raise UnreadableFile(
                f"cannot read {path}: over the limit of {MOST_FILE_BYTES >> 20} MB"
            )
        return path.read_bytes()
    except (OSError, ValueError) as error:
        raise UnreadableFile(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None


class Sources:
    """Files as the editor has them, and a memo that lasts from one load to the next."""

    def __init__(self, overrides: Mapping[str, str] = {}, once: bool = False) -> None:
        self.once = once  # no edit is expected, so nothing need be prepared for one
        self._kept: dict[Hashable, tuple[Any, list[Hashable]]] = {}
        self.begin(overrides)

    def begin(self, overrides: Mapping[str, str], budget: Budget | None = None) -> None:
        """Start a load, in which `overrides` holds the unsaved text of some files."""
        self._overrides = {absolute(path): text for path, text in overrides.items()}
        self._used: list[Hashable] = []
        self.budget = budget or Budget()

    def finish(self) -> None:
        """End a load: forget what it did not use, and its budget, which lazy work outlives."""
        self._kept = {key: self._kept[key] for key in self._used if key in self._kept}
        self.budget = Budget()

    def read(self, path: str | Path) -> str:
        file = absolute(path)
        if file in self._overrides:
            text = self._overrides[file]
            return self.memo(("unsaved", text), lambda: normalise(text))
        data = read_bytes(file)
        try:
            return self.memo(("text", data), lambda: decode(data).text)
        except UnreadableFile as error:
            raise UnreadableFile(f"cannot read {file}: {error}") from None

    def memo(self, key: Hashable, make: Callable[[], T]) -> T:
        """The value kept under `key`, or `make()`. Using it keeps the values it was made from."""
        kept = self._kept.get(key)
        if kept is None:
            self.budget.poll()
            start = len(self._used)
            kept = self._kept[key] = (make(), self._used[start:])
        else:
            self._used += kept[1]
        self._used.append(key)
        return cast(T, kept[0])
