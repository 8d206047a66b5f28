"""Scoring against Universal Dependencies, on content words only, as CLAS does (Nivre and Fang).

UD hangs a preposition, an auxiliary or a copula under its complement; in an f-structure it is
often the head. So each such head hands its place to its complement before anything is compared.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from fnmatch import fnmatchcase
from functools import cache

from engine.cstructure.positions import TokenMap
from engine.evaluation.scoring.labels import Labels
from engine.evaluation.scoring.scores import Gold, Score
from engine.evaluation.scoring.triples import ROOT
from engine.evaluation.suites.conllu import UdSentence
from engine.export.dependencies import Word, dependencies
from engine.fstructure.derivations import Edge
from engine.grammar.settings import EvaluationSettings
from engine.lexing.lattice import LexemeLattice
from engine.ranking.extraction import Cost
from engine.results import Analysis, Token

Links = dict[int, tuple[int, str]]  # the head and the label of each gold word, by index

# What takes the place of a function word, the likeliest first.
_COMPLEMENTS = ("*comp*", "predlink", "att*", "obj", "*obj*", "obl*", "loc", "cohead", "fixed")


class UniversalGold(Gold):
    def __init__(self, sentence: UdSentence, settings: EvaluationSettings) -> None:
        self.sentence, self.words = sentence.text, sentence.words
        self._labels = Labels(settings.labels)
        minor = set(settings.function_words)
        self._content = {
            at
            for at, word in enumerate(self.words)
            if word.head is not None
            and minor.isdisjoint((word.relation, word.relation.partition(":")[0]))
        }
        self.links: Links = {
            at: (self._nucleus(self.words[at].head), self.words[at].relation)
            for at in sorted(self._content)
        }

    @property
    def size(self) -> int:
        return len(self.links)

    def score(self, analysis: Analysis) -> Score:
        found = self.converted(analysis)
        attached = [at for at, (head, _) in found.items() if head == self.links[at][0]]
        correct = sum(self._labels.match(found[at][1], self.links[at][1]) for at in attached)
        return Score(self.size, len(found), len(attached), correct)

    def converted(self, analysis: Analysis) -> Links:
        """The analysis as links between the gold content words. A word left loose has none."""
        words = dependencies(analysis)
        covered, order = self._align(words, analysis.tokens), _top_down(words)
        stands_for = {word: self._main(covered[word]) for word in words}
        _promote(order, stands_for)
        found: Links = {}
        for word in order:
            if (own := stands_for[word]) is not None and word.node.kind != "skipped":
                head = stands_for[word.head] if word.head else ROOT
                if head is not None:
                    found.setdefault(own, (head, word.relation))
                for other in self._content.intersection(covered[word]) - {own}:
                    found.setdefault(other, (own, "fixed"))
        return {at: link for at, link in found.items() if link[1] != "dep"}

    def guide(self, lattice: LexemeLattice) -> Cost:
        """Rewards gold links; charges for others, and for phrases that cut across gold subtrees."""
        spans = TokenMap(lattice)
        covered = [self._overlapping(token.start, token.end) for token in lattice.tokens]
        nuclei = [self._nucleus_of(words) for words in covered]

        @cache
        def phrase(start: int, end: int) -> int:
            first, last = spans.span(start, end)
            inside = self._content.intersection(at for own in covered[first:last] for at in own)
            return len({self.links[at][0] for at in inside} - inside) > 1

        @cache
        def link(head: int, function: str, dependent: int) -> int:
            return self._link_cost(nuclei[head], function, nuclei[dependent])

        def cost(edge: Edge) -> int:
            node = edge.step.finishes
            total = phrase(node.start, node.end) if node and node.start < node.end else 0
            return total + sum([link(h.token, f, d.token) for h, f, _, d in edge.dependencies])

        return cost

    def _link_cost(self, head: int, function: str, dependent: int) -> int:
        if head == dependent or dependent not in self.links:
            return 0
        governor, relation = self.links[dependent]
        if governor == head:
            return -4 if self._labels.match(function, relation) else -2
        # A controlled or shared argument has further heads, which the score ignores.
        shared = head in self.links and self.links[head][1].startswith(("xcomp", "conj", "acl"))
        return 0 if shared or relation == "conj" else 2

    def _nucleus(self, index: int | None) -> int:
        """The content word that a gold word is, or belongs to."""
        for _ in self.words:  # bounded, since a damaged tree may have a cycle
            if index is None or index == ROOT or index in self._content:
                break
            index = self.words[index].head
        return index if index is not None and index in self._content else ROOT

    def _nucleus_of(self, covered: Sequence[int]) -> int:
        main = self._main(covered)
        return self._nucleus(covered[0] if main is None and covered else main)

    def _overlapping(self, start: int, end: int) -> list[int]:
        return [at for at, word in enumerate(self.words) if word.start < end and start < word.end]

    def _align(self, words: Sequence[Word], tokens: Sequence[Token]) -> dict[Word, list[int]]:
        """By characters; and the parts of an amalgam in order, if both sides have as many."""
        parts = defaultdict(list)
        for word in words:
            parts[word.node.first, word.node.last].append(word)
        covered = {}
        for (first, last), own in parts.items():
            gold = self._overlapping(tokens[first].start, tokens[last - 1].end)
            for at, word in enumerate(own):
                covered[word] = [gold[at]] if len(own) == len(gold) else gold
        return covered

    def _main(self, covered: Sequence[int]) -> int | None:
        """The content word that heads the gold words of a multi-word unit."""
        content = [at for at in covered if at in self._content]
        outermost = [at for at in content if self.links[at][0] not in content]
        return next(iter(outermost or content), None)


def _promote(top_down: Sequence[Word], stands_for: dict[Word, int | None]) -> None:
    """Lets each function word stand for the content word of its complement."""
    heirs: dict[Word | None, list[Word]] = defaultdict(list)
    for word in reversed(top_down):
        if stands_for[word] is None and heirs[word]:
            stands_for[word] = stands_for[min(heirs[word], key=_precedence)]
        if stands_for[word] is not None and word.relation != "dep":
            heirs[word.head].append(word)


def _precedence(word: Word) -> tuple[int, int]:
    """Failing a complement, a dependent on the right, as UD heads follow their function words."""
    ranks = (at for at, name in enumerate(_COMPLEMENTS) if fnmatchcase(word.relation, name))
    precedes = word.head is not None and word.node.first < word.head.node.first
    return next(ranks, len(_COMPLEMENTS) + precedes), word.node.first


def _top_down(words: Sequence[Word]) -> list[Word]:
    dependents = defaultdict(list)
    for word in words:
        dependents[word.head].append(word)
    order = list(dependents[None])
    for word in order:  # grows as it is read
        order += dependents[word]
    return order
