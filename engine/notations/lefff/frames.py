"""Lefff's subcategorisation frames, in a grammar's own functions."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import product

_Slot = tuple[list[str], bool]  # the functions that can fill it, and whether it is optional


def convert_frame(frame: str, functions: Mapping[str, str], notation: str) -> tuple[str, ...]:
    """`<Suj:cln|sn,Obj:(sn|scompl)>` as `<subj,(obj/comp)>`; nothing if it cannot be filled.

    `functions` names each of Lefff's, or one realisation of it such as `Obj:scompl`.
    XLE has no optional or alternative arguments, so there each choice is a frame of its own.
    """
    taken: set[str] = set()
    sides: list[list[_Slot]] = [[], []]
    for slots, side in zip(sides, frame[1:].split(">"), strict=False):
        for name, _, ways in (slot.partition(":") for slot in side.split(",") if ":" in slot):
            named = (
                functions.get(f"{name}:{way}", functions.get(name, ""))
                for way in ways.strip("()").split("|")
            )
            choices = [f for f in dict.fromkeys(named) if f and f not in taken]
            taken.update(choices)
            if choices:
                slots.append((choices, ways.startswith("(")))
            elif not ways.startswith("("):
                return ()
    if not any(sides):
        return ("",)
    spell = _xle_spellings if notation == "xle" else _xlfg_spellings
    return tuple(f"<{inside}>{after}" for inside, after in product(*map(spell, sides)))


def _xlfg_spellings(slots: list[_Slot]) -> list[str]:
    written = (("({})" if optional else "{}").format("/".join(fs)) for fs, optional in slots)
    return [",".join(written)]


def _xle_spellings(slots: list[_Slot]) -> list[str]:
    ways = ([f"(^{f})" for f in choices] + [""] * optional for choices, optional in slots)
    return ["".join(way) for way in product(*ways)]
