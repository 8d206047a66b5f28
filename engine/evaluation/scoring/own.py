"""Scoring against a treebank of the grammar's own analyses."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from engine.cstructure.positions import TokenMap
from engine.evaluation.scoring.scores import ROOT, Gold, Score
from engine.evaluation.treebanks import Annotation
from engine.export.avm_plan import head_of
from engine.export.dependencies import dependencies
from engine.fstructure.derivations import Edge
from engine.lexing.lattice import LexemeLattice
from engine.ranking.extraction import Cost
from engine.results import Analysis


class Triple(NamedTuple):
    """Words are known by the character at which they start, which outlasts a new tokenizer."""

    head: int
    function: str
    dependent: int


class Constituent(NamedTuple):
    """A category over `tokens[first:last]`."""

    category: str
    first: int
    last: int


def triples(analysis: Analysis) -> Iterator[Triple]:
    """Each function between two words with a PRED; a shared structure has one for each holder."""
    tokens = analysis.tokens
    for word in dependencies(analysis):
        if word.structure is not None and head_of(word.structure):
            for head, function in ((word.head, word.relation), *word.secondary):
                if function != "dep":
                    start = tokens[head.node.first].start if head else ROOT
                    yield Triple(start, function, tokens[word.node.first].start)


def brackets(analysis: Analysis) -> set[Constituent]:
    """The tree's nodes over at least one token, preterminals included."""
    nodes = (node for node in analysis.tree.walk() if node.kind == "plain")
    return {Constituent(x.category, x.first, x.last) for x in nodes if x.first < x.last}


class TreebankGold(Gold):
    def __init__(self, annotation: Annotation) -> None:
        analysis = annotation.gold.analysis()
        self.sentence = annotation.sentence
        self.triples = Counter(triples(analysis))
        self.brackets = brackets(analysis)

    @property
    def size(self) -> int:
        return self.triples.total()

    def score(self, analysis: Analysis) -> Score:
        found = Counter(triples(analysis))
        attached = _unlabelled(found) & _unlabelled(self.triples)
        return Score(self.size, found.total(), attached.total(), (found & self.triples).total())

    def guide(self, lattice: LexemeLattice) -> Cost:
        spans, tokens, pairs = TokenMap(lattice), lattice.tokens, _unlabelled(self.triples)

        def cost(edge: Edge) -> int:
            total, node = 0, edge.step.finishes
            if node is not None and node.start < node.end:
                total += (node.category, *spans.span(node.start, node.end)) not in self.brackets
            for head, function, _, dependent in edge.dependencies:
                first, second = tokens[head.token].start, tokens[dependent.token].start
                right = (first, function.lower(), second) in self.triples
                total -= 2 * (right + ((first, second) in pairs))
            return total

        return cost


def _unlabelled(found: Counter[Triple]) -> Counter[tuple[int, int]]:
    return Counter((triple.head, triple.dependent) for triple in found.elements())
