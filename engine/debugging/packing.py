"""The shared forest as a person reads it: each node with its ways of being built, on demand."""

from __future__ import annotations

from dataclasses import dataclass
from math import prod

from engine.budget import Budget
from engine.cstructure.forest import Constituent, Forest, Node, Prefix, tree_counts
from engine.cstructure.positions import TokenMap
from engine.grammar.automaton import Arc, RuleAutomaton
from engine.grammar.source import Span


@dataclass(frozen=True, slots=True)
class PackedNode:
    """A constituent or, without a category, the first daughters of one, divided in several ways."""

    number: int
    category: str | None
    first: int
    last: int
    trees: int


@dataclass(frozen=True, slots=True)
class Way:
    """A rule and its daughters, or an entry."""

    daughters: tuple[PackedNode, ...]
    trees: int
    source: Span | None
    word: str = ""


class PackedForest:
    def __init__(self, forest: Forest, budget: Budget) -> None:
        self._counts = tree_counts(forest, budget)
        self._tokens = TokenMap(forest.lattice)
        self._nodes = forest.nodes
        self._numbers = {node: number for number, node in enumerate(forest.nodes)}
        self.size = sum(isinstance(node, Constituent) for node in forest.nodes)
        self.roots = tuple(map(self._packed, forest.roots))

    def ways(self, number: int, budget: Budget) -> tuple[Way, ...]:
        """One for each entry and for each last daughter, so that there are never many."""
        node = self._nodes[number]
        lexemes, prefixes = (
            ([], [node]) if isinstance(node, Prefix) else (node.lexemes, node.prefixes)
        )
        ways = [Way((), 1, x.entry.span, x.entry.form) for x in lexemes if x.entry]
        for prefix in prefixes:
            for daughters in [_unpacked(*edge) for edge in prefix.edges] or [()]:
                budget.poll()
                packed = tuple(map(self._packed, daughters))
                source = None if prefix is node else _rule_of(prefix.automaton, _example(daughters))
                ways.append(Way(packed, prod(each.trees for each in packed), source))
        return tuple(ways)

    def _packed(self, node: Node) -> PackedNode:
        category = node.category if isinstance(node, Constituent) else None
        span = self._tokens.span(node.start, node.end)
        return PackedNode(self._numbers[node], category, *span, self._counts[node])


def _unpacked(prefix: Prefix, last: Constituent) -> tuple[Node, ...]:
    """The daughters from the right, for as long as there is no choice."""
    daughters: list[Node] = [last]
    while len(prefix.edges) == 1:
        prefix, daughter = prefix.edges[0]
        daughters.append(daughter)
    return (*([prefix] if prefix.edges else []), *reversed(daughters))


def _example(daughters: tuple[Node, ...]) -> tuple[Constituent, ...]:
    while daughters and isinstance(first := daughters[0], Prefix):
        daughters = (*(first.edges[0] if first.edges else ()), *daughters[1:])
    return tuple(each for each in daughters if isinstance(each, Constituent))


def _rule_of(automaton: RuleAutomaton, daughters: tuple[Constituent, ...]) -> Span | None:
    """The first rule that accepts these daughters; an empty right side leaves no trace."""
    queue: list[tuple[int, int, Arc | None]] = [(0, 0, None)]
    seen = {(0, 0)}
    for state, taken, last in queue:
        if last is not None and taken == len(daughters) and state in automaton.finals:
            return last.rule.span
        wanted = [None, *(daughter.category for daughter in daughters[taken : taken + 1])]
        for arc in automaton.arcs[state]:
            place = arc.target, taken + (arc.daughter.category is not None)
            if arc.daughter.category in wanted and place not in seen:
                seen.add(place)
                queue.append((*place, arc))
    return None
