"""C-structure pruning (Cahill, Maxwell, Meurer, Rohrer and Rosén, 2008).

A way to build a constituent is dropped if the best subtree that uses it is less probable than the
constituent's best subtree by more than a cutoff, a natural logarithm. With the sentence as scope,
the best whole tree that uses it is compared with the best tree of all, which drops more.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from engine.budget import Budget
from engine.cstructure.forest import Constituent, Forest, Node, Prefix, Repaired
from engine.cstructure.stochastic import EDGE, LEAST, Emission, StochasticGrammar
from engine.cstructure.viterbi import emission
from engine.grammar.settings import LearningSettings
from engine.lexing.lattice import Lexeme

NEVER = -math.inf
ROUNDING = 1e-9  # so that a cutoff of 0 keeps the best tree, in whatever order it was summed


class Pruner:
    """Scores a forest once, after which it can be cut at any cutoff."""

    def __init__(
        self, forest: Forest, grammar: StochasticGrammar, settings: LearningSettings, budget: Budget
    ) -> None:
        self._forest = forest
        self._grammar = grammar
        self._local = settings.scope == "constituent"
        self._words = _word_scores(forest, grammar, settings)
        self._best: dict[Constituent, float] = {}
        self._by_last: dict[Prefix, dict[str, float]] = {}  # by the last daughter's category
        self._before: dict[Prefix, dict[str, float]] = {}  # with the next daughter drawn
        self._score(budget)

    def _then(self, prefix: Prefix, category: str) -> float:
        """The best that a prefix can do if this category, or the end, comes next."""
        known = self._before[prefix]
        if category not in known:
            chance, mother = self._grammar.daughter, prefix.automaton.category
            known[category] = max(
                [x + chance(mother, last, category) for last, x in self._by_last[prefix].items()]
            )
        return known[category]

    def _score(self, budget: Budget) -> None:
        best, before, skipped = self._best, self._before, Repaired.SKIPPED
        for node in self._forest.nodes:
            if isinstance(node, Constituent):
                scores = [self._then(prefix, EDGE) for prefix in node.prefixes]
                if node.lexemes and node.repaired is None:
                    scores += [self._words[lexeme] for lexeme in node.lexemes]
                best[node] = max(scores, default=0.0)
                continue
            budget.poll(300)
            own = self._by_last[node] = {} if node.edges else {EDGE: 0.0}
            before[node] = {}
            for shorter, daughter in node.edges:
                if daughter.repaired is skipped:
                    for last, score in self._by_last[shorter].items():
                        own[last] = max(score, own.get(last, NEVER))
                    continue
                category = daughter.category
                score = self._then(shorter, category) + best[daughter]
                if score > own.get(category, NEVER):
                    own[category] = score

    def cut(self, cutoff: float, budget: Budget) -> Forest:
        """The same forest if nothing is pruned.

        A node's margin is the most that its context adds, less the score to be compared with.
        """
        forest, best, floor = self._forest, self._best, -cutoff - ROUNDING
        tops: dict[tuple[int, int], float] = {}  # roots are rivals if they have the same span
        for root in forest.roots:
            tops[root.start, root.end] = max(best[root], tops.get((root.start, root.end), NEVER))
        margins = {root: -tops[root.start, root.end] for root in forest.roots}
        roots = [root for root in forest.roots if best[root] + margins[root] >= floor]
        margins = {root: margins[root] for root in roots}
        ahead: dict[Prefix, dict[str, float]] = defaultdict(dict)  # margins by what comes next
        copies: dict[Node, Node] = {}
        whole = len(roots) == len(forest.roots)
        for node in reversed(forest.nodes):
            if isinstance(node, Constituent):
                if node in margins:
                    margin = -best[node] if self._local else margins[node]
                    copy = copies[node] = self._cut_constituent(node, margin, floor, ahead)
                    whole &= (copy.prefixes, copy.lexemes) == (node.prefixes, node.lexemes)
            elif node in ahead:
                budget.poll(200)
                prefix = copies[node] = Prefix(node.automaton, node.start, node.end)
                prefix.edges = self._cut_prefix(node, floor, margins, ahead)
                whole &= len(prefix.edges) == len(node.edges)
        return forest if whole else _linked(forest, roots, copies)

    def _cut_constituent(
        self, node: Constituent, margin: float, floor: float, ahead: dict[Prefix, dict[str, float]]
    ) -> Constituent:
        if node.repaired is not None:
            return node
        copy = Constituent(node.category, node.start, node.end)
        copy.lexemes = [x for x in node.lexemes if self._words[x] + margin >= floor]
        copy.prefixes = [x for x in node.prefixes if self._then(x, EDGE) + margin >= floor]
        for prefix in copy.prefixes:
            _raise(ahead[prefix], EDGE, margin)
        return copy

    def _cut_prefix(
        self,
        node: Prefix,
        floor: float,
        margins: dict[Constituent, float],
        ahead: dict[Prefix, dict[str, float]],
    ) -> list[tuple[Prefix, Constituent]]:
        chance, mother, nexts = self._grammar.daughter, node.automaton.category, ahead[node].items()
        after = {
            last: max([x + chance(mother, last, following) for following, x in nexts])
            for last in self._by_last[node]
        }
        kept = []
        for edge in node.edges:
            shorter, daughter = edge
            if daughter.repaired is Repaired.SKIPPED:
                if any(x + after[last] >= floor for last, x in self._by_last[shorter].items()):
                    kept.append(edge)
                    margins[daughter] = 0.0
                    for following, margin in nexts:
                        _raise(ahead[shorter], following, margin)
                continue
            category = daughter.category
            left, right = self._before[shorter][category], self._best[daughter]
            if left + right + after[category] >= floor:
                kept.append(edge)
                _raise(ahead[shorter], category, right + after[category])
                margins[daughter] = max(left + after[category], margins.get(daughter, NEVER))
        return kept


def _raise(margins: dict[str, float], category: str, margin: float) -> None:
    if margin > margins.get(category, NEVER):
        margins[category] = margin


def _linked(forest: Forest, roots: list[Constituent], copies: dict[Node, Node]) -> Forest:
    """The copies still point at the original nodes."""
    new: Mapping[Node, Any] = copies
    for copy in copies.values():
        if isinstance(copy, Prefix):
            copy.edges = [(new[shorter], new[daughter]) for shorter, daughter in copy.edges]
        elif copy.prefixes:
            copy.prefixes = [new[prefix] for prefix in copy.prefixes]
    nodes = tuple(reversed(copies.values()))
    return Forest(forest.lattice, tuple(new[root] for root in roots), nodes, forest)


def _word_scores(
    forest: Forest, grammar: StochasticGrammar, settings: LearningSettings
) -> dict[Lexeme, float]:
    """Each is refunded the average cost of a morpheme, so that having fewer is no advantage."""
    refund = grammar.morpheme_cost if settings.normalise else 0.0
    rivals: dict[tuple[int, int], list[Lexeme]] = defaultdict(list)
    for lexeme in forest.lattice.lexemes:
        if lexeme.entry is not None:
            rivals[lexeme.start, lexeme.end].append(lexeme)
    scores = {}
    for lexemes in rivals.values():
        events = [emission(lexeme) for lexeme in lexemes]
        own = {event: grammar.word(*event) for event in set(events)}
        own = _with_confidence(own, settings.confidence)
        scores.update({x: own[event] + refund for x, event in zip(lexemes, events, strict=True)})
    return scores


def _with_confidence(
    scores: dict[Emission, float], confidence: Mapping[str, float]
) -> dict[Emission, float]:
    """A tag with a confidence gets that share of a word's probability, the others the rest."""
    fixed = {x: confidence[x.category] for x in scores if x.category in confidence}
    if not fixed or len(scores) == 1:
        return scores
    total = sum(map(math.exp, scores.values()))
    others = sum(math.exp(score) for event, score in scores.items() if event not in fixed)
    left = 1 - sum(fixed.values())
    shares = {x: fixed[x] if x in fixed else left * math.exp(scores[x]) / others for x in scores}
    return {event: math.log(total * max(share, LEAST)) for event, share in shares.items()}
