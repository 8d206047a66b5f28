"""Scoring against a treebank of the grammar's own analyses."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from engine.cstructure.positions import TokenMap
from engine.evaluation.scoring.scores import Gold, Score
from engine.evaluation.scoring.triples import triples, unlabelled
from engine.evaluation.treebanks import Annotation
from engine.fstructure.derivations import Edge
from engine.lexing.lattice import LexemeLattice
from engine.ranking.extraction import Cost
from engine.results import Analysis


class Constituent(NamedTuple):
    """A category over `tokens[first:last]`."""

    category: str
    first: int
    last: int


def brackets(analysis: Analysis) -> set[Constituent]:
    """The tree's nodes over at least one token, preterminals included."""
    nodes = (node for node in analysis.tree.walk() if node.kind == "plain")
    return {Constituent(x.category, x.first, x.last) for x in nodes if x.first < x.last}


class TreebankGold(Gold):
    def __init__(self, annotation: Annotation) -> None:
        analysis = annotation.gold.analysis()
        self.sentence = annotation.sentence
        self.triples = Counter(triples(analysis))
        self._pairs = unlabelled(self.triples.elements())
        self.brackets = brackets(analysis)

    @property
    def size(self) -> int:
        return self.triples.total()

    def score(self, analysis: Analysis) -> Score:
        found = Counter(triples(analysis))
        attached = unlabelled(found.elements()) & self._pairs
        return Score(self.size, found.total(), attached.total(), (found & self.triples).total())

    def guide(self, lattice: LexemeLattice) -> Cost:
        spans, tokens = TokenMap(lattice), lattice.tokens

        def cost(edge: Edge) -> int:
            total, node = 0, edge.step.finishes
            if node is not None and node.start < node.end:
                total += (node.category, *spans.span(node.start, node.end)) not in self.brackets
            for head, function, _, dependent in edge.dependencies:
                first, second = tokens[head.token].start, tokens[dependent.token].start
                right = (first, function.lower(), second) in self.triples
                total -= 2 * (right + ((first, second) in self._pairs))
            return total

        return cost
