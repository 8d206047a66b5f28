"""Places in grammar files, and what is said about them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import PurePath
from typing import Literal

from engine.errors import LFGError
from engine.values import by_value


@dataclass(frozen=True, slots=True, order=True)
class Span:
    """Lines and columns count from 1, in code points; the end is exclusive."""

    file: str
    line: int
    column: int = 1
    end_line: int = 0  # 0 when only the start is known
    end_column: int = 0

    @property
    def place(self) -> str:
        """How messages cite it: `name:line`, with the file's base name."""
        return f"{PurePath(self.file).name}:{self.line}"


@by_value
class Call:
    """A use of a template, macro or lexical rule."""

    name: str
    span: Span


@by_value
class Origin:
    """Where an equation is written, and the calls that brought it in, outermost first."""

    span: Span
    text: str = ""  # in the grammar's own notation, with parameters filled in
    calls: tuple[Call, ...] = ()
    implicit: bool = False  # supplied by the notation, like XLE's default ^=!

    @property
    def outermost(self) -> Span:
        """Its place in the rule or entry itself: the first call, if a template brought it in."""
        return self.calls[0].span if self.calls else self.span


@by_value
class Diagnostic:
    severity: Literal["error", "warning"]
    message: str
    span: Span

    def __str__(self) -> str:
        span = self.span
        return f"{span.file}:{span.line}:{span.column}: {self.severity}: {self.message}"


class GrammarError(LFGError):
    """A grammar cannot be used; `diagnostics` holds everything found, warnings included."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(str(d) for d in self.diagnostics if d.severity == "error")


SymbolKind = Literal["category", "template", "macro", "word", "attribute", "value", "mark"]


@by_value
class Occurrence:
    """One mention of a name, for the outline, navigation, renaming and lint."""

    kind: SymbolKind
    name: str
    span: Span  # the name alone, without `@` or quotes
    defines: bool = False
    extent: Span | None = None  # the whole rule, template or entry, on a definition
    attribute: str = ""  # on a value: the attribute it is given to, where that is plain
