"""What is said about a part of a drawing: in its tooltip, to a screen reader, and as links."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from engine.export.palette import FAILURES
from engine.export.scripts import elided, embedded
from engine.grammar.source import Origin, Span
from engine.results import Problem

_MOST_EQUATIONS = 12
_LONGEST_LINE = 100


@dataclass(frozen=True, slots=True)
class Caption:
    title: str
    origins: Sequence[Origin] = ()
    span: Span | None = None  # the rule or entry, which comes before its equations
    notes: Sequence[str] = ()

    @property
    def sources(self) -> list[Span]:
        """Each line that the part comes from, the likeliest to be wanted first."""
        spans = [self.span] if self.span else []
        for origin in self.origins:
            spans += [origin.span, *(call.span for call in reversed(origin.calls))]
        by_line: dict[tuple[str, int], Span] = {}
        for span in spans:
            by_line.setdefault((span.file, span.line), span)
        return list(by_line.values())

    @property
    def html(self) -> str:
        where = f" &nbsp; <i>{escape(self.span.place)}</i>" if self.span else ""
        parts = [f"<b>{escape(self.title)}</b>{where}"]
        parts += [f"<p>{escape(note)}</p>" for note in self.notes]
        rows = [_row(origin) for origin in self.origins[:_MOST_EQUATIONS]]
        if (hidden := len(self.origins) - _MOST_EQUATIONS) > 0:
            rows.append(f"<tr><td>and {hidden} more</td></tr>")
        if rows:
            parts.append(f"<table style='white-space:pre'>{''.join(rows)}</table>")
        return f"<qt>{''.join(parts)}</qt>"


def problem_caption(problem: Problem) -> Caption:
    title = f"{FAILURES[problem.kind].mark} {problem.kind}"
    if problem.path:
        title += f" at {' '.join(problem.path)}"
    return Caption(title, problem.sources, notes=[problem.message])


def quoted(text: str) -> str:
    return f"“{embedded(elided(text, 60))}”"


def _row(origin: Origin) -> str:
    where = origin.span.place
    if origin.calls:
        where += ", through " + " → ".join(call.name for call in origin.calls)
    if origin.implicit:
        where += ", by default"
    text = elided(" ".join(origin.text.split()), _LONGEST_LINE)
    return f"<tr><td><code>{escape(text)}</code>  </td><td><i>{escape(where)}</i></td></tr>"
