"""Rules: a category and a regular expression over annotated daughters."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

from engine.grammar.descriptions import Description
from engine.grammar.source import Call, Span
from engine.values import by_identity, by_value


@by_identity
class Daughter:
    """One occurrence in a rule. Two that look alike are still two analyses, as in XLE."""

    category: str | None  # None: no node, only the description (XLE's `e`)
    description: Description
    span: Span
    label: int | None = None  # set when a later daughter's description names this one
    calls: tuple[Call, ...] = ()  # the macros that it came through


@by_identity
class AnyDaughter:
    """XLE's `?`: any one category; in an intersection its description joins the other side's."""

    description: Description
    span: Span


@by_value
class Concat:
    parts: tuple[RightSide, ...]  # none: the empty string


@by_value
class Union:
    parts: tuple[RightSide, ...]  # none: no string at all


@by_value
class Repeat:
    part: RightSide
    least: int = 0
    most: int | None = None


@by_value
class Shuffle:
    parts: tuple[RightSide, ...]


@by_value
class Intersection:
    """Strings of categories in all parts; each daughter gets the descriptions of all."""

    parts: tuple[RightSide, ...]


@by_value
class Complement:
    """Strings of categories that `part` does not match, whatever its descriptions."""

    part: RightSide


@by_value
class Ignore:
    """`part` with any number of `ignored` before, between and after its daughters."""

    part: RightSide
    ignored: RightSide


RightSide: TypeAlias = (
    Daughter | AnyDaughter | Concat | Union | Repeat | Shuffle | Intersection | Complement | Ignore
)


@by_identity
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
