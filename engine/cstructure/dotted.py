"""Earley items as a grammar writer reads them: `VP → V NP • PP`, with the rule's place."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from engine.budget import Budget
from engine.cstructure.columns import Item
from engine.cstructure.forest import Constituent, Prefix
from engine.cstructure.positions import TokenMap
from engine.cstructure.states import State
from engine.grammar.automaton import Arc, RuleAutomaton
from engine.grammar.source import Span
from engine.values import by_value


@by_value
class Phrase:
    """A category over `tokens[first:last]`."""

    category: str
    first: int
    last: int


@by_value
class DottedRule:
    """A rule that found some daughters in `tokens[first:last]` and wants another."""

    category: str
    found: tuple[Phrase, ...]
    remaining: tuple[str, ...]  # the fewest daughters that would finish it, at least one
    optional: bool  # it is whole as it stands
    first: int
    last: int
    span: Span  # of the rule
    daughter: Span  # of the daughter that it wants next

    @property
    def text(self) -> str:
        rest = " ".join(self.remaining)
        found = (phrase.category for phrase in self.found)
        return " ".join((self.category, "→", *found, "•", f"({rest})" if self.optional else rest))


def dotted_rules(
    items: Iterable[Item], here: int, root: str, tokens: TokenMap, most: int, budget: Budget
) -> tuple[DottedRule, ...]:
    """The rules in progress in column `here`, the closest to success first.

    Rules that lack a daughter come before those that could merely take one more, then those
    that cover more words, then those that lack fewer daughters.
    """
    rules: dict[tuple[Span, str], DottedRule] = {}
    ways = [
        (state, prefix, way)
        for state, origin, prefix in items
        if origin != here or (prefix.end == 0 and state.category == root)
        for way in _ways_on(state, budget)
    ]
    ways.sort(key=lambda way: (way[0].final, way[1].start, len(way[2])))
    for state, prefix, way in ways:
        if len(rules) == most:
            break
        budget.poll()
        rule = DottedRule(
            state.category,
            tuple(Phrase(d.category, *tokens.span(d.start, d.end)) for d in _daughters(prefix)),
            tuple(arc.daughter.category for arc in way if arc.daughter.category),
            state.final,
            *tokens.span(prefix.start, prefix.end),
            way[0].rule.span,
            way[0].daughter.span,
        )
        rules.setdefault((rule.span, rule.text), rule)
    return tuple(rules.values())


def _daughters(prefix: Prefix) -> list[Constituent]:
    """One way to the prefix; a first edge always leads to an older prefix, so this ends."""
    daughters = []
    while prefix.edges:
        prefix, daughter = prefix.edges[0]
        daughters.append(daughter)
    return daughters[::-1]


def _ways_on(state: State, budget: Budget) -> Iterator[list[Arc]]:
    """For each daughter that may come next, the shortest way from it to the end of its rule."""
    for arc in state.arcs():
        if arc.daughter.category is not None:
            budget.poll()
            yield [arc, *_shortest_ending(state.automaton, arc.target)]


def _shortest_ending(automaton: RuleAutomaton, start: int) -> list[Arc]:
    ways: dict[int, list[Arc]] = {start: []}
    queue = [start]
    for state in queue:
        if state in automaton.finals:
            return ways[state]
        for arc in automaton.arcs[state]:
            if arc.target not in ways:
                ways[arc.target] = [*ways[state], arc]
                queue.append(arc.target)
    raise AssertionError("every state of a rule leads to a final one")
