import pytest

from engine.grammar.descriptions import Argument, Meta, Path, SemanticForm
from tests.support.xlfg import load, located, readings

TEMPLATES = """
@sg = [number=sg];
@Agree(%path, %value) = (%path number = %value);
@Verb(%frame) = [pred="%lemma%frame"];
@Pred(%p) = [pred=%p];
@Gap(%steps) = ($$ %steps = $$ topic);
"""


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("[a=b, c=[d=+, e=[]]]", "$$ a = b, $$ c d = +, $$ c e = []"),
        ("[a=c, b =c c, c=c]", "$$ a = c, $$ b =c c, $$ c = c"),
        ("[a=x/y, b=y|x, c=+/-]", "$$ a = x/y, $$ b = x/y, $$ c = +/-"),
        ("[subj=@sg, obj=[@sg]]", "$$ subj number = sg, $$ obj number = sg"),
        ("[+a, -b, c ~= d]", "+ $$ a, - $$ b, $$ c ~= d"),
        ("($$ a = b) (($$ c) = ($$ d) e)", "$$ a = b, $$ c = $$ d e"),
        ("(↑ a ≠ b) ¬(↑ a = c) ↑ a ∈ ↑ s", "$$ a ~= b, ~($$ a = c), $$ a < $$ s"),
        ("(+ $$ a) (- ($$ b)) $$ q =c +", "+ $$ a, - $$ b, $$ q =c +"),
        ("$$ comp* obj = $$ (a|b c)* d?", "$$ comp* obj = $$ (a|b c)* (d)?"),
        ("$$ a+ = $$ ($$ p)-obj obl-($$ p)", "$$ a a* = $$ ($$ p)-obj obl-($$ p)"),
        ("(obj $$) case = acc", "(obj $$) case = acc"),
        ("{ $$ a = b|c | + $$ d } { @sg }", "{ $$ a = b/c | + $$ d }, { $$ number = sg |  }"),
        ("[{ a=b | c=d }]", "{ $$ a = b | $$ c = d }"),
        ("@Agree($$ subj, sg/pl)", "$$ subj number = pl/sg"),
        ("@Gap(comp* obj)", "$$ comp* obj = $$ topic"),
        ('@Verb("<subj, (obj)>")', '$$ pred = "x<subj,(obj)>"'),
        ('@Pred("y<subj>")', '$$ pred = "y<subj>"'),
        ("[pred = 'y <subj>', form=\"a, b\"]", '$$ pred = "y<subj>", $$ form = a, b'),
        ("[a=b /* c\n*/, // d\n e=f]", "$$ a = b, $$ e = f"),
        ("[मात्रा=एकवचन]", "$$ मात्रा = एकवचन"),
    ],
)
def test_a_description_means_its_equations(tmp_path, written, meant):
    grammar = load(tmp_path, lexicon=f"x w {written};", templates=TEMPLATES)
    assert readings(grammar, "x") == [f"w: {meant}"]


def test_a_frame_has_optional_alternative_and_non_thematic_arguments(tmp_path):
    grammar = load(tmp_path, lexicon='x w [pred="x<(obj/comp),à-obj|obl>subj"];')

    def slot(*names, **flags):
        return Argument(tuple(Path(Meta.UP, (name,)) for name in names), **flags)

    assert grammar.lexicon.lookup("x")[0].description.right == SemanticForm(
        "x",
        (slot("obj", "comp", optional=True), slot("à-obj", "obl"), slot("subj", thematic=False)),
    )


def test_an_equation_remembers_the_calls_that_brought_it(tmp_path):
    grammar = load(tmp_path, lexicon="\nx w @A;", templates="@A = @B(sg);\n\n@B(%n) = [n=%n];")
    origin = grammar.lexicon.lookup("x")[0].description.origin
    assert (origin.text, origin.span.line, origin.span.column) == ("$$ n = sg", 3, 11)
    assert [(call.name, call.span.line) for call in origin.calls] == [("A", 2), ("B", 1)]


def test_a_template_is_expanded_for_the_editor(tmp_path):
    grammar = load(tmp_path, templates=TEMPLATES + "@Both(%v) = @sg @Agree($1, %v);")
    assert grammar.expand_template("Both") == "$$ number = sg\n$1 number = %v"
    assert grammar.expand_template("Nothing") is None


def test_occurrences_cover_exactly_their_names(tmp_path):
    text = '"a b" w:t [pred="é<subj,(obj)>", number=sg] @T;'
    grammar = load(tmp_path, lexicon=text, templates="@T = [];\nTABLE t;")
    found = list(grammar.occurrences(str(tmp_path / "g.lexicon")))
    assert [(o.kind, text[o.span.column - 1 : o.span.end_column - 1]) for o in found] == [
        *(("word", "a b"), ("category", "w"), ("macro", "t"), ("attribute", "pred")),
        *(("attribute", "subj"), ("attribute", "obj"), ("attribute", "number"), ("value", "sg")),
        ("template", "T"),
    ]
    assert found[0].extent.end_column == len(text) + 1
    assert found[-2].attribute == "number"


def test_declarations_settle_what_is_governable(tmp_path):
    rules = (
        "ATTRIBUTE obl = <[]>; *-obj = <[]>;\nspec = []; adjunct = {[]}; number = {sg, pl};\n"
        "TERMINAL n; v;\nCOMPLETE S, T;\nNONDISTRIBUTIVE number;\nS -> n;"
    )
    grammar = load(tmp_path, rules, 'x n [pred="x<subj,spec>", number=du];')
    assert set(grammar.functions.governable) == {"obl", r".*\-obj", "subj"}
    assert grammar.functions.nondistributive == ("number",)
    assert (grammar.terminals, grammar.complete) == ({"n", "v"}, {"S", "T"})
    assert located(grammar.diagnostics) == [
        "lexicon:1: 'du' is not a declared value of number (sg, pl)"
    ]
