import pytest

from tests.support.xlfg import RULE, load, located


@pytest.mark.parametrize(
    ("role", "text", "line", "message"),
    [
        ("rules", "S -> a b\n  ($$ = $1)", 1, "expected ';' after 'b'"),
        ("rules", "S -> a;\n  ($$ = $1\n  ($$ a = b)", 2, "'(' is never closed"),
        ("rules", "S -> a;\n  $$ = $1)", 2, "')' closes nothing"),
        ("rules", "S -> a;\n  $$ a =\n  $$ = $1", 2, "expected a value after '='"),
        ("rules", "S -> a (b);\n  $$ = $3", 2, "$3 is out of range: the rule has 2 daughters"),
        ("rules", "S -> a b;\n  ↑ = ↓", 2, "say which daughter"),
        ("rules", "S -> a;\n  ($$ tense)", 2, "put + or - before it"),
        ("rules", "S -> a | b;", 1, "alternatives go in braces"),
        ("rules", "S -> a* b;\n  $1 x = $2", 2, "$1 is repeated"),
        ("rules", "S -> { a | b };\n  $1 = $2", 2, "never both present"),
        ("rules", "S -> [x=$1] a;", 1, "$1 comes after"),
        ("rules", "S -> a;\n/* b", 2, "comment is never closed"),
        ("rules", "S -> a;\nx n [a=b];", 2, "entries belong in a lexicon file"),
        ("lexicon", "x n [a=b]\ny n;", 1, "expected ';' after ']'"),
        ("lexicon", 'x n [pred="x];\ny n;', 1, '" is never closed'),
        ("lexicon", "x n [a=b c=d];", 1, "expected ','"),
        ("lexicon", "x n;\ny\x1b n;", 2, "control character U+001B"),
        ("lexicon", "a b c d;", 1, "goes in quotes"),
        ("lexicon", 'x n [pred="x<subj"];', 1, "between one '<' and one '>'"),
        ("lexicon", "x n ($1 a = b);", 1, "an entry has only $$"),
        ("lexicon", "x n:t;", 1, "no inflection table called 't'"),
        ("lexicon", "TABLE t -er;\nfinir v:t;", 2, "does not end in -er"),
        ("lexicon", "LEXRULE P = obj -> subj;\nx v @P;", 2, "must come after the pred"),
        ("lexicon", 'LEXRULE P = obj -> subj;\nx v [pred="x"] @P;', 2, "lacks a function"),
        ("lexicon", "GUESS verb v;", 1, "unknown, capitalized"),
        ("templates", "@Noun = [];\n@A = @noun;", 2, "did you mean '@Noun'?"),
        ("templates", "@A(%x) = [];\n@B = @A;", 2, "@A takes (%x), but is given 0"),
        ("templates", "@A(%x) = [a=%y];", 1, "%y is not a parameter"),
        ("templates", "@A = [];\n@A = [];", 2, "already defined at g.templates:1"),
        ("templates", "@A = [@A];", 1, "cannot call itself: @A → @A"),
        ("templates", "TABLE t;\n  -a :t;", 1, "cannot include itself"),
    ],
)
def test_one_mistake_gives_one_located_message(tmp_path, role, text, line, message):
    (error,) = located(load(tmp_path, **{role: text}).errors)
    assert error.startswith(f"{role}:{line}: ")
    assert message in error


def test_every_error_is_reported_in_one_go(tmp_path):
    grammar = load(
        tmp_path,
        rules="S -> a;\n  $$ a b;\n  $$ = $2;\nT -> (a;\nU -> a;\n  @Gone;",
        lexicon="x n [a=, b];\ny n @Gone;\nz n @Gone;\nv n @Broken;",
        templates="@Broken = [a=b;\n@Fine = [];",
    )
    assert [error.partition(": ")[0] for error in located(grammar.errors)] == [
        *("templates:1", "lexicon:1", "lexicon:1", "lexicon:2", "lexicon:3"),
        *("rules:2", "rules:3", "rules:4", "rules:6"),
    ]


def test_a_fault_is_blamed_on_the_template_or_on_its_use(tmp_path):
    templates = "@Wrong = @Gone;\n@Second = ($$ = $2);"
    grammar = load(tmp_path, RULE + "  @Second", "x w @Wrong;\ny w @Wrong;", templates)
    assert located(grammar.errors) == [
        "templates:1: @Gone is not defined",
        "rules:3: $2 is out of range: the rule has 1 daughter (in @Second, g.templates:2)",
    ]


def _chain(count, body, first="[a=%x]"):
    calls = "".join(f"@T{n + 1}(%x) = {body.replace('@T', f'@T{n}')};\n" for n in range(count))
    return f"@T0(%x) = {first};\n{calls}"


HUGE = {
    "brackets": "@T = " + "[a=" * 5000 + "b" + "]" * 5000 + ";",
    "negations": "@T = " + "~" * 5000 + "$$ a = b;",
    "calls": _chain(80, "@T(%x)"),
    "doubling calls": _chain(15, "@T(%x) @T(%x)"),
    "doubling arguments": _chain(16, "@T((%x|%x))", "($$ %x = b)"),
    "deepening arguments": _chain(8, "@T(" + "(" * 30 + "%x" + ")*" * 30 + ")", "($$ %x = b)"),
    "doubling strings": _chain(20, '@T("%x%x")'),
    "doubling holders": "@T = " + "$$ ($$ a)-x = [" * 38 + "]" * 38 + ";",
    "path": "@T = $$" + " a" * 5000 + " = b;",
    "tables": "TABLE t0; -;" + "".join(f"TABLE t{n + 1}; -a :t{n}; -b :t{n};" for n in range(14)),
    "lexical rules": 'LEXRULE P = a -> a; @T = [pred="p<a>"]' + " { @P }" * 40 + ";",
}


@pytest.mark.parametrize("kind", HUGE)
def test_what_passes_a_limit_is_refused(tmp_path, kind):
    errors = load(tmp_path, templates=HUGE[kind]).errors
    assert errors
    assert all("the limit" in error.message for error in errors)
