"""Python refuses to print or read an integer of over 4,300 digits; no command may.

The tests lower that threshold to its least, 640 digits, which is much quicker to reach.
"""

import json
import sys
from decimal import Decimal

import pytest

from engine import Parser, load_grammar
from engine.evaluation import profiles, treebanks
from tests.support import xle
from tests.support.cli import lfg

SENTENCE = " ".join(["a"] * 22)
COUNT = "1" + "0" * 22 * 30


@pytest.fixture
def grammar(tmp_path, monkeypatch):
    """Each word has 10^30 readings, which all look alike."""
    monkeypatch.chdir(tmp_path)
    ten = "TEN = {" + "|".join(["(^ F) = x"] * 10) + "}."
    xle.load(tmp_path, "S --> A+.", "a A * " + "@TEN " * 30 + ".", ten)
    usual = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    yield "main.lfg"
    sys.set_int_max_str_digits(usual)


def test_text_and_json_and_resuming(grammar, tmp_path, capsys):
    code, text, _ = lfg(capsys, "parse", grammar, SENTENCE)
    assert code == 0
    assert f" {COUNT} solutions" in text
    for sentences in ([SENTENCE], [SENTENCE, "a"]):
        assert lfg(capsys, "parse", grammar, *sentences, "-o", "out.json", "--resume")[0] == 0
    lines = (tmp_path / "out.json").read_text(encoding="utf-8").splitlines()
    counts = [json.loads(line, parse_int=str)["solutions"] for line in lines]
    assert counts == [COUNT, COUNT[:31]]


def test_the_last_analysis_can_be_asked_for(grammar, capsys):
    code, text, _ = lfg(capsys, "parse", grammar, SENTENCE, "--analysis", COUNT)
    assert code == 0
    assert f"Analysis {COUNT}\n" in text


def test_suites_and_profiles(grammar, tmp_path, capsys):
    (tmp_path / "right.suite").write_text(f"{SENTENCE} ({COUNT}!)")
    (tmp_path / "wrong.suite").write_text(f"{SENTENCE} ({COUNT[:-1]}1!)")
    assert lfg(capsys, "test", grammar, "right.suite", "--save", "right.profile")[0] == 0
    saving = "--save", "wrong.profile", "--junit", "run.xml"
    code, text, _ = lfg(capsys, "test", grammar, "wrong.suite", *saving)
    assert (code, "1.0e660" in text) == (1, True)
    assert "1.0e660" in (tmp_path / "run.xml").read_text(encoding="utf-8")
    (verdict,) = profiles.load(tmp_path / "right.profile")
    assert verdict.outcome.solutions == verdict.case.expected.solutions == Decimal(COUNT)
    code, text, _ = lfg(capsys, "compare", "right.profile", "wrong.profile")
    assert (code, "Newly failing" in text) == (1, True)


def test_treebanks_and_reports(grammar, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(treebanks, "SEARCHED", 2)
    annotation = treebanks.annotate(Parser(load_grammar(grammar)).open(SENTENCE), ())
    (tmp_path / "gold.treebank").write_text(treebanks.dumps([annotation]), encoding="utf-8")
    assert treebanks.load(tmp_path / "gold.treebank")[0].twins == Decimal(COUNT)
    code, text, _ = lfg(capsys, "replay", grammar, "gold.treebank")
    assert (code, "1 kept" in text) == (0, True)
    code, text, _ = lfg(
        capsys, "evaluate", grammar, "gold.treebank", "-fjson", "--report", "r.html"
    )
    assert (code, json.loads(text)["coverage"]) == (0, 1)
    assert "<img" in (tmp_path / "r.html").read_text(encoding="utf-8")
