"""Mutations of our own files give items or a located error, and what is read can be used."""

import pytest

from engine.evaluation import junit, profiles, treebanks
from engine.evaluation.outcomes import run_suite
from engine.evaluation.scoring.evaluation import measure, read_gold
from engine.evaluation.suites.reading import read_suites
from engine.export.differences import differences
from engine.export.svg import svg
from engine.options import Options
from tests.support.fuzzing import survivors
from tests.support.suites import AMBIGUOUS, conllu, low_attachment, parser_of, toy_with_suite

XLE = "# 1\n\nthe owl\nhoots (1! 1+0 0.01 9)\n\nNP: *owl the 2! (0 0 0)\n"
CORPUS = conllu(low_attachment(1), "x=2 the/2/det owl/3/nsubj hoots/0/root")


@pytest.fixture
def parser(tmp_path):
    return parser_of(toy_with_suite(tmp_path))


@pytest.mark.parametrize(("name", "text"), [("a.suite", XLE), ("a.lfg", XLE), ("a.conllu", CORPUS)])
def test_suites(tmp_path, name, text):
    for cases in survivors(tmp_path / name, text, lambda path: read_suites([path])):
        assert all(case.sentence.strip() and case.line > 0 and case.expected.text for case in cases)


def test_skeletons(tmp_path):
    (tmp_path / "relations").write_text("item:\n i-id :integer\n i-input :string\n i-wf :integer\n")
    for cases in survivors(tmp_path / "item", "1@a b@1\n2@b\\sa@0\n", lambda x: read_suites([x])):
        assert all(case.sentence for case in cases)


def test_profiles(tmp_path, parser):
    verdicts = list(run_suite(parser, read_suites([tmp_path])[1:3]))
    original = verdicts[0].outcome.best.analysis()
    for found in survivors(tmp_path / "p", profiles.dumps("toy", verdicts), profiles.load):
        assert all(x.kind == "removed" or x.message for x in profiles.compare(verdicts, found))
        assert junit.dumps("toy", found)
        for analysis in (x.outcome.best.analysis() for x in found if x.outcome.best):
            differences(analysis, original)
            assert svg(analysis).startswith("<")


def test_gold_files(tmp_path, parser):
    treebank = treebanks.dumps([treebanks.annotate(parser.open(AMBIGUOUS), (), 1)])
    settings = parser.grammar.settings.evaluation
    for name, text in (("t", treebank), ("a.conllu", CORPUS)):
        for golds in survivors(tmp_path / name, text, lambda path: read_gold(path, settings)):
            for gold in golds:
                score = measure(parser, gold, Options(strict=True)).scores.oracle
                assert score.correct <= score.attached <= min(score.gold, score.proposed)
    for annotations in survivors(tmp_path / "t", treebank, treebanks.load):
        assert all(treebanks.replay(parser, x).state in treebanks.STATE_NAMES for x in annotations)
