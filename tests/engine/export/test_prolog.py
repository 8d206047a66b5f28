import re
import shutil
import subprocess

import pytest

from engine.export.prolog import prolog
from tests.support.figures import SPECIAL, analyse, chain


def facts(text):
    return re.findall(r"^\tcf\(1,(.*)\),?$", text, re.MULTILINE)


def variable(text, owner, attribute):
    return re.search(rf"eq\(attr\({re.escape(owner)},'{attribute}'\),(var\(\d+\))\)", text)[1]


def test_a_semantic_form_points_at_its_arguments():
    text = prolog(analyse("the owl tries to hoot"))
    subject, xcomp = (variable(text, "var(0)", name) for name in ("subj", "xcomp"))
    assert f"eq(attr(var(0),'pred'),semform('try',0,[{subject},{xcomp}],[]))" in facts(text)
    assert variable(text, xcomp, "subj") == subject


def test_sets_and_projections():
    text = prolog(analyse("the owl hoots near the barn"))
    assert re.search(rf"in_set\(var\(\d+\),{re.escape(variable(text, 'var(0)', 'adjunct'))}", text)
    assert "eq(proj(var(0),'s::')," in prolog(analyse("oxen low", "xle"))


def test_the_binary_subtrees_give_the_tree_back():
    text = prolog(analyse("the owl sees the mole near owls"))
    found = re.findall(r"subtree\((\d+),'(\w+)',(\d+|-),(\d+)\)", text)
    subtrees = {number: rest for number, *rest in found}
    terminals = dict(re.findall(r"terminal\((\d+),'(\w+)'", text))

    def read(number):
        if number in terminals:
            return terminals[number]
        category, left, right = subtrees[number]
        return f"({category} {read(right)})" if left == "-" else f"{read(left)[:-1]} {read(right)})"

    assert read(found[0][0]) in {
        "(S (NP (det the) (n owl)) (VP (v sees) (NP (det the) (n mole)) (PP (p near) (NP (n owls)))))",  # noqa: E501
        "(S (NP (det the) (n owl)) (VP (v sees) (NP (det the) (n mole) (PP (p near) (NP (n owls))))))",  # noqa: E501
    }


def test_positions_count_bytes_from_one():
    assert facts(prolog(analyse("γλαύκα hoots.")))[-3:] == [
        "surfaceform(1,'γλαύκα',1,13)",
        "surfaceform(2,'hoots',14,19)",
        "surfaceform(3,'.',19,20)",
    ]


def test_the_sections_are_those_that_xle_writes(shared_data):
    theirs = (shared_data / "prolog" / "sinhala.pl").read_text(encoding="utf-8")
    ours = prolog(analyse("the owl hoots near the barn"))
    for pattern in r"^\s*%.*", r"cf\(1,(\w+)":
        assert {*re.findall(pattern, ours, re.M)} == {*re.findall(pattern, theirs, re.M)}


@pytest.mark.skipif(not shutil.which("swipl"), reason="SWI-Prolog is not installed")
def test_prolog_reads_any_word(tmp_path):
    (tmp_path / "a.pl").write_text(prolog(chain(2, SPECIAL)), encoding="utf-8")
    goal = "open('a.pl',read,S),read(S,fstructure(Sentence,_,_,_,_,_)),write(Sentence)"
    command = ["swipl", "-q", "-g", goal, "-t", "halt"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert run.stdout == SPECIAL
