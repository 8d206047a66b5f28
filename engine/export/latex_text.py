"""Any text as LaTeX: special characters escaped, and each other script in a font of its own."""

from __future__ import annotations

import re
import unicodedata
from itertools import groupby

from engine.export.scripts import is_right_to_left, printable

_ESCAPES = {character: f"\\{character}" for character in "#$%&_"} | {
    "\\": r"\textbackslash{}",
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "\u00a0": "~",
    "\u202f": r"\,",
}
_MATHS = {"↑": "uparrow", "↓": "downarrow", "→": "rightarrow", "←": "leftarrow", "∈": "in"}
_MATHS |= {"≠": "neq", "¬": "neg", "⟨": "langle", "⟩": "rangle", "∅": "emptyset"}
_ESCAPES |= {character: rf"\ensuremath{{\{name}}}" for character, name in _MATHS.items()}
# langsci-avm acts on these even inside braces.
_AVM_ESCAPES = _ESCAPES | {character: rf"\symbol{{{ord(character)}}}" for character in "()[]!"}
_LIGATURE = re.compile(r"([-,'])(?=\1)")
# What pdfLaTeX sets with the T1 encoding, besides ASCII.
_T1 = {chr(code) for code in range(0xA1, 0x17F)} - set("ĦħĸĿŀŉŦŧ") | set("‘’“”„‚‹›–—…€•")

# Scripts that both fontspec and the Noto fonts know by their Unicode name.
_SHAPED = {"Arabic", "Armenian", "Bengali", "Devanagari", "Ethiopic", "Georgian", "Gujarati"}
_SHAPED |= {"Gurmukhi", "Hebrew", "Kannada", "Khmer", "Lao", "Malayalam", "Myanmar", "Oriya"}
_SHAPED |= {"Sinhala", "Syriac", "Tamil", "Telugu", "Thaana", "Thai", "Tibetan"}
_CJK = ("Cjk", "Hiragana", "Katakana", "Katakana-Hiragana", "Hangul", "Ideographic", "Fullwidth")
_FONTS = {
    "Arabic": ("Noto Naskh Arabic", "Amiri", "Times New Roman"),
    "Hebrew": ("Noto Serif Hebrew", "Times New Roman"),
    "Cjk": ("Noto Serif CJK SC", "Songti SC", "SimSun", "WenQuanYi Micro Hei", "FandolSong"),
    "Letters": ("Noto Serif", "CMU Serif", "Times New Roman", "DejaVu Serif"),
    "Symbols": ("DejaVu Sans", "Segoe UI Symbol"),
}
_LAST_RESORTS = ("Arial Unicode MS", "Nirmala UI", "FreeSerif")


class Escaper:
    """Remembers the scripts that it has met, since the preamble must give each a font."""

    def __init__(self) -> None:
        self.scripts: set[str] = set()

    def __call__(self, text: str, *, in_avm: bool = False) -> str:
        text = unicodedata.normalize("NFC", printable(text))
        escapes = _AVM_ESCAPES if in_avm else _ESCAPES
        parts = []
        for script, run in groupby(zip(_scripts(text), text, strict=True), lambda pair: pair[0]):
            raw = "".join(character for _, character in run)
            escaped = _LIGATURE.sub(r"\1{}", "".join(escapes.get(c, c) for c in raw))
            if script:
                self.scripts.add(script)
                direction = r"\textdir TRT " if is_right_to_left(raw) else ""
                escaped = rf"{{\lfg{script} {direction}{escaped}}}"
            parts.append(escaped)
        return "".join(parts)

    def font_commands(self) -> list[str]:
        """For each script, a command that picks the first of its fonts that is installed."""
        lines = []
        for script in sorted(self.scripts):
            fonts = _FONTS.get(script, (f"Noto Serif {script}", f"Noto Sans {script}"))
            features = "Renderer=HarfBuzz" + (f",Script={script}" if script in _SHAPED else "")
            lines.append(
                rf"\lfgfont\lfg{script}{{{features}}}{{{','.join(fonts + _LAST_RESORTS)}}}"
            )
        return [_FONT_CHOOSER, *lines] if lines else []


_FONT_CHOOSER = r"""\newcommand\lfgfont[3]{\foreach\lfgname in {#3}{\ifdefined#1\else
  \IfFontExistsTF{\lfgname}{\xdef#1{\noexpand\fontspec[#2]{\lfgname}}}{}\fi}%
  \ifdefined#1\else\PackageError{lfg}{Install one of these fonts: #3}{}\fi}"""


def _scripts(text: str) -> list[str]:
    """Each character's font, or "" for the main one. Marks and spaces stay with their letters."""
    scripts = [_script(character) for character in text]
    for index, character in enumerate(text):
        if index and unicodedata.category(character) in ("Mn", "Mc", "Me", "Cf"):
            scripts[index] = scripts[index - 1] = scripts[index - 1] or "Letters"
        elif character == " " and 0 < index < len(text) - 1:
            scripts[index] = scripts[index - 1] if scripts[index - 1] == scripts[index + 1] else ""
    return scripts


def _script(character: str) -> str:
    if character.isascii() or character in _T1 or character in _ESCAPES:
        return ""
    name = unicodedata.name(character, "").partition(" ")[0].title()
    if name in _CJK:
        return "Cjk"
    if name in _SHAPED:
        return name
    return "Letters" if character.isalpha() else "Symbols"
