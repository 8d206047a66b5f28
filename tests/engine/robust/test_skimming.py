import pytest

from engine import Budget, Options
from tests.support.grammars import xlfg_parser

# Every tree has its own f-structure, and an equation at the top reaches all of it.
UNPACKABLE = """
    S -> X;
      $$ = $1; - $$ (l|r)* missing;
    X -> X X;
      $$ l = $1; $$ r = $2;
    X -> x;
      $$ = $1;
"""
WORDS = 'x x [pred="x"];\ny x [pred="y", missing=yes];'
SKIM = Options(skim=True, strict=True, timeout=None)


@pytest.fixture
def parser(tmp_path):
    return xlfg_parser(tmp_path, UNPACKABLE, WORDS, "[recovery]\nskim_width = 2\nskim_after = 999")


def little_memory():
    return Budget(memory=5 << 20)


def test_skimming_finds_a_solution_where_full_unification_runs_out_of_memory(parser):
    sentence = "x " * 9
    full = parser.parse(sentence, Options(strict=True, timeout=None), little_memory())
    assert full.status == "timeout"
    result = parser.parse(sentence, SKIM, little_memory())
    assert (result.status, result.exact, result.trees) == ("ok", False, 1430)
    assert 0 < result.solutions < result.trees
    assert (result.analyses[0].method, result.analyses[0].problems) == ("skimming", ())


def test_below_the_limit_nothing_is_skimmed(parser):
    result = parser.parse("x " * 6, SKIM)
    assert (result.solutions, result.exact, result.analyses[0].method) == (42, True, "grammar")


def test_skimming_starts_after_its_time_and_leaves_later_counts_exact(tmp_path):
    parser = xlfg_parser(tmp_path, UNPACKABLE, WORDS, "[recovery]\nskim = true\nskim_after = 0")
    result = parser.parse("x " * 7)
    assert (result.status, result.exact, result.timed_out) == ("ok", False, True)
    assert "skimmed" in result.stage
    assert parser.parse("x " * 7, Options(skim=False)).solutions == 132


def test_a_skimmed_pass_that_finds_nothing_does_not_call_the_sentence_ill_formed(parser):
    result = parser.parse("x " * 8 + "y", SKIM, little_memory())
    assert (result.status, result.exact) == ("timeout", False)
