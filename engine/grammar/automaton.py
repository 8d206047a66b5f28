"""The right sides of one category as an automaton over annotated daughters."""

from __future__ import annotations

from dataclasses import dataclass

from engine.grammar.rules import Daughter, Rule


@dataclass(frozen=True, slots=True, eq=False)
class Arc:
    daughter: Daughter
    target: int
    rule: Rule


@dataclass(frozen=True, slots=True, eq=False)
class RuleAutomaton:
    """Starts in state 0. Each path to a final state is one way to annotate the daughters.

    Every state lies on such a path, and arcs without a category form no cycle.
    """

    category: str
    arcs: tuple[tuple[Arc, ...], ...]  # by state
    finals: frozenset[int]
