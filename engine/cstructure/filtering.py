"""The part of a forest whose trees have, or lack, a certain constituent."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from engine.budget import Budget
from engine.collector import paused_collector
from engine.cstructure.extraction import BYTES_PER_COPY, make_forest
from engine.cstructure.forest import Constituent, Forest, Prefix
from engine.cstructure.positions import TokenMap, inside_words
from engine.values import by_value

Test = Callable[[Constituent], bool]


@by_value
class Bracket:
    """A constituent over `tokens[first:last]`, of any category if none is given."""

    first: int
    last: int
    category: str | None = None


def with_brackets(forest: Forest, brackets: Iterable[Bracket], budget: Budget) -> Forest:
    """The trees that have all these constituents; the forest has no roots if there are none."""
    tokens = TokenMap(forest.lattice)
    for bracket in brackets:
        forest = having(forest, _fits(bracket, tokens), budget)
    return forest


def _fits(bracket: Bracket, tokens: TokenMap) -> Test:
    return lambda constituent: (
        bracket.category in (None, constituent.category)
        and constituent.repaired is None
        and tokens.span(constituent.start, constituent.end) == (bracket.first, bracket.last)
    )


def with_whole_words(forest: Forest, budget: Budget) -> Forest:
    """The trees in which no node joins part of a word to something outside it, or else all."""
    inside = inside_words(forest.lattice)
    if not inside:
        return forest

    def straddles(constituent: Constituent) -> bool:
        edges = {constituent.start, constituent.end}
        return any(not edges <= inside[edge] for edge in edges if edge in inside)

    kept = lacking(forest, straddles, budget)
    return kept if kept.roots else forest


def having(forest: Forest, test: Test, budget: Budget) -> Forest:
    """The trees in which some constituent passes the test."""
    split = _Split(forest, test, budget)
    roots = [split.constituents[root][0] for root in forest.roots if root in split.constituents]
    return make_forest(forest.lattice, roots, budget)


def lacking(forest: Forest, test: Test, budget: Budget) -> Forest:
    """The trees in which no constituent passes the test."""
    if not any(isinstance(node, Constituent) and test(node) for node in forest.nodes):
        return forest
    split = _Split(forest, test, budget)
    roots = (split.constituents.get(root, (None, root))[1] for root in forest.roots)
    return make_forest(forest.lattice, filter(None, roots), budget)


class _Split:
    """Divides each node with a match under it in two: its trees with one and those without."""

    def __init__(self, forest: Forest, test: Test, budget: Budget) -> None:
        self.constituents: dict[Constituent, tuple[Constituent, Constituent | None]] = {}
        self._prefixes: dict[Prefix, tuple[Prefix, Prefix | None]] = {}
        with paused_collector():
            for node in forest.nodes:
                budget.poll(BYTES_PER_COPY // 4)
                if isinstance(node, Prefix):
                    self._split_prefix(node)
                elif test(node):
                    self.constituents[node] = (node, None)
                else:
                    self._split_constituent(node)

    def _split_constituent(self, node: Constituent) -> None:
        halves = [self._prefixes.get(prefix, (None, prefix)) for prefix in node.prefixes]
        matching = [half for half, _ in halves if half]
        if matching:
            with_one, without = (Constituent(node.category, node.start, node.end) for _ in "12")
            with_one.prefixes = matching
            without.prefixes = [half for _, half in halves if half]
            without.lexemes = node.lexemes
            self.constituents[node] = (
                with_one,
                without if without.prefixes or without.lexemes else None,
            )

    def _split_prefix(self, node: Prefix) -> None:
        with_one, without = (Prefix(node.automaton, node.start, node.end) for _ in "12")
        for shorter, daughter in node.edges:
            shorter_with, shorter_without = self._prefixes.get(shorter, (None, shorter))
            daughter_with, daughter_without = self.constituents.get(daughter, (None, daughter))
            if shorter_with:
                with_one.edges.append((shorter_with, daughter))
            if shorter_without and daughter_with:
                with_one.edges.append((shorter_without, daughter_with))
            if shorter_without and daughter_without:
                without.edges.append((shorter_without, daughter_without))
        if with_one.edges:
            self._prefixes[node] = (with_one, without if without.edges else None)
