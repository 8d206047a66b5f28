import pytest

from engine.errors import LFGError
from engine.evaluation import profiles
from engine.evaluation.outcomes import Outcome, Verdict, run_suite
from engine.evaluation.snapshots import Snapshot
from engine.evaluation.suites.cases import Case
from engine.evaluation.suites.reading import read_suites
from engine.export.differences import differences
from engine.export.svg import svg
from tests.support.suites import AMBIGUOUS, SUITE, edit, parser_of, toy_with_suite


def run(folder):
    return list(run_suite(parser_of(folder), read_suites([folder])))


def stored(folder, verdicts):
    (folder / "p").write_text(profiles.dumps("toy", verdicts), encoding="utf-8")
    return profiles.load(folder / "p")


def test_a_profile_comes_back_as_it_was(tmp_path):
    verdicts = run(toy_with_suite(tmp_path, SUITE + '?the "cat"\\ \x7f🦉\n'))
    verdicts.append(Verdict(Case("many"), Outcome("ok", 10**5000, 3)))
    again = stored(tmp_path, verdicts)
    assert profiles.compare(verdicts, again) == []
    for old, new in zip(verdicts, again, strict=True):
        assert (old.case.text, old.case.group, old.message) == (
            new.case.text,
            new.case.group,
            new.message,
        )
        assert (old.case.expected, old.outcome.best) == (new.case.expected, new.outcome.best)


def test_two_runs_differ_in_one_line_at_most(tmp_path):
    first, second = (profiles.dumps("toy", run(toy_with_suite(tmp_path))) for _ in range(2))
    pairs = zip(first.split("\n"), second.split("\n"), strict=True)
    assert all(one == other or one.startswith("milliseconds") for one, other in pairs)


@pytest.mark.parametrize(
    "sentence", [AMBIGUOUS, "the owls hoots", "the owl sees", "the owl the hoots", "near. cat; it"]
)
def test_a_snapshot_draws_as_its_analysis_did(tmp_path, sentence):
    analysis = parser_of(toy_with_suite(tmp_path)).parse(sentence).analyses[0]
    restored = Snapshot.of(analysis).analysis()
    assert not differences(analysis, restored)
    assert svg(restored) == svg(analysis)


def test_changes_come_worst_first_wherever_the_items_have_moved(tmp_path):
    old = stored(tmp_path, run(toy_with_suite(tmp_path, SUITE + "the cat hoots\nowls hoot\n")))
    toy_with_suite(tmp_path, "the cat hoots\nowl hoots\n" + SUITE)
    edit(tmp_path, "toy.lexicon", "subj=[number=pl]];", '];\ncat n [pred="cat"];')
    edit(tmp_path, "toy.lexicon", 'pred="near', 'place=yes, pred="near')
    edit(tmp_path, "toy.lexicon", '", ];', '"];')
    assert [(x.kind, x.case.text) for x in profiles.compare(old, run(tmp_path))] == [
        ("newly failing", "*the owl hoot"),
        ("newly passing", "the cat hoots"),
        ("changed", AMBIGUOUS),
        ("changed", "NP: the owls near the barn"),
        ("added", "owl hoots"),
        ("removed", "owls hoot"),
    ]


def test_moving_lines_and_reordering_features_changes_nothing(tmp_path):
    old = run(toy_with_suite(tmp_path))
    edit(
        tmp_path,
        "toy.lexicon",
        'owl n [pred="owl", number=sg]',
        '\n\nowl n [number=sg, pred="owl"]',
    )
    assert profiles.compare(old, run(tmp_path)) == []


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 2", "p:1: error: only format 1 .* update"),
        ("profile", "treebank", "p:1: error: this is not a profile"),
        ('solutions = "1"', "solutions = 1", "p:6: error: solutions must be a quoted string"),
        ('[1, "NP"', '[3, "NP"', "p:6: error: the tree of this item's analysis cannot be read"),
        ("[[item]]", "<<<<<<< HEAD", "p:6: error: not valid TOML"),
    ],
)
def test_damage_is_located(tmp_path, old, new, message):
    stored(tmp_path, run(toy_with_suite(tmp_path)))
    edit(tmp_path, "p", old, new)
    with pytest.raises(LFGError, match=message):
        profiles.load(tmp_path / "p")
