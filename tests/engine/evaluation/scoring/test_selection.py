import random
from collections import Counter

import pytest

from engine.budget import Budget
from engine.evaluation import treebanks
from engine.evaluation.scoring.evaluation import read_gold
from engine.evaluation.scoring.own import TreebankGold
from engine.evaluation.scoring.selection import random_analysis, score_parse
from engine.export.text import brackets
from engine.options import Options
from tests.support.suites import conllu, low_attachment, parser_of, toy_with_suite
from tests.support.toy import with_attachments


@pytest.fixture
def parser(tmp_path):
    return parser_of(toy_with_suite(tmp_path))


def universal(tmp_path, parser, sentence):
    (tmp_path / "g.conllu").write_text(conllu(sentence))
    return read_gold(tmp_path / "g.conllu", parser.grammar.settings.evaluation)[0]


def attached_at_random(count, dice):
    """Heads may cross, so that no analysis need be wholly right."""
    words = low_attachment(0)
    for at in range(8, 8 + 3 * count, 3):
        words += f" near/{at}/case the/{at}/det barn/{dice.randrange(5, at, 3)}/nmod"
    return words


@pytest.mark.parametrize("seed", range(4))
def test_the_oracle_is_the_best_of_all_analyses(tmp_path, parser, seed):
    gold = universal(tmp_path, parser, attached_at_random(5, random.Random(seed)))
    parse = parser.open(gold.sentence)
    everything = [gold.score(parse.analysis(at)) for at in range(parse.result.available)]
    scores = score_parse(parse, gold)
    assert scores.oracle.correct == max(score.correct for score in everything)
    assert scores.best == everything[0]


def test_the_oracle_finds_one_analysis_among_thousands(parser):
    parse = parser.open(with_attachments(10))
    gold = TreebankGold(treebanks.annotate(parse, (), 12_345))
    scores = score_parse(parse, gold)
    assert scores.oracle.labelled.f_score == 1 > scores.best.labelled.f_score


def test_the_oracle_searches_each_segment(tmp_path, parser):
    high = "the/2/det owl/3/nsubj sees/0/root barn/3/obj"
    high += " near/6/case barn/4/nmod near/8/case owl/4/nmod"
    again = (
        "owl/11/nsubj sees/3/conj barn/11/obj near/14/case barn/12/nmod near/16/case owl/12/nmod"
    )
    gold = universal(tmp_path, parser, f"{high} ;/3/punct {again}")
    parse = parser.open(gold.sentence, Options(repair=False))
    scores = score_parse(parse, gold)
    assert parse.result.status == "segmented"
    assert (scores.best.correct, scores.oracle.correct, scores.oracle.proposed) == (7, 9, 9)


def test_the_random_analysis_is_uniform_and_seeded(parser):
    answer, dice = parser.open(with_attachments(3)).answer, random.Random(1)
    drawn = Counter(brackets(random_analysis(answer, dice, Budget()).tree) for _ in range(100))
    assert len(drawn) == 5
    assert all(10 <= count <= 30 for count in drawn.values())
    parse = parser.open(with_attachments(6))
    gold = TreebankGold(treebanks.annotate(parse, ()))
    runs = [[score_parse(parse, gold, seed).random for seed in range(6)] for _ in range(2)]
    assert runs[0] == runs[1]
    assert len(set(runs[0])) > 1


def test_a_treebank_gives_its_trees_as_brackets(parser):
    gold = TreebankGold(treebanks.annotate(parser.open("owls hoot"), ()))
    assert gold.brackets == {("S", 0, 2), ("NP", 0, 1), ("n", 0, 1), ("VP", 1, 2), ("v", 1, 2)}
    assert set(gold.triples) == {(-1, "root", 5), (5, "subj", 0)}
