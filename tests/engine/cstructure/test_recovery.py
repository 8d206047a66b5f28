import random

import pytest

from engine.budget import Budget
from engine.cstructure.backbone import Backbone
from engine.cstructure.forest import Prefix, count_trees
from engine.cstructure.recovery import INSERTION_COST, SKIP_COST, recoveries
from engine.lexing.lattice import Lexeme, LexemeLattice, Word
from engine.notations.loading import load_grammar
from tests.support.backbones import backbone_of, chart_of, entry, lattice_of, trees
from tests.support.sentences import lexemes_of
from tests.support.small_grammars import SMALL_FRENCH

CLAUSES = "S -> NP VP; NP -> d n; VP -> v; VP -> t NP; VP -> w p VP"


def recovered(rules, words, root="S"):
    lattice = lattice_of(words) if isinstance(words, str) else words
    return list(recoveries(backbone_of(rules), lattice, root, Budget(20)))


def best(rules, words):
    first = recovered(rules, words)[0]
    return first.kind, trees(first.forest)


def test_forward_recovery_inserts_the_largest_missing_daughter():
    assert best(CLAUSES, "d n w p") == ("forward", ["(S (NP d n) (VP w p +VP))"])


@pytest.mark.parametrize(
    ("words", "tree"),
    [
        ("d x n v", "(S (NP d -x n) (VP v))"),
        ("d n x y v", "(S (NP d n) -x -y (VP v))"),
        ("x d n v", "(S -x (NP d n) (VP v))"),
        ("d n v ?", "(S (NP d n) (VP v) -?)"),
        ("d ? v", "(S (NP d +n) -? (VP v))"),
    ],
)
def test_forward_recovery_skips_words_in_one_place_only(words, tree):
    assert best(CLAUSES, words) == ("forward", [tree])


def test_words_skipped_at_either_end_belong_to_a_recursive_root_once():
    assert best("S -> S a; S -> b", "x b a x") == ("forward", ["(S -x (S b) a -x)"])


def test_a_cycle_through_the_root_is_not_followed():
    assert best("S -> A; A -> S; A -> a b", "a") == ("forward", ["(S (A a +b))"])


def test_empty_daughters_do_not_multiply_the_places_of_skipped_words():
    assert best("S -> a E E b; E -> ", "a x b") == ("forward", ["(S a (E) (E) -x b)"])


def test_backward_recovery_gives_up_words_already_recognised():
    rules = "S -> a b c; S -> x a b d e f"
    assert best(rules, "a b d e f") == ("backward", ["(S +x a b d e f)"])
    assert best("S -> a b c; S -> b d e f", "a b d e f") == ("backward", ["(S -a b d e f)"])


@pytest.mark.parametrize(("words", "tree"), [("x ? y", "(S -x -? -y)"), ("", "(S)")])
def test_trivial_recovery_is_all_that_is_left_when_no_word_fits(words, tree):
    (only,) = recovered(CLAUSES, words)
    assert (only.kind, trees(only.forest)) == ("trivial", [tree])


def test_inserting_and_skipping_are_both_on_offer_early():
    first, second, *_ = recovered("S -> NP v NP*; NP -> d n", "d n v d")
    assert trees(first.forest) == ["(S (NP d n) v (NP d +n))"]
    assert trees(second.forest) == ["(S (NP d n) v -d)"]


def test_an_optional_daughter_is_never_inserted():
    found = recovered("S -> adv? a b adv* c?", "a")
    assert [trees(recovery.forest) for recovery in found[:-1]] == [["(S a +b)"]]


def test_any_number_of_errors():
    first = recovered("S -> C+; C -> a b c", "a b c a c a b ? c " * 30)[0]
    assert first.cost == 30 * (INSERTION_COST + SKIP_COST)
    assert count_trees(first.forest) == 1


def test_open_rules_are_all_closed_at_the_end():
    first = recovered("S -> a S? b", "a " * 12 + "?")[0]
    assert first.cost == 12 * INSERTION_COST + SKIP_COST


def test_a_long_run_of_unknown_words_is_one_repair():
    assert best("S -> a b", "a " + "? " * 300 + "b")[1] == ["(S a " + "-? " * 300 + "b)"]


