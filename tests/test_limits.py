"""Past each limit of docs/limits.md comes a refusal that names it, however far past."""

import pytest

from engine import Options, Parser
from engine.debugging.diagnostics import diagnose
from engine.errors import LFGError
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
