"""Warns of files that are read as Windows-1252 but seem to be in another code page."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from engine.grammar.model import Grammar
from engine.grammar.source import Diagnostic, Span
from engine.notations.sources import UnreadableFile, decode, read_bytes

_CODE_PAGES = {
    "cp1250": ("windows-1250", "Central European"),
    "iso8859_2": ("iso-8859-2", "Central European"),
    "cp1251": ("windows-1251", "Cyrillic"),
    "koi8_r": ("koi8-r", "Cyrillic"),
    "cp1253": ("windows-1253", "Greek"),
    "cp1254": ("windows-1254", "Turkish"),
    "cp1255": ("windows-1255", "Hebrew"),
    "cp1256": ("windows-1256", "Arabic"),
    "cp1257": ("windows-1257", "Baltic"),
    "cp874": ("cp874", "Thai"),
    "cp932": ("cp932", "Japanese"),
    "euc_jp": ("euc-jp", "Japanese"),
    "gb18030": ("gb18030", "Chinese"),
    "big5": ("big5", "Chinese"),
    "cp949": ("cp949", "Korean"),
}
_WESTERN_ALPHABETS = (
    *("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúü¿¡ªº", "áàâãçéêíóôõúüªº", "àèéìíîòóùú"),
    *("àçèéíïòóúü·", "áéèëíïóöúü", "åæøäöé", "áæðéíóöúýþø", "äöõüšž"),
)
_PUNCTUATION = "\u00a0‘’“”«»–—…•°§¬"
_WESTERN_SHARE = 0.85  # of the letters, which leaves room for some foreign names
_FEWEST_LETTERS = 6
_MOST_WORDS = 2000
_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*+[\x80-\xff][@-~\x80-\xff]*")


def check_code_pages(grammar: Grammar) -> Iterator[Diagnostic]:
    if grammar.encoding and not grammar.encoding.lower().startswith("utf"):
        return
    for file in grammar.files:
        try:
            data = read_bytes(Path(file.path))
            if _is_utf8(data) or decode(data).encoding.startswith("utf"):
                continue
        except UnreadableFile:
            continue
        words = tuple(dict.fromkeys(_WORD.findall(data)))[:_MOST_WORDS]
        if guess := _guess(words):
            name, script = _CODE_PAGES[guess]
            advice = f", or declare CHARACTERENCODING {name}" * (grammar.notation == "xle")
            message = (
                f"this file is read as Western European text but looks like {name} ({script}); "
                f"convert it to UTF-8{advice}"
            )
            line = data.count(b"\n", 0, data.index(words[0])) + 1
            yield Diagnostic("warning", message, Span(file.path, line))


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True


@lru_cache(maxsize=16)
def _guess(words: tuple[bytes, ...]) -> str | None:
    """A detector will take French for Polish, so it is asked only if no Western language fits."""
    sample = b" ".join(words)
    western = sample.decode("cp1252", "replace").lower()
    letters = Counter(c for c in western if not c.isascii() and c not in _PUNCTUATION)
    fitting = max(sum(letters[c] for c in alphabet) for alphabet in _WESTERN_ALPHABETS)
    if letters.total() < _FEWEST_LETTERS or fitting >= _WESTERN_SHARE * letters.total():
        return None
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=[*_CODE_PAGES, "cp1252"]).best()
    names = best.could_be_from_charset if best else []
    return None if "cp1252" in names else next((n for n in _CODE_PAGES if n in names), None)
