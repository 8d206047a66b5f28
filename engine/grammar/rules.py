"""Rules: a category and a regular expression over annotated daughters."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from engine.grammar.descriptions import Description
from engine.grammar.source import Call, Span


@dataclass(frozen=True, slots=True, eq=False)
class Daughter:
    """One occurrence in a rule. Two that look alike are still two analyses, as in XLE."""

    category: str | None  # None: no node, only the description (XLE's `e`)
    description: Description
    span: Span
    label: int | None = None  # set when a later daughter's description names this one
    calls: tuple[Call, ...] = ()  # the macros that it came through


@dataclass(frozen=True, slots=True, eq=False)
class AnyDaughter:
    """XLE's `?`: any one category; in an intersection its description joins the other side's."""

    description: Description
    span: Span


@dataclass(frozen=True, slots=True)
class Concat:
    parts: tuple[RightSide, ...]  # none: the empty string


@dataclass(frozen=True, slots=True)
class Union:
    parts: tuple[RightSide, ...]  # none: no string at all


@dataclass(frozen=True, slots=True)
class Repeat:
    part: RightSide
    least: int = 0
    most: int | None = None


@dataclass(frozen=True, slots=True)
class Shuffle:
    parts: tuple[RightSide, ...]


@dataclass(frozen=True, slots=True)
class Intersection:
    """Strings of categories in all parts; each daughter gets the descriptions of all."""

    parts: tuple[RightSide, ...]


@dataclass(frozen=True, slots=True)
class Complement:
    """Strings of categories that `part` does not match, whatever its descriptions."""

    part: RightSide


@dataclass(frozen=True, slots=True)
class Ignore:
    """`part` with any number of `ignored` before, between and after its daughters."""

    part: RightSide
    ignored: RightSide


RightSide: TypeAlias = (
    Daughter | AnyDaughter | Concat | Union | Repeat | Shuffle | Intersection | Complement | Ignore
)


@dataclass(frozen=True, slots=True, eq=False)
class Rule:
    """Rules for one category are alternatives. An edit keeps the objects it does not touch."""

    category: str
    right_side: RightSide
    span: Span


def operands(expression: RightSide) -> tuple[RightSide, ...]:
    if isinstance(expression, Daughter | AnyDaughter):
        return ()
    if isinstance(expression, Repeat | Complement):
        return (expression.part,)
    if isinstance(expression, Ignore):
        return (expression.part, expression.ignored)
    return expression.parts


def leaves(right_side: RightSide) -> Iterator[Daughter | AnyDaughter]:
    """The daughters that it can give, so none under a complement; each once, from left to right."""
    waiting, seen = [right_side], set()
    while waiting:
        part = waiting.pop()
        if id(part) in seen or isinstance(part, Complement):
            continue
        seen.add(id(part))
        if isinstance(part, Daughter | AnyDaughter):
            yield part
        waiting += reversed(operands(part))
