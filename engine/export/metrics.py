"""Text widths without a font library, for SVG.

Latin, Greek and Cyrillic have the widths of Times, which several fonts share and every system has.
Other scripts get a generous estimate, since the reader's font for them cannot be known.
"""

from __future__ import annotations

import unicodedata
from functools import cache

from engine.export.drawing import Font

# Thousandths of an em. A letter that is not listed is half an em wide.
_ROMAN = {
    180: "'",
    200: "|",
    250: " ,.",
    278: "/:;\\ijltıłι",
    333: "!()-I[]`fr‘’Ι",
    400: 'Js"ςτгзεζтэ',
    444: "?acezγνξχаесья",
    475: "^{}δθλвк⟨⟩",
    530: "~αημσинпцъ",
    560: "+<=>FPS≠ΡРΓΣφБГЬ",
    611: "ELTZŁΕΖΤЕТψм",
    667: "BCRΔΞωЧЭфæΒВДКЛСЯы",
    722: "ADGHKNOQUVXYwУЪжœØΑΗΘΚΛΝΟΠΥΦΧАИНОПХЦ",
    778: "&mΨΩюшщФ",
    889: "%MÆŒΜЖМЫ",
    944: "@W",
    1000: "…ШЩЮ↑↓→←",
}
# Where the italic differs by much.
_ITALIC = {278: "f", 389: "rz", 444: "kvxy", 500: "aад", 667: "+<=>w", 722: "mт"}
_WIDTHS = {
    italic: {c: width for table in tables for width, letters in table.items() for c in letters}
    for italic, tables in ((False, (_ROMAN,)), (True, (_ROMAN, _ITALIC)))
}
# By the first word of a character's Unicode name.
_SCRIPTS = {"LATIN": 520, "GREEK": 520, "CYRILLIC": 540, "ARABIC": 560, "HEBREW": 600}
_SCRIPTS |= {"DEVANAGARI": 620, "THAI": 620, "MALAYALAM": 1000, "TAMIL": 900, "SINHALA": 900}
_OTHER = 780


def measure(text: str, font: Font) -> float:
    return sum(_width(character, font.italic) for character in text) * font.size / 1000


@cache
def _width(character: str, italic: bool) -> int:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    if unicodedata.east_asian_width(character) in "WF":
        return 1000
    base = unicodedata.normalize("NFD", character)[0]
    if base.isascii() or base in _WIDTHS[italic]:
        return _WIDTHS[italic].get(base, 500)
    width = _SCRIPTS.get(unicodedata.name(base, "").partition(" ")[0], _OTHER)
    return max(width, 722) if base.isupper() else width
