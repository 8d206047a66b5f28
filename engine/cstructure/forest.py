"""The shared forest, binarised as in Scott's SPPF and free of cycles.

The forest tells trees apart by categories and words alone. Which annotated daughters a tree may
stand for is left to the f-structure solvers, which follow the rule's automaton.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum
from itertools import chain
from typing import TypeAlias

from engine.budget import Budget
from engine.grammar.automaton import RuleAutomaton
from engine.lexing.lattice import Lexeme, LexemeLattice

Identity = tuple[str, int, int]  # a category between two positions of the lattice


class Repaired(Enum):
    INSERTED = "inserted"  # a daughter that the rule wants and the sentence lacks
    SKIPPED = "skipped"  # words that the rule passes over; the automaton does not move
    ABSORBED = "absorbed"  # an obstacle, which a Pacman rule adds to the phrase beside it


class Constituent:
    """A category over a span: any one of its lexemes, or any one of its complete prefixes.

    An inserted constituent has neither. The lexemes of a skipped one are a path over its span.
    """

    __slots__ = ("category", "end", "lexemes", "prefixes", "repaired", "start")

    def __init__(
        self, category: str, start: int, end: int, repaired: Repaired | None = None
    ) -> None:
        self.category = category
        self.start = start
        self.end = end
        self.repaired = repaired
        self.lexemes: list[Lexeme] = []
        self.prefixes: list[Prefix] = []

    @property
    def identity(self) -> Identity:
        """What it shares with its copies in other forests of the same lattice."""
        return self.category, self.start, self.end


class Prefix:
    """The first daughters of a rule: any one edge, which is a shorter prefix and a daughter.

    A prefix without edges has no daughters yet.
    """

    __slots__ = ("automaton", "edges", "end", "start")

    def __init__(self, automaton: RuleAutomaton, start: int, end: int) -> None:
        self.automaton = automaton
        self.start = start
        self.end = end
        self.edges: list[tuple[Prefix, Constituent]] = []


Node: TypeAlias = Constituent | Prefix


@dataclass(slots=True, eq=False)
class Forest:
    """`nodes` holds what the roots reach, each node after all those below it."""

    lattice: LexemeLattice
    roots: tuple[Constituent, ...]  # alternatives; none if the sentence has no tree
    nodes: tuple[Node, ...]
    pruned_from: Forest | None = None
    trees: int | None = field(default=None, init=False)  # once `count_trees` has been asked

    @property
    def unpruned(self) -> Forest:
        return self.pruned_from or self


def below(node: Node) -> Iterator[Node]:
    """The nodes directly below a node."""
    return chain.from_iterable(node.edges) if isinstance(node, Prefix) else iter(node.prefixes)


def tree_counts(forest: Forest, budget: Budget | None = None) -> dict[Node, int]:
    """The trees under each node. Entries of one category for the same word make one tree."""
    counts: dict[Node, int] = {}
    for number, node in enumerate(forest.nodes):
        if budget is not None and not number % 256:
            budget.poll()
        total = 0
        if isinstance(node, Prefix):
            for shorter, daughter in node.edges:
                total += counts[shorter] * counts[daughter]
        elif node.repaired is not Repaired.SKIPPED:
            if node.lexemes:
                total = len({lexeme.word.form.lower() for lexeme in node.lexemes})
            for prefix in node.prefixes:
                total += counts[prefix]
        counts[node] = total or 1  # a repair, or a prefix without daughters
    return counts


def count_trees(forest: Forest, budget: Budget | None = None) -> int:
    if forest.trees is None:
        counts = tree_counts(forest, budget)
        forest.trees = sum(counts[root] for root in forest.roots)
    return forest.trees
