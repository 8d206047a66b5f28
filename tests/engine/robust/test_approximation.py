import pytest

from engine import LFGError, Options
from engine.budget import OutOfTime
from engine.robust.approximation import Approximation
from engine.robust.stages import Stages
from tests.support.grammars import preds, xlfg_parser
from tests.support.robust import (
    CLAUSES,
    NOUN_ATTACHMENT,
    RULES,
    VERB_ATTACHMENT,
    WORDS,
    owls,
    pieces,
)

PCFG, HYBRID = Options(pcfg=True), Options(hybrid=True)
DISAGREEING = "two voles hunts a owl near a barn"


def kinds(result):
    return [problem.kind for problem in result.analyses[0].problems]


def out_of_time(*arguments):
    raise OutOfTime("out of time")


@pytest.mark.parametrize(
    ("counts", "path"), [(VERB_ATTACHMENT, ["adjunct"]), (NOUN_ATTACHMENT, ["obj", "adjunct"])]
)
def test_the_most_probable_tree_is_replayed_with_its_clash(tmp_path, counts, path):
    result = owls(tmp_path, counts).parse(DISAGREEING, PCFG)
    assert (result.status, result.analyses[0].method) == ("ill-formed", "pcfg")
    assert (kinds(result), result.available) == (["inconsistent"], 1)
    assert preds(result.analyses[0], *path) == ["near"]


def test_without_a_tree_it_glues_phrases_together_clashes_and_all(tmp_path):
    result = owls(tmp_path).parse("two voles hoots zzz near a barn", PCFG)
    assert (result.status, kinds(result)) == ("partial", ["inconsistent"])
    assert pieces(result) == [("S", 0, 3), ("", 3, 4), ("PP", 4, 7)]


def test_grandparents_tell_objects_from_subjects(tmp_path):
    counts = {
        **{"S NP VP": 99, "PP^NP p NP": 9, "VP^S v NP": 9, "VP^S v NP PP": 9},
        **{"NP^S det n": 99, "NP^PP det n": 99, "NP^VP det n PP": 9},
    }
    parser = owls(tmp_path, counts)
    assert preds(parser.parse(DISAGREEING, PCFG).analyses[0], "adjunct") == ["near"]
    annotated = parser.parse(DISAGREEING, Options(pcfg=True, grandparents=True))
    assert preds(annotated.analyses[0], "obj", "adjunct") == ["near"]


# No noun phrase with "two" takes a modifier, which no context-free rule says.
PICKY = RULES.replace("$$ = $2; $3 < $$ adjunct;", "$$ = $2; $3 < $$ adjunct; $3 host = $$ number;")
PICKY_WORDS = WORDS + 'beside p [pred="beside<obj>", host=sg];'


def test_the_hybrid_lets_the_grammar_correct_the_pcfg_around_the_clash(tmp_path):
    parser = owls(tmp_path, NOUN_ATTACHMENT, rules=PICKY, words=PICKY_WORDS)
    sentence = "a voles hunts two voles beside a barn"
    assert len(kinds(parser.parse(sentence, PCFG))) == 2
    result = parser.parse(sentence, HYBRID)
    assert (result.status, result.analyses[0].method) == ("ill-formed", "hybrid")
    assert len(kinds(result)) == 1
    assert preds(result.analyses[0], "adjunct") == ["beside"]


def test_the_hybrid_tolerates_clashes_only_in_the_constituents_of_the_pcfg(tmp_path):
    rules = "S -> A;\n $$ = $1;\nS -> B;\n $$ = $1;\nA -> w;\n $$ = $1; $$ x = a; $$ y = a;\n"
    rules += "B -> w;\n $$ = $1; $$ x = b;\n"
    parser = owls(tmp_path, {"S A": 9, "A w": 9}, rules=rules, words="w w [x=w, y=w];")
    assert pieces(parser.parse("w")) == [("B", 0, 1)]
    assert pieces(parser.parse("w", HYBRID)) == [("A", 0, 1)]


def test_the_pcfg_stands_in_for_a_hybrid_that_takes_too_long(tmp_path, monkeypatch):
    monkeypatch.setattr(Approximation, "hybrid", out_of_time)
    result = owls(tmp_path).parse(DISAGREEING, HYBRID)
    assert (result.analyses[0].method, result.timed_out) == ("pcfg", True)


def test_a_good_tree_found_after_a_time_out_is_well_formed_but_not_counted(tmp_path, monkeypatch):
    monkeypatch.setattr(Stages, "strict", out_of_time)
    result = owls(tmp_path, CLAUSES).parse("a owl hunts a owl near a barn", PCFG)
    assert (result.status, result.solutions, result.exact) == ("ok", 1, False)
    assert result.analyses[0].method == "pcfg"


@pytest.mark.parametrize("options", [PCFG, HYBRID])
def test_without_a_model_the_error_says_how_to_make_one(tmp_path, options):
    with pytest.raises(LFGError, match=r"needs a model.*lfg train"):
        xlfg_parser(tmp_path, RULES, WORDS).parse("a owl hoots", options)
