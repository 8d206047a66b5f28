import math

import pytest

from engine.budget import Budget
from engine.cstructure.recovery import recoveries
from engine.cstructure.stochastic import EDGE
from tests.support.backbones import backbone_of, chart_of, lattice_of, trees
from tests.support.stochastic import best_tree, counted, scored_trees

RULES = "S -> NP VP; VP -> v NP PP*; NP -> n PP*; PP -> p NP"
COUNTS = {"S NP VP": 9, "VP v NP": 5, "VP v NP PP": 4, "NP n": 20, "NP n PP": 3, "PP p NP": 7}
WORDS = {"n n": 23, "v v": 9, "p p": 7}


def test_what_may_follow_a_sister_sums_to_one():
    grammar = counted(COUNTS, WORDS)
    for sister in (EDGE, "v", "NP", "PP"):
        for above in (None, EDGE, "never seen"):
            chances = [grammar.daughter("VP", sister, x, above) for x in ("v", "NP", "PP", EDGE)]
            assert sum(map(math.exp, chances)) == pytest.approx(1)


def test_an_unseen_word_is_judged_by_its_ending():
    grammar = counted({}, {"adv slowly": 1, "adv badly": 1, "v walked": 1, "v talked": 1})
    assert grammar.word("adv", "oddly") > grammar.word("v", "oddly") + 3
    assert grammar.word("v", "Jumped") > grammar.word("adv", "Jumped") + 3


def test_what_was_added_to_the_grammar_later_is_not_held_to_be_rare():
    grammar = counted({"VP v NP": 10_000, "VP v adv": 0}, {"v sees": 10_000})
    assert grammar.daughter("VP", "v", "adv") < -15
    assert grammar.daughter("VP", "v", "CP") == pytest.approx(math.log(0.5))
    assert grammar.word("new", "sees") == grammar.word("v", "sees")


def test_the_best_tree_is_the_most_probable_of_all():
    grammar, forest = counted(COUNTS, WORDS), chart_of(RULES, "n v n p n p n p n").forest
    best = best_tree(forest, grammar, Budget())
    assert best.log_probability == pytest.approx(max(x for x, _ in scored_trees(forest, grammar)))
    ((score, _),) = scored_trees(best.forest, grammar)
    assert score == pytest.approx(best.log_probability)


def test_grandparents_let_objects_differ_from_subjects():
    rules = {"S NP VP": 50, "NP^S n": 50, "NP^PP n": 50, "PP p NP": 50}
    rules |= {"VP^S v NP": 6, "VP^S v NP PP": 4, "NP^VP n PP": 8, "NP^VP n": 2}
    grammar, forest = counted(rules, WORDS), chart_of(RULES, "n v n p n").forest
    plain, annotated = (best_tree(forest, grammar, Budget(), grandparents=x) for x in (False, True))
    assert "(NP n (PP" not in trees(plain.forest)[0]
    assert "(NP n (PP" in trees(annotated.forest)[0]


@pytest.mark.parametrize("words", ["n v p n p n", "n v n ? p n"])
def test_a_repaired_forest_has_a_best_tree(words):
    forest = next(recoveries(backbone_of(RULES), lattice_of(words), "S", Budget())).forest
    (tree,) = trees(best_tree(forest, counted(COUNTS, WORDS), Budget()).forest)
    assert tree in trees(forest)


def test_no_tree():
    assert best_tree(chart_of(RULES, "p").forest, counted(COUNTS, WORDS), Budget()) is None
