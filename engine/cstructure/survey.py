"""Every constituent that the words allow, found bottom-up, for a chart that a person can read."""

from __future__ import annotations

from collections.abc import Container, Iterable

from engine.budget import Budget
from engine.collector import paused_collector
from engine.cstructure.earley import Chart, all_constituents
from engine.cstructure.forest import Constituent, Forest, Identity, Node, Prefix
from engine.cstructure.positions import TokenMap, inside_words
from engine.values import by_value


@by_value
class Edge:
    """A category over `tokens[first:last]`."""

    category: str
    first: int
    last: int
    lexical: bool  # given by an entry, perhaps as well as by a rule
    used: bool  # in some tree of the whole sentence
    topmost: bool  # no other category of its span is built from it
    pruned: bool = False  # used, but in none of the trees that pruning left


@by_value
class Survey:
    edges: tuple[Edge, ...]  # by first token, then the longest first, then topmost ones first
    largest: tuple[Edge, ...]  # the topmost ones whose span lies inside no other's

    def by_span(self) -> dict[tuple[int, int], list[Edge]]:
        cells: dict[tuple[int, int], list[Edge]] = {}
        for edge in self.edges:
            cells.setdefault((edge.first, edge.last), []).append(edge)
        return cells


def survey(chart: Chart, budget: Budget, pruned: Container[Identity] = ()) -> Survey:
    """Parts of words are left out, and so are constituents without words."""
    tokens, inside = TokenMap(chart.lattice), inside_words(chart.lattice)
    used = identities(chart.forest)
    edges: dict[Edge, None] = {}
    with paused_collector():
        found = all_constituents(chart.backbone, chart.lattice, budget)
        covered = _only_daughters(found, budget)
        for node in found:
            if node.start not in inside and node.end not in inside:
                budget.poll()
                first, last = tokens.span(node.start, node.end)
                flags = bool(node.lexemes), node.identity in used, node not in covered
                edges[Edge(node.category, first, last, *flags, node.identity in pruned)] = None
    ordered = sorted(edges, key=lambda edge: (edge.first, -edge.last, not edge.topmost))
    return Survey(tuple(ordered), _largest(ordered))


def identities(forest: Forest) -> set[Identity]:
    return {node.identity for node in forest.nodes if isinstance(node, Constituent)}


def _only_daughters(constituents: Iterable[Constituent], budget: Budget) -> set[Node]:
    """Those that cover all the words of a mother of another category."""
    found: set[Node] = set()
    for mother in constituents:
        budget.poll()
        prefixes: list[Prefix] = list(mother.prefixes)
        for prefix in prefixes:
            for shorter, daughter in prefix.edges:
                if daughter.start == mother.start and daughter is not mother:
                    found.add(daughter)
                elif shorter.end == mother.end and shorter not in prefixes:
                    prefixes.append(shorter)
    return found


def _largest(edges: list[Edge]) -> tuple[Edge, ...]:
    """In a cycle no category is topmost, and the first then stands for its span."""
    largest: list[Edge] = []
    for edge in edges:
        span = (largest[-1].first, largest[-1].last) if largest else (-1, -1)
        if edge.last > span[1] or (edge.topmost and (edge.first, edge.last) == span):
            largest.append(edge)
    return tuple(largest)
