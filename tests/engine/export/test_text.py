from textwrap import dedent

import pytest

from engine.export.text import brackets, dumps
from engine.export.text_avm import avm_lines
from engine.results import (
    Analysis,
    Clash,
    FStructure,
    ParseResult,
    Predicate,
    Problem,
    Ref,
    Repair,
    Structure,
    Symbol,
    Tree,
)

TREE = Tree(
    0,
    "S",
    0,
    3,
    (
        Tree(1, "n", 0, 2, word="ad hoc"),
        Tree(2, "", 2, 3, word="(", kind="skipped"),
        Tree(3, "VP", 3, 3, kind="inserted"),
    ),
)


def test_brackets_stay_balanced_and_show_repairs():
    assert brackets(TREE) == "(S (n ad_hoc) (*SKIPPED* -LRB-) (VP *INSERTED*))"


def test_the_avm_is_aligned_and_shared_structures_are_written_once():
    structures = [
        Structure(0, {"pred": Predicate("oser", ("subj",)), "subj": Ref(1), "vcomp": Ref(2)}),
        Structure(1, {"number": Clash((Symbol("sg"), Symbol("pl"))), "adj": Ref(3)}),
        Structure(2, {"subj": Ref(1)}),
        Structure(3, members=(Ref(4), Ref(0))),
        Structure(4),
    ]
    problem = Problem("incomplete", ("vcomp", "obj"), "", (), structure=2, attribute="obj")
    lines = avm_lines(FStructure(0, dict(enumerate(structures))), [problem])
    assert "\n".join(lines) == dedent("""\
        #1 ┌ pred   'oser<subj>'
           │ subj   #2 ┌ number  sg ≠ pl
           │           └ adj     ┌ ∋  [ ]
           │                     └ ∋  #1
           └ vcomp  ┌ subj  #2
                    └ obj   (missing)   <- incomplete""")


def test_a_deep_avm_is_written():
    structures = {n: Structure(n, {"c": Ref(n + 1)} if n < 1500 else {}) for n in range(1501)}
    assert list(avm_lines(FStructure(0, structures))) == ["[ c  " * 1500 + "[ ]"]


@pytest.mark.parametrize("status", ["ill-formed", "repaired", "partial", "segmented"])
def test_nothing_but_ok_looks_grammatical(status):
    repair = Repair("inserted", "VP", 3, 3, "a VP is missing")
    analysis = Analysis(TREE, FStructure(0, {0: Structure(0)}), (), repairs=(repair,))
    report = dumps(ParseResult("s", status, analyses=(analysis,)))
    assert f"{status}: NOT " in report
    assert f"Analysis 1 ({status})\n    inserted: a VP is missing" in report
    assert "└─ VP  *INSERTED*" in report
