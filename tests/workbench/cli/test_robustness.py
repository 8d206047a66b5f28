import json

import pytest

from tests.support import cli, suites
from tests.support.training import attachment_parser, conllu

# The grammar has no rule for a phrase before the subject.
FRONTED = suites.conllu("in/2/case barns/4/obl cats/4/nsubj chase/0/root mice/4/obj")
EXPERIMENT = "experiment robustness . --test test.conllu"


@pytest.fixture
def lfg(capsys, tmp_path, monkeypatch):
    attachment_parser(tmp_path)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "gold.conllu").write_text(conllu(), encoding="utf-8")
    (tmp_path / "test.conllu").write_text(conllu([("cats", "dogs")]) + FRONTED, "utf-8")

    return lambda line, *more: cli.lfg(capsys, *line.split(), *more)


def rows(printed):
    return {name: cells for name, *cells in map(str.split, printed.splitlines()[2:])}


def test_the_methods_are_compared_on_the_rejected_sentences_alone(lfg):
    code, printed, _ = lfg(EXPERIMENT, "gold.conllu")
    table = rows(printed)
    assert (code, printed.splitlines()[0]) == (0, "The grammar cannot parse 1 of 3 sentences.")
    assert [name for name, cells in table.items() if cells[0].startswith("0")] == ["baseline"]
    assert table["pacman"][1].startswith("100") and table["hybrid"][1].startswith("0")
    assert float(table["pacman"][4]) > float(table["fragments"][4])
    assert table["default"][:5] == table["sxlfg"][:5]


def test_without_a_model_the_methods_that_need_one_are_left_out(lfg):
    assert "pcfg" not in rows(lfg(EXPERIMENT)[1])
    code, _, printed = lfg(EXPERIMENT, "--methods", "pcfg")
    assert code == 2 and "'pcfg' is not one of baseline, sxlfg" in printed


@pytest.mark.parametrize("method", ["fragments", "bridging", "pacman", "pcfg", "hybrid"])
def test_each_method_is_a_flag_of_lfg_parse(lfg, method):
    lfg("train . gold.conllu -o m.json --no-ranker")
    code, printed, _ = lfg(f"parse . --{method} --model m.json -f json", "in barns cats chase mice")
    assert (code, json.loads(printed)["analyses"][0]["method"]) == (1, method)
