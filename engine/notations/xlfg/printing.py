"""Descriptions written back in the XLFG notation, for explanations and the editor."""

from __future__ import annotations

from collections.abc import Iterator

from engine.grammar.descriptions import (
    Alternatives,
    And,
    Argument,
    Atom,
    AtomSet,
    Computed,
    Description,
    Designator,
    IfPresent,
    InsideOut,
    Local,
    Or,
    Path,
    SemanticForm,
    Sister,
    Star,
    Step,
)
from engine.notations.xlfg.syntax import Rewrite


def show(designator: Designator) -> str:
    match designator:
        case Path(base, steps):
            return f"{show(base)} {_steps(steps)}"
        case InsideOut(steps, base):
            return f"({_steps(steps)} {show(base)})"
        case Atom(name) | Local(name):
            return name
        case AtomSet(names):
            return "/".join(sorted(names))
        case Sister(label):
            return f"${label}"
        case SemanticForm(name, arguments):
            thematic = ",".join(_argument(a) for a in arguments if a.thematic)
            others = ",".join(_argument(a) for a in arguments if not a.thematic)
            return f'"{name}<{thematic}>{others}"' if arguments else f'"{name}"'
    return "$$"


def show_description(description: Description, limit: int) -> str:
    """One line, cut short after `limit` characters."""
    text = ""
    for piece in _pieces(description):
        text += piece
        if len(text) > limit:
            return text[:limit] + "…"
    return text


def show_rewrite(rewrite: Rewrite) -> str:
    targets = "/".join(target.text for target in rewrite.targets) or "NULL"
    targets = ">" * rewrite.nonthematic + (f"({targets})" if rewrite.optional else targets)
    return f"{rewrite.source.text if rewrite.source else 'NULL'} -> {targets}"


def _pieces(description: Description) -> Iterator[str]:
    if isinstance(description, And | Or):
        opener, separator, closer = (
            ("{ ", " | ", " }") if type(description) is Or else ("", ", ", "")
        )
        yield opener
        for index, part in enumerate(description.parts):
            yield separator if index else ""
            yield from _pieces(part)
        yield closer
    elif not isinstance(description, IfPresent):
        yield description.origin.text


def _steps(steps: tuple[Step, ...]) -> str:
    return " ".join(map(_step, steps))


def _step(step: Step) -> str:
    match step:
        case Computed(value, prefix, suffix):
            return f"{prefix}({show(value)}){suffix}"
        case Alternatives(paths):
            return f"({'|'.join(_steps(path) for path in paths if path)})" + "?" * (() in paths)
        case Star(steps):
            return f"{_steps(steps)}*" if len(steps) == 1 else f"({_steps(steps)})*"
    return str(step)


def _argument(argument: Argument) -> str:
    names = "/".join(_step(c.steps[-1]) for c in argument.choices if isinstance(c, Path))
    return f"({names})" if argument.optional else names or "NULL"
