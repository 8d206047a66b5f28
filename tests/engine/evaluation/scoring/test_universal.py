import pytest

from engine.evaluation.scoring.evaluation import read_gold
from engine.evaluation.scoring.labels import Labels
from engine.evaluation.scoring.scores import Score
from engine.grammar.settings import EvaluationSettings
from tests.support import xlfg
from tests.support.suites import conllu, parser_of

RULES = """
S -> NP VP; ($$ subj = $1) ($$ = $2);
NP -> (det) n (PP); ($$ = $1) ($$ = $2) ($3 < $$ adjunct);
PP -> p NP; ($$ = $1) ($$ obj = $2);
VP -> v (NP); ($$ = $1) ($$ obj = $2);
VP -> v AP; ($$ = $1) ($$ xcomp = $2);
AP -> a; ($$ = $1);
"""
LEXICON = """
le det [def=yes];
de p [pred="de<obj>"];
du = de le;
chat n [pred="chat"];
port n [pred="port"];
"pomme de terre" n [pred="patate"];
mange v [pred="manger<subj,obj>"];
est v [pred="être<xcomp>subj"] ($$ xcomp subj = $$ subj);
gris a [pred="gris<subj>"];
"""


@pytest.fixture
def scored(tmp_path):
    parser = parser_of(xlfg.write(tmp_path, RULES, LEXICON))

    def score(sentence, **settings):
        (tmp_path / "g.conllu").write_text(conllu(sentence), encoding="utf-8")
        [gold] = read_gold(tmp_path / "g.conllu", EvaluationSettings(**settings))
        return gold.score(parser.parse(gold.sentence).analyses[0])

    return score


def test_a_copula_and_a_preposition_in_an_amalgam_yield_to_their_complements(scored):
    gold = "le/2/det chat/7/nsubj du=2 de/5/case le/5/det port/2/nmod est/7/cop gris/0/root"
    assert scored(gold) == Score(3, 3, 3, 3)


def test_an_amalgam_that_the_gold_leaves_whole(scored):
    assert scored("chat/5/nsubj du/3/case port/1/nmod est/5/cop gris/0/root") == Score(3, 3, 3, 3)


def test_a_multi_word_entry_stands_for_its_head(scored):
    gold = "chat/2/nsubj mange/0/root pomme/2/obj de/5/case terre/3/nmod"
    assert scored(gold) == Score(4, 4, 4, 3)


def test_a_wrong_head_and_a_wrong_label(scored):
    gold = "chat/2/obj mange/0/root chat/2/obj de/5/case port/2/obl:mod"
    assert scored(gold) == Score(4, 4, 3, 2)
    assert scored(gold, labels={"SUBJ": ("obj",)}) == Score(4, 4, 3, 3)


def test_a_skipped_word_costs_recall_but_not_precision(scored):
    score = scored("chat/3/nsubj souvent/3/advmod mange/0/root chat/3/obj")
    assert score.labelled == (1, 0.75, pytest.approx(6 / 7))


@pytest.mark.parametrize(
    ("function", "relation", "right"),
    [
        ("SUBJ", "nsubj:pass", True),
        ("à-obj", "obl:arg", True),
        ("à-obj", "obl:mod", False),
        ("adjunct", "obl:mod", True),
        ("adjunct", "obl:arg", False),
        ("spec:poss", "nmod:poss", True),
        ("vocative", "vocative", True),
        ("obj", "nsubj", False),
    ],
)
def test_default_labels(function, relation, right):
    assert Labels({}).match(function, relation) is right
