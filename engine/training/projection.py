"""The c-structures of a packed set of derivations, as a forest."""

from __future__ import annotations

from collections.abc import Hashable

from engine.budget import Budget
from engine.cstructure.backbone import Backbone
from engine.cstructure.extraction import make_forest
from engine.cstructure.forest import Constituent, Forest, Prefix
from engine.cstructure.viterbi import emission
from engine.fstructure.derivations import Item, bottom_up
from engine.lexing.lattice import LexemeLattice


def trees_of(root: Item, backbone: Backbone, lattice: LexemeLattice, budget: Budget) -> Forest:
    """Classes with the same trees become one node, so a tree's several solutions mostly count once.

    The derivations must have no repairs.
    """
    projection = _Projection(backbone)
    for item in bottom_up(root)[:-1]:
        budget.poll(200 * len(item.edges))
        projection.add(item)
    tops = (projection.constituents[edge.left] for edge in root.edges)
    return make_forest(lattice, dict.fromkeys(tops), budget)


class _Projection:
    def __init__(self, backbone: Backbone) -> None:
        self._automata = backbone.automata
        self.constituents: dict[Item | None, Constituent] = {}
        self._prefixes: dict[Item | None, list[Prefix]] = {None: []}  # any one of them
        self._same_constituents: dict[Hashable, Constituent] = {}
        self._same_prefixes: dict[Hashable, Prefix] = {}

    def add(self, item: Item) -> None:
        step = item.edges[0].step
        if step.finishes is not None:
            self.constituents[item] = self._constituent(item, step.finishes)
        elif step.lexeme is None:  # not a stage of a large entry
            self._prefixes[item] = self._beginnings(item, str(step.operation.context[0]))

    def _constituent(self, item: Item, node: Constituent) -> Constituent:
        copy = Constituent(node.category, node.start, node.end)
        phrases = (self._prefixes[edge.left] for edge in item.edges if not edge.step.lexeme)
        copy.prefixes = list(dict.fromkeys(prefix for own in phrases for prefix in own))
        copy.lexemes = [edge.step.lexeme for edge in item.edges if edge.step.lexeme]
        key = node, frozenset(copy.prefixes), frozenset(map(emission, copy.lexemes))
        return self._same_constituents.setdefault(key, copy)

    def _beginnings(self, item: Item, mother: str) -> list[Prefix]:
        """An edge without a daughter is the start of the rule, or an `e` that changes nothing."""
        found: list[Prefix] = []
        pairs: dict[tuple[Prefix, Constituent], None] = {}
        for edge in item.edges:
            if edge.left is None:
                found.append(self._prefix(mother, []))
            elif edge.right is None:
                found += self._prefixes[edge.left]
            else:
                daughter = self.constituents[edge.right]
                pairs.update(dict.fromkeys((x, daughter) for x in self._prefixes[edge.left]))
        if pairs:
            found.append(self._prefix(mother, list(pairs)))
        return list(dict.fromkeys(found))

    def _prefix(self, mother: str, edges: list[tuple[Prefix, Constituent]]) -> Prefix:
        prefix = Prefix(self._automata[mother], 0, 0)  # counting never asks where a prefix is
        prefix.edges = edges
        return self._same_prefixes.setdefault((mother, frozenset(edges)), prefix)