def test_part_of_a_token_is_never_skipped():
    parts = [("a", 0), ("p", 1), ("d", 1), ("n", 2)]  # the second token is an amalgam
    lexemes = [
        Lexeme(i, i + 1, Word(i, i + 1, form, token, token + 1), entry(form))
        for i, (form, token) in enumerate(parts)
    ]
    lattice = LexemeLattice((), tuple(lexemes), 4)
    assert best("S -> a d? n", lattice) == ("forward", ["(S a -p -d n)"])


def test_a_word_is_skipped_with_all_its_morphemes():
    noun, verb = Word(0, 1, "dogs", 0, 1), Word(1, 2, "bark", 1, 2)
    lexemes = (
        Lexeme(0, 1, noun, entry("stem"), morpheme=True),
        Lexeme(1, 2, noun, entry("tag"), morpheme=True),
        Lexeme(2, 3, verb, entry("v")),
    )
    assert best("S -> stem? v", LexemeLattice((), lexemes, 3))[1] == ["(S -dogs -dogs v)"]


def test_the_papers_first_figure():
    grammar = load_grammar(SMALL_FRENCH)
    lattice = lexemes_of("Jean essaye de ...", grammar)
    first = next(recoveries(Backbone(grammar), lattice, grammar.start, Budget()))
    assert (first.kind, first.cost) == ("forward", INSERTION_COST)
    assert any("prep +VP)" in tree for tree in trees(first.forest))


def test_every_path_through_a_repaired_lattice_covers_each_token_once():
    for seed in range(150):
        rng = random.Random(seed)
        end = rng.randint(2, 7)
        spans = [(i, j) for i in range(end) for j in range(i + 1, min(i + 3, end) + 1)]
        lexemes = [
            Lexeme(i, j, Word(i, j, "w", i, j), rng.choice([*map(entry, "dnvtwp"), None]))
            for i, j in spans
            if j == i + 1 or rng.random() < 0.3
        ]
        for recovery in recovered(CLAUSES, LexemeLattice((), tuple(lexemes), end)):
            assert [(root.start, root.end) for root in recovery.forest.roots] == [(0, end)]
            for node in recovery.forest.nodes:
                for pieces in tilings(node):
                    cuts = [node.start, *(piece.end for piece in pieces)]
                    assert cuts == [*(piece.start for piece in pieces), node.end]


def tilings(node):
    """Each way in which what is directly below a node should cover its span."""
    if isinstance(node, Prefix):
        return node.edges or [()]
    return [node.lexemes] if node.repaired else [(part,) for part in node.prefixes + node.lexemes]


def test_repaired_trees_are_trees_of_the_grammar_at_the_stated_cost():
    repaired = 0
    for seed in range(250):
        rng = random.Random(seed)
        symbols = ["A", "B", "S", "a", "b", "c", "a?", "b*"]
        rules = "S -> A B; A -> a; B -> b c;" + ";".join(
            f"{rng.choice('SAB')} -> {' '.join(rng.choices(symbols, k=rng.randint(0, 3)))}"
            for _ in range(3)
        )
        words = rng.choices("aabbcc?", k=rng.randint(1, 6))
        found = recovered(rules, " ".join(words))
        assert [r.kind == "trivial" for r in found] == [False] * (len(found) - 1) + [True]
        assert [r.cost for r in found] == sorted({r.cost for r in found})
        assert len(found) > 1 or "a" not in words or chart_of(rules, " ".join(words)).forest.roots
        for recovery in found[:-1]:
            if count_trees(recovery.forest) > 300:
                continue
            repaired += 1
            for tree in trees(recovery.forest)[:3]:
                leaves = [leaf for leaf in tree.replace(")", "").split() if leaf[0] != "("]
                assert [leaf.lstrip("-") for leaf in leaves if leaf[0] != "+"] == words
                assert recovery.cost == INSERTION_COST * tree.count("+") + SKIP_COST * tree.count(
                    "-"
                )
                mended = " ".join(leaf.lstrip("+") for leaf in leaves if leaf[0] != "-")
                assert chart_of(rules, mended).forest.roots, (rules, tree)
    assert repaired > 250
