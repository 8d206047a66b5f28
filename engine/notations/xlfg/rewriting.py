"""Changing the designators of compiled descriptions."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from engine.grammar.descriptions import (
    Alternatives,
    And,
    Argument,
    Capture,
    Computed,
    Description,
    Designator,
    Equation,
    Existence,
    InsideOut,
    Membership,
    Not,
    Or,
    Path,
    SemanticForm,
    Star,
    Step,
)

Change = Callable[[Designator], Designator]


def conjoin(parts: Iterable[Description]) -> Description:
    flat = [each for part in parts for each in (part.parts if isinstance(part, And) else (part,))]
    return flat[0] if len(flat) == 1 else And(tuple(flat))


def map_description(description: Description, change: Change) -> Description:
    """A copy with `change` applied to each side of each equation."""
    match description:
        case Equation(left, right, origin, constraining):
            return Equation(change(left), change(right), origin, constraining)
        case Membership(element, collection, origin, constraining):
            return Membership(change(element), change(collection), origin, constraining)
        case Existence(designator, origin):
            return Existence(change(designator), origin)
        case Capture(target, source, origin):
            return Capture(change(target), change(source), origin)
        case Not(inner, origin):
            return Not(map_description(inner, change), origin)
        case Or(parts, origin):
            return Or(tuple(map_description(part, change) for part in parts), origin)
        case And(parts):
            return And(tuple(map_description(part, change) for part in parts))
    return description


def map_bases(designator: Designator, change: Change) -> Designator:
    """A copy with `change` applied to whatever its paths start from."""
    match designator:
        case Path(base, steps):
            return Path(map_bases(base, change), _map_steps(steps, change))
        case InsideOut(steps, base):
            return InsideOut(_map_steps(steps, change), map_bases(base, change))
        case SemanticForm(name, arguments):
            return SemanticForm(name, tuple(_map_argument(a, change) for a in arguments))
    return change(designator)


def _map_argument(argument: Argument, change: Change) -> Argument:
    choices = tuple(map_bases(choice, change) for choice in argument.choices)
    return Argument(choices, argument.optional, argument.thematic)


def _map_steps(steps: tuple[Step, ...], change: Change) -> tuple[Step, ...]:
    return tuple(_map_step(step, change) for step in steps)


def _map_step(step: Step, change: Change) -> Step:
    match step:
        case Computed(value, prefix, suffix):
            return Computed(map_bases(value, change), prefix, suffix)
        case Alternatives(paths):
            return Alternatives(tuple(_map_steps(path, change) for path in paths))
        case Star(steps):
            return Star(_map_steps(steps, change))
    return step
