import shutil
import unicodedata

import pytest

from engine.errors import LFGError
from engine.grammar.source import GrammarError
from engine.notations.finding import sample_folder, sample_names
from engine.notations.loading import GrammarLoader, load_grammar
from tests.support.xle import grammar_text
from tests.support.xlfg import RULE, readings, write

XLE = """A B CONFIG (1.0)
ROOTCAT T. RULES (A B). LEXENTRIES (A B).
----
A B RULES (1.0)
T --> W.
----
A B LEXICON (1.0)
go W * (^ PRED)='go'.
----
"""


def test_a_sample_opens_by_name_manifest_folder_or_part():
    assert "french" in sample_names()
    folder = sample_folder() / "french"
    for spec in ("french", folder, folder / "grammar.toml", folder / "french.rules"):
        grammar = load_grammar(spec)
        assert (grammar.name, grammar.files[0].role) == ("french", "manifest")


def test_a_folder_needs_no_manifest_and_nothing_is_written_in_it(tmp_path):
    (tmp_path / "._g.rules").write_bytes(b"\0\5\26\7")
    write(tmp_path, "T -> w;", "go w;")
    before = set(tmp_path.iterdir())
    grammar = load_grammar(tmp_path)
    assert (grammar.notation, grammar.start) == ("xlfg", "T")
    assert set(tmp_path.iterdir()) == before


@pytest.mark.parametrize("name", ["main.lfg", "main.txt", "main.rules"])
def test_an_xle_file_is_known_by_its_config_section(tmp_path, name):
    (tmp_path / name).write_text(XLE)
    grammar = load_grammar(tmp_path / name)
    assert (grammar.notation, grammar.start) == ("xle", "T")


def test_a_folder_with_one_xle_grammar_opens_and_with_two_asks_which(tmp_path):
    (tmp_path / "a.lfg").write_text(XLE)
    assert load_grammar(tmp_path).notation == "xle"
    (tmp_path / "b.lfg").write_text(XLE)
    with pytest.raises(LFGError, match=r"a\.lfg, b\.lfg"):
        load_grammar(tmp_path)


def test_what_is_no_grammar_is_refused_clearly(tmp_path):
    (tmp_path / "notes.txt").write_text("hello")
    for spec, message in [
        ("frnch", "samples: .*french"),
        ("x" * 5000, "cannot open|no file"),
        (tmp_path, "no grammar in"),
        (tmp_path / "notes.txt", "is not a grammar"),
    ]:
        with pytest.raises(LFGError, match=message):
            load_grammar(spec)


def test_a_grammar_without_rules_is_an_error(tmp_path):
    with pytest.raises(GrammarError, match="has no rules"):
        load_grammar(write(tmp_path, "// nothing yet"))


def test_a_further_lexicon_can_use_the_templates(tmp_path):
    (extra := tmp_path / "more.txt").write_text("go w @T;")
    grammar = load_grammar(write(tmp_path, templates="@T = [a=b];"), [extra])
    assert readings(grammar, "go") == ["w: $$ a = b"]


def test_lefff_words_arrive_through_the_manifest_s_table(tmp_path):
    write(tmp_path, templates="@Plural = [number=pl];")
    (tmp_path / "words.mlex").write_text("hiboux\tnc\thibou\tmp\n")
    (tmp_path / "grammar.toml").write_text(
        'rules = "g.rules"\ntemplates = "g.templates"\nlexicon = "words.mlex"\n'
        "[lefff.categories.nc]\nentry = 'w [pred=\"{lemma}\", {features}]'\n"
        'features = {p = "@Plural"}\n'
    )
    grammar = load_grammar(tmp_path)
    assert readings(grammar, "hiboux") == ['w: $$ pred = "hibou", $$ number = pl']
    assert grammar.terminals == {"w"}
    assert [o.name for o in grammar.occurrences(grammar.files[0].path)] == ["Plural"]


def test_an_edit_keeps_the_rules_and_entries_that_it_does_not_touch(tmp_path):
    rules, templates = RULE + "T -> w;\n  @B;\n", "@A = [a=1];\n@B = [b=1];\n"
    loader = GrammarLoader(write(tmp_path, rules, "x w @A;\ny w @B;\nz w;\n", templates))
    old = loader.load()
    before = {form: old.lexicon.lookup(form)[0] for form in "xyz"}
    new = loader.load(
        {
            str(tmp_path / "g.templates"): templates.replace("b=1", "b=2"),
            str(tmp_path / "g.lexicon"): "x w @A;\ny w @B;\nz w [c=1];\n",
        }
    )
    assert [a is b for a, b in zip(old.rules, new.rules, strict=True)] == [True, False]
    assert [new.lexicon.lookup(form)[0] is before[form] for form in "xyz"] == [True, False, False]
    assert readings(new, "y") == ["w: $$ b = 2"]
    assert readings(old, "y") == ["w: $$ b = 1"]


def test_lines_inserted_above_move_the_spans(tmp_path):
    loader = GrammarLoader(write(tmp_path, lexicon="x w;"))
    assert loader.load().lexicon.lookup("x")[0].span.line == 1
    moved = loader.load({str(tmp_path / "g.lexicon"): "\n\nx w;"})
    assert moved.lexicon.lookup("x")[0].span.line == 3


def test_a_manifest_deleted_between_loads_is_a_diagnostic(tmp_path):
    folder = shutil.copytree(sample_folder() / "french", tmp_path / "mine")
    loader = GrammarLoader(folder)
    (folder / "grammar.toml").unlink()
    assert "cannot read" in loader.load().errors[0].message


def _from_slides(text):
    pieces = text.split('"')
    text = "".join(piece + "“”"[i % 2] for i, piece in enumerate(pieces[:-1])) + pieces[-1]
    return text.replace("->", "→").replace(" ", "\u00a0").replace("l'", "l’").encode()


SAVED = {
    "bom and crlf": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16 and cr": lambda text: text.replace("\n", "\r").encode("utf-16"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "decomposed": lambda text: unicodedata.normalize("NFD", text.rstrip()).encode(),
    "indented": lambda text: ("    " + text.replace("\n", "\n    ")).encode(),
    "slides": _from_slides,
}


@pytest.mark.parametrize("way", SAVED)
def test_the_sample_reads_the_same_however_it_was_saved(tmp_path, way):
    clean, folder = load_grammar("french"), tmp_path / "ma leçon"
    folder.mkdir()
    for file in (sample_folder() / "french").glob("*.*"):
        (folder / file.name).write_bytes(SAVED[way](file.read_text(encoding="utf-8")))
    saved = load_grammar(folder)
    assert [(r.category, r.span.line) for r in saved.rules] == [
        (r.category, r.span.line) for r in clean.rules
    ]
    assert list(saved.lexicon.forms()) == list(clean.lexicon.forms())
    for form in list(clean.lexicon.forms())[:300]:
        assert readings(saved, form) == readings(clean, form)


def test_the_main_file_of_a_folder_is_found_whatever_the_case_of_its_suffix(tmp_path):
    (tmp_path / "MAIN.LFG").write_text(grammar_text("S --> A."), encoding="utf-8")
    assert [rule.category for rule in load_grammar(tmp_path).rules] == ["S"]
