"""Past each limit of docs/limits.md comes a refusal that names it, however far past."""

import math

import pytest

from engine import Options, Parser
from engine.budget import Budget, Cancelled
from engine.debugging.diagnostics import diagnose
from engine.errors import LFGError
from engine.grammar.regular.compiler import compile_category
from engine.notations.loading import GrammarLoader
from engine.notations.sources import MOST_FILE_BYTES
from tests.support import xle, xlfg

FAR = 5000
CATEGORIES = "ABCDEFGHIJKLMNOPQRTUVWXYZ"


def chain(line, length):
    return "\n".join(line.format(n, n + 1) for n in range(length))


def errors(grammar):
    return [f"{d.span.line}: {d.message}" for d in diagnose(grammar) if d.severity == "error"]


XLFG = {
    "nested features": ("", "w w " + "[a=" * FAR + "b" + "]" * FAR + ";", "40"),
    "nested negations": ("", "w w [" + "~" * FAR + "a=b];", "40"),
    "recursion": ("@A = [@B];\n@B = [@A];", "w w [@A];", "itself"),
    "a chain of calls": (chain("@T{} = [@T{}];", 200) + "\n@T200 = [a=b];", "w w [@T0];", "64"),
    "multiplying calls": (
        chain("@T{0} = [a=@T{1}, b=@T{1}];", 25) + "\n@T25 = [a=b];",
        "w w [@T0];",
        "20,000",
    ),
    "a long form": ("", '"' + "a" * FAR + '" w [];', "1,000"),
    "a long path": ("", "w w ($$ " + "a " * 150 + "= b);", "100"),
    "a growing string": (
        chain('@T{}(%a) = [@T{}("%a%a")];', 40) + "\n@T40(%a) = [pred=%a];",
        'w w [@T0("a")];',
        "10,000",
    ),
}
XLE = {
    "nested groups": ("S --> " + "[" * FAR + "A" + "]" * FAR + ".", "", "80"),
    "nested negations": ("S --> A: " + "~" * FAR + "(^ F).", "", "80"),
    "operators": ("S --> A" + "*" * FAR + ".", "", "100"),
    "recursion": ("S --> A: @T.", "T = @U. U = @T.", "itself"),
    "multiplying calls": (
        "S --> A: @T0.",
        chain("T{0} =" + " @T{1}" * 50 + ".", 9) + " T9 = (^ F).",
        "200,000",
    ),
    "doubling arguments": (
        "S --> A: @(T0 (^ F) = a).",
        chain("T{0}(x) = @(T{1} [x x]).", 18) + " T18(x) = x.",
        "200,000",
    ),
    "doubling metacategories": ("S --> M0. " + chain("M{0} = M{1} M{1}.", 30), "", "200,000"),
    "doubling paths": ("S --> A: (^ M0) = !. " + chain("M{0} = M{1} M{1}.", 30), "", "200,000"),
    "a doubling name": ("S --> A: @(T0 a).", chain("T{}(x) = @(T{} c[x,x]).", 35), "1,000"),
    "lexical rules": ("S --> A: " + "@L " * 40 + ".", "L = {(^ A) --> (^ B) | (^ C)}.", "200,000"),
    "a bound": ("S --> A#99999999.", "", "100"),
    "bounds in bounds": ("S --> [[[A#100 B]#100 C]#100 D]#100.", "", "20,000"),
    "a shuffle": (f"S --> {', '.join(CATEGORIES)}.", "", "20,000|250,000"),
}


@pytest.mark.parametrize("name", XLFG)
def test_xlfg(tmp_path, name):
    templates, lexicon, limit = XLFG[name]
    found = errors(xlfg.load(tmp_path, lexicon=lexicon, templates=templates))
    assert any(limit in each for each in found), found


@pytest.mark.parametrize("name", XLE)
def test_xle(tmp_path, name):
    rules, templates, limits = XLE[name]
    found = errors(xle.load(tmp_path, rules, templates=templates))
    assert any(limit in each for each in found for limit in limits.split("|")), found


class Polls(Budget):
    """Counts work, and stops it after `most` polls."""

    def __init__(self, most=math.inf):
        super().__init__()
        self.count, self._most = 0, most

    def poll(self, allocated=0):
        self.count += 1
        if self.count > self._most:
            raise Cancelled("stopped")


@pytest.mark.parametrize("name", [name for name in XLE if name.startswith(("doubl", "multi"))])
def test_calls_that_multiply_are_refused_long_before_the_limit(tmp_path, name):
    rules, templates, _ = XLE[name]
    xle.load(tmp_path, rules, templates=templates)
    polls = Polls()
    assert GrammarLoader(tmp_path / "main.lfg").load(budget=polls).errors
    assert polls.count < 3000  # a poll for each call; the limit would take 20,000 or more


def test_a_call_just_below_the_limit_is_expanded_and_can_be_stopped(tmp_path):
    templates = chain("T{0} = @T{1} @T{1}.", 10) + " T10 = (^ F) = a."
    assert not xle.load(tmp_path, "S --> A: @T0.", templates=templates).errors
    with pytest.raises(Cancelled):
        GrammarLoader(tmp_path / "main.lfg").load(budget=Polls(500))


def test_a_large_shuffle_can_be_stopped(tmp_path):
    grammar = xle.load(tmp_path, f"S --> {', '.join(CATEGORIES[:14])}.")
    with pytest.raises(Cancelled):
        compile_category("S", grammar.rules, tuple, Polls(10))


def test_xlfg_is_not_read_past_a_few_oversized_statements(tmp_path):
    templates = chain("@T{}(%a) = [@T{}(%a %a)];", 12) + "\n@T12(%a) = [x=y];"
    lexicon = chain("w{0} w [k=v{0}, @T0(a a a a a a a a)];", 300)
    found = errors(xlfg.load(tmp_path, lexicon=lexicon, templates=templates))
    assert 0 < len(found) <= 5
    assert all("20,000" in each for each in found)


def test_the_size_of_a_file(tmp_path):
    with (xlfg.write(tmp_path) / "g.lexicon").open("wb") as file:
        file.truncate(MOST_FILE_BYTES + 1)
    assert "over the limit of 64 MB" in errors(GrammarLoader(tmp_path).load())[0]


@pytest.mark.parametrize(
    ("form", "sentence", "limit"),
    [
        ("text", "w " * 2001, "2,000 tokens"),
        ("text", "w" * 10**6, "20,000 characters"),
        ("text", "[S " * 300 + "w" + "]" * 300, "200"),
        ("dag", "w " * 10**6, "500,000 characters"),
        ("dag", "[w] " * 300, "20,000 words"),
    ],
    ids=["tokens", "characters", "brackets", "lattice characters", "lattice words"],
)
def test_sentences(tmp_path, form, sentence, limit):
    parser = Parser(xlfg.load(tmp_path, lexicon="w w [];"))
    with pytest.raises(LFGError, match=limit):
        parser.parse(sentence, Options(input_format=form))


def test_an_xle_file_with_no_rules_is_no_grammar(tmp_path):
    assert errors(xle.load_text(tmp_path, "")) == ["1: the grammar has no rules"]
