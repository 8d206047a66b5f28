import pytest

from tests.support.xle import count, counts, findings, grammar_text, load, load_text

MARKED = "a A * { X $ o::* (^ F) = x | Y $ o::* (^ F) = y }. b A * X $ o::*."


@pytest.mark.parametrize(
    ("order", "a", "b"),
    [
        ("", 2, 1),
        ("X", "1+1", 1),
        ("+X", "1+1", 1),
        ("(X Y)", 2, 1),
        ("X NOGOOD Y", 1, 0),
        ("X NEUTRAL", 2, 1),
        ("X STOPPOINT Y", 1, 1),
        ("X STOPPOINT Y STOPPOINT", 1, 1),
        ("X, NOGOOD", 1, 0),
    ],
)
def test_optimality_order(tmp_path, order, a, b):
    grammar = load(tmp_path, "S --> A.", MARKED, config=f"OPTIMALITYORDER {order}.")
    assert counts(grammar, "ab") == {"a": a, "b": b}


@pytest.mark.parametrize(
    ("order", "expected"),
    [("+ X", "1+2"), ("+(X Y)", "2+1"), ("(X Y)", "1+2"), ("(+X Y) Z", "1+2"), ("+(Z) X", "2+1")],
)
def test_a_sign_reaches_the_next_mark_or_group(tmp_path, order, expected):
    lexicon = "a A * { X $ o::* | Y $ o::* | }."
    grammar = load(tmp_path, "S --> A.", lexicon, config=f"OPTIMALITYORDER {order}.")
    assert count(grammar, "a") == expected


@pytest.mark.parametrize(
    ("written", "slip"),
    [
        ("(1.0)", "(2.1)"),
        ("----", "---"),
        ("RULES (T X)", "RULES (t x)"),
        ("LEXENTRIES (T X).", ""),
        ("SUBJ OBJ", "SUBJ, OBJ,"),
        ("SUBJ OBJ", "{ SUBJ | OBJ }"),
        ("SUBJ OBJ", "(SUBJ OBJ) *"),
        ("'b'.\n----\n", "'b'.\n\"a last note"),
        ("'b'.\n----\n", "'b'.\n----\nT X FEATURES (1.0) NUM -> $ {sg}."),
    ],
)
def test_an_untidy_file_gives_the_same_answers(tmp_path, written, slip):
    lexicon = "a A * (^ PRED) = 'a'. b B * (^ PRED) = 'b'."
    text = grammar_text("S --> A (B: (^ SUBJ) = !).", lexicon, config="FEATURES (all all).")
    assert written in text
    grammar = load_text(tmp_path, text.replace(written, slip))
    assert counts(grammar, ["a", "a b"]) == {"a": 1, "a b": 0}


def test_a_file_named_by_its_authors_path_is_looked_for_beside_the_grammar(tmp_path):
    (tmp_path / "more.lfg").write_text("T X LEXICON (1.0) z A * . ----")
    grammar = load(tmp_path, "S --> A.", config="FILES /no/such/more.lfg /no/such/gone.lfg.")
    assert count(grammar, "z") == 1
    assert ["gone.lfg" in finding.message for finding in findings(grammar)] == [True]


def test_files_are_found_whatever_their_case_and_missing_ones_warn(tmp_path):
    (tmp_path / "lex").mkdir()
    (tmp_path / "lex" / "more.lfg").write_bytes(b"T X LEXICON (1.0)\r\n\xe9 A * .\r\n----")
    grammar = load(tmp_path, "S --> A.", config="FILES Lex\\More.lfg gone.lfg. FEATURES.")
    assert count(grammar, "é") == 1
    assert [file.role for file in grammar.files] == ["mixed", "lexicon"]
    assert [(d.severity, "gone.lfg" in d.message) for d in findings(grammar)] == [("warning", True)]


def test_a_base_configuration_is_inherited_and_edited(tmp_path):
    (tmp_path / "base.lfg").write_text(grammar_text("S --> P. P --> A."))
    derived = """U X CONFIG (1.0) BASECONFIGFILE base.lfg. RULES +(U X). ----
    U X RULES (1.0) P --> B. ----"""
    assert counts(load_text(tmp_path, derived), "ab") == {"a": 0, "b": 1}


def test_a_configuration_based_on_itself_is_refused(tmp_path):
    grammar = load(tmp_path, "S --> A.", config="BASECONFIGFILE main.lfg.")
    assert "based on itself" in grammar.errors[0].message


def test_the_order_of_the_list_gives_the_priority(tmp_path):
    text = grammar_text("S --> A.", more="U X RULES (1.0) S --> B. ----")
    for listed, winner in (("(T X) (U X)", "b"), ("(U X) (T X)", "a"), ("(all all)", "b")):
        grammar = load_text(tmp_path, text.replace("RULES (T X)", f"RULES {listed}"))
        assert [word for word in "ab" if count(grammar, word)] == [winner]


def test_features_declarations_are_checked_with_their_edits(tmp_path):
    features = """T X FEATURES (1.0) NUM: -> $ {sg pl du}. CASE: -> $ {nom}. ANIM.
    AGR: -> << [NUM]. ----
    U X FEATURES (1.0) &NUM: -> $ {sg pl}. +CASE: -> $ {acc}. !ANIM: -> $ {}. ----"""
    lexicon = """a A * (^ AGR NUM) = sg (^ SUBJ CASE) = acc (^ CASE) = nom.
    b A * (^ NUM) = du (^ ANIM) = + (^ AGR CASE) = nom."""
    grammar = load(tmp_path, "S --> A.", lexicon, config="FEATURES (T X) (U X).", more=features)
    assert [(d.span.line, d.message.partition(",")[0]) for d in findings(grammar)] == [
        (13, "FEATURES does not allow the value du for NUM"),
        (13, "FEATURES does not declare ANIM"),
        (13, "FEATURES does not allow CASE inside AGR"),
    ]


@pytest.mark.parametrize("saved_as", ["iso-8859-9", "utf-8"])
def test_a_declared_code_page_is_used_unless_the_file_is_unicode(tmp_path, saved_as):
    (tmp_path / "more.lfg").write_bytes("T X LEXICON (1.0) kuş A * . ----".encode(saved_as))
    grammar = load(tmp_path, "S --> A.", config="FILES more.lfg. CHARACTERENCODING iso8859-9.")
    assert counts(grammar, ["kuş", "kuþ"]) == {"kuş": 1, "kuþ": 0}


def test_governable_functions_are_patterns(tmp_path):
    lexicon = " ".join(f"{f} A * (^ PRED) = 'p' (^ {f} PRED) = 'q'." for f in ("XA", "XBB", "XC"))
    grammar = load(tmp_path, "S --> A.", lexicon, config="GOVERNABLERELATIONS X{A|B+}.")
    assert counts(grammar, ["XA", "XBB", "XC"]) == {"XA": 0, "XBB": 0, "XC": 1}
