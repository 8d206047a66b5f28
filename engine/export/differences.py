"""What one analysis of a sentence has that another lacks."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from engine.results import Analysis, Clash, FStructure, Ref, Tree, Value
from engine.walks import head_of, named_values


@dataclass(frozen=True, slots=True)
class Differences:
    nodes: frozenset[int] = frozenset()
    attributes: frozenset[tuple[int, str]] = frozenset()  # by structure; `s::` for a projection
    members: frozenset[tuple[int, int]] = frozenset()  # by structure and position

    def __bool__(self) -> bool:
        return bool(self.nodes or self.attributes or self.members)


NO_DIFFERENCES = Differences()


def differences(analysis: Analysis, other: Analysis) -> Differences:
    """The parts of `analysis` that `other` does not have in the same place."""
    theirs = {key for _, key in _constituents(other.tree)}
    nodes = frozenset(node.id for node, key in _constituents(analysis.tree) if key not in theirs)
    return Differences(nodes, *_compare(analysis.fstructure, other.fstructure))


def _constituents(tree: Tree) -> Iterator[tuple[Tree, object]]:
    """Each node with what makes it the same: its label, its words and where it is attached."""
    mothers = {child.id: node.category for node in tree.walk() for child in node.children}
    for node in tree.walk():
        place = node.first, node.last, mothers.get(node.id)
        yield node, (node.category, node.word, node.kind, place)


def _compare(
    ours: FStructure, theirs: FStructure
) -> tuple[frozenset[tuple[int, str]], frozenset[tuple[int, int]]]:
    """Walk both structures in step, noting the highest places at which they part."""
    attributes, members = set(), set()
    pending = [(ours.root, theirs.root)]
    seen = set(pending)

    def matches(value: Value, other: Value | None) -> bool:
        if other is None or _identity(value, ours) != _identity(other, theirs):
            return False
        if isinstance(value, Ref) and isinstance(other, Ref) and (value.id, other.id) not in seen:
            seen.add((value.id, other.id))
            pending.append((value.id, other.id))
        return True

    while pending:
        our_id, their_id = pending.pop()
        structure, counterpart = ours.structures[our_id], theirs.structures[their_id]
        their_values = named_values(counterpart)
        for attribute, value in named_values(structure).items():
            if not matches(value, their_values.get(attribute)):
                attributes.add((our_id, attribute))
        unmatched = list(counterpart.members)
        for position, member in enumerate(structure.members):
            match = next((other for other in unmatched if matches(member, other)), None)
            if match is None:
                members.add((our_id, position))
            else:
                unmatched.remove(match)
    return frozenset(attributes), frozenset(members)


def _identity(value: Value, fstructure: FStructure) -> object:
    """Atoms and semantic forms are known by their text, structures by the word that heads them."""
    if isinstance(value, Clash):
        return frozenset(_identity(part, fstructure) for part in value.values)
    if isinstance(value, Ref):
        head = head_of(fstructure.structures[value.id])
        return head.token if head else None
    return value.text
