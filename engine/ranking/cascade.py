"""A cascade of criteria as one integer cost for each edge, compared lexicographically."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from engine.cstructure.forest import Constituent
from engine.cstructure.positions import TokenMap
from engine.fstructure.derivations import Derivation, Edge
from engine.fstructure.transitions import Transition
from engine.grammar.model import RankedMark
from engine.lexing.lattice import Lexeme
from engine.ranking.preferences import WELL_FORMEDNESS, PreferenceRule, overrides, watches
from engine.results import Score

FIELD = 64  # bits for each criterion
PRECISION = 1000  # costs are compared to three decimals
_TIE_BREAK = 2  # fields: earlier disjuncts first, then a hash of the derivation


class Faults(PreferenceRule):
    name = WELL_FORMEDNESS


class OptimalityRank(PreferenceRule):
    def __init__(self, marks: Sequence[RankedMark]) -> None:
        self.name = "mark " + ", ".join("+" * mark.preferred + mark.name for mark in marks)
        self.costs = {mark.name: -1 if mark.preferred else 1 for mark in marks}


class Cascade:
    """Calling it gives an edge's cost; a derivation costs the sum of its edges."""

    def __init__(
        self, rules: Sequence[PreferenceRule], tokens: TokenMap, *, tie_break: bool = False
    ) -> None:
        self.rules = rules
        self._tokens = tokens
        self._tie_break = tie_break
        shifts = [FIELD * (len(rules) - 1 - at + _TIE_BREAK) for at in range(len(rules))]
        self._shifts = list(zip(rules, shifts, strict=True))
        self._word, self._daughter, self._dependency = map(
            partial(_Charges, self._shifts), ("word", "daughter", "dependency")
        )
        self._transitions: dict[Transition, tuple[int, bool]] = {}
        self._lengths: dict[Constituent, int] = {}

    def __call__(self, edge: Edge) -> int:
        step, transition = edge.step, edge.transition
        known = self._transitions.get(transition)
        if known is None:
            known = self._transitions[transition] = self._of_transition(transition)
        cost, embedded = known
        node = step.daughter
        if node is not None and step.arc is not None and self._daughter.rules:
            if node not in self._lengths:
                first, last = self._tokens.span(node.start, node.end)
                self._lengths[node] = last - first
            mother = step.arc.rule.category
            cost += self._daughter[mother, node.category, self._lengths[node], embedded]
        elif step.lexeme is not None and step.finishes is not None and self._word.rules:
            cost += self._word[word_fact(step.lexeme)]
        for dependency in edge.dependencies:
            cost += self._dependency[dependency]
        if self._tie_break:
            node = node or step.finishes
            span = (node.start, node.end) if node else ()
            # Squared, since the hashes of tuples that differ in the same way have equal sums.
            cost += hash((step.operation.key, span, transition.choices)) ** 2 >> 40 & 0xFFFFFFFF
        return cost

    def _of_transition(self, transition: Transition) -> tuple[int, bool]:
        cost = sum(transition.choices) << FIELD if self._tie_break else 0
        for rule, shift in self._shifts:
            if isinstance(rule, Faults):
                charge: float = transition.faults
            else:
                charge = sum(charge_for(rule, event) for event in transition.events)
            cost += round(charge * PRECISION) << shift
        return cost, ("embedded",) in transition.events

    def scores(self, derivation: Derivation) -> tuple[Score, ...]:
        total = sum(map(self, derivation))
        scores = []
        for rule, shift in self._shifts:
            field = (total + (1 << shift - 1)) >> shift  # rounded, since later fields are signed
            total -= field << shift
            scores.append(Score(rule.name, field / PRECISION))
        return tuple(scores)


def word_fact(lexeme: Lexeme) -> tuple[str, str, int, int]:
    """The arguments of `PreferenceRule.word`."""
    entry, word = lexeme.entry, lexeme.word
    assert entry is not None
    tokens = 1 if lexeme.morpheme else word.last - word.first
    return entry.form, entry.category, entry.weight, max(tokens, 1)


def charge_for(rule: PreferenceRule, event: tuple[Any, ...]) -> float:
    match event:
        case ("mark", name) if isinstance(rule, OptimalityRank):
            return rule.costs.get(name, 0)
        case ("member", attribute):
            return rule.member(attribute)
        case ("selects", attribute):
            return rule.selection(attribute)
        case ("depends", _, function, True, _):
            return rule.argument(function)
        case ("feature", attribute, atoms) if watches(rule, attribute):
            return rule.feature(attribute, atoms)
    return 0


class _Charges(dict[tuple[Any, ...], int]):
    """What all the rules together charge for one kind of fact, remembered."""

    def __init__(self, shifts: list[tuple[PreferenceRule, int]], method: str) -> None:
        self.rules = [
            (getattr(rule, method), shift) for rule, shift in shifts if overrides(rule, method)
        ]

    def __missing__(self, fact: tuple[Any, ...]) -> int:
        self[fact] = cost = sum(
            round(charge(*fact) * PRECISION) << shift for charge, shift in self.rules
        )
        return cost
