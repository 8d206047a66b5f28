"""A reload reuses what an edit left alone, and still gives what a first load would."""

import random
from pathlib import Path

import pytest

from engine.budget import Budget, Cancelled
from engine.grammar.rules import leaves
from engine.notations.loading import GrammarLoader
from engine.notations.xlfg import files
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


def view(grammar, forms):
    """All that has a line, and which objects are shared, since they count by identity."""
    daughters = [leaf for rule in grammar.rules for leaf in leaves(rule.right_side)]
    numbers = {}
    shared = [numbers.setdefault(id(leaf.description), len(numbers)) for leaf in daughters]
    entries = [repr(list(grammar.lexicon.lookup(form))) for form in forms]
    functions = grammar.functions
    return [*map(repr, grammar.rules)], shared, entries, grammar.diagnostics, functions


def edit_lines(text, chance):
    lines = text.split("\n")
    at, other = chance.randrange(len(lines)), chance.choice(lines)
    new = chance.choice([["", lines[at]], ["", lines[at]], [], [other, lines[at]], [lines[at][1:]]])
    return "\n".join([*lines[:at], *new, *lines[at + 1 :]])


@pytest.mark.parametrize("name", ["small_english", "small_french"])
def test_random_edits_reload_as_they_first_load(name, monkeypatch):
    monkeypatch.setattr(files, "BLOCK", 4)
    folder = Path(__file__).parents[2] / "grammars" / name
    loader, chance = GrammarLoader(folder), random.Random(5)
    grammar = loader.load()
    paths = [file.path for file in grammar.files if file.role != "manifest"]
    saved = {path: Path(path).read_text(encoding="utf-8") for path in paths}
    forms, texts = sorted(grammar.lexicon.forms())[::9], dict(saved)
    for step in range(16):
        if step % 4 == 0:
            texts = dict(saved)
        path = chance.choice(paths)
        texts[path] = edit_lines(texts[path], chance)
        assert view(loader.load(texts), forms) == view(GrammarLoader(folder).load(texts), forms)


def test_a_grammar_keeps_its_own_lines_when_a_later_one_moves(main):
    loader = GrammarLoader(main)
    grammar = loader.load()
    before = view(grammar, ["a"])
    assert view(edited(loader, main, "S -->", "\nS -->"), ["a"]) != before
    assert view(grammar, ["a"]) == before


def test_two_equal_xlfg_rules_stay_two(tmp_path):
    rule = "S -> w;\n$$ = $1;\n"
    loader = GrammarLoader(xlfg.write(tmp_path, rule * 2))
    loader.load()
    first, second = loader.load({str(tmp_path / "g.rules"): "\n\n" + rule * 2}).rules
    assert [next(leaves(r.right_side)).span.line for r in (first, second)] == [3, 5]


def test_a_new_line_in_a_large_lexicon_reads_only_its_surroundings(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "BLOCK", 10)
    lexicon = "".join(f'w{n} w [pred="w{n}"];\n' for n in range(500))
    loader = GrammarLoader(xlfg.write(tmp_path, lexicon=lexicon))
    (above,) = loader.load().lexicon.lookup("w3")
    blocks, make = [], files.Block
    monkeypatch.setattr(files, "Block", lambda text: blocks.append(text) or make(text))
    words = edited(loader, tmp_path / "g.lexicon", "w5 w", "new w [];\nw5 w").lexicon
    assert sum(text.count(";") for text in blocks) <= 11
    assert words.lookup("w3") == (above,)
    assert [words.lookup(form)[0].span.line for form in ("new", "w5", "w499")] == [6, 7, 501]


def test_a_load_that_is_cut_short_forgets_nothing(main):
    class Stopping(Budget):
        def poll(self, allocated=0):
            raise Cancelled("stopped")

    loader = GrammarLoader(main)
    rules = loader.load().rules
    for _ in range(2):
        with pytest.raises(Cancelled):
            loader.load(budget=Stopping())
    assert loader.load().rules == rules
