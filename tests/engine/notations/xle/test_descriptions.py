import pytest

from engine.export.text import dumps
from tests.support.xle import count, counts, load, parse

TEMPLATES = """
SET(_path _value) = _path = _value.
IFF(P Q) = { P Q | ~P ~Q }.
X = (^ F) = x.
CASE(C) = (^ CASE)=C.
DEEP = {G|H}+.
NAMED(_a _b) = @(CONCAT _a `# _b %name) (^ PRED) = '%name'.
"""

# What holds, then a description that succeeds with it and one that fails.
CASES = {
    "equality": ("(^ F) = x", "(^ F) = x", "(^ F) = y"),
    "constraint": ("(^ F) = +", "(^ F)=c+", "(^ G) =c +"),
    "inequality": ("(^ F) = x", "(^ F) ~= y", "(^ F) ~= x"),
    "existential": ("(^ F G) = x", "(^ F) ~(^ G)", "(^ G)"),
    "negated group": ("(^ F) = x", "~[(^ F) = x (^ G) = y]", "~{ (^ F) = x | (^ G) = y }"),
    "double negation": ("(^ F) = x", "~~(^ F) = x", "~~(^ G) = x"),
    "optional": ("(^ F) = x", "{ (^ F) = y }", "{ (^ F) = y | (^ F) = z }"),
    "membership": ("x $ (^ F)", "x $c (^ F) y ~$ (^ F)", "y $c (^ F)"),
    "closed set": ("(^ F) = x", "(^ F) $ {x y}", "(^ F) $c {y z}"),
    "set value": ("(^ F) = {x y}", "y $c (^ F)", "z $c (^ F)"),
    "a set value is closed": ("(^ F) = {x y}", "y $ (^ F)", "z $ (^ F)"),
    "constrained set value": ("x $ (^ F) y $ (^ F)", "(^ F) =c {x y}", "(^ F) =c {x}"),
    "values with bars": ("(^ F) = x", "(^ F) = {x|y} (^ F) ~= {y|z}", "(^ F) =c {y|z}"),
    "signs in a value": ("(^ F) = x/y (^ G) = +/-", "@(SET (^ F) x/y)", "@(SET (^ F) x/z)"),
    "a sign as a value": ("(^ F) = ?", "@(SET (^ F) ?)", "(^ F) = +"),
    "semicolons in braces": ("{ (^ F) = x; | (^ F) = y; }", "(^ F) =c x", "(^ F) =c z"),
    "apostrophes in a predicate": (
        "(^ PRED) = 's’en<(^ SUBJ)>' (^ SUBJ PRED) = 'po’'",
        "(^ PRED FN) =c s’en (^ SUBJ PRED FN) =c po’",
        "(^ PRED FN) =c s",
    ),
    "commas": ("(^ F) = x, (^ G) = y,", "(^ G) =c y", "(^ G) =c x"),
    "a group that touches a value": ("(^ F) = x[(^ G) = y]", "(^ G) =c y", "(^ G) =c x"),
    "a call in parentheses": ("(@X) (~(^ G))", "(^ F) =c x", "(^ G) = y"),
    "inside-out abbreviation": ("(^ G H) = %h (%h I) = i", "(@DEEP %h)", "(@DEEP ^)"),
    "a path from a symbol": ("", "{ (F G) = x | (^ F) = x }", "(F G) = x"),
    "restriction with a slash": ("(^ F) = x (^ G) = y %h = (^ H) ^/F/H << %h", "(%h G)", "(%h F)"),
    "predicate built from a value": (
        "@(CONCAT %stem (^ F) %n) (^ PRED) = '%n' (^ F) = x",
        "(^ PRED FN) =c ax",
        "(^ PRED FN) =c a",
    ),
    "predicate named in a disjunct": (
        "{ %n = x | %n = y } (^ PRED) = '%n'",
        "(^ PRED FN) =c x",
        "(^ PRED FN) =c z",
    ),
    "scoped membership": ("%m $<h>s (^ F) (%m G) = x", "(^ F $ G) =c x", "(^ F $ G) =c y"),
    "distribution": ("%m $ (^ F) (^ F G) = x", "(%m G) =c x", "(%m G) = y"),
    "subsumption": ("(^ F) << (^ G) (^ F H) = x (^ G I) = y", "(^ G H) =c x", "(^ F I)"),
    "uncertainty": ("(^ G H G F) = x", "(^ {G|H}* F) =c x", "(^ G* F) =c x"),
    "optional step": ("(^ G F) = x", "(^ (H) G F) =c x", "(^ (H) F) =c x"),
    "path abbreviation": ("(^ G H F) = x", "(^ @DEEP F) =c x", "(^ @DEEP G F) =c x"),
    "any attribute": ("(^ G F) = x", "(^ \\H F) =c x", "(^ ?-G F) =c x"),
    "inside-out": ("(^ F G) = %g (%g I) = i (^ H) = x", "((F G %g) H) =c x", "((G %g) H) =c x"),
    "off-path": (
        "(^ G F) = x (^ G K) = k (^ L) = l",
        "(^ G: (-> K) (<- L); F) =c x",
        "(^ G: ~(-> K); F) =c x",
    ),
    "computed attribute": ("(^ N) = G (^ (^ N) F) = x", "(^ G F) =c x", "(^ H F)"),
    "instantiation": ("(^ F) = x_", "(^ F) =c x", "(^ F) = x_"),
    "unique predicates": ("(^ PRED) = 'p'", "(^ PRED FN) =c p", "(^ PRED) = 'p'"),
    "arguments": (
        "(^ PRED) = 'p<(^ SUBJ)>' (^ SUBJ PRED) = 'q' (^ SUBJ F) = x",
        "(^ PRED ARG1 F) =c x",
        "(^ PRED ARG1 F) =c y",
    ),
    "restriction": ("(^ F) = x (^ G) = y (^ H)\\F\\H = ^\\F\\H", "(^ H G) =c y", "(^ H F)"),
    "projection": ("(s::^ F) = x", "(s::^ F) =c x ~(^ F)", "(s::^ F) = y"),
    "node projection": ("(m::M* F) = x", "(m::M* F) =c x", "(m::M* F) = y"),
    "stem": ("(^ F) = %stem", "(^ F) =c a", "(^ F) =c b"),
    "designator argument": ("@(SET (^ F G) x)", "(^ F G) =c x", "@(SET (^ F G) y)"),
    "description arguments": ("@X (^ G) = y", "@(IFF @X (^ G) =c y)", "@(IFF X ~ (^ G) = y)"),
    "a parameter called C": ("@(CASE nom)", "(^ CASE) =c nom", "@(CASE acc)"),
    "CAT": ("", "@(CAT ^ {A B})", "@(CAT ^ B)"),
    "CONCAT": ("(^ F) = x @(CONCAT (^ F) y (^ G))", "(^ G) =c xy", "(^ G) =c x"),
    "built predicate": ("@(NAMED give up)", "(^ PRED FN) =c give`#up", "(^ PRED FN) =c give"),
    "governable pattern": ("(^ PRED) = 'p'", "(^ OBL PRED) = 'q'", "(^ OBL-TO PRED) = 'q'"),
}


