import math
import random

import pytest

from engine.budget import Budget
from engine.cstructure.forest import count_trees
from engine.cstructure.pruning import Pruner
from engine.cstructure.recovery import recoveries
from engine.cstructure.stochastic import EDGE, Emission, Expansion, StochasticGrammar
from engine.cstructure.survey import identities
from engine.grammar.settings import LearningSettings
from engine.lexing.lattice import Lexeme, LexemeLattice, Word
from engine.results import Token
from tests.support.backbones import backbone_of, chart_of, entry, lattice_of, trees
from tests.support.stochastic import best_tree, counted, scored_trees

SCOPES = ["constituent", "sentence"]


def cut(forest, grammar, cutoff, **settings):
    return Pruner(forest, grammar, LearningSettings(**settings), Budget()).cut(cutoff, Budget())


def lattice(*words):
    """Each word is its start, its end, its form and its categories."""
    lexemes = [
        Lexeme(start, end, Word(start, end, form, start, end), entry(category))
        for start, end, form, categories in words
        for category in categories.split()
    ]
    end = max(lexeme.end for lexeme in lexemes)
    return LexemeLattice((Token("", 0, 0),) * end, tuple(lexemes), end)


def fruit_flies():
    """Figures 1 and 2 of Cahill and others (2008), the second of which has NP → bananas."""
    chances = {
        "S": {"- NP": 0.5, "NP VP": 1, "VP -": 1},
        "NP": {"- N": 0.5 / 0.7, "N N": 0.3, "N -": 0.7},  # N N is 0.15, and N alone 0.5
        "VP": {"- V": 1, "V NP": 0.2, "V PP": 0.1, "NP -": 1, "PP -": 1},
        "PP": {"- P": 0.9, "P Bare": 1, "Bare -": 1},
    }
    words = {
        "N": {"fruit": 0.001, "flies": 0.0015, "bananas": 0.0015},
        "V": {"like": 0.005, "flies": 0.0025},
        "P": {"like": 0.05},
        "Bare": {"bananas": 0.0015},
    }
    counts = {}
    for mother, steps in chances.items():
        for step, chance in steps.items():
            sister, daughter = (EDGE if name == "-" else name for name in step.split())
            rest = Expansion(EDGE, mother, sister, "other")
            counts[Expansion(EDGE, mother, sister, daughter)] = chance
            counts[rest] = counts.get(rest, 1) - chance
    for category, own in words.items():
        counts |= {Emission(category, form): chance for form, chance in own.items()}
        counts[Emission(category, "other")] = 1 - sum(own.values())
    daughters = dict.fromkeys(chances, ("NP", "VP", "PP", "N", "V", "P", "Bare"))
    sentence = lattice(
        (0, 1, "Fruit", "N"),
        (1, 2, "flies", "N V"),
        (2, 3, "like", "V P"),
        (3, 4, "bananas", "N Bare"),
    )
    rules = "S -> NP VP; NP -> N N?; VP -> V NP|PP; PP -> P Bare"
    return chart_of(rules, sentence).forest, StochasticGrammar(counts, daughters, smoothing=0)


def test_the_two_analyses_of_fruit_flies_have_the_papers_probabilities():
    found = sorted(math.exp(score) for score, _ in scored_trees(*fruit_flies()))
    assert found == pytest.approx([8.4375e-14, 4.21875e-12], rel=1e-9, abs=0)


@pytest.mark.parametrize("scope", SCOPES)
def test_the_less_likely_one_is_pruned_below_the_logarithm_of_fifty(scope):
    forest, grammar = fruit_flies()
    assert trees(cut(forest, grammar, 3.91, scope=scope)) == ["(S (NP N) (VP V (PP P Bare)))"]
    assert cut(forest, grammar, 3.92, scope=scope) is forest


RULES = "S -> NP VP; VP -> v NP? PP*; NP -> a* n n? PP*; PP -> p NP"
AMBIGUOUS = "a/n n/v v/n/p n/a n/v p/v n p n"


