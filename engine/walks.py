"""Ways through the tree and the f-structure of an analysis, for all that shows or compares one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from engine.grammar.graphs import reachable
from engine.results import Clash, FStructure, Predicate, Ref, Structure, Symbol, Tree, Value


def words_of(tree: Tree) -> Iterator[Tree]:
    """The nodes that carry a word of the sentence, skipped or not, but no morphemes."""
    stack = [tree]
    while stack:
        node = stack.pop()
        if node.word is None and node.kind != "skipped":
            stack.extend(reversed(node.children))
        else:
            yield node


def alternatives(value: Value) -> tuple[Symbol | Predicate | Ref, ...]:
    return value.values if isinstance(value, Clash) else (value,)


def head_of(structure: Structure) -> Predicate | None:
    """The structure's PRED; of clashing ones, the first."""
    value = structure.attributes.get("PRED") or structure.attributes.get("pred")
    parts = alternatives(value) if value else ()
    return next((part for part in parts if isinstance(part, Predicate)), None)


def named_values(structure: Structure) -> dict[str, Value]:
    """The attributes, then the projections under names such as `s::`."""
    return {**structure.attributes, **{f"{n}::": v for n, v in structure.projections.items()}}


def references(structure: Structure) -> Iterator[int]:
    """The structures directly inside this one."""
    values = *structure.attributes.values(), *structure.members, *structure.projections.values()
    return (part.id for value in values for part in alternatives(value) if isinstance(part, Ref))


def reached_from(roots: Iterable[int], structures: Mapping[int, Structure]) -> list[int]:
    return reachable(roots, lambda key: references(structures[key]))


def roots_of(fstructure: FStructure, tree: Tree | None) -> list[int]:
    """The root, or the structure of each piece."""
    if tree is None or tree.kind != "pieces":
        return [fstructure.root]
    roots, stack = [], [tree]
    while stack:
        node = stack.pop()
        if node.kind == "pieces":
            stack.extend(reversed(node.children))
        elif node.structure is not None and node.structure in fstructure.structures:
            roots.append(node.structure)
    return list(dict.fromkeys(roots)) or [fstructure.root]
