"""No stage recurses on the depth of a tree or of an f-structure.

Python's limit is lowered to just above what the code needs, so that short sentences show it.
"""

import copy
import inspect
import pickle
import sys
from contextlib import contextmanager
from dataclasses import replace

import pytest

from engine import Options, Parser
from engine.budget import Budget
from engine.debugging.discriminants import Discriminator
from engine.evaluation import treebanks
from engine.export import json, text
from engine.export.differences import differences
from engine.export.options import FigureOptions
from engine.fstructure.forest_solver import ForestSolver
from engine.notations.loading import load_grammar
from tests.support.deep import LEXICON, RULES, deep_sentence, write_deep_grammar
from tests.support.xlfg import write
from workbench.views.formats import FORMATS

DEPTH = 110


@contextmanager
def little_stack():
    usual = sys.getrecursionlimit()
    sys.setrecursionlimit(len(inspect.stack(0)) + DEPTH - 10)
    try:
        yield
    finally:
        sys.setrecursionlimit(usual)


@pytest.fixture(scope="module")
def parser(tmp_path_factory):
    return Parser(load_grammar(write_deep_grammar(tmp_path_factory.mktemp("deep"), uncertain=True)))


@pytest.mark.parametrize(
    ("first", "last", "status", "problems"),
    [
        ("so", "slept", "ok", []),
        ("what", "saw", "ok", []),
        ("so", "sleeps", "ill-formed", ["constraint"]),
    ],
)
def test_an_uncertain_path_reaches_the_bottom(parser, first, last, status, problems):
    parser.parse(f"{first} {last}")  # imports take much of the stack
    with little_stack():
        result = parser.parse(f"{first} {deep_sentence(65, last)}", Options(timeout=None))
    assert result.status == status
    assert [problem.kind for problem in result.analyses[0].problems] == problems


@pytest.fixture(scope="module")
def parse(tmp_path_factory):
    parser = Parser(load_grammar(write_deep_grammar(tmp_path_factory.mktemp("deep"))))
    parser.parse(deep_sentence(1))
    with little_stack():
        return parser.open(deep_sentence(DEPTH), Options(timeout=None))


def test_a_deep_result_is_a_plain_value(parse):
    result = parse.result
    tree = result.analyses[0].tree
    with little_stack():
        twin = pickle.loads(pickle.dumps(result))
        assert twin == result == copy.deepcopy(result)
        assert hash(twin.analyses[0].tree) == hash(tree)
        assert tree != replace(tree, children=tree.children[::-1] * 2)
        assert "status='ok'" in repr(result)
    assert [x.word for x in twin.analyses[0].tree.walk() if x.word] == result.sentence.split()


@pytest.mark.parametrize("name", FORMATS)
def test_a_deep_analysis_is_written(parse, name):
    dump = FORMATS[name].dump
    shallow = dump(parse.parser.parse(deep_sentence(1)).analyses[0], FigureOptions())
    with little_stack():
        assert len(dump(parse.result.analyses[0], FigureOptions())) > len(shallow)


def test_a_deep_analysis_is_reported_compared_and_stored(parse, tmp_path):
    analysis = parse.result.analyses[0]
    with little_stack():
        assert "sleep" in text.dumps(parse.result) and "sleep" in json.dumps(parse.result)
        differences(analysis, analysis)
        choices = Discriminator(parse)
        assert choices.narrow([]).count == 1
        stored = treebanks.dumps([treebanks.annotate(parse, (), 0)])
        (tmp_path / "t").write_text(stored, encoding="utf-8")
        assert treebanks.dumps(treebanks.load(tmp_path / "t")) == stored


def test_memory_grows_in_step_with_a_long_unambiguous_sentence(parse):
    result = parse.parser.parse(deep_sentence(400), Options(timeout=None), Budget(memory=8 << 20))
    assert result.status == "ok"


def test_an_uncertain_path_does_not_cost_a_pass_for_each_level(parser, monkeypatch):
    passes = []
    solve = ForestSolver._pass
    monkeypatch.setattr(ForestSolver, "_pass", lambda *given: passes.append(1) or solve(*given))
    assert Parser(parser.grammar).parse(f"what {deep_sentence(70, 'saw')}").solutions == 1
    assert 1 < len(passes) < 8


def test_constraints_that_wait_for_the_end_of_a_long_sentence_are_still_checked(tmp_path):
    words = LEXICON.replace("tense=present];", "tense=present] (~($$ mood = odd));", 1)
    words += 'dozes last [pred="doze", tense =c past];'
    parser = Parser(load_grammar(write(tmp_path, RULES, words)))
    assert not parser.parse(deep_sentence(120)).analyses[0].problems
    (problem,) = parser.parse(deep_sentence(120, "dozes")).analyses[0].problems
    assert (problem.kind, problem.path) == ("constraint", ("comp",) * 120 + ("tense",))
