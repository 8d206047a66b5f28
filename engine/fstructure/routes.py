"""Paths compiled for walking. A route is a regular path; taking a move gives its derivative."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, lru_cache

from engine.grammar.descriptions import (
    MEMBER,
    Alternatives,
    AnyAttribute,
    Computed,
    OffPath,
    Star,
    Step,
)
from engine.values import by_value

INVERSE = "<"  # before a label: the same arc, walked from the value to its holder


@by_value
class Move:
    """One arc to cross."""

    step: str | Computed | AnyAttribute
    off_path: OffPath | None = None
    inverse: bool = False
    existing: bool = False  # it waits for the arc instead of creating it


@by_value
class _Either:
    paths: tuple[tuple[_Part, ...], ...]


@by_value
class _Loop:
    parts: tuple[_Part, ...]


_Part = Move | _Either | _Loop


class Route:
    """Equal paths are the same object, so that solver states compare by identity."""

    def __init__(self, parts: tuple[_Part, ...]) -> None:
        self.parts = parts
        labels = [
            part.step
            for part in parts
            if isinstance(part, Move) and isinstance(part.step, str) and part == Move(part.step)
        ]
        plain = len(labels) == len(parts) and MEMBER not in labels
        self.labels: tuple[str, ...] | None = tuple(labels) if plain else None
        self.uncertain = not all(isinstance(part, Move) for part in parts)
        first = parts[0] if parts else None
        self.move: Move | None = first if isinstance(first, Move) else None

    @cached_property
    def rest(self) -> Route:
        """What is left after `move`."""
        return _route(self.parts[1:])

    @cached_property
    def options(self) -> tuple[Route, ...]:
        """The ways to go on, shortest first: END, or routes that start with a move."""
        found: dict[Route, None] = {}
        seen = set()
        stack = [self.parts]
        while stack:
            parts = stack.pop()
            if parts in seen:
                continue
            seen.add(parts)
            first = parts[0] if parts else None
            if isinstance(first, _Either):
                stack.extend(path + parts[1:] for path in reversed(first.paths))
            elif isinstance(first, _Loop):
                stack += [first.parts + parts, parts[1:]]
            else:
                found[_route(parts)] = None
        return tuple(found)

    def moves(self) -> list[Move]:
        """Every move on any branch."""
        moves, stack = [], list(self.parts)
        while stack:
            part = stack.pop()
            if isinstance(part, Move):
                moves.append(part)
            elif isinstance(part, _Loop):
                stack += part.parts
            else:
                stack += [inner for path in part.paths for inner in path]
        return moves

    def __add__(self, other: Route) -> Route:
        return _route(self.parts + other.parts)

    def then(self, steps: tuple[Step, ...], *, existing: bool = False) -> Route:
        return _route(self.parts + _parts(steps, inverse=False, existing=existing))

    def then_outwards(self, steps: tuple[Step, ...]) -> Route:
        return _route(self.parts + _parts(steps, inverse=True, existing=True))


END = Route(())


def _route(parts: tuple[_Part, ...]) -> Route:
    return _interned(parts) if parts else END


_interned = lru_cache(maxsize=1 << 16)(Route)


def either(routes: Iterable[Route]) -> Route:
    return _route((_Either(tuple(route.parts for route in routes)),))


def _parts(steps: tuple[Step, ...], *, inverse: bool, existing: bool) -> tuple[_Part, ...]:
    parts: list[_Part] = []
    for step in reversed(steps) if inverse else steps:
        if isinstance(step, Star):
            parts.append(_Loop(_parts(step.steps, inverse=inverse, existing=True)))
        elif isinstance(step, Alternatives):
            paths = (_parts(path, inverse=inverse, existing=existing) for path in step.paths)
            parts.append(_Either(tuple(paths)))
        elif isinstance(step, OffPath):
            parts.append(Move(step.step, step, inverse, existing))
        else:
            parts.append(Move(step, None, inverse, existing))
    return tuple(parts)
