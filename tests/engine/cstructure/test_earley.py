import math
import random
from functools import cache

import pytest

from engine.budget import Budget, Cancelled, OutOfMemory
from engine.cstructure.earley import all_constituents, parse
from engine.cstructure.extraction import make_forest
from engine.cstructure.forest import Constituent, below, count_trees
from engine.grammar.rules import Concat, Rule, Union
from engine.lexing.lattice import Lexeme, LexemeLattice, Word
from tests.support.backbones import (
    HERE,
    backbone_of,
    chart_of,
    daughter,
    entry,
    lattice_of,
    rules_of,
    trees,
)


@pytest.mark.parametrize(
    ("rules", "words", "expected"),
    [
        ("S -> S a; S -> a", "a a", ["(S (S a) a)"]),
        ("S -> A a A; A -> ", "a", ["(S (A) a (A))"]),
        ("S -> A S a; S -> b; A -> ", "b a", ["(S (A) (S b) a)"]),
        ("S -> A A; A -> a?", "a", ["(S (A a) (A))", "(S (A) (A a))"]),
        ("S -> ", "", ["(S)"]),
        ("S -> a b; S -> a b; S -> a? b", "a b", ["(S a b)"]),
        ("S -> a*; S -> b", "a b", []),
        ("S -> a; a -> b", "a/b", ["(S (a b))", "(S a)"]),
        ("S -> a*", "a ? a", []),
        ("S -> A; A -> S; A -> a", "a", ["(S (A a))"]),
        ("S -> S S; S -> a; S -> ", "a", ["(S a)"]),
        ("S -> A* b; A -> a?", "a b", ["(S (A a) b)"]),
        ("S -> b A*; A -> a?", "b a", ["(S b (A a))"]),
        ("S -> A+ b; A -> a?", "b", ["(S (A) b)"]),
    ],
)
def test_trees(rules, words, expected):
    forest = chart_of(rules, words).forest
    assert trees(forest) == expected
    assert count_trees(forest) == len(expected)


def test_no_node_covers_no_words_unless_the_notation_allows_it():
    rules = "S -> A? b; S -> A c; A -> a?"
    assert trees(chart_of(rules, "b", empty_constituents=False).forest) == ["(S b)"]
    assert trees(chart_of(rules, "c", empty_constituents=False).forest) == []


def test_the_root_may_be_a_lexical_category():
    assert trees(chart_of("S -> n", "n/v", root="v").forest) == ["v"]


def test_a_daughter_without_a_category_makes_no_node():
    side = Concat((daughter(None), daughter("a"), Union((daughter(None), daughter(None)))))
    assert trees(chart_of([Rule("S", side, HERE)], "a").forest) == ["(S a)"]


def test_entries_of_one_category_share_a_constituent():
    forest = chart_of("S -> a", "a/a/a").forest
    assert [len(n.lexemes) for n in forest.nodes if getattr(n, "category", "") == "a"] == [3]
    assert count_trees(forest) == 1


def test_counts_are_exact_however_large():
    forest = chart_of("S -> S S; S -> a", "a " * 61).forest
    assert count_trees(forest) == math.comb(120, 60) // 61


def test_deep_trees_need_no_recursion():
    assert count_trees(chart_of("S -> S? a", "a " * 5000).forest) == 1
    chain = ";".join(f"C{i} -> C{i + 1}" for i in range(1200))
    assert count_trees(chart_of(chain + "; C1200 -> C0|a", "a", root="C0").forest) == 1


def test_the_budget_stops_a_parse():
    backbone, lattice = backbone_of("S -> S S; S -> a"), lattice_of("a " * 200)
    with pytest.raises(OutOfMemory):
        parse(backbone, lattice, "S", Budget(memory=1_000_000))
    budget = Budget()
    budget.cancel()
    with pytest.raises(Cancelled):
        parse(backbone, lattice, "S", budget)


def test_a_cycle_is_reported_with_its_rules():
    (warning,) = backbone_of("S -> A b; A -> E B; B -> A; B -> a; E -> ").diagnostics
    assert warning.severity == "warning"
    assert "A → B (test.rules:2), B → A (test.rules:3)" in warning.message


def test_a_starred_empty_daughter_is_reported():
    (warning,) = backbone_of("S -> b A*; A -> a?").diagnostics
    assert warning.message.startswith("A can be empty and is repeated")
    assert not backbone_of("S -> b A*; A -> a?", empty_constituents=False).diagnostics


