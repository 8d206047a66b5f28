"""A reload reuses what an edit left alone, and still gives what a first load would."""

import pytest

from engine.grammar.rules import leaves
from engine.notations.loading import GrammarLoader
from tests.support import xle, xlfg

RULES = "S --> A: @ONE; @(TWICE B: @TWO;) @(WRAP x). TWICE(X) = { X | X }.\n"
RULES += "WRAP(V) = @(INNER V).\nINNER(V) = (C: @(SET V))."
TEMPLATES = "ONE = (^ P) = 1 @LOST.\nTWO = (^ Q) = 2.\nSET(V) = (^ R) = V."


@pytest.fixture
def main(tmp_path):
    path = tmp_path / "main.lfg"
    path.write_text(xle.grammar_text(RULES, templates=TEMPLATES), encoding="utf-8")
    return path


def edited(loader, path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    return loader.load({str(path): text.replace(old, new)})


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("(^ Q) = 2", "(^ Q) = 3"),
        ("(^ Q) = 2", "(^ Q) = "),
        ("(^ Q) = 2", "(^ Q) --> NULL"),
        ("@(INNER V)", "@(INNER y)"),
        ("ONE =", "\nONE ="),
        ("SET(V) = (^ R) = V.", "SET(V) = (^ R) = V. LOST = (^ L) = 1."),
        ("SET(V)", "SET(V W)"),
    ],
)
def test_an_xle_reload_is_as_a_first_load(main, old, new):
    loader = GrammarLoader(main)
    loader.load()
    again, first = (edited(each, main, old, new) for each in (loader, GrammarLoader(main)))
    assert repr(again.rules) == repr(first.rules)
    assert again.diagnostics == first.diagnostics


def test_an_edit_to_a_template_spares_the_annotations_without_it(main):
    loader = GrammarLoader(main)
    grammars = loader.load(), edited(loader, main, "(^ P) = 1", "(^ P) = 0")
    before, after = (
        [
            leaf.description.parts[-1]
            for leaf in leaves(g.rules[0].right_side)
            if leaf.category == "B"
        ]
        for g in grammars
    )
    assert [old is new for old, new in zip(before, after, strict=True)] == [True, True]
    assert after[0] is not after[1]  # or the two uses would count as one solution


def test_a_faulty_xlfg_call_is_reported_at_each_entry(tmp_path):
    lexicon = "a w [@Has(sg)];\nb w [@Has(du)];\nc w [k=v, @Has(du)];\nd w [k=v, @Has(sg)];"
    templates = "ATTRIBUTE n = {sg, pl};\n@Has(%n) = [n=%n];"
    grammar = xlfg.load(tmp_path, lexicon=lexicon, templates=templates)
    assert [found.span.line for found in grammar.diagnostics] == [2, 3]


def test_xlfg_entries_are_checked_again_when_an_inner_template_changes(tmp_path):
    lexicon = "a w [@Outer];\nb w [k=v, @Outer];"
    templates = '@Outer = @Inner(du);\n@Inner(%n) = [m=%n, pred="p<subj>"];'
    loader = GrammarLoader(xlfg.write(tmp_path, lexicon=lexicon, templates=templates))
    assert not loader.load().diagnostics
    assert edited(loader, tmp_path / "g.templates", "subj", "obj").functions.governable == ("obj",)
    moved = edited(loader, tmp_path / "g.templates", "@Outer =", "\n@Outer =")
    assert [part.origin.span.line for part in moved.lexicon.lookup("a")[0].description.parts] == [
        3,
        3,
    ]