@pytest.mark.parametrize("name", CASES)
def test_construct(tmp_path, name):
    given, good, bad = CASES[name]
    found = [
        count(load(tmp_path, "S --> A.", f"a A * {given} {test} .", TEMPLATES), "a")
        for test in (good, bad)
    ]
    assert found == [1, 0]


def test_each_disjunct_that_holds_is_a_solution(tmp_path):
    grammar = load(tmp_path, "S --> A.", "a A * @T @T.", "T = { (^ F) = x | (^ F) = x }.")
    assert count(grammar, "a") == 4


def test_a_particle_names_the_predicate_from_another_word(tmp_path):
    lexicon = """a A * @(CONCAT %stem `# (^ PRT) %n) (^ PRED) = '%n<(^ SUBJ)>' (^ SUBJ PRED) = 's'.
    b B * (^ PRT) = up. c B * (^ PRT) = off."""
    grammar = load(tmp_path, "S --> A B: (^ PRED FN) ~= a`#off.", lexicon)
    assert counts(grammar, ["a b", "a c"]) == {"a b": 1, "a c": 0}
    assert "'a#up<SUBJ>'" in dumps(parse(grammar, "a b"))


def test_a_projection_is_written_before_its_structure(tmp_path):
    grammar = load(tmp_path, "S --> A.", "a A * (s::(^ F) G) = s::(^ H).")
    assert grammar.lexicon.lookup("a")[0].description.origin.text == "(s::(^ F) G) = s::(^ H)"


