import pytest

from engine.grammar.lint import lint, rule_graph
from engine.notations.loading import load_grammar
from tests.support.xlfg import RULE, load, located

WORDS = "a w [number=sg];\nb w [number=sg];\n"


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        (
            {"rules": "S -> w Noun;\nNOUN -> w;"},
            [
                "rules:1: the category Noun has no rule and no entry; did you mean 'NOUN'?",
                "rules:2: the rules for NOUN cannot be reached from S",
            ],
        ),
        ({"rules": "TERMINAL v;\nS -> w v;"}, []),
        ({"rules": "S -> w v;", "lexicon": WORDS + "GUESS number v;"}, []),
        (
            {"lexicon": WORDS + "c W;"},
            ["lexicon:3: no rule uses the category W; did you mean 'w'?"],
        ),
        (
            {"rules": "S -> A;\nA -> w B;\nB -> w A+;"},
            ["rules:2: A never ends in words: each of its rules needs another A or B"],
        ),
        ({"rules": "S -> A;\nA -> w B;\nB -> w A*;"}, []),
        ({"templates": "\n@Idle = [];"}, ["templates:2: Idle is never used"]),
        (
            {"lexicon": WORDS + "c w [nubmer=pl];"},
            ["lexicon:3: the attribute nubmer is used only here; did you mean 'number'?"],
        ),
        (
            {"lexicon": WORDS + "c w [number=Sg];"},
            ["lexicon:3: number has the value Sg only here; did you mean 'sg'?"],
        ),
        ({"lexicon": "a w [comp=x, obj=y];\nb w [comp=x, obj=y, xcomp=x, obl=y, obj2=z];"}, []),
        ({"rules": "S -> w (;\nA -> w;", "templates": "@Idle = [];"}, []),
    ],
)
def test_warnings(tmp_path, files, expected):
    grammar = load(tmp_path, **{"rules": RULE, "lexicon": WORDS, **files})
    assert located(lint(grammar)) == expected


@pytest.mark.parametrize(
    ("description", "hopeless"),
    [
        ("[a=x, a=y]", True),
        ("[a=x/y, a=y/z]", False),
        ("[a=x/y, a=y/z, a=x]", True),
        ('[pred="p", pred="p"]', True),
        ("[a=x, a=[b=y]]", True),
        ("[a=[b=y], a=x]", True),
        ("[a =c y, a=x]", True),
        ("[a=x, a ~= x]", True),
        ("[a=x/y, a ~= x]", False),
        ("[a=x, -a]", True),
        ("[a=x, { a=y | a=z }]", True),
        ("[a=x, { a=y | b=z }]", False),
    ],
)
def test_an_entry_that_contradicts_itself(tmp_path, description, hopeless):
    found = lint(load(tmp_path, lexicon=f"e w {description};"))
    assert ["can never be satisfied" in each.message for each in found] == [True] * hopeless


def test_the_xle_notation_gets_the_same_checks(tmp_path):
    (tmp_path / "g.lfg").write_text(
        """A B CONFIG (1.0)
ROOTCAT S. RULES (A B). TEMPLATES (A B). LEXENTRIES (A B).
----
A B RULES (1.0)
S --> N Vb.
----
A B TEMPLATES (1.0)
SG = (^ NUM)=sg.
IDLE = (^ NUM)=sg.
----
A B LEXICON (1.0)
sheep N * @SG (^ NUM)=pl.
go VB * (^ NMU)=pl.
----
"""
    )
    assert sorted(each.span.line for each in lint(load_grammar(tmp_path))) == [5, 9, 12, 13, 13]


def test_the_rule_graph_goes_from_mother_to_daughter(tmp_path):
    graph = rule_graph(load(tmp_path, "S -> (A) w;\nA -> { A | w }* [x=y];"))
    assert set(graph.edges) == {("S", "A"), ("S", "w"), ("A", "A"), ("A", "w")}
    assert graph.nodes["A"]["span"].line == 2
