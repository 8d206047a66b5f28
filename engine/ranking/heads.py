"""Splits classes of derivations by the words that head them, so that edges know their words.

States hold no positions. Here an item is split only by those of its semantic forms that some
dependency higher up involves.
"""

from __future__ import annotations

from typing import NamedTuple

from engine.budget import Budget
from engine.fstructure.derivations import Edge, Item
from engine.fstructure.transitions import Transition
from engine.fstructure.unification import NEW
from engine.grammar.lexicon import SUBLEXICAL
from engine.ranking.preferences import Head

_Slots = tuple[int, ...]  # records of a state that are semantic forms
_Variants = dict[tuple[Head | None, ...], Item | None]
_NO_OPERAND: _Variants = {(): None}


class Dependency(NamedTuple):
    head: Head
    function: str
    governed: bool
    dependent: Head


class _Wiring(NamedTuple):
    """Indexes are into the left slots, then the right slots, then the step's own word."""

    left: _Slots
    right: _Slots
    result: _Slots
    dependencies: tuple[tuple[int, str, bool, int], ...]


def _wire(transition: Transition, wanted: _Slots, left_size: int) -> _Wiring:
    events = [event[1:] for event in transition.events if event[0] == "depends"]
    sources = [transition.forms[slot] for slot in wanted]
    used = sorted({*sources, *(e[0] for e in events), *(e[3] for e in events)} - {NEW})
    at = {number: index for index, number in enumerate(used)}
    return _Wiring(
        tuple(number for number in used if number < left_size),
        tuple(number - left_size for number in used if number >= left_size),
        tuple(at.get(number, NEW) for number in sources),
        tuple((at.get(h, NEW), f, governed, at.get(d, NEW)) for h, f, governed, d in events),
    )


def _own_head(edge: Edge) -> Head | None:
    lexeme = edge.step.lexeme
    if lexeme is None or lexeme.entry is None:
        return None
    return Head(lexeme.word.form, lexeme.entry.category.removesuffix(SUBLEXICAL), lexeme.word.first)


def with_heads(root: Item, budget: Budget) -> Item:
    """The same derivations, with `Edge.dependencies` filled in."""
    wirings: dict[tuple[Transition, _Slots], _Wiring] = {}
    done: dict[tuple[Item | None, _Slots], _Variants] = {(None, ()): _NO_OPERAND}
    stack: list[tuple[Item, _Slots, list[_Wiring] | None]] = [(root, (), None)]
    while stack:
        item, wanted, wired = stack.pop()
        if wired is not None:
            done[item, wanted] = _split(item, wired, done, budget)
        elif (item, wanted) not in done:
            budget.poll()
            wired = []
            stack.append((item, wanted, wired))
            for _, transition, left, right, _ in item.edges:
                wiring = wirings.get((transition, wanted))
                if wiring is None:
                    wiring = _wire(transition, wanted, left.size if left else 0)
                    wirings[transition, wanted] = wiring
                wired.append(wiring)
                if left is not None and (left, wiring.left) not in done:
                    stack.append((left, wiring.left, None))
                if right is not None and (right, wiring.right) not in done:
                    stack.append((right, wiring.right, None))
    return done[root, ()].get(()) or Item()


def _split(
    item: Item,
    wirings: list[_Wiring],
    done: dict[tuple[Item | None, _Slots], _Variants],
    budget: Budget,
) -> _Variants:
    variants: _Variants = {}
    for edge, wiring in zip(item.edges, wirings, strict=True):
        own = (_own_head(edge),)
        lefts, rights = done[edge.left, wiring.left], done[edge.right, wiring.right]
        budget.poll(200 * len(lefts) * len(rights))
        for left_heads, left in lefts.items():
            for right_heads, right in rights.items():
                heads = left_heads + right_heads + own
                dependencies = [
                    Dependency(head, function, governed, dependent)
                    for first, function, governed, second in wiring.dependencies
                    if (head := heads[first]) and (dependent := heads[second])
                ]
                key = tuple([heads[index] for index in wiring.result])
                variant = variants.get(key)
                if variant is None:
                    variant = variants[key] = Item(item.size)
                variant.edges.append(
                    Edge(edge.step, edge.transition, left, right, tuple(dependencies))
                )
    return variants
