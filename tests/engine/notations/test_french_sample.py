import pytest

from engine.debugging.diagnostics import diagnose
from engine.notations.loading import load_grammar
from engine.pipeline import Parser


@pytest.fixture(scope="module")
def parser():
    return Parser(load_grammar("french"))


def test_there_is_nothing_to_warn_of():
    assert diagnose(load_grammar("french")) == []


@pytest.mark.parametrize(
    "sentence",
    [
        "Le chien aboie",
        "Il pleut.",
        "La nourriture provient du jardin",
        "Jean essaye de dormir",
        "Nous mangeons les petites pommes de terre",
        "Paul donne la pomme aux enfants",
        "Marie pense qu'il dort",
        "La pomme est mangée par le lapin",
        "Jean connaît la fille que Marie veut voir",
        "Les chats qui dorment aiment manger",
    ],
)
def test_good_sentences(parser, sentence):
    assert parser.parse(sentence).status == "ok"


@pytest.mark.parametrize(
    ("sentence", "kind", "path"),
    [
        ("Le chien aboie le lapin", "incoherent", ("obj",)),
        ("La nourriture provient", "incomplete", ("de-obj",)),
        ("Les chiens aboie", "inconsistent", ("subj", "number")),
        ("La pomme est mangé", "inconsistent", ("subj", "gender")),
    ],
)
def test_bad_sentences_have_one_problem(parser, sentence, kind, path):
    result = parser.parse(sentence)
    assert result.status == "ill-formed"
    assert [(p.kind, p.path) for p in result.analyses[0].problems] == [(kind, path)]


def test_an_unfinished_sentence_lacks_its_verb_phrase(parser):
    result = parser.parse("Jean essaye de ...")
    assert result.status == "repaired"
    assert [(r.kind, r.what) for r in result.analyses[0].repairs] == [("inserted", "VP")]