def random_grammar(seed):
    dice = random.Random(seed)
    rules = ["S NP VP", "VP v", "VP v NP", "VP v PP PP", "VP v NP PP", "PP p NP", "NP n"]
    rules += ["NP a a n", "NP n n", "NP n PP PP", "NP n n PP"]
    words = [f"{category} {form}" for form in AMBIGUOUS.split() for category in form.split("/")]
    return counted(*({x: dice.expovariate(0.1) for x in names} for names in (rules, words)))


@pytest.mark.parametrize("seed", range(8))
def test_pruning_against_a_list_of_all_the_trees(seed):
    grammar, forest = random_grammar(seed), chart_of(RULES, AMBIGUOUS).forest
    scored = scored_trees(forest, grammar)
    top, before = max(score for score, _ in scored), set()
    for cutoff in (0, 1, 2.5, 4, 7):
        near = [nodes for score, nodes in scored if score >= top - cutoff - 1e-9]
        by_sentence, by_constituent = (cut(forest, grammar, cutoff, scope=x) for x in SCOPES[::-1])
        assert identities(by_sentence) == set().union(*near)
        assert set(near) <= {nodes for _, nodes in scored_trees(by_sentence, grammar)}
        assert before <= set(trees(by_sentence)) <= set(trees(by_constituent)) <= set(trees(forest))
        before = set(trees(by_sentence))
    assert count_trees(cut(forest, grammar, 1, scope="constituent")) < count_trees(forest)
    assert cut(forest, grammar, math.inf) is forest


def test_small_losses_add_up_over_a_sentence_but_not_from_one_constituent_to_the_next():
    grammar = counted({"S A": 8, "S B": 1, "A x": 1, "B x": 8, "B C": 1, "C x": 1}, {"x x": 1}, 0)
    forest = chart_of("S -> A|B; A -> x; B -> x|C; C -> x", "x").forest
    assert count_trees(cut(forest, grammar, 2.5, scope="constituent")) == 3
    assert trees(cut(forest, grammar, 2.5, scope="sentence")) == ["(S (A x))", "(S (B x))"]


def test_fewer_morphemes_are_no_advantage():
    words = {f"n {number}": 1 for number in range(500)}
    grammar = counted({"S n": 100, "S n n": 100}, words)
    forest = chart_of(
        "S -> n n?", lattice((0, 1, "1", "n"), (0, 2, "2", "n"), (1, 2, "3", "n"))
    ).forest
    assert trees(cut(forest, grammar, 4, normalise=False)) == ["(S n)"]
    assert cut(forest, grammar, 4) is forest


def test_confidence_in_a_tag_keeps_or_drops_its_reading():
    grammar = counted(
        {"S det n": 50, "S pron n": 50}, {"pron her": 900, "det the": 900, "n car": 9}
    )
    forest = chart_of(
        "S -> det|pron n", lattice((0, 1, "her", "det pron"), (1, 2, "car", "n"))
    ).forest
    assert trees(cut(forest, grammar, 5)) == ["(S pron n)"]
    assert cut(forest, grammar, 5, confidence={"det": 0.5}) is forest
    assert trees(cut(forest, grammar, 5, confidence={"det": 1})) == ["(S det n)"]


@pytest.mark.parametrize("scope", SCOPES)
@pytest.mark.parametrize("words", ["n v n p p n p n", "n v n ? p n p n", "? n v n p n p n ?"])
def test_repaired_forests_keep_their_best_tree(words, scope):
    forest = next(recoveries(backbone_of(RULES), lattice_of(words), "S", Budget())).forest
    grammar = random_grammar(1)
    (best,) = trees(best_tree(forest, grammar, Budget()).forest)
    kept = trees(cut(forest, grammar, 0, scope=scope))
    assert best in kept and set(kept) < set(trees(forest))


def test_a_forest_without_trees():
    forest = chart_of(RULES, "p").forest
    assert cut(forest, random_grammar(0), 0) is forest
