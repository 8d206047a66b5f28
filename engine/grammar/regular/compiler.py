"""All the rules of a category as one automaton, deterministic over daughter occurrences."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from engine.budget import Budget
from engine.grammar.automaton import Arc, RuleAutomaton
from engine.grammar.regular.expressions import compile_rule, named_categories, plain_daughters
from engine.grammar.regular.machines import (
    MOST_ARCS,
    MOST_STATES,
    Effort,
    Machine,
    TooLarge,
    cut_silent_loops,
    trimmed,
)
from engine.grammar.regular.products import OTHER
from engine.grammar.rules import Daughter, Rule
from engine.grammar.source import Diagnostic
from engine.values import by_value


@by_value
class CompiledCategory:
    automaton: RuleAutomaton
    diagnostics: tuple[Diagnostic, ...]
    has_wildcards: bool  # then the automaton depends on the grammar's other categories too


def compile_category(
    category: str,
    rules: Sequence[Rule],
    categories: Callable[[], Sequence[str]],
    budget: Budget | None = None,
) -> CompiledCategory:
    """A rule that is too large is left out, with an error. Wildcards range over `categories()`."""
    builder = _Builder(categories)
    for rule in rules:
        daughters = plain_daughters(rule)
        if daughters:
            builder.add_plain(rule, daughters)
        else:
            builder.add_regular(rule, Effort(budget), alone=len(rules) == 1)
    automaton = RuleAutomaton(category, tuple(map(tuple, builder.arcs)), frozenset(builder.finals))
    return CompiledCategory(automaton, tuple(builder.diagnostics), builder.has_wildcards)


class _Builder:
    def __init__(self, categories: Callable[[], Sequence[str]]) -> None:
        self.arcs: list[list[Arc]] = [[]]
        self.finals: set[int] = set()
        self.diagnostics: list[Diagnostic] = []
        self.has_wildcards = False
        self._categories = categories
        self._end = 0  # the final state that plain rules share, once there is one

    def add_plain(self, rule: Rule, daughters: Sequence[Daughter]) -> None:
        arcs = self.arcs
        if not self._end:
            self._end = len(arcs)
            self.finals.add(self._end)
            arcs.append([])
        row = arcs[0]
        for daughter in daughters[:-1]:
            row.append(Arc(daughter, len(arcs), rule))
            row = []
            arcs.append(row)
        row.append(Arc(daughters[-1], self._end, rule))

    def add_regular(self, rule: Rule, effort: Effort, alone: bool) -> None:
        try:
            looping = compile_rule(rule, effort)
            machine = cut_silent_loops(looping, effort)
            if machine is not looping:
                self._warn(rule, "repeats an empty daughter without end; the loop is not followed")
            machine = self._with_other_categories(machine, rule)
        except TooLarge:
            message = (
                f"the rule for {rule.category} is too large: it needs more than "
                f"{MOST_STATES:,} states or {MOST_ARCS:,} arcs; "
                "shuffle fewer daughters or lower the repetition counts"
            )
            self.diagnostics.append(Diagnostic("error", message, rule.span))
            return
        if not machine.finals:
            self._warn(rule, "matches no sequence of daughters")
        self._add_machine(machine, rule, alone)

    def _warn(self, rule: Rule, what: str) -> None:
        message = f"the rule for {rule.category} {what}"
        self.diagnostics.append(Diagnostic("warning", message, rule.span))

    def _with_other_categories(self, machine: Machine, rule: Rule) -> Machine:
        wildcards = [d for row in machine.arcs for d in row if d.category == OTHER]
        if not wildcards:
            return machine
        self.has_wildcards = True
        named = set(named_categories(rule))
        others = [category for category in self._categories() if category not in named]
        if len(wildcards) * len(others) > MOST_ARCS:
            raise TooLarge
        made = {d: [replace(d, category=other) for other in others] for d in set(wildcards)}
        rows = [
            {each: target for d, target in row.items() for each in made.get(d, (d,))}
            for row in machine.arcs
        ]
        return trimmed(rows, machine.finals)

    def _add_machine(self, machine: Machine, rule: Rule, alone: bool) -> None:
        """A loop back to a rule's start must not lead on into the category's other rules."""
        own_start = not alone and any(0 in row.values() for row in machine.arcs)
        offset = len(self.arcs) - (0 if own_start else 1)
        rows = [[Arc(d, to + offset, rule) for d, to in row.items()] for row in machine.arcs]
        self.arcs[0] += rows[0]
        self.arcs += rows if own_start else rows[1:]
        self.finals.update(state + offset for state in machine.finals if state or own_start)
        if 0 in machine.finals:
            self.finals.add(0)
