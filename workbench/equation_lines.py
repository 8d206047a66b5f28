"""A description set out as one equation a line, with disjuncts indented between braces."""

from __future__ import annotations

from collections.abc import Iterator

from engine.grammar.descriptions import And, Description, IfPresent, Or
from engine.grammar.source import Origin


def equation_lines(description: Description) -> Iterator[tuple[int, Origin | str]]:
    """Each line's depth, with its equation or else its brace or bar."""
    pending: list[tuple[int, Description | str]] = [(0, description)]
    while pending:
        depth, part = pending.pop()
        if isinstance(part, str):
            yield depth, part
        elif isinstance(part, And):
            pending += ((depth, each) for each in reversed(part.parts))
        elif isinstance(part, IfPresent):
            pending.append((depth, part.description))
        elif isinstance(part, Or):
            pending.append((depth, "}"))
            for each in reversed(part.parts):
                pending += [(depth + 1, each), (depth, "|")]
            pending[len(pending) - bool(part.parts) :] = [(depth, "{")]
        elif part.origin.text:
            yield depth, part.origin


def equation_texts(description: Description) -> Iterator[str]:
    for depth, part in equation_lines(description):
        yield "  " * depth + (part if isinstance(part, str) else part.text)
