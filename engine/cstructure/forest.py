"""The shared forest, binarised as in Scott's SPPF and free of cycles.

The forest tells trees apart by categories and words alone. Which annotated daughters a tree may
stand for is left to the f-structure solvers, which follow the rule's automaton.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from engine.grammar.automaton import RuleAutomaton
from engine.lexing.lattice import Lexeme, LexemeLattice


class Repaired(Enum):
    INSERTED = "inserted"  # a daughter that the rule wants and the sentence lacks
    SKIPPED = "skipped"  # words that the rule passes over; the automaton does not move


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


@dataclass(frozen=True, slots=True)
class Forest:
    """`nodes` holds what the roots reach, each node after all those below it."""

    lattice: LexemeLattice
    roots: tuple[Constituent, ...]  # alternatives; none if the sentence has no tree
    nodes: tuple[Constituent | Prefix, ...]
