"""The right sides of one category as an automaton over annotated daughters."""

from __future__ import annotations

from engine.grammar.rules import Daughter, Rule
from engine.values import by_identity


@by_identity
class Arc:
    daughter: Daughter
    target: int
    rule: Rule


@by_identity
class RuleAutomaton:
    """Starts in state 0. Each path to a final state is one way to annotate the daughters.

    Every state lies on such a path, and arcs without a category form no cycle.
    """

    category: str
    arcs: tuple[tuple[Arc, ...], ...]  # by state
    finals: frozenset[int]
