"""The formats in which the engine writes one analysis. A writer is imported when first used."""

from __future__ import annotations

from dataclasses import dataclass
from pkgutil import resolve_name

from engine.export.options import DEFAULT_OPTIONS, FigureOptions
from engine.results import Analysis


@dataclass(frozen=True, slots=True)
class Format:
    name: str
    title: str
    suffix: str
    writer: str  # `module:function`, which takes an analysis, and the options too if `drawn`
    drawn: bool = False
    streams: bool = False  # several dumps in a row are still one valid file
    binary: bool = False

    def dump(self, analysis: Analysis, options: FigureOptions = DEFAULT_OPTIONS) -> bytes:
        """The content of a file; text is UTF-8. Raises LFGError if the format cannot hold it."""
        write = resolve_name(self.writer)
        content: str | bytes = write(analysis, options) if self.drawn else write(analysis)
        return content.encode() if isinstance(content, str) else content


ENGINE_FORMATS = (
    Format("svg", "SVG picture", ".svg", "engine.export.svg:svg", drawn=True),
    Format("latex", "LaTeX document", ".tex", "engine.export.latex:latex_document", drawn=True),
    Format(
        "latex-snippet",
        "LaTeX to paste into a paper",
        ".tex",
        "engine.export.latex:latex_snippet",
        drawn=True,
        streams=True,
    ),
    Format("prolog", "XLE Prolog", ".pl", "engine.export.prolog:prolog", streams=True),
    Format("conllu", "CoNLL-U", ".conllu", "engine.export.conllu:conllu", streams=True),
    Format(
        "triples", "Dependency triples", ".triples", "engine.export.triples:triples", streams=True
    ),
)
