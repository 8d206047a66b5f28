import pytest

from engine.budget import Budget
from engine.debugging.diagnostics import diagnose
from engine.evaluation.suites.reading import default_suites, read_suites
from engine.export.triples import relations
from engine.fstructure.derivations import count
from engine.notations.loading import load_grammar
from engine.options import Options
from engine.pipeline import Parser

NO_RECOVERY = Options(strict=True, relaxed=False, rank=False, best=0, timeout=None)


@pytest.fixture(scope="module")
def english():
    return Parser(load_grammar("english"))


def links(analysis):
    """Such as `see.obj=dog`."""
    return {
        f"{head.partition('~')[0]}.{relation}={value.partition('~')[0]}"
        for relation, head, value in relations(analysis)
    }


def test_it_has_no_warning(english):
    assert diagnose(english.grammar) == []


def test_its_suite_passes(english):
    cases = read_suites(default_suites(english.grammar))
    wrong = [
        case.text
        for case in cases
        if bool(english.parse(case.sentence, NO_RECOVERY).solutions) == case.text.startswith("*")
    ]
    assert len(cases) > 300
    assert wrong == []


@pytest.mark.parametrize(
    ("sentence", "preferred", "other"),
    [
        ("John breaks the ice", "break-the-ice.subj=John", "break.obj=ice"),
        ("John prefers his daughter to be honest", "prefer.xcomp=be", "prefer.adjunct=be"),
        ("John says that Mary gives flowers to Paul", "give.obl=to", "say.obl=to"),
    ],
    ids=["idiom", "argument", "closest governor"],
)
def test_xlfg_s_examples_rank_as_published(english, sentence, preferred, other):
    parse = english.open(sentence, Options(strict=True, best=20), Budget())
    best, *rest = map(links, parse.result.analyses)
    assert preferred in best and other not in best
    assert any(other in each for each in rest)
    assert count(parse.answer.ranking.preferred(Budget()), Budget()) == 1


@pytest.mark.parametrize(
    ("sentence", "wanted"),
    [
        ("The mouse may have been chased by a cat.", "chase.subj=mouse chase.obl-ag=by by.obj=cat"),
        ("Nora persuaded Omar to sing and dance.", "sing.subj=Omar dance.subj=Omar"),
        ("Nora promised Omar to sing.", "sing.subj=Nora"),
        ("Which book does Nora think that Omar has read?", "think.focus=book read.obj=book"),
        ("Which book did Nora give Omar?", "give.obj=Omar give.obj-th=book"),
        ("The farmer whose dog barked left.", "farmer.adjunct=bark bark.subj=dog"),
        ("Nora read a book on Monday.", "read.adjunct=on"),
        ("There are two dogs barking.", "be.predlink=dog bark.subj=dog"),
        ("Omar is easy to please.", "easy.subj=Omar easy.comp=please please.obj=pro"),
        ("It was Nora who sang.", "be.predlink=Nora be.comp=sing"),
        ("Nora is taller than Omar.", "tall.degree=comparative tall.obl-compar=than"),
    ],
)
def test_the_best_analysis_is_the_intended_one(english, sentence, wanted):
    assert set(wanted.split()) <= links(english.parse(sentence).analyses[0])


@pytest.mark.parametrize(
    ("sentence", "kind", "path"),
    [
        ("The cats sleeps.", "inconsistent", ("SUBJ", "NUM")),
        ("The cat sleeps the mouse.", "incoherent", ("OBJ",)),
        ("The farmer devours.", "incomplete", ("OBJ",)),
    ],
)
def test_a_failure_has_its_textbook_cause(english, sentence, kind, path):
    problems = english.parse(sentence).analyses[0].problems
    assert [(problem.kind, problem.path) for problem in problems] == [(kind, path)]


def test_a_misspelt_word_is_reported_rather_than_guessed(english):
    result = english.parse("Nora read 12 bookz.")
    assert result.unknown_words == ("bookz",)
