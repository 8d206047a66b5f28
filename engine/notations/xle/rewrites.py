"""Lexical rules: `(^ OBJ) --> (^ SUBJ)` and `--> NULL`, carried out when a template is expanded.

The rewrites of one disjunct apply at the same time to everything conjoined with them. Only the
disjunctions that hold rewrites are multiplied out.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

from engine.grammar import descriptions as d
from engine.grammar.source import Origin
from engine.notations.xle import logic
from engine.notations.xle.designators import extend
from engine.values import by_identity


@by_identity
class Rewrite(d.Mark):
    """Stands among the constraints, as a mark would, until its scope has been read."""

    old: d.Path
    new: d.Designator | None  # None: NULL


Variant = tuple[list[d.Description], list[Rewrite]]
_COST = 20  # in symbols, of one constraint


def apply_rewrites(
    description: d.Description, origin: Origin, grow: Callable[[int], None]
) -> d.Description:
    """`grow` is told the size of the copies before any is made, and refuses too many."""
    count, size = _measure(description)
    grow(count + _COST * size)
    variants = _variants(description)
    return logic.disjoin(
        (_rewritten(logic.conjoin(p), rewrites) for p, rewrites in variants), origin
    )


def has_rewrites(description: d.Description) -> bool:
    return any(isinstance(part, Rewrite) for part in logic.constraints(description))


def _measure(description: d.Description) -> tuple[int, int]:
    """How many variants there are, and how many constraints and rewrites in them all."""
    if not isinstance(description, d.And | d.Or) or not has_rewrites(description):
        return 1, sum(1 for _ in logic.constraints(description))
    parts = [_measure(part) for part in description.parts]
    if isinstance(description, d.Or):
        return sum(count for count, _ in parts), sum(size for _, size in parts)
    variants = math.prod(count for count, _ in parts)
    return variants, sum(size * (variants // count) for count, size in parts)


def _variants(description: d.Description) -> list[Variant]:
    if isinstance(description, Rewrite):
        return [([], [description])]
    if not isinstance(description, d.And | d.Or) or not has_rewrites(description):
        return [([description], [])]
    choices = [_variants(part) for part in description.parts]
    if isinstance(description, d.Or):
        return [variant for choice in choices for variant in choice]
    variants: list[Variant] = [([], [])]
    for choice in choices:
        variants = [(a + b, first + second) for a, first in variants for b, second in choice]
    return variants


def _rewritten(description: d.Description, rewrites: list[Rewrite]) -> d.Description:
    """A constraint on a function that is rewritten to NULL goes with the function."""
    match description:
        case d.And(parts):
            return logic.conjoin(_rewritten(part, rewrites) for part in parts)
        case d.Or(parts, origin) if parts:
            return logic.disjoin((_rewritten(part, rewrites) for part in parts), origin)
        case d.Not(inner, origin):
            inner = _rewritten(inner, rewrites)
            return d.TRUE if logic.is_true(inner) else logic.negate(inner, origin)
    old = logic.operands(description)
    new = [found for o in old if (found := _designator(o, rewrites)) is not None]
    if len(new) < len(old):
        return d.TRUE
    return description if new == old else logic.with_operands(description, new)


def _designator(designator: d.Designator, rewrites: list[Rewrite]) -> d.Designator | None:
    match designator:
        case d.SemanticForm(_, arguments):
            return replace(designator, arguments=tuple(_slot(slot, rewrites) for slot in arguments))
        case d.Restriction(base, attributes):
            inner = _designator(base, rewrites)
            return inner and d.Restriction(inner, attributes)
        case d.Path(base, steps):
            for rewrite in rewrites:
                length = len(rewrite.old.steps)
                if (base, steps[:length]) == (rewrite.old.base, rewrite.old.steps):
                    return rewrite.new and extend(rewrite.new, steps[length:])
    return designator


def _slot(slot: d.Argument, rewrites: list[Rewrite]) -> d.Argument:
    choices = (_designator(choice, rewrites) for choice in slot.choices)
    return replace(slot, choices=tuple(choice for choice in choices if choice is not None))
