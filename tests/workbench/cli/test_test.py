from xml.etree import ElementTree

import pytest

from tests.support.cli import lfg
from tests.support.suites import SUITE, edit, toy_with_suite


@pytest.fixture
def toy(tmp_path, monkeypatch):
    monkeypatch.chdir(toy_with_suite(tmp_path))
    return tmp_path


def test_the_default_suite_passes(capsys, toy):
    code, out, _ = lfg(capsys, "test", ".", "--unused")
    assert code == 0
    assert "toy.lexicon:9: entry for blinks" in out
    assert out.endswith("8 passed, 0 failed\n")


def test_failures_are_located_and_go_to_junit(capsys, toy):
    toy_with_suite(toy, SUITE + "the owls hoots\n<a & \x1b[2J>\n")
    code, out, _ = lfg(capsys, "test", ".", "--junit", "out.xml")
    assert code == 1
    assert "toy.suite:12: the owls hoots\n    subj number is pl" in out
    assert "\x1b" not in out
    root = ElementTree.parse(toy / "out.xml").getroot()
    assert (root.get("tests"), root.get("failures")) == ("10", "2")
    assert [suite.get("name") for suite in root] == ["Agreement", "Objects"]
    assert [x.get("type") for x in root.iter("failure")] == ["clashing attribute", "unknown word"]


def test_a_baseline_fails_only_on_what_is_new(capsys, toy):
    toy_with_suite(toy, SUITE + "the cat hoots\n")
    assert lfg(capsys, "test", ".", "--save", "old")[0] == 1
    assert lfg(capsys, "test", ".", "--baseline", "old")[0] == 0
    edit(toy, "toy.lexicon", "owls n", "bats n")
    code, out, _ = lfg(capsys, "test", ".", "--baseline", "old", "--save", "new")
    assert code == 1
    assert out.startswith("Newly failing (3)\n  the owls hoot\n      1 solution → no solution")
    code, compared, _ = lfg(capsys, "compare", "old", "new")
    assert code == 1
    assert compared.split("\n\n")[0] == out.split("\n\n")[0]


def test_two_processes_give_the_same_profile(capsys, toy):
    lfg(capsys, "test", ".", "--save", "one")
    assert lfg(capsys, "test", ".", "--save", "two", "--jobs", 2)[0] == 0
    code, out, _ = lfg(capsys, "compare", "one", "two")
    assert (code, out.splitlines()[-1]) == (0, "No item differs.")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["test", ".", "--save", "toy.suite"], "would overwrite the input"),
        (["test", ".", "--save", "toy.suite/x"], "cannot write"),
        (["test", ".", "missing.suite"], "does not exist"),
        (["test", ".", "--root", "XP"], "no category 'XP'"),
        (["compare", "toy.suite", "toy.suite"], "toy.suite:1: error: this is not a profile"),
    ],
)
def test_errors_exit_with_2(capsys, toy, arguments, message):
    code, _, err = lfg(capsys, *arguments)
    assert code == 2
    assert message in err


def test_no_suite_or_an_empty_one_is_an_error(capsys, toy):
    (toy / "toy.suite").write_text("# nothing yet\n")
    assert "there is no sentence" in lfg(capsys, "test", ".")[2]
    (toy / "toy.suite").unlink()
    assert "has no suite" in lfg(capsys, "test", ".")[2]
