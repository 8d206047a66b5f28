import random
import shutil
from pathlib import Path

import pytest

from engine.notations.loading import GrammarLoader
from engine.notations.xle.sections import split_file
from tests.support.small_grammars import SMALL_ENGLISH
from tests.support.xle import findings, grammar_text, load


def test_every_error_is_reported_in_one_go(tmp_path):
    rules = "S --> (A.\nP --> A: (^ F) = .\nQ A.\nR --> A\nU --> B: @T."
    grammar = load(tmp_path, rules, templates="T = { (^ F) = x.")
    assert [error.span.line for error in grammar.errors] == [6, 7, 8, 10, 13]


@pytest.mark.parametrize(
    ("rules", "templates", "named"),
    [
        ("S --> A: ^ <f !.", "", "f-precedence"),
        ("S --> A: (^ ~[F G]) = !.", "", "single attributes"),
        ("S --> A: @(T (^ F)).", "T(P) = (^ PRED) = 'P'.", "a predicate is a symbol"),
        ("S --> A: @T.", "T = @U. U = @T.", "calls itself"),
        ("S --> M. M = A (M).", "", "calls itself"),
        ("S --> " + "[" * 5000 + "A" + "]" * 5000 + ".", "", "limit of 80"),
        ("S --> A: " + "~" * 5000 + "(^ F).", "", "limit of 80"),
        ("S --> A: " + "(" * 5000 + "^" + " F)" * 5000 + ".", "", "limit of 80"),
        ("S --> " + "{B|" * 5000 + "A" + "}" * 5000 + ".", "", "limit of 80"),
        ("S --> A" + "*" * 5000 + ".", "", "limit of 100"),
        ("S --> A: (^ [[F#99]#99]#99).", "", "limit of 200,000"),
        ("S --> A#1#5000.", "", "limit of 100"),
        (
            "S --> A: @T0.",
            " ".join(f"T{n} = @T{n + 1} @T{n + 1}." for n in range(40)) + " T40 = (^ F) = x.",
            "limit of 200,000",
        ),
        ("S --> P[x]. P[_a] --> Q[_b].", "", "_b is not a parameter"),
        ('S --> A. "never closed P --> B.', "", "never closed"),
    ],
    ids=lambda value: value[:24],
)
def test_a_refusal_names_its_cause(tmp_path, rules, templates, named):
    assert any(named in e.message for e in load(tmp_path, rules, templates=templates).errors)


def test_what_xle_tolerates_is_a_warning(tmp_path):
    grammar = load(
        tmp_path, "S --> A: @(T x y). ;", templates="T(V) = (^ F) = V. U = @NONE. W = (."
    )
    assert not grammar.errors
    assert [d.message.split()[:2] for d in findings(grammar)] == [
        ["T", "takes"],
        ["stray", "`;`"],
        ["the", "template"],
        ["expected", "a"],
    ]


def test_an_edit_recompiles_only_what_it_touches(tmp_path):
    path = tmp_path / "main.lfg"
    text = grammar_text("S --> A: @T.\nP --> B.", "a A * @T.\nb B * .", "T = (^ F) = x.")
    path.write_text(text)
    loader = GrammarLoader(path)

    def objects(grammar):
        return [*grammar.rules, *grammar.lexicon.lookup("a"), *grammar.lexicon.lookup("b")]

    before = objects(loader.load())
    after = objects(loader.load({str(path): text.replace("= x", "= y")}))
    assert [old is new for old, new in zip(before, after, strict=True)] == [False, True] * 2


def test_occurrences_and_expansions_for_the_editor(tmp_path):
    templates = "NUM(_n) = (^ NUM) = _n @(MARK Rare).\nMARK(_m) = _m $ o::*."
    grammar = load(tmp_path, "S --> A.", "a A * @(NUM sg).", templates)
    path = grammar.files[0].path
    found = {(o.kind, o.name, o.defines, o.span.line) for o in grammar.occurrences(path)}
    assert {mention for mention in found if mention[3] > 4} == {
        *(("category", "S", True, 6), ("category", "A", False, 6), ("category", "A", False, 13)),
        *(("template", "NUM", True, 9), ("template", "NUM", False, 13)),
        *(("template", "MARK", True, 10), ("template", "MARK", False, 9)),
        *(("attribute", "NUM", False, 9), ("mark", "Rare", False, 9)),
        *(("word", "a", True, 13), ("value", "sg", False, 13)),
    }
    assert grammar.expand_template("NUM") == "(^ NUM) = _n\nRare $ o::*"
    assert grammar.expand_template("NONE") is None


def test_names_in_declarations_and_path_abbreviations_are_occurrences(tmp_path):
    config = "OPTIMALITYORDER NOGOOD +Rare. FEATURES (T X)."
    features = "T X FEATURES (1.0) NUM: -> $ {sg}. ----"
    grammar = load(tmp_path, "S --> A. GAP = COMP* OBJ.", "", config=config, more=features)
    path = grammar.files[0].path
    lines = Path(path).read_text().split("\n")
    found = {
        (o.kind, lines[o.span.line - 1][o.span.column - 1 : o.span.end_column - 1])
        for o in grammar.occurrences(path)
    }
    assert found == {
        *(("attribute", name) for name in ("SUBJ", "OBJ", "COMP", "XCOMP", "NUM")),
        *(("category", "S"), ("category", "A"), ("macro", "GAP")),
        *(("mark", "Rare"), ("value", "sg")),
    }


PIECES = [*"()[]{}|'\"`.;:,@~=$^!*+?#\\/&<>-% \n", "-->", "::", "----", "=c", "ETC", "_CAT", "e"]


def mutate(text, chance):
    for _ in range(chance.randint(1, 12)):
        start = chance.randrange(len(text) + 1)
        other = chance.randrange(len(text) + 1)
        new = chance.choice(
            ["", chance.choice(PIECES), text[other : other + chance.randint(1, 30)]]
        )
        text = text[:start] + new + text[start + chance.choice([0, 1, 1, 8]) :]
    return text


def test_a_large_file_is_cut_alike_with_and_without_its_earlier_version():
    chance, runs = random.Random(7), {}
    text = grammar_text("S --> A.", "".join(f"w{n} A * (^ F) = v{n}.\n" for n in range(900)))
    for _ in range(25):
        edited = mutate(text, chance)
        assert split_file("f", edited, None, runs) == split_file("f", edited, None, {})
        assert split_file("f", text, None, runs) == split_file("f", text, None, {})
        assert runs


def test_mutated_grammars_give_only_located_diagnostics(tmp_path):
    folder = shutil.copytree(SMALL_ENGLISH, tmp_path / "english")
    texts = {str(path): path.read_text("utf-8") for path in sorted(folder.glob("english.*"))}
    loader, chance = GrammarLoader(folder), random.Random(4)
    reported = 0
    for _ in range(20):
        path = chance.choice(list(texts))
        grammar = loader.load({path: mutate(texts[path], chance)})
        for finding in findings(grammar):
            assert finding.span.file.startswith(str(folder)) and finding.span.line >= 1
            reported += 1
        assert all(found.span.file == path for found in grammar.occurrences(path))
    assert reported > 20
