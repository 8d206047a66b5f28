import pytest

from engine import LFGError
from engine.debugging.discriminants import Decision, Discriminant, Discriminator, describe
from tests.support.debugging import parse_in, phrases

AMBIGUOUS = "sheep near a barn waits near a owl near sheep"


def attachments(count):
    return "a owl sees a barn" + " near a barn" * count


@pytest.mark.parametrize("rank", [True, False])
def test_counts_are_those_of_listing_every_analysis(tmp_path, rank):
    chooser = Discriminator(parse_in(tmp_path, AMBIGUOUS, rank=rank))
    everything = chooser.narrow([])
    truths = [chooser.true_of(everything, k) for k in range(everything.count)]
    options = chooser.options(everything)
    assert len(set(truths)) == everything.count > 10
    assert {option.discriminant.kind for option in options} == {
        "lexical",
        "constituent",
        "function",
    }
    for option in options:
        each = option.discriminant
        assert option.if_kept == sum(each in true for true in truths)
        assert chooser.narrow([Decision(each)]).count == option.if_kept
        assert chooser.narrow([Decision(each, keep=False)]).count == option.if_rejected > 0
        assert Decision.read(Decision(each, keep=False).text) == Decision(each, keep=False)


def test_a_property_that_one_analysis_has_twice_counts_once(tmp_path):
    twice = ("PP*: ! $ (^ ADJUNCT).", "PP*: ! $ (^ ADJUNCT) ! $ (^ ADJUNCT).")
    chooser = Discriminator(parse_in(tmp_path, attachments(2), twice))
    for option in chooser.options(chooser.narrow([])):
        assert chooser.narrow([Decision(option.discriminant)]).count == option.if_kept


def test_what_is_left_agrees_with_the_decisions(tmp_path):
    chooser = Discriminator(parse_in(tmp_path, attachments(3)))
    left = chooser.narrow(map(Decision.read, ["+ constituent 3-8 NP", "- constituent 8-14 PP"]))
    assert (left.count, left.total) == (1, 14)
    found = phrases(left.remaining.analysis(0))
    assert ("NP", 3, 8) in found and ("PP", 8, 14) not in found
    assert left.remaining.analysis(0).ranked_below


def test_billions_of_analyses_come_down_to_a_chosen_one(tmp_path):
    parse = parse_in(tmp_path, attachments(20))
    chooser = Discriminator(parse)
    assert chooser.narrow([]).count == 24_466_267_020
    left = chooser.narrow(decisions := chooser.single_out([], 3))
    assert left.count == 1 and len(decisions) <= 20
    assert phrases(left.remaining.analysis(0)) == phrases(parse.analysis(3))


def test_decisions_are_replayed_after_an_edit_and_those_without_an_analysis_reported(tmp_path):
    stored = ["+ function 5-6 ADJUNCT of 2", "+ constituent 6-11 NP"]
    edit = ("(D) N PP*: ! $ (^ ADJUNCT).", "\n(D) N.")
    left = Discriminator(parse_in(tmp_path, attachments(2), edit)).narrow(
        map(Decision.read, stored)
    )
    assert left.count == 1 and [each.text for each in left.unmet] == stored[1:]


def test_repeated_words_are_told_apart_by_number(tmp_path):
    tokens = parse_in(tmp_path, attachments(2)).result.tokens
    assert describe(Discriminant("function", 8, 9, "ADJUNCT", 2), tokens) == (
        "near (9)",
        "ADJUNCT of sees",
    )


@pytest.mark.parametrize("text", ["", "constituent 1-2 NP", "+ phrase 1-2 NP", "+ lexical one N"])
def test_text_that_is_no_decision_is_refused(text):
    with pytest.raises(LFGError, match="is not a"):
        Decision.read(text)
