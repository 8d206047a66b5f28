import pytest

from engine.errors import LFGError
from engine.evaluation import treebanks
from engine.evaluation.snapshots import Snapshot
from engine.options import Options
from tests.support.suites import AMBIGUOUS, edit, parser_of, toy_with_suite
from tests.support.toy import with_attachments

ON_THE_VERB = "VP -> VP PP;\n  ($$ = $1)\n  ($2 < $$ adjunct);\nPP -> p"


@pytest.fixture
def folder(tmp_path):
    return toy_with_suite(tmp_path)


def stored(folder, sentence, number=0, options=None):
    parse = parser_of(folder).open(sentence, options or Options())
    text = treebanks.dumps([treebanks.annotate(parse, (), number)])
    (folder / "t").write_text(text, encoding="utf-8")
    return treebanks.load(folder / "t")[0]


def replayed(folder, annotation):
    return treebanks.replay(parser_of(folder), annotation)


@pytest.mark.parametrize("number", [0, 17, 131])
def test_a_few_choices_single_out_any_analysis(folder, number):
    annotation = stored(folder, with_attachments(6), number)
    wanted = parser_of(folder).open(with_attachments(6)).analysis(number)
    assert annotation.gold.same_as(Snapshot.of(wanted))
    assert 0 < len(annotation.decisions) < 7
    assert replayed(folder, annotation).state == "kept"


def test_a_new_rule_makes_an_item_ambiguous_again(folder):
    annotation = stored(folder, with_attachments(1))
    edit(folder, "toy.rules", "PP -> p", ON_THE_VERB)
    result = replayed(folder, annotation)
    assert (result.state, result.message) == ("ambiguous", "The choices leave 2 analyses.")


def test_an_analysis_is_gone_though_the_sentence_still_parses(folder):
    edit(folder, "toy.rules", "PP -> p", ON_THE_VERB)
    both = [stored(folder, with_attachments(1), number) for number in (0, 1)]
    edit(folder, "toy.rules", ON_THE_VERB, "PP -> p")
    assert sorted(replayed(folder, each).state for each in both) == ["gone", "kept"]


def test_an_only_analysis_is_gone_if_its_dependencies_are(folder):
    annotation = stored(folder, with_attachments(1))
    edit(folder, "toy.rules", "NP -> NP PP", "VP -> VP PP")
    assert replayed(folder, annotation).state == "gone"


def test_an_analysis_is_gone_with_its_word(folder):
    annotation = stored(folder, AMBIGUOUS)
    edit(folder, "toy.lexicon", "owls n", "bats n")
    result = replayed(folder, annotation)
    assert (result.state, result.message) == ("gone", 'Unknown: "owls".')


def test_a_new_feature_changes_the_analysis_until_it_is_kept(folder):
    annotation = stored(folder, AMBIGUOUS, 1)
    edit(folder, "toy.lexicon", "def=yes", "def=yes, kind=article")
    result = replayed(folder, annotation)
    assert result.state == "changed"
    assert replayed(folder, treebanks.updated(annotation, result)).state == "kept"


def test_solutions_that_nothing_tells_apart_are_no_ambiguity(folder):
    edit(folder, "toy.lexicon", "the det", "the det [def=yes];\nthe det")
    annotation = stored(folder, "the owl hoots")
    assert annotation.twins == 2
    assert replayed(folder, annotation).state == "kept"


def test_the_root_is_stored_with_the_sentence(folder):
    annotation = stored(folder, "the owl", options=Options(root="NP"))
    assert (annotation.sentence, annotation.gold.tokens[0]) == ("NP: the owl", ("the", 4, 7))
    assert replayed(folder, annotation).state == "kept"


def test_an_ill_formed_analysis_is_refused(folder):
    with pytest.raises(LFGError, match="only a well-formed"):
        stored(folder, "the owls hoots")
