"""The context-free backbone of a grammar, compiled for the parser."""

from __future__ import annotations

from functools import cached_property

from engine.budget import Budget
from engine.collector import paused_collector
from engine.cstructure.guide import Guide
from engine.cstructure.loops import loop_warnings
from engine.cstructure.states import State, initial_state
from engine.grammar.model import Grammar
from engine.grammar.regular.compiler import CompiledCategory, compile_category
from engine.grammar.regular.expressions import named_categories
from engine.grammar.rules import Rule
from engine.grammar.source import Diagnostic


class Backbone:
    """A category whose Rule objects are those of `previous` keeps its automaton."""

    def __init__(
        self, grammar: Grammar, previous: Backbone | None = None, budget: Budget | None = None
    ) -> None:
        self.empty_constituents = grammar.empty_constituents
        self.rules: dict[str, list[Rule]] = {}
        self._compiled: dict[str, CompiledCategory] = {}
        self._initial: dict[str, State] = {}
        with paused_collector():
            for rule in grammar.rules:
                self.rules.setdefault(rule.category, []).append(rule)
            for category in self.rules:
                if budget is not None:
                    budget.poll()
                self._compile(category, previous, budget)
            self.automata = {name: c.automaton for name, c in self._compiled.items()}
            self.guide: Guide = (
                previous.guide
                if previous is not None and self._same_rules(previous)
                else Guide(self.automata, self.empty_constituents)
            )

    @cached_property
    def categories(self) -> tuple[str, ...]:
        """Every category that a rule names: mothers first, each in order of appearance."""
        names = dict.fromkeys(self.rules)
        for rules in self.rules.values():
            for rule in rules:
                names.update(dict.fromkeys(named_categories(rule)))
        return tuple(names)

    @cached_property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        found = [d for compiled in self._compiled.values() for d in compiled.diagnostics]
        with paused_collector():
            return (*found, *loop_warnings(self.automata, self.guide.nullable))

    def initial(self, category: str) -> State:
        """Where the rules of a category begin; it must have some."""
        state = self._initial.get(category)
        if state is None:
            state = self._initial[category] = initial_state(self.automata[category])
        return state

    def _compile(self, category: str, previous: Backbone | None, budget: Budget | None) -> None:
        rules = self.rules[category]
        if previous is not None and previous.rules.get(category) == rules:
            compiled = previous._compiled[category]
            if not compiled.has_wildcards or previous.categories == self.categories:
                self._compiled[category] = compiled
                if category in previous._initial:
                    self._initial[category] = previous._initial[category]
                return
        self._compiled[category] = compile_category(
            category, rules, lambda: self.categories, budget
        )

    def _same_rules(self, other: Backbone) -> bool:
        same_kind = self.empty_constituents == other.empty_constituents
        return same_kind and self.automata == other.automata
