import pytest

from engine.debugging.diagnostics import diagnose
from engine.pipeline import Parser
from tests.support.xle import count, counts, findings, grammar_text, load, load_text


def layered(folder, base, later):
    text = grammar_text("S --> ?.", base, more=f"U X LEXICON (1.0)\n{later}\n----")
    return load_text(folder, text.replace("LEXENTRIES (T X)", "LEXENTRIES (T X) (U X)"))


@pytest.mark.parametrize(
    ("later", "categories"),
    [
        ("w C * .", "C"),
        ("w +C * ; ETC.", "ABC"),
        ("w +A * ; ETC.", "ABA"),
        ("w !A * ; ETC.", "BA"),
        ("w -A; ETC.", "B"),
        ("w =B; +C * ; ONLY.", "BC"),
        ("w C * ; ONLY.", "C"),
    ],
)
def test_edit_entries(tmp_path, later, categories):
    grammar = layered(tmp_path, "w A * ; B * .", later)
    assert "".join(entry.category for entry in grammar.lexicon.lookup("w")) == categories
    assert not findings(grammar)


def test_unknown_covers_unlisted_words_and_those_that_end_in_etc(tmp_path):
    lexicon = "-unknown A * (^ F) = %stem. b B * . c +C * ; ETC."
    grammar = load(tmp_path, "S --> A: (^ F) ~= y.", lexicon)
    assert counts(grammar, "xybc") == {"x": 1, "y": 0, "b": 0, "c": 1}


def test_fragments_are_tried_only_when_the_root_fails(tmp_path):
    rules = """S --> A B.
    F --> { A: (^ FIRST) = ! Piece $ o::* | TOKEN: (^ FIRST) = ! Piece $ o::* Token $ o::* }
          (F: (^ REST) = !)."""
    lexicon = "a A * . b B * . -token TOKEN * (^ TOKEN) = %stem."
    config = "REPARSECAT F. OPTIMALITYORDER Token Piece."
    grammar = load(tmp_path, rules, lexicon, config=config)
    trees = [Parser(grammar).parse(sentence).analyses[0].tree for sentence in ("a b", "zz a")]
    assert [[node.category for node in tree.walk()] for tree in trees] == [
        ["S", "A", "B"],
        ["F", "TOKEN", "F", "A"],
    ]


def test_headwords_with_spaces_periods_and_accents(tmp_path):
    lexicon = "à` côté A * . `. P * . , K *. é B* ."
    grammar = load(tmp_path, "S --> A K B P.", lexicon)
    assert counts(grammar, ["à côté, é.", "à, é."]) == {"à côté, é.": 1, "à, é.": 0}


def test_a_broken_entry_spoils_only_itself(tmp_path):
    grammar = load(tmp_path, "S --> A.", "a A * (^ F = x.\nb A * .")
    (warning,) = findings(grammar)
    assert (warning.severity, warning.span.line) == ("warning", 12)
    assert counts(grammar, "ab") == {"a": 0, "b": 1}


@pytest.mark.parametrize("between", [".\n.", ".\n}", ".\n`", ".\nx", ""])
def test_stray_characters_and_missing_periods_lose_no_entry(tmp_path, between):
    grammar = load(tmp_path, "S --> A B.", f"a A * (^ F) = x{between}\nb B * .")
    assert [finding.severity for finding in findings(grammar)] == ["warning"]
    assert count(grammar, "a b") == 1


def test_a_large_lexicon_is_checked_to_its_last_entry(tmp_path):
    entries = "".join(f"w{number} A * @(T v{number}).\n" for number in range(2500))
    grammar = load(tmp_path, "S --> A.", entries + "z A * @(U v).", "T(V) = (^ F) = V.")
    assert [finding.span.line for finding in findings(grammar)] == [2512]


def test_numbers_can_have_an_entry_while_other_words_stay_unknown(tmp_path):
    grammar = load(tmp_path, "S --> A.", "-number A * (^ VALUE) = %stem.\n1 B * .")
    assert counts(grammar, ["42", "3.5", "1", "many"]) == {"42": 1, "3.5": 1, "1": 0, "many": 0}
    assert Parser(grammar).parse("42 many").unknown_words == ("many",)


def test_a_complex_category_in_an_entry_is_defined_and_used(tmp_path):
    grammar = load(tmp_path, "S --> A[x] (B[x]).", "a A[x] * .")
    assert count(grammar, "a") == 1
    (warning,) = diagnose(grammar)
    assert warning.message.startswith("the category B[x] has no rule and no entry")


@pytest.mark.parametrize("written", ["A_BASE[x]", "A[x]_BASE"])
def test_a_sublexical_complex_category_has_two_spellings(tmp_path, written):
    morphology = "T X MORPHOLOGY (1.0)\nANALYZE:\nbuilt-in-english\n----"
    lexicon = "big A[x] XLE. red A[y] XLE. +Adj T XLE."
    grammar = load(
        tmp_path, f"S --> {written} T_BASE.", lexicon, config="MORPHOLOGY (T X).", more=morphology
    )
    assert counts(grammar, ["big", "red"]) == {"big": 1, "red": 0}


def test_a_daughter_swallowed_by_an_annotation_is_reported(tmp_path):
    (warning,) = findings(load(tmp_path, "S --> A: (^ F) = ! (B)."))
    assert warning.message.startswith("B alone constrains nothing")
