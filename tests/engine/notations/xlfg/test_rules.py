"""What rules mean, seen through the parser."""

import pytest

from engine.grammar.descriptions import IfPresent, Meta, Path, Sister
from engine.options import Options
from engine.pipeline import Parser
from tests.support.xlfg import load

LEXICON = """
a a [k=a];
b b [k=b];
c c [k=c];
n n [pred="n"];
v v [pred="v<subj>"];
de p [pcas=de];
"""


@pytest.fixture
def parse(tmp_path):
    def parse(rules, sentence):
        grammar = load(tmp_path, rules, LEXICON)
        assert not grammar.errors
        return Parser(grammar).parse(sentence, Options(strict=True))

    return parse


@pytest.mark.parametrize(
    ("rules", "sentence", "solutions"),
    [
        ("S -> a b;", "a b", 1),  # no default equation, or k would clash
        ("S -> a b;\n $$ = $1, $$ = $2", "a b", 0),
        ("S -> (a) b;\n $1 k = $2 k", "b", 1),
        ("S -> (a) b;\n $1 k = $2 k", "a b", 0),
        ("S -> a (b);\n $1 k = $2 k", "a", 1),
        ("S -> (a) (b);\n $$ k =c x", "a", 0),
        ("S -> a/b+;\n $1 k = a", "a a", 1),
        ("S -> a/b+;\n $1 k = a", "a b", 0),
        ("S -> (a b/a)*;\n $1 k = $2 k", "a a a a", 1),
        ("S -> (a b/a)*;\n $1 k = $2 k", "a a a b", 0),
        ("S -> { a | b c } a;\n $2 k = $4 k", "a a", 1),
        ("S -> { a | b c } a;\n $2 k = $4 k", "b c a", 0),
        ("S -> { a | [bare=+] } b;\n - $$ bare", "b", 0),
        ("S -> { a | [bare=+] } b;\n - $$ bare", "a b", 1),
        ("S -> a;\n { $$ x = $1 | $$ y = $1 | $1 k = z }", "a", 2),
        ("S -> E a;\n $$ = $1, $$ x =c y\nE -> ;\n $$ x = y", "a", 1),
        ("S -> n v;\n($$ subj = $1)\n($$ = $2);", "n v", 1),
        ("S → n v;\n (↑ subj) = ↓1\n ↑ = ↓₂", "n v", 1),
        ('S -> n;\n $1 pred =c "n"', "n", 1),
        ('S -> n;\n $1 pred ~= "n"', "n", 0),
        ("S -> a b;\n $1 < $$ s, $$ s $ k =c a", "a b", 1),
        ("S -> a b;\n $1 < $$ s, $2 <c $$ s", "a b", 0),
        ("S -> a;\n $$ = [s={[k=x], [k=y]}], $$ s $ k =c y", "a", 1),
        ("S -> a;\n $$ x = $1, $$ t = y, (x $1) t =c y", "a", 1),
        ("S -> a;\n $$ x y = $1, $$ x+ y/z k =c a", "a", 1),
        ("S -> a b;\n $1 < $$, $2 < $$, $$ k = a", "a b", 0),
        ("NONDISTRIBUTIVE k;\nS -> a b;\n $1 < $$, $2 < $$, $$ k = a", "a b", 1),
        ("ATTRIBUTE *-obj = <[]>;\nS -> n p;\n $$ = $1, $$ ($2 pcas)-obj = $2", "n de", 0),
        ("S -> n V;\n $$ = $2, $$ subj = $1\nV -> v;\n $$ = $1", "n v", 1),
        ("COMPLETE V;\nS -> n V;\n $$ = $2, $$ subj = $1\nV -> v;\n $$ = $1", "n v", 0),
    ],
)
def test_solutions(parse, rules, sentence, solutions):
    result = parse(rules, sentence)
    assert (result.trees, result.solutions) == (1, solutions)


def test_an_attribute_is_computed_from_an_earlier_daughter(parse):
    result = parse("S -> p n;\n ($$ ($1 pcas)-mod) = $2", "de n")
    assert result.analyses[0].fstructure.get("de-mod", "pred").name == "n"


@pytest.mark.parametrize("gap", ["$3 = &lex $2", "$3 pred = &lex $2 pred"])
def test_capture_gives_a_gap_its_own_copy_of_the_pred(parse, gap):
    rules = f"S -> n v G;\n $$ = $2, $$ subj = $1, $$ next = $3\n {gap}\nG -> n;\n $$ subj = $1"
    result = parse(rules, "n v n")
    assert result.status == "ok"
    assert result.analyses[0].fstructure.get("next", "pred").text == "v<subj>"


def test_an_equation_sits_on_the_last_daughter_that_it_names(tmp_path):
    (rule,) = load(tmp_path, "S -> (a) b c;\n $1 x = $3 x\n $$ y = z\n $$ = $2").rules
    optional, head, last = rule.right_side.parts
    assert (optional.part.label, head.label, last.label) == (1, None, None)
    assert [part.origin.text for part in head.description.parts] == ["$$ y = z", "$$ = $2"]
    assert isinstance(last.description, IfPresent)
    equation = last.description.description
    assert (equation.left, equation.right) == (Path(Sister(1), ("x",)), Path(Meta.DOWN, ("x",)))
