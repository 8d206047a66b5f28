"""The MORPHOLOGY section: which tokenizer and analysers to use, and what stands in for them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from engine.budget import Cancelled, Exhausted
from engine.errors import LFGError
from engine.grammar.model import Morphology
from engine.grammar.settings import TokenizerSettings
from engine.grammar.source import Diagnostic, Span
from engine.notations.morphology.cascades import Analyser, Cascade
from engine.notations.morphology.formats import open_format_file, read_transducer
from engine.notations.sources import Sources, locate, read_bytes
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


@dataclass(slots=True)
class MorphologySetup:
    analyser: Morphology | None = None
    tokenizer: TokenizerSettings = _SPLIT_ONLY
    diagnostics: list[Diagnostic] = field(default_factory=list)

    def warn(self, message: str, span: Span) -> None:
        self.diagnostics.append(Diagnostic("warning", message, span))


def read_morphology(
    sections: Sequence[Section], lexicon: XleLexicon, sources: Sources
) -> MorphologySetup:
    setup = MorphologySetup()
    first: list[Morphology] = []
    every: list[Morphology] = []
    for heading, files in _lines(sections[-1]) if sections else ():
        if heading == "TOKENIZE":
            _choose_tokenizer(files, setup)
        elif heading in _ANALYSERS:
            analyser = _analyser(files, sections[-1].name[1], lexicon, sources, setup)
            (every if heading.endswith("USEALL") else first).extend([analyser] if analyser else [])
        elif heading not in _HARMLESS:
            setup.warn(f"{heading or 'a line without a heading'} is not supported", files[0].span)
    if first or every:
        setup.analyser = Analyser(first, every)
    return setup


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


def _choose_tokenizer(files: list[Item], setup: MorphologySetup) -> None:
    for name, span in files:
        if not Path(name).name.startswith(_CASE_KEEPING):
            setup.tokenizer = TokenizerSettings(lowercase="initial")
        setup.warn(f"the built-in tokenizer stands in for {name}", span)


def _analyser(
    files: list[Item], language: str, lexicon: XleLexicon, sources: Sources, setup: MorphologySetup
) -> Morphology | None:
    """The transducers of one line, applied one after the other."""
    stages = []
    for name, span in files:
        named = locate(Path(span.file).parent, name)
        path = open_format_file(named)
        if path is None:
            return _stand_in(Item(name, span), language, lexicon, setup)
        if path != named:
            setup.warn(f"{path.name} stands in for {name}", span)
        try:
            data = read_bytes(path)
            stages.append(sources.memo(("transducer", data), partial(read_transducer, data)))
        except (Cancelled, Exhausted):
            raise
        except LFGError as error:
            setup.diagnostics.append(Diagnostic("error", f"{path.name}: {error}", span))
            return None
    return Cascade(stages)


def _stand_in(
    file: Item, language: str, lexicon: XleLexicon, setup: MorphologySetup
) -> Morphology | None:
    name = Path(file.text).name.lower()
    if name == _BUILT_IN or name.startswith("eng") or language.upper() == "ENGLISH":
        from engine.notations.morphology.english import EnglishAnalyser

        if file.text != _BUILT_IN:
            setup.warn(f"the built-in English analyser stands in for {file.text}", file.span)
        return EnglishAnalyser(lexicon)
    message = f"{file.text} is missing or in Xerox's closed format, so its words are unknown; "
    setup.warn(message + f"export it as {Path(file.text).stem}.att, .pl or .hfstol", file.span)
    return None
