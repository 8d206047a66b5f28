"""Builds descriptions with their texts, deciding at once whatever is constant.

Folding is what makes `_CAT $c {NP N}` choose among the parts of a macro, so that the parser
never sees a daughter that could not hold.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from engine.grammar import descriptions as d
from engine.grammar.source import Origin
from engine.notations.xle.printing import disjunction_text, negation_text, show


def is_true(description: d.Description) -> bool:
    return isinstance(description, d.And) and not description.parts


def is_false(description: d.Description) -> bool:
    return isinstance(description, d.Or) and not description.parts


def worded(origin: Origin, text: str) -> Origin:
    return Origin(origin.span, text, origin.calls)


def conjoin(parts: Iterable[d.Description]) -> d.Description:
    flat: list[d.Description] = []
    for part in parts:
        if isinstance(part, d.And):
            flat += part.parts
        elif isinstance(part, d.Or) and not part.parts:
            return part
        else:
            flat.append(part)
    return flat[0] if len(flat) == 1 else d.And(tuple(flat))


def disjoin(parts: Iterable[d.Description], origin: Origin) -> d.Description:
    written = tuple(parts)
    possible = tuple(part for part in written if not is_false(part))
    if len(possible) == 1:
        return possible[0]
    return d.Or(possible, worded(origin, disjunction_text(possible or written)))


def negate(description: d.Description, origin: Origin) -> d.Description:
    if is_false(description):
        return d.TRUE
    origin = worded(origin, negation_text(description))
    return d.Or((), origin) if is_true(description) else d.Not(description, origin)


def equation(
    left: d.Designator, right: d.Designator, origin: Origin, constraining: bool = False
) -> d.Description:
    origin = worded(origin, f"{show(left)} {'=c' if constraining else '='} {show(right)}")
    if isinstance(left, d.Atom) and isinstance(right, d.Atom):
        return d.TRUE if left.name == right.name else d.Or((), origin)
    return d.Equation(left, right, origin, constraining)


def membership(
    element: d.Designator, collection: d.Designator, origin: Origin, constraining: bool = False
) -> d.Description:
    text = f"{show(element)} {'$c' if constraining else '$'} {show(collection)}"
    return d.Membership(element, collection, worded(origin, text), constraining)


def closed_set(
    collection: d.Designator, members: list[d.Designator], origin: Origin, constraining: bool
) -> d.Description:
    """Each of `members` is in the set, and no member is none of them."""
    listed = disjoin((equation(d.Meta.VALUE, member, origin, True) for member in members), origin)
    outsider = d.Path(collection, (d.OffPath(d.MEMBER, negate(listed, origin)),))
    whole = worded(origin, f"{show(collection)} = {{{' '.join(map(show, members))}}}")
    inside = (membership(member, collection, origin, constraining) for member in members)
    return conjoin([*inside, d.Not(d.Existence(outsider, whole), whole)])


def constraints(description: d.Description) -> Iterator[d.Description]:
    """The simple constraints in a description, whatever connectives they are under."""
    waiting = [description]
    while waiting:
        match part := waiting.pop():
            case d.And(parts) | d.Or(parts):
                waiting += reversed(parts)
            case d.Not(inner):
                waiting.append(inner)
            case _:
                yield part


# The fields that hold a constraint's designators.
OPERANDS: dict[type, tuple[str, ...]] = {
    d.Equation: ("left", "right"),
    d.Membership: ("element", "collection"),
    d.Existence: ("designator",),
    d.Subsumption: ("general", "specific"),
    d.Precedence: ("first", "second"),
    d.CategoryTest: ("designator",),
    d.Completeness: ("designator",),
    d.Concatenation: ("result",),
}


def operands(constraint: d.Description) -> list[d.Designator]:
    found = [getattr(constraint, name) for name in OPERANDS.get(type(constraint), ())]
    return [*constraint.parts, *found] if isinstance(constraint, d.Concatenation) else found


def with_operands(constraint: d.Description, new: list[d.Designator]) -> d.Description:
    """A copy of a simple constraint, with other designators in it and in its text."""
    assert not isinstance(constraint, d.And | d.IfPresent)
    changes: dict[str, Any] = dict(zip(OPERANDS[type(constraint)][::-1], new[::-1], strict=False))
    if isinstance(constraint, d.Concatenation):
        changes["parts"] = tuple(new[:-1])
    pieces, rest = [], constraint.origin.text
    for before, after in zip(operands(constraint), new, strict=True):
        head, _, rest = rest.partition(show(before))
        pieces += [head, show(after)]
    return replace(constraint, origin=worded(constraint.origin, "".join(pieces) + rest), **changes)


def mentions_down(description: d.Description) -> bool:
    return any(_from_down(o) for part in constraints(description) for o in operands(part))


def _from_down(designator: d.Designator) -> bool:
    match designator:
        case d.Path(base, steps) | d.InsideOut(steps, base):
            computed = (step.value for step in steps if isinstance(step, d.Computed))
            return _from_down(base) or any(map(_from_down, computed))
        case d.Restriction(base):
            return _from_down(base)
        case d.SemanticForm(_, arguments):
            return any(_from_down(choice) for slot in arguments for choice in slot.choices)
    return designator is d.Meta.DOWN
