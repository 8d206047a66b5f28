import json

from engine.export.json import dumps
from engine.grammar.source import Call, Origin, Span
from engine.results import (
    Analysis,
    Clash,
    FStructure,
    ParseResult,
    Problem,
    Ref,
    Structure,
    Symbol,
    Tree,
)


def analysis_of(*structures, tree=None, **fields):
    fstructure = FStructure(0, {structure.id: structure for structure in structures})
    analysis = Analysis(tree or Tree(0, "S", 0, 0), fstructure, (), **fields)
    return json.loads(dumps(ParseResult("s", "ok", analyses=(analysis,))))["analyses"][0]


def test_a_result_is_one_line_with_every_digit():
    line = dumps(ParseResult('a\n"b"\u2028é', "ok", trees=10**5000))
    assert len(line.splitlines()) == 1
    record = json.loads(line, parse_int=str)
    assert record["trees"] == "1" + "0" * 5000
    assert record["sentence"] == 'a\n"b"\u2028é'
    assert record["exact"] is True


def test_reentrancy_cycles_sets_and_clashes_are_kept():
    root = Structure(0, {"subj": Ref(1), "topic": Ref(1)}, members=(Ref(0),))
    subject = Structure(1, {"up": Ref(0), "num": Clash((Symbol("sg"), Symbol("pl")))})
    assert analysis_of(root, subject)["fstructure"]["structures"] == {
        "0": {
            "attributes": {"subj": {"ref": "1"}, "topic": {"ref": "1"}},
            "members": [{"ref": "0"}],
        },
        "1": {"attributes": {"up": {"ref": "0"}, "num": {"clash": ["sg", "pl"]}}},
    }


def test_a_problem_names_the_template_line_and_its_caller():
    origin = Origin(Span("t", 3), "num=sg", (Call("ms", Span("l", 7)),))
    problem = Problem("inconsistent", ("subj", "num"), "clash", (origin, origin))
    (found,) = analysis_of(Structure(0), problems=(problem,))["problems"]
    assert found["path"] == ["subj", "num"]
    assert [(s["file"], s["line"]) for s in found["sources"]] == [("t", 3), ("l", 7)]


def test_a_deep_tree_is_written():
    tree = Tree(0, "w", 0, 1, word="a")
    for id in range(1, 5000):
        tree = Tree(id, "S", 0, 1, (tree,))
    assert analysis_of(Structure(0), tree=tree)["tree"] == "(S " * 4999 + "(w a)" + ")" * 4999
