"""Warnings about rules that would give a sentence infinitely many trees."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from engine.cstructure.states import passing
from engine.grammar.automaton import Arc, RuleAutomaton
from engine.grammar.graphs import cycles
from engine.grammar.source import Diagnostic

MOST_RULES_NAMED = 12


def loop_warnings(
    automata: Mapping[str, RuleAutomaton], nullable: frozenset[str]
) -> list[Diagnostic]:
    empty = {None, *nullable}
    warnings = list(_non_branching_cycles(automata, empty))
    if nullable:
        for automaton in automata.values():
            warnings += _empty_repetitions(automaton, empty)
    return warnings


def _only_daughters(automaton: RuleAutomaton, empty: set[str | None]) -> list[Arc]:
    """The arcs whose daughter can cover all the words of its mother."""
    rows, finals = automaton.arcs, automaton.finals

    def can_end(state: int) -> bool:
        return state in finals or (
            any(arc.daughter.category in empty for arc in rows[state])
            and not finals.isdisjoint(passing(automaton, [state], empty))
        )

    return [a for s in passing(automaton, [0], empty) for a in rows[s] if can_end(a.target)]


def _non_branching_cycles(
    automata: Mapping[str, RuleAutomaton], empty: set[str | None]
) -> Iterator[Diagnostic]:
    below = {
        category: [
            (daughter, arc.rule)
            for arc in _only_daughters(automaton, empty)
            if (daughter := arc.daughter.category) is not None and daughter in automata
        ]
        for category, automaton in automata.items()
    }
    for cycle in cycles(below, lambda category: [daughter for daughter, _ in below[category]]):
        members = set(cycle)
        steps = list(dict.fromkeys(s for c in cycle for s in below[c] if s[0] in members))
        named = [
            f"{rule.category} → {daughter} ({rule.span.place})"
            for daughter, rule in steps[:MOST_RULES_NAMED]
        ]
        if len(steps) > len(named):
            named.append(f"and {len(steps) - len(named)} more")
        message = (
            f"cycle of non-branching rules: {', '.join(named)}; "
            "no category is built twice over the same words"
        )
        yield Diagnostic("warning", message, steps[0][1].span)


def _empty_repetitions(automaton: RuleAutomaton, empty: set[str | None]) -> list[Diagnostic]:
    arcs = [[arc for arc in row if arc.daughter.category in empty] for row in automaton.arcs]
    starts = [state for state, row in enumerate(arcs) if row]
    warnings = {}
    for cycle in cycles(starts, lambda state: [arc.target for arc in arcs[state]]):
        members = set(cycle)
        for arc in (arc for state in cycle for arc in arcs[state]):
            if arc.target in members and arc.daughter.category is not None:
                message = (
                    f"{arc.daughter.category} can be empty and is repeated in the rule for "
                    f"{automaton.category}; the repetition does not go round without a word"
                )
                warnings[arc.daughter] = Diagnostic("warning", message, arc.daughter.span)
    return list(warnings.values())
