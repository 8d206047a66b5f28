"""A lesson's page: Markdown in which a link to `parse:` is a sentence to try."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from engine.notations.sources import Sources

PAGE = "lesson.md"
SCHEME = "parse"

_EXAMPLE = re.compile(rf"\[((?:\\.|[^\[\]\\\n]){{1,1000}})\]\({SCHEME}:([\w-]*)\)")
_ESCAPE = re.compile(r"\\(\W)")


@dataclass(frozen=True, slots=True)
class Example:
    sentence: str  # without its star
    claim: str  # what the grammar makes of it before the exercise: a count, or a kind of failure


@dataclass(frozen=True, slots=True)
class Page:
    markdown: str

    @staticmethod
    def read(folder: Path) -> Page:
        return Page(Sources().read(folder / PAGE))

    @property
    def title(self) -> str:
        return self._paragraph(0).lstrip("# ")

    @property
    def summary(self) -> str:
        return self._paragraph(1).rstrip(".")

    @property
    def examples(self) -> list[Example]:
        found = _EXAMPLE.findall(self.markdown)
        return [Example(_ESCAPE.sub(r"\1", text).lstrip("*? "), claim) for text, claim in found]

    def numbered(self) -> str:
        """The Markdown, with each example linked to its index in `examples`."""
        numbers = iter(range(len(self.markdown)))
        return _EXAMPLE.sub(lambda link: f"[{link[1]}]({SCHEME}:{next(numbers)})", self.markdown)

    def plain(self) -> str:
        """For a terminal: the examples in quotation marks."""
        return _EXAMPLE.sub(lambda link: "“" + _ESCAPE.sub(r"\1", link[1]) + "”", self.markdown)

    def _paragraph(self, index: int) -> str:
        return "".join(self.markdown.strip().split("\n\n")[index : index + 1])
