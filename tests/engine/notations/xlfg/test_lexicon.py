import pytest

from engine.notations.xlfg.printing import show_description
from tests.support.xlfg import load, readings

TEMPLATES = """
LEXRULE Passive = subj -> (par-obj), obj -> subj, [voice=passive];
LEXRULE Short = subj -> NULL, obj -> subj;
LEXRULE Dative = obj -> obj2, à-obj -> obj;
LEXRULE Impersonal = subj -> obj, NULL -> >subj, [subj=[form=il]];
TABLE er -er;
  -e [person=1];
  -e [person=3];
  -é part :gender @Passive;
TABLE gender;
  - [g=m];
  -e [g=f];
"""


@pytest.fixture
def lexicon(tmp_path):
    return lambda text: load(tmp_path, lexicon=text, templates=TEMPLATES)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (
            '[pred="x<subj,obj,vcomp>"] ($$ vcomp subj = $$ obj) @Passive [subj=[g=f]]',
            '$$ pred = "x<(par-obj),subj,vcomp>", $$ vcomp subj = $$ subj, '
            "$$ voice = passive, $$ subj g = f",
        ),
        ('[pred="x<subj,obj>", subj=[human=+]] @Short', '$$ pred = "x<NULL,subj>"'),
        (
            '[pred="x<subj,(obj/vcomp)>"] ($$ vcomp subj = $$ subj) @Short',
            '$$ pred = "x<NULL,subj>"',
        ),
        ('[pred="x<subj,obj,à-obj>"] @Dative @Short', '$$ pred = "x<NULL,obj2,subj>"'),
        ('[pred="x<subj>"] @Impersonal', '$$ pred = "x<obj>subj", $$ subj form = il'),
        (
            '[pred="x<subj,obj>"] { @Short } [a=b]',
            '{ $$ pred = "x<NULL,subj>" | $$ pred = "x<subj,obj>" }, $$ a = b',
        ),
        ('[{ pred="x<subj>" | pred="x<subj,obj>" }] @Short', '$$ pred = "x<NULL,subj>"'),
    ],
)
def test_a_lexical_rule_rewrites_what_comes_before_it(lexicon, written, meant):
    assert readings(lexicon(f"x v {written};"), "x") == [f"v: {meant}"]


def test_a_table_makes_one_entry_for_each_form_and_category(lexicon):
    grammar = lexicon('laver v:er [pred="%lemma<subj,obj>", form=%form];')
    assert readings(grammar, "lave") == [
        'v: $$ pred = "laver<subj,obj>", $$ form = lave, { $$ person = 1 | $$ person = 3 }'
    ]
    assert readings(grammar, "lavée") == [
        'part: $$ pred = "laver<(par-obj),subj>", $$ form = lavée, $$ voice = passive, $$ g = f'
    ]
    assert set(grammar.lexicon.forms()) == {"lave", "lavé", "lavée"}


def test_a_row_whose_lexical_rule_does_not_apply_makes_no_entry(lexicon):
    assert readings(lexicon('nager v:er [pred="nager<subj>"];'), "nagé") == []


def test_the_first_word_of_a_compound_inflects(lexicon):
    grammar = lexicon('"cousin  germain" 150 n:gender;')
    assert list(grammar.lexicon.multiwords("cousine")) == ["cousine germain"]
    assert grammar.lexicon.lookup("cousine germain")[0].weight == 150


def test_an_amalgam_may_have_several_readings_and_entries_too(lexicon):
    words = lexicon('des = de les;\ndes = "de" des;\ndes det;').lexicon
    assert words.amalgams("des") == [("de", "les"), ("de", "des")]
    assert [entry.category for entry in words.lookup("des")] == ["det"]


def test_a_guess_takes_the_form_as_it_is(lexicon):
    words = lexicon('GUESS unknown n [pred="%form"];\nGUESS unknown -ment adv;').lexicon
    assert [entry.category for entry in words.guess("vitement", "unknown")] == ["n", "adv"]
    assert words.guess("12", "number") == []
    (odd,) = words.guess("a<b>%c", "unknown")
    assert (odd.description.right.name, odd.description.right.arguments) == ("a<b>%c", ())
    assert words.guess("a<b>%c", "unknown")[0] is odd


@pytest.mark.parametrize(
    ("written", "form"),
    [
        *((form, form) for form in (",", ";", "(", "-t-il", "aujourd'hui", "C++", "M.", "12", "“")),
        *(('"\\""', '"'), ('"TABLE"', "TABLE"), ('"//"', "//"), ('"”"', "”"), ("l’", "l'")),
    ],
)
def test_any_form_can_be_written(lexicon, written, form):
    grammar = lexicon(f"a w;\n{written} p [k=v];\nb w;")
    assert readings(grammar, form) == ["p: $$ k = v"]


def test_entries_of_one_shape_keep_their_own_pred_and_place(lexicon):
    words = lexicon('a n [pred="a<obj>"];\nbb  n [pred="bb<obj>"];').lexicon
    (entry,) = words.lookup("bb")
    assert show_description(entry.description, 99) == '$$ pred = "bb<obj>"'
    assert (entry.span.line, entry.description.origin.span.column) == (2, 8)
