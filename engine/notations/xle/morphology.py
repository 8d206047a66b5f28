"""The MORPHOLOGY section: which tokenizer and analysers to use, and what stands in for them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Literal

from engine.budget import Cancelled, Exhausted
from engine.errors import LFGError
from engine.grammar.model import Morphology
from engine.grammar.settings import TokenizerSettings
from engine.grammar.source import Diagnostic, Span
from engine.notations.morphology.cascades import Analyser, Cascade, Transducer, contractions
from engine.notations.morphology.formats import open_format_file, read_transducer
from engine.notations.sources import Sources, read_bytes
from engine.notations.xle.config import Item
from engine.notations.xle.lexicon import XleLexicon
from engine.notations.xle.sections import Section

_PIECE = re.compile(
    r'"[^"]*"|#.*|(?P<heading>[A-Za-z]+(?:[ \t]+[A-Z]+)?)[ \t]*:(?![\\/])|(?P<file>[^\s"]+)'
)
_CASE_KEEPING = ("basic-parse-tok", "default-parse-tok")  # XLE's own, which only split
_SPLIT_ONLY = TokenizerSettings(lowercase="none", split_hyphens=False)
_BUILT_IN = "built-in-english"
_ANALYSERS = ("ANALYZE", "ANALYZE USEFIRST", "ANALYZE USEALL")
_HARMLESS = ("BuildMultiwordsFromLexicon",)  # headwords with spaces are always found


class MorphologySetup:
    """Reads the last of the sections; a tokenizer that splits words lends that to `lexicon`."""

    def __init__(self, sections: Sequence[Section], lexicon: XleLexicon, sources: Sources) -> None:
        self.tokenizer = _SPLIT_ONLY
        self.diagnostics: list[Diagnostic] = []
        self.files: list[str] = []  # the transducers that were read
        self._lexicon, self._sources = lexicon, sources
        first: list[Morphology] = []
        every: list[Morphology] = []
        for heading, files in _lines(sections[-1]) if sections else ():
            if heading == "TOKENIZE":
                self._choose_tokenizer(files)
            elif heading in _ANALYSERS:
                if analyser := self._analyser(files, language=sections[-1].name[1]):
                    (every if heading.endswith("USEALL") else first).append(analyser)
            elif heading not in _HARMLESS:
                what = heading or "a line without a heading"
                self._warn(f"{what} is not supported, and is ignored", files[0].span)
        self.analyser = Analyser(first, every) if first or every else None

    def _warn(self, message: str, span: Span) -> None:
        self.diagnostics.append(Diagnostic("warning", message, span))

    def _choose_tokenizer(self, files: list[Item]) -> None:
        for file in files:
            message = f"the built-in tokenizer stands in for {file.text}"
            name = Path(file.text).name.lower()
            if not name.startswith(_CASE_KEEPING):
                english = name.startswith("eng")
                self.tokenizer = TokenizerSettings(lowercase="initial" if english else "all")
            path = open_format_file(file.path)
            if path and (transducer := self._transducer(path, file.span, "warning")):
                self._lexicon.split = contractions(transducer)
                message += f", with the contractions of {path.name}"
            self._warn(message, file.span)

    def _analyser(self, files: list[Item], language: str) -> Morphology | None:
        """The transducers of one line, applied one after the other."""
        stages = []
        for file in files:
            path = open_format_file(file.path)
            if path is None:
                return self._stand_in(file, language)
            if path != file.path:
                self._warn(f"{path.name} stands in for {file.text}", file.span)
            if not (transducer := self._transducer(path, file.span, "error")):
                return None
            stages.append(transducer)
        return Cascade(stages)

    def _transducer(
        self, path: Path, span: Span, severity: Literal["error", "warning"]
    ) -> Transducer | None:
        try:
            data = read_bytes(path)
            self.files.append(str(path))
            return self._sources.memo(("transducer", data), partial(read_transducer, data))
        except (Cancelled, Exhausted):
            raise
        except LFGError as error:
            self.diagnostics.append(Diagnostic(severity, f"{path.name}: {error}", span))
            return None

    def _stand_in(self, file: Item, language: str) -> Morphology | None:
        name = Path(file.text).name.lower()
        if name == _BUILT_IN or name.startswith("eng") or language.upper() == "ENGLISH":
            from engine.notations.morphology.english import EnglishAnalyser

            if name != _BUILT_IN:
                self._warn(f"the built-in English analyser stands in for {file.text}", file.span)
            return EnglishAnalyser(self._lexicon, self._lexicon.is_guessed)
        message = f"{file.text} is missing or in Xerox's closed format, so its words are unknown; "
        self._warn(message + f"export it as {Path(file.text).stem}.att, .pl or .hfstol", file.span)
        return None


def _lines(section: Section) -> Iterator[tuple[str, list[Item]]]:
    """Each line's heading, and the files on it that serve for parsing."""
    lines: dict[tuple[int, str], list[Item]] = {}
    heading = ""
    for statement in section.statements:
        for piece in _PIECE.finditer(statement.text):
            if piece["heading"]:
                heading = " ".join(piece["heading"].split())
            elif piece["file"] and not piece["file"].startswith("G!"):
                item = Item(piece["file"].removeprefix("P!"), statement.span(*piece.span()))
                lines.setdefault((item.span.line, heading), []).append(item)
    return ((heading, files) for (_, heading), files in lines.items())