def test_an_edit_recompiles_only_its_category():
    kept = rules_of("S -> A b")
    before = backbone_of(kept + rules_of("A -> a"))
    assert parse(before, lattice_of("a b"), "S", Budget()).forest.roots
    after = backbone_of(kept + rules_of("A -> c"), before)
    assert after.automata["S"] is before.automata["S"]
    assert trees(parse(after, lattice_of("c b"), "S", Budget()).forest) == ["(S (A c) b)"]
    assert not parse(after, lattice_of("a b"), "S", Budget()).forest.roots


def test_morphemes_stay_together_if_the_grammar_allows_it():
    noun, verb = Word(0, 1, "dogs", 0, 1), Word(1, 2, "bark", 1, 2)
    lexemes = (
        Lexeme(0, 1, noun, entry("stem"), morpheme=True),
        Lexeme(1, 2, noun, entry("tag"), morpheme=True),
        Lexeme(2, 3, verb, entry("v")),
    )
    lattice = LexemeLattice((), lexemes, 3)
    split = "S -> N V; V -> tag? v; N -> stem"
    assert trees(chart_of(split + " tag?", lattice).forest) == ["(S (N stem tag) (V v))"]
    assert trees(chart_of(split, lattice).forest) == ["(S (N stem) (V tag v))"]


def test_any_constituents_make_a_forest():
    backbone, lattice = backbone_of("S -> N v; N -> d n; N -> N"), lattice_of("v ? d n")
    found = [c for c in all_constituents(backbone, lattice, Budget()) if c.category == "N"]
    assert trees(make_forest(lattice, found, Budget())) == ["(N d n)"]


def random_lattice(rng):
    end = rng.randint(1, 4)
    spans = [(i, i + 1) for i in range(end)] + [(i, i + 2) for i in range(end - 1) if i % 2]
    lexemes = [
        Lexeme(i, j, Word(i, j, "w", i, j), entry(category))
        for i, j in spans
        for category in rng.sample("aabbA", rng.randint(1, 3))
    ]
    return LexemeLattice((), tuple(lexemes), end)


def naive_trees(productions, lattice, empty_constituents):
    """Top-down enumeration from the definition: no category twice over a span on a branch."""
    words = {(lexeme.entry.category, lexeme.start, lexeme.end) for lexeme in lattice.lexemes}

    @cache
    def constituents(category, start, end, above):
        if (category, start, end) in above or (start == end and not empty_constituents):
            return []
        above = frozenset(n for n in above if n[1:] == (start, end)) | {(category, start, end)}
        sides = {right for left, right in productions if left == category}
        found = [f"({category}{t})" for side in sides for t in daughters(side, start, end, above)]
        return found + [category] * ((category, start, end) in words)

    def daughters(side, start, end, above):
        if not side:
            return [""] if start == end else []
        return [
            f" {first}{rest}"
            for middle in range(start, end + 1)
            for rest in daughters(side[1:], middle, end, above)
            for first in constituents(side[0], start, middle, above)
        ]

    return sorted(constituents("S", 0, lattice.end, frozenset()))


@pytest.mark.parametrize("empty_constituents", [True, False])
def test_forests_hold_the_trees_of_a_naive_enumerator(empty_constituents):
    parsed = 0
    for seed in range(400):
        rng = random.Random(seed)
        productions = [
            (rng.choice("SSAB"), tuple(rng.choices("SABab", k=rng.choice([0, 1, 1, 2, 2, 3]))))
            for _ in range(rng.randint(3, 7))
        ]
        rules = ";".join(f"{left} -> {' '.join(right)}" for left, right in productions)
        lattice = random_lattice(rng)
        forest = chart_of(rules, lattice, empty_constituents=empty_constituents).forest
        if count_trees(forest) > 500:
            continue
        expected = naive_trees(productions, lattice, empty_constituents)
        assert trees(forest) == expected, rules
        assert count_trees(forest) == len(expected)
        place = {node: number for number, node in enumerate(forest.nodes)}
        assert all(place[lower] < place[node] for node in place for lower in below(node))
        assert all(isinstance(root, Constituent) for root in forest.roots)
        parsed += bool(expected)
    assert parsed > 80