def test_head_precedence(tmp_path):
    rules = "S --> [A: (^ F) = ! (^ F) <h (^ G); , B: (^ G) = !]."
    grammar = load(tmp_path, rules, "a A * (^ PRED) = 'a'. b B * (^ PRED) = 'b'.")
    assert counts(grammar, ["a b", "b a"]) == {"a b": 1, "b a": 0}


def test_complete_wants_the_arguments_inside_the_node(tmp_path):
    rules = "S --> (B: (^ OBJ) = !) P. P --> A: @(COMPLETE ^); (B: (^ OBJ) = !)."
    grammar = load(tmp_path, rules, "a A * (^ PRED) = 'a<(^ OBJ)>'. b B * (^ PRED) = 'b'.")
    assert counts(grammar, ["a b", "b a"]) == {"a b": 1, "b a": 0}


def test_nondistributive_attributes_stay_on_the_set(tmp_path):
    parts = "S --> A+: ! $ ^ (^ NUM) = pl.", "a A * (^ NUM) = sg."
    assert count(load(tmp_path, *parts, config="NONDISTRIBUTIVES NUM."), "a a") == 1
    assert count(load(tmp_path, *parts), "a a") == 0


VOICES = """
PASSIVE(_f) = { _f ~(^ VOICE) | _f (^ VOICE) =c passive (^ OBJ) --> (^ SUBJ) @DEMOTE }.
DEMOTE = { (^ SUBJ) --> NULL | (^ SUBJ) --> (^ OBL-AG) }.
VERB = @(PASSIVE [(^ PRED) = 'v<(^ SUBJ)(^ OBJ)>' (^ SUBJ ANIM) = +]).
"""
CLAUSE = "S --> N: (^ SUBJ) = !; (AUX) V (N: (^ OBJ) = !) (BY N: (^ OBL-AG) = !)."
WORDS = """v V * @VERB (^ SUBJ NUM) = sg. is AUX * (^ VOICE) = passive. by BY * .
she N * (^ PRED) = 'she'. it N * (^ PRED) = 'it' (^ ANIM) = -.
they N * (^ PRED) = 'they' (^ NUM) = pl."""


def test_rewrites_apply_together_and_only_inside_their_template(tmp_path):
    expected = {"she v it": 1, "it is v": 1, "it is v by they": 1}
    expected |= {"it v she": 0, "she is v by it": 0, "they is v": 0, "it is v it": 0}
    assert counts(load(tmp_path, CLAUSE, WORDS, VOICES), expected) == expected


def test_an_equation_shows_its_arguments_rewrites_and_calls(tmp_path):
    grammar = load(tmp_path, CLAUSE, WORDS, VOICES)
    verb = parse(grammar, "it is v").analyses[0].tree.children[2]
    frame = next(origin for origin in verb.lexical if "PRED" in origin.text)
    assert frame.text == "(^ PRED) = 'v<NULL (^ SUBJ)>'"
    assert [call.name for call in frame.calls] == ["VERB"]
    assert frame.span.line == 12
