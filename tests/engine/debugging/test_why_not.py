import pytest

from engine import LFGError
from engine.cstructure.filtering import Bracket
from engine.debugging.why_not import combine, open_phrase, why_not
from tests.support.debugging import line_of, parse_in, phrases

SENTENCE = "a owl sees a barn near a barn"
MARKED = ("(D) N PP*: ! $ (^ ADJUNCT)", "(D) N PP*: ! $ (^ ADJUNCT) Clumsy $ o::*")


def test_brackets_in_the_sentence_select_their_analysis(tmp_path):
    for text, phrase in [
        ("a owl sees [NP a barn near a barn]", ("NP", 3, 8)),
        ("[S a owl sees [_ a barn] near a barn]", ("NP", 3, 5)),
    ]:
        result = parse_in(tmp_path, text).result
        assert (result.status, result.trees, result.solutions) == ("ok", 1, 1)
        assert phrase in phrases(result.analyses[0])
        assert [text[token.start : token.end] for token in result.tokens] == SENTENCE.split()


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("a owl sees [PP a barn]", 'No rule makes PP of "a barn", only NP.'),
        ("a owl sees [NP a bran]", 'The lexicon has no entry for "bran".'),
        ("a [V owl] hoots", f'no V entry for "owl"; it is only N ({line_of("owl N")})'),
        ("a owl [VP sees a barn] near a barn", "no rule fits it into the rest of the sentence"),
        ("[X a a] owl hoots", "no rule has that as a daughter"),
        ("a owl sees [NP [NP a barn] near a barn]", "none with the other brackets"),
        ("a owl [_ sees a] barn", 'No rule makes one phrase of "sees a".'),
    ],
)
def test_brackets_that_no_tree_has_get_the_reason_and_no_repair(tmp_path, text, reason):
    result = parse_in(tmp_path, text).result
    assert (result.status, result.analyses) == ("none", ())
    assert reason in result.notes[0]


def test_other_brackets_are_words(tmp_path):
    assert parse_in(tmp_path, "a owl [hoots]").result.unknown_words == ("[", "]")
    assert "[" in parse_in(tmp_path, "a owl [VP hoots").result.unknown_words
    entries = ("near P", "`[ D * .\n`] V * (^ PRED)='shut<(^ SUBJ)>'.\nN N * @(NOUN n).\nnear P")
    result = parse_in(tmp_path, "[N ]", entries).result
    assert (result.status, len(result.tokens)) == ("ok", 3)
    with pytest.raises(LFGError, match="hold no word"):
        parse_in(tmp_path, "a [NP ] owl hoots")


def test_an_analysis_that_a_mark_dropped_is_given_with_the_mark(tmp_path):
    verdict = why_not(parse_in(tmp_path, SENTENCE, MARKED), Bracket(3, 8, "NP"))
    note = f"It is well-formed but unoptimal: it has the mark Clumsy ({line_of('NP -->')})."
    assert verdict.possible and verdict.notes == (note,)
    assert not verdict.analyses.analysis(0).optimal
    assert parse_in(tmp_path, "a owl sees [NP a barn near a barn]", MARKED).result.notes == (note,)


def test_an_analysis_behind_a_stoppoint_says_so(tmp_path):
    parse = parse_in(tmp_path, SENTENCE, MARKED, ("NOGOOD Clumsy", "NOGOOD Clumsy STOPPOINT"))
    assert "STOPPOINT" in why_not(parse, Bracket(3, 8, "NP")).notes[0]


def test_of_two_attachments_one_is_best_and_a_preference_drops_the_other(tmp_path):
    parse = parse_in(tmp_path, SENTENCE)
    notes = sorted(why_not(parse, Bracket(3, last, "NP")).notes[0] for last in (5, 8))
    assert "the preference rule" in notes[0] and notes[1].startswith("The best analysis has NP")


def test_trees_that_fail_give_their_problem(tmp_path):
    verdict = why_not(parse_in(tmp_path, "a owls hoots"), Bracket(0, 2, "NP"))
    assert not verdict.possible and verdict.problems[0].kind == "inconsistent"


def test_a_phrase_on_its_own_may_lack_what_the_sentence_would_supply(tmp_path):
    verdict = open_phrase(parse_in(tmp_path, "a owl blinks"), Bracket(2, 3, "VP"))
    assert verdict.possible and verdict.analyses.analysis(0).tree.category == "VP"


def test_combining_two_things_says_why_they_fail(tmp_path):
    parse = parse_in(tmp_path, "a owls near a barn")
    clash = combine(parse, Bracket(0, 1, "D"), Bracket(1, 2, "N"))
    assert clash.problems[0].words == ("a", "owls")
    assert combine(parse, Bracket(2, 3), Bracket(3, 5)).possible
    no_rule = combine(parse, Bracket(2, 3, "P"), Bracket(3, 4, "D"))
    assert no_rule.notes == (
        'No rule combines P "near" with D "a".',
        f"After P the rules have NP ({line_of('PP -->')}).",
    )


@pytest.mark.parametrize(
    ("bracket", "message"), [(Bracket(0, 9), "choose some words"), (Bracket(0, 2, "Np"), "'NP'")]
)
def test_a_bad_question_is_refused(tmp_path, bracket, message):
    with pytest.raises(LFGError, match=message):
        why_not(parse_in(tmp_path, "a owl hoots"), bracket)
