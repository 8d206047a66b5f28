import random

from engine.budget import Budget
from engine.cstructure.filtering import Bracket, lacking, with_brackets
from engine.cstructure.forest import count_trees
from tests.support.backbones import chart_of, trees


def brackets_in(tree):
    found, opened, position = set(), [], 0
    for piece in tree.replace(")", " )").split():
        if piece[0] == "(":
            opened.append((piece[1:], position))
            continue
        category, first = opened.pop() if piece == ")" else (piece, position)
        position += piece != ")"
        found |= {Bracket(first, position, category), Bracket(first, position)}
    return found


def test_a_bracket_must_be_a_constituent_and_not_merely_uncrossed():
    forest = chart_of("S -> a b c; S -> X c; X -> a b", "a b c").forest
    assert trees(with_brackets(forest, [Bracket(0, 2)], Budget())) == ["(S (X a b) c)"]
    assert not with_brackets(forest, [Bracket(0, 2, "S")], Budget()).roots


def test_filtering_stays_packed():
    forest = chart_of("S -> S S; S -> a", "a " * 40).forest
    nested = [Bracket(0, last) for last in range(2, 40)]
    assert count_trees(with_brackets(forest, nested, Budget())) == 1


def test_filters_keep_just_the_trees_that_pass():
    forest = chart_of("S -> A|S A|S a?; A -> a a?; A -> S; S -> a E; E -> ", "a a a a").forest
    everything = {tree: brackets_in(tree) for tree in trees(forest)}
    rng = random.Random(1)
    for _ in range(40):
        wanted = [
            Bracket(*sorted(rng.choices(range(5), k=2)), rng.choice([None, "S", "A"]))
            for _ in range(rng.randint(1, 2))
        ]
        expected = [tree for tree, found in everything.items() if found.issuperset(wanted)]
        assert trees(with_brackets(forest, wanted, Budget())) == expected
    without = lacking(forest, lambda constituent: constituent.category == "E", Budget())
    assert trees(without) == [tree for tree in everything if "E" not in tree]
