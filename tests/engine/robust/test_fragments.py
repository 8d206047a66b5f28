import pytest

from engine import Options
from engine.budget import OutOfTime
from engine.ranking.evaluator import Evaluator
from tests.support.robust import RULES, owls, pieces

FRAGMENTS, BRIDGING = Options(fragments=True), Options(bridging=True)


@pytest.fixture
def parser(tmp_path):
    return owls(tmp_path)


def test_fragments_are_the_fewest_well_formed_phrases(parser):
    result = parser.parse("near a barn a owl hoots zzz two voles", FRAGMENTS)
    assert (result.status, result.analyses[0].method) == ("partial", "fragments")
    assert pieces(result) == [("PP", 0, 3), ("S", 3, 6), ("", 6, 7), ("NP", 7, 9)]
    assert [(x.kind, x.what) for x in result.analyses[0].repairs] == [("skipped", "zzz")]


def test_a_shorter_first_fragment_wins_if_it_leaves_out_no_word(parser):
    result = parser.parse("two voles or a owl hoots", FRAGMENTS)
    assert pieces(result) == [("NP", 0, 2), ("conj", 2, 3), ("S", 3, 6)]


def test_only_a_bridge_keeps_a_verb_phrase_that_lacks_its_subject(parser):
    sentence = "two voles hunts a owl"
    assert pieces(parser.parse(sentence, FRAGMENTS)) == [("NP", 0, 2), ("", 2, 3), ("NP", 3, 5)]
    result = parser.parse(sentence, BRIDGING)
    assert (result.status, result.analyses[0].method) == ("partial", "bridging")
    assert pieces(result) == [("NP", 0, 2), ("VP", 2, 5)]
    assert [problem.kind for problem in result.analyses[0].problems] == ["incomplete"]


def test_bridging_takes_the_fewest_pieces_even_if_one_is_incomplete(parser):
    result = parser.parse("two voles or a owl hoots", BRIDGING)
    assert pieces(result) == [("NP", 0, 5), ("VP", 5, 6)]


def test_by_default_bridging_replaces_partial_analyses_that_have_more_pieces(tmp_path):
    rules = RULES + "    X -> n v;\n      $$ subj = $1; $$ = $2;\n"  # no sentence has an X
    parser = owls(tmp_path, recovery="relaxed = false", rules=rules)
    maximal = parser.parse("two owl hoots", Options(bridge_partial=False))
    assert pieces(maximal) == [("det", 0, 1), ("n", 1, 2), ("VP", 2, 3)]
    assert pieces(parser.parse("two owl hoots")) == [("det", 0, 1), ("X", 1, 3)]
    assert parser.parse("two voles hoots").analyses[0].method == "partial"


def test_the_manifest_may_say_which_categories_are_fragments(tmp_path):
    parser = owls(tmp_path, recovery='fragments = true\nfragment_categories = ["NP"]')
    assert pieces(parser.parse("near a barn owl")) == [("", 0, 1), ("NP", 1, 4)]
    assert parser.parse("near a barn owl", Options(fragments=False)).status == "repaired"


def test_every_analysis_of_every_fragment_can_be_had(parser):
    parse = parser.open("a owl hunts a owl near a barn near", FRAGMENTS)
    assert parse.result.available == 2
    assert parse.analysis(0).tree != parse.analysis(1).tree


def test_when_long_phrases_take_too_long_short_ones_cover_the_sentence(parser, monkeypatch):
    solve = Evaluator.root_faults

    def slow(evaluator, forest, budget):
        if any(root.end - root.start > 4 for root in forest.roots):
            raise OutOfTime("out of time")
        return solve(evaluator, forest, budget)

    monkeypatch.setattr(Evaluator, "root_faults", slow)
    result = parser.parse("a owl hoots near a barn zzz", FRAGMENTS)
    assert pieces(result) == [("S", 0, 3), ("PP", 3, 6), ("", 6, 7)]
    assert result.timed_out


def test_among_very_many_trees_three_faults_give_way_to_pieces(tmp_path):
    parser = owls(tmp_path, rules=RULES.replace("(PP)", "PP*"))
    faulty = "two owl hunts two owl near two barn"
    assert len(parser.parse(faulty).analyses[0].problems) == 3
    ambiguous = faulty + " near a barn" * 10
    assert parser.parse(ambiguous).status == "partial"
    assert len(parser.parse(ambiguous, Options(bridge_partial=False)).analyses[0].problems) == 3
    assert parser.parse(ambiguous.replace("two", "a", 1)).status == "ill-formed"


def test_the_phrases_are_pruned_too_and_own_up(parser):
    sentence = "hunts a owl near a barn"
    whole = parser.parse(sentence, BRIDGING)
    pruned = parser.parse(sentence, Options(bridging=True, cutoff=1))
    assert pieces(whole) == pieces(pruned) == [("VP", 0, 6)]
    assert (whole.available, whole.analyses[0].pruned) == (2, False)
    assert (pruned.available, pruned.analyses[0].pruned) == (1, True)
