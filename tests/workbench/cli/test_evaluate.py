import json

import pytest

from tests.support.cli import lfg
from tests.support.suites import conllu, low_attachment, toy_with_suite

HIGH = low_attachment(1) + " near/11/case the/11/det owl/5/nmod"


@pytest.fixture
def corpus(tmp_path):
    path = toy_with_suite(tmp_path) / "a&b.conllu"
    path.write_text(conllu(HIGH, low_attachment(5), "owls/2/nsubj hoots/0/root", "zzz/0/root"))
    return path


def figures(capsys, corpus, *flags):
    code, out, _ = lfg(capsys, "evaluate", corpus.parent, corpus, "--format", "json", *flags)
    assert code == 0
    return json.loads(out) | {"seconds": 0}


def test_scores_and_coverage_are_the_same_on_two_processes(capsys, corpus):
    found = figures(capsys, corpus)
    assert found["coverage"] == 0.5
    assert [found[name]["correct"] for name in ("best", "oracle")] == [14, 15]
    assert found["oracle"]["labelled"]["recall"] == 15 / 16
    assert found["random"]["correct"] < 15
    assert figures(capsys, corpus, "--jobs", 2) == found
    assert figures(capsys, corpus, "--limit", 2)["statuses"] == {"ok": 1, "ill-formed": 1}


def test_the_manifest_overrides_labels(capsys, corpus):
    with (corpus.parent / "grammar.toml").open("a") as manifest:
        manifest.write('[evaluation.labels]\n"adj*" = ["amod"]\n')
    best = figures(capsys, corpus)["best"]
    assert (best["attached"], best["correct"]) == (14, 8)


def test_the_report_has_the_tables_and_four_plots(capsys, corpus, tmp_path):
    flags = "--also-no-rank", "--report", tmp_path / "r.html"
    code, out, _ = lfg(capsys, "evaluate", tmp_path, corpus, *flags)
    assert code == 0
    row = next(line for line in out.splitlines() if line.startswith("Recognised"))
    assert row.split()[-4:] == ["3", "75.0%", "3", "75.0%"]
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert page.count('src="data:image/png;base64,') == 4
    assert "a&amp;b.conllu" in page
    assert "Without internal" in page


def test_a_suite_is_no_gold_standard(capsys, corpus, tmp_path):
    code, _, err = lfg(capsys, "evaluate", tmp_path, tmp_path / "toy.suite")
    assert code == 2
    assert "neither a treebank nor CoNLL-U" in err
