"""The forest solver, packed or not, finds exactly what the tree solver finds tree by tree."""

from collections import Counter

import pytest

from engine import Budget, Options, Parser
from engine.budget import Exhausted
from engine.cstructure import earley
from engine.lexing.lexer import lex
from engine.lexing.tokenizer import tokenize
from engine.ranking.ranking import Ranking
from tests.support.random_lfg import (
    TooMany,
    fingerprint,
    random_grammar,
    random_sentences,
    solve_tree_by_tree,
)


def compare(seed, sentences=4, longest=4, most_runs=150):
    """Returns how many analyses were compared."""
    grammar, budget, compared = random_grammar(seed), Budget(), 0
    parser = Parser(grammar)
    evaluator = parser.evaluator(Options())
    for sentence in random_sentences(seed, sentences, longest):
        lattice = lex(tokenize(sentence, grammar), grammar, budget)
        forest = earley.parse(parser.backbone, lattice, "S", budget).forest
        plan = evaluator.planner.plan(forest, budget)
        try:
            expected = Counter(
                map(fingerprint, solve_tree_by_tree(evaluator.compiler, plan, most_runs))
            )
        except (TooMany, Exhausted):
            continue
        orders = []
        for packed in (False, True):
            try:
                root = evaluator.solver(0, packed=packed).solve(plan, Budget(memory=4 << 20))
            except Exhausted:
                break
            ranking = Ranking(root, evaluator.compiler, lattice, evaluator.criteria, budget)
            assert ranking.count == expected.total(), (seed, sentence, packed)
            analyses = [ranking.analysis(k, budget) for k in range(ranking.count)]
            assert Counter(map(fingerprint, analyses)) == expected, (seed, sentence, packed)
            orders.append([(x.scores, fingerprint(x)) for x in analyses])
        else:
            assert orders[0] == orders[1], (seed, sentence)
            compared += expected.total()
    return compared


@pytest.mark.parametrize("first", [20, 300, 500])
def test_the_solvers_agree_on_random_grammars(first):
    assert sum(compare(seed) for seed in range(first, first + 60)) > 50
