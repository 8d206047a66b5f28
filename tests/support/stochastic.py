"""Stochastic grammars counted from productions, and the probability of a tree the slow way."""

from collections import Counter, defaultdict
from types import SimpleNamespace

from engine.cstructure.stochastic import EDGE, Emission, Expansion, StochasticGrammar
from engine.cstructure.viterbi import Viterbi


def counted(rules, words, smoothing=1.0):
    """`{"S NP VP": 3}` is S → NP VP three times, `"VP^S v"` a VP under S; `{"n dog": 2}` a word."""
    counts, daughters = Counter(), defaultdict(set)
    for rule, count in rules.items():
        left, *right = rule.split()
        mother, _, above = left.partition("^")
        daughters[mother].update(right)
        for sister, daughter in zip([EDGE, *right], [*right, EDGE], strict=True):
            counts[Expansion(above, mother, sister, daughter)] += count
    counts.update({Emission(*word.split(" ", 1)): count for word, count in words.items()})
    return StochasticGrammar(counts, daughters, smoothing)


def scored_trees(forest, grammar):
    """Every tree as its log probability and its set of (category, start, end)."""
    found = {}
    for node in forest.nodes:
        if hasattr(node, "edges"):
            mother = node.automaton.category
            found[node] = [
                (left + right + grammar.daughter(mother, last, d.category), a | b, d.category)
                for shorter, d in node.edges
                for left, a, last in found[shorter]
                for right, b in found[d]
            ] or [(0.0, frozenset(), EDGE)]
            continue
        own = frozenset({(node.category, node.start, node.end)})
        found[node] = [(grammar.word(node.category, x.word.form), own) for x in node.lexemes]
        for prefix in node.prefixes:
            for score, nodes, last in found[prefix]:
                found[node].append(
                    (score + grammar.daughter(node.category, last, EDGE), nodes | own)
                )
    return [tree for root in forest.roots for tree in found[root]]


def best_tree(forest, grammar, budget, grandparents=False):
    """The most probable tree under any root, with its log probability."""
    if not forest.roots:
        return None
    viterbi = Viterbi(forest, grammar, budget, grandparents=grandparents)
    root = max(forest.roots, key=viterbi.score)
    return SimpleNamespace(forest=viterbi.tree(root, budget), log_probability=viterbi.score(root))
