import pytest

from engine.notations.loading import load_grammar
from tests.support.xle import count, findings, parse


@pytest.fixture(scope="module")
def english():
    return load_grammar("english")


def test_it_loads_without_a_warning(english):
    assert not findings(english)


@pytest.mark.parametrize(
    ("sentence", "solutions"),
    [
        ("The cat sleeps.", 1),
        ("Cats drink milk.", 1),
        ("Cat sleeps.", 0),
        ("Nora and Omar are happy.", 1),
        ("Nora and Omar is happy.", 0),
        ("Nora gave the children a small kitten.", 1),
        ("Nora gave a kitten to the children.", 1),
        ("The mouse was chased by a cat.", "1+1"),
        ("The mouse was slept.", 0),
        ("Nora watched the farmer with a telescope.", 2),
        ("Nora relies on the farmer.", 1),
        ("The children seem to want to swim.", 1),
        ("Nora persuaded Omar to sing and dance.", 1),
        ("Omar was persuaded to sing.", 1),
        ("Which book does Nora think that Omar has read?", 1),
        ("Who sleeps?", 1),
        ("Is Nora happy?", 1),
        ("Does the cat sleeps?", 0),
        ("The kitten that Omar found is very hungry.", 1),
        ("The kittens that sleeps are hungry.", 0),
        ("It is raining.", 1),
        ("Nora is raining.", 0),
        ("She must not have been singing.", 1),
    ],
)
def test_judgement(english, sentence, solutions):
    assert count(english, sentence) == solutions


@pytest.mark.parametrize(
    ("sentence", "kind", "path"),
    [
        ("The cats sleeps.", "inconsistent", ("SUBJ", "NUM")),
        ("The cat sleeps the mouse.", "incoherent", ("OBJ",)),
        ("The farmer devours.", "incomplete", ("OBJ",)),
    ],
)
def test_a_failure_has_its_textbook_cause(english, sentence, kind, path):
    problems = parse(english, sentence).analyses[0].problems
    assert [(problem.kind, problem.path) for problem in problems] == [(kind, path)]
