"""Slotted dataclasses that the type checker keeps immutable.

`dataclass(frozen=True)` compiles six methods for each class, which took a fifth of the time of
starting `lfg`, and its instances are three times as slow to make. These compile `__init__` alone.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any, TypeVar, cast, dataclass_transform

T = TypeVar("T")


@dataclass_transform(eq_default=False, frozen_default=True, field_specifiers=(field,))
def by_identity(cls: type[T]) -> type[T]:
    """An instance is equal to itself alone."""
    cls.__doc__ = cls.__doc__ or cls.__name__  # or `dataclass` would work out a signature
    made: Any = dataclass(cls, repr=False, eq=False, slots=True)
    made.__repr__ = _repr
    return cast("type[T]", made)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def by_value(cls: type[T]) -> type[T]:
    """Instances with equal fields are equal."""
    made: Any = by_identity(cls)
    key = attrgetter(*made.__match_args__)

    def equals(self: object, other: object) -> Any:
        return key(self) == key(other) if type(other) is type(self) else NotImplemented

    made.__eq__, made.__hash__ = equals, lambda self: hash(key(self))
    return cast("type[T]", made)


def _repr(self: Any) -> str:
    shown = ", ".join([f"{name}={getattr(self, name)!r}" for name in self.__match_args__])
    return f"{type(self).__qualname__}({shown})"
