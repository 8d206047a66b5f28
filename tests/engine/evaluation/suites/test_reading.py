import gzip
import unicodedata

import pytest

from engine.errors import LFGError
from engine.evaluation.suites.cases import Expectation
from engine.evaluation.suites.lines import with_item
from engine.evaluation.suites.reading import default_suites, read_suites
from engine.notations.loading import load_grammar
from tests.support.suites import conllu, edit, toy_with_suite

RELATIONS = """\
item:
  i-id :integer :key
  i-input :string   # the sentence
  i-wf :integer

phenomenon:
  p-id :integer :key
  p-name :string

item-phenomenon:
  i-id :integer :key
  p-id :integer :key
"""


def read(folder, name, text):
    (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return read_suites([folder / name])


def test_plain_lines_have_judgements_groups_and_lines(tmp_path):
    text = "# My suite\n\n## Verbs ##\n# a remark\na b\n* b a\n?a a\n#\n# Nouns\nNP: *a\n*NP: b"
    assert [(x.text, x.group, x.line) for x in read(tmp_path, "a.suite", text)] == [
        ("a b", "Verbs", 5),
        ("*b a", "Verbs", 6),
        ("?a a", "Verbs", 7),
        ("*NP: a", "Nouns", 10),
        ("*NP: b", "Nouns", 11),
    ]


@pytest.mark.parametrize(
    ("item", "sentence", "expected"),
    [
        ("a b (2 0.01 14)", "a b", Expectation(True, 2, 0)),
        ("a b.   (4+1 0 9) ", "a b.", Expectation(True, 4, 1)),
        ("a b (0 0.00 0)", "a b", Expectation(False, 0, 0)),
        ("a b (3! 2 0.01 14)", "a b", Expectation(True, 3)),
        ("a b 3! (2 0.01 14)", "a b", Expectation(True, 3)),
        ("a b (1+2!)", "a b", Expectation(True, 1, 2)),
        ("a b (-1 30.00 900)", "a b", Expectation(None)),
        ("NP: a (1 0.01 3)", "NP: a", Expectation(True, 1, 0)),
        ("a b (1984)", "a b (1984)", Expectation()),
        ("a ( )", "a ( )", Expectation()),
        ("a 3!", "a 3!", Expectation()),
        (f"a (1{'0' * 5000}!)", "a", Expectation(True, 10**5000)),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_counts_after_a_sentence(tmp_path, item, sentence, expected):
    for name in ("a.lfg.new", "a.suite"):
        [case] = read(tmp_path, name, item)
        assert (case.sentence, case.expected) == (sentence, expected)


def test_an_xle_item_is_a_paragraph(tmp_path):
    text = '# 1\n\na b\nc (1 0 2)\nd (2 0 2)\n\n"a gloss"\n\n# 2\ne\nf\n'
    cases = read(tmp_path, "test.lfg", text)
    assert [(x.sentence, x.group, x.line) for x in cases] == [
        ("a b c", "", 3),
        ("d", "", 5),
        ("e f", "", 10),
    ]


def test_an_xle_file_without_blank_lines_has_an_item_on_each_line(tmp_path):
    assert [x.sentence for x in read(tmp_path, "t.lfg", "# all\na\nb\n")] == ["a", "b"]
    assert [x.sentence for x in read(tmp_path, "t.lfg", "# 1\na\nb\n# 2\nc")] == ["a", "b", "c"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_files_as_people_save_them(tmp_path, encoding, newline):
    text = newline.join(["# Été", "le bébé", "*\xa0bébé le\xa0"])
    if encoding != "cp1252":
        text = unicodedata.normalize("NFD", text)
    cases = read(tmp_path, "a b é.suite", text.encode(encoding))
    assert [(x.text, x.group) for x in cases] == [("le bébé", "Été"), ("*bébé le", "Été")]


def test_a_tsdb_skeleton(tmp_path):
    (tmp_path / "relations").write_text(RELATIONS)
    (tmp_path / "phenomenon").write_text("7@agreement\n")
    (tmp_path / "item-phenomenon").write_text("2@7\n")
    (tmp_path / "item.gz").write_bytes(gzip.compress(b"1@kim\\shome@1\n2@b a@0\n3@c@2\n"))
    for path in (tmp_path, tmp_path / "item.gz"):
        found = [(x.text, x.group) for x in read_suites([path])]
        assert found == [("kim@home", ""), ("*b a", "agreement"), ("?c", "")]
    (tmp_path / "item").write_text("1@a@1\n2@b\n")
    with pytest.raises(LFGError, match="item:2: error: this row has 2 fields"):
        read_suites([tmp_path])


def test_conllu_gives_its_text_or_else_its_tokens(tmp_path):
    first = "# newdoc id = owls\n# text = Hoot!\n" + conllu("Hoot/0/root !/1/punct")
    text = first + conllu("eau/0/root du=2 de/4/case le/4/det puits/1/nmod")
    cases = read(tmp_path, "corpus.txt", text)
    assert [(x.sentence, x.group) for x in cases] == [("Hoot!", "owls"), ("eau du puits", "owls")]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.suite", "a\n*\n", "a.suite:2: error: this item has no sentence"),
        ("a.conllu", "# text = a\n1 a _\n", "a.conllu:2: error: expected 10 columns"),
        ("a.conllu", conllu("a/5/root"), "a.conllu:1: error: HEAD 5"),
        ("a.conllu", conllu("a/0/root")[:-1] * 2, "a.conllu:2: error: expected word 2"),
        ("a.suite", 'kind = "profile"\n', "this is a profile, not a suite"),
        ("a.gz", b"\x1f\x8b\x08broken", "the gzip data is damaged"),
    ],
)
def test_bad_files_are_named_with_the_line(tmp_path, name, text, message):
    with pytest.raises(LFGError, match=message):
        read(tmp_path, name, text)


def test_default_suites_are_beside_the_grammar_unless_the_manifest_lists_some(tmp_path):
    toy_with_suite(tmp_path)
    (tmp_path / "._toy.suite").write_bytes(b"\0\5")
    assert default_suites(load_grammar(tmp_path)) == [tmp_path / "toy.suite"]
    edit(tmp_path, "grammar.toml", "samples", 'suites = ["more/x.lfg"]\nsamples')
    assert default_suites(load_grammar(tmp_path)) == [tmp_path / "more" / "x.lfg"]


def test_adding_an_item_appends_it_or_turns_its_judgement(tmp_path):
    assert with_item(tmp_path, "", "a  b", True) == "a b\n"
    assert with_item(tmp_path, "# x\na b", "c", False) == "# x\na b\n*c\n"
    assert with_item(tmp_path, "a b\nc\n", "a b", False) == "*a b\nc\n"
    with pytest.raises(LFGError, match="already on line 2"):
        with_item(tmp_path, "a b\nc\n", "c", True)
    with pytest.raises(LFGError, match="misread"):
        with_item(tmp_path, "", "#owls hoot", True)
