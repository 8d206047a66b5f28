"""A forest as the events of a stochastic grammar, and its most probable tree (Viterbi)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from engine.budget import Budget
from engine.cstructure.extraction import make_forest
from engine.cstructure.forest import Constituent, Forest, Node, Prefix, Repaired
from engine.cstructure.stochastic import EDGE, Emission, Event, Expansion, StochasticGrammar
from engine.lexing.lattice import Lexeme

BYTES_PER_WAY = 150


class Place(NamedTuple):
    """A node with as much of its context as probabilities depend on."""

    node: Node
    above: str  # a constituent's mother, or the mother of the one that a prefix begins
    last: str = EDGE  # a prefix's last daughter


class Way(NamedTuple):
    """One way to build a place."""

    place: Place
    parts: tuple[Place, ...] = ()
    event: Event | None = None


def emission(lexeme: Lexeme) -> Emission:
    entry = lexeme.entry
    assert entry is not None
    return Emission(entry.category, (entry.form if lexeme.morpheme else lexeme.word.form).lower())


def ways(forest: Forest, budget: Budget, *, grandparents: bool) -> Iterator[Way]:
    """Bottom up. Repairs cost nothing here, but an inserted daughter is drawn like any other."""
    mothers = _mothers(forest, budget) if grandparents else {}
    lasts: dict[Prefix, dict[str, None]] = {}
    for node in forest.nodes:
        for above in mothers.get(node, (EDGE,)):
            if isinstance(node, Constituent):
                yield from _finishing(node, above, lasts)
                continue
            budget.poll(BYTES_PER_WAY * len(node.edges))
            own = lasts[node] = {}
            for way in _extending(node, above, lasts, grandparents):
                own[way.place.last] = None
                yield way


def _mothers(forest: Forest, budget: Budget) -> dict[Node, dict[str, None]]:
    found: dict[Node, dict[str, None]] = defaultdict(dict)
    for root in forest.roots:
        found[root][EDGE] = None
    for node in reversed(forest.nodes):
        budget.poll()
        if isinstance(node, Constituent):
            for prefix in node.prefixes:
                found[prefix].update(found[node])
        else:
            for shorter, daughter in node.edges:
                found[shorter].update(found[node])
                found[daughter][node.automaton.category] = None
    return found


def _finishing(
    node: Constituent, above: str, lasts: dict[Prefix, dict[str, None]]
) -> Iterator[Way]:
    place = Place(node, above)
    if node.repaired is not None:
        yield Way(place)
        return
    for event in dict.fromkeys(map(emission, node.lexemes)):
        yield Way(place, (), event)
    for prefix in node.prefixes:
        for last in lasts[prefix]:
            end = Expansion(above, node.category, last, EDGE)
            yield Way(place, (Place(prefix, above, last),), end)


def _extending(
    node: Prefix, above: str, lasts: dict[Prefix, dict[str, None]], grandparents: bool
) -> Iterator[Way]:
    mother = node.automaton.category
    if not node.edges:
        yield Way(Place(node, above))
    for shorter, daughter in node.edges:
        right = Place(daughter, mother if grandparents else EDGE)
        for sister in lasts[shorter]:
            parts = Place(shorter, above, sister), right
            if daughter.repaired is Repaired.SKIPPED:
                yield Way(Place(node, above, sister), parts)
            else:
                event = Expansion(above, mother, sister, daughter.category)
                yield Way(Place(node, above, daughter.category), parts, event)


class Viterbi:
    """The most probable tree under each root of a forest."""

    def __init__(
        self, forest: Forest, grammar: StochasticGrammar, budget: Budget, *, grandparents: bool
    ) -> None:
        self._lattice = forest.lattice
        best: dict[Place, tuple[float, Way]] = {}
        for way in ways(forest, budget, grandparents=grandparents):
            score = grammar.score(way.event, grandparents=grandparents) if way.event else 0.0
            for part in way.parts:
                score += best[part][0]
            if way.place not in best or score > best[way.place][0]:
                best[way.place] = score, way
        self._best = best

    def score(self, root: Constituent) -> float:
        return self._best[Place(root, EDGE)][0]

    def tree(self, root: Constituent, budget: Budget) -> Forest:
        chosen = [self._best[Place(root, EDGE)][1]]
        for way in chosen:
            chosen += [self._best[part][1] for part in way.parts]
        copies: dict[Place, Node] = {}
        for way in reversed(chosen):
            copies[way.place] = _copy(way, [copies[part] for part in way.parts])
        top = copies[chosen[0].place]
        assert isinstance(top, Constituent)
        return make_forest(self._lattice, [top], budget)


def _copy(way: Way, parts: list[Node]) -> Node:
    node = way.place.node
    prefixes = [part for part in parts if isinstance(part, Prefix)]
    if isinstance(node, Prefix):
        prefix = Prefix(node.automaton, node.start, node.end)
        daughters = [part for part in parts if isinstance(part, Constituent)]
        prefix.edges = list(zip(prefixes, daughters, strict=True))
        return prefix
    if node.repaired is not None:
        return node
    copy = Constituent(node.category, node.start, node.end)
    copy.prefixes = prefixes
    copy.lexemes = [lexeme for lexeme in node.lexemes if emission(lexeme) == way.event]
    return copy
