import io
import json
import sys

import pytest

from tests.support.corpus import write_grammar
from workbench.cli import main

GOOD, BAD, AMBIGUOUS = "Le chat dort.", "Les chats dort.", "le chat voit le chat dans le pré"


@pytest.fixture
def parse(tmp_path, capsys, monkeypatch):
    """Runs `lfg parse` on a small grammar, in an empty folder: its exit code, output and errors."""
    grammar = write_grammar(tmp_path / "ma grammaire é")
    monkeypatch.chdir(tmp_path)

    def parse(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(stdin))))
        with pytest.raises(SystemExit) as exit:
            main(["parse", grammar, *arguments])
        return exit.value.code, *capsys.readouterr()

    return parse


def column(output, name):
    return [json.loads(line)[name] for line in output.splitlines()]


def test_a_good_sentence_shows_its_tree_and_fstructure(parse):
    code, output, errors = parse(GOOD)
    assert (code, errors) == (0, "")
    assert all(part in output for part in ("1 solution,", "└─ n  chat", "'dormir<subj>'"))


def test_a_bad_sentence_is_explained(parse):
    code, output, _ = parse(GOOD, BAD, "le caht dort")
    assert code == 1
    assert "inconsistent at subj number" in output
    assert "cats.lexicon:7" in output
    assert "unknown word: caht (did you mean chat" in output


def test_json_has_one_line_for_each_sentence_even_a_refused_one(parse):
    sentences = ["le pré dort", "x" * 30_000, "a\x1bb\x85", BAD]
    code, output, errors = parse("-f", "json", stdin="\r\n\r\n".join(sentences).encode("utf-16"))
    assert code == 1
    assert column(output, "sentence") == sentences
    assert column(output, "status")[::3] == ["ok", "ill-formed"]
    assert errors.startswith("sentence 2: the sentence has more than")


def test_analyses_can_be_counted_listed_or_picked(parse):
    def trees(*flags):
        (analyses,) = column(parse(AMBIGUOUS, "-f", "json", *flags)[1], "analyses")
        return [analysis["tree"] for analysis in analyses]

    both = trees("--best", "5")
    assert len(set(both)) == 2
    assert trees("--best", "0") == trees("--analysis", "3") == []
    assert trees("--analysis", "2") == both[1:]


def test_flags_reach_the_parser(parse):
    def status(*arguments):
        return column(parse("-f", "json", *arguments)[1], "status")[0]

    assert status("le chat le dort") == "repaired"
    assert status("le chat le dort", "--no-repair") != "repaired"
    assert status("le chat le dort", "--strict") == "none"
    assert status("le chat", "--root", "NP") == "ok"
    assert status("(le | les) chat dort", "--input-format", "dag") == "ok"


def test_raw_text_and_udag_input(parse):
    output = parse("-f", "json", "--input-format", "raw", stdin=b"Le chat\ndort. Les chats dort.")[
        1
    ]
    assert column(output, "sentence") == [GOOD, BAD]
    blocks = (
        b"##DAG BEGIN\n1\t2\n##DAG END\n##DAG BEGIN\n1\tle\t2\n2\tchat\t3\n3\tdort\t4\n##DAG END"
    )
    output = parse("-f", "json", "--input-format", "udag", stdin=blocks)[1]
    assert column(output, "status") == ["none", "ok"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--root", "Absent"], "Absent"),
        (["--format", "doc"], "is not one of"),
        (["--timeout", "nan"], "not a number"),
        (["--input", "absent.txt"], "absent.txt"),
        (["--output", "absent/out.json"], "out.json"),
        (["--resume"], "--resume needs"),
        (["--lexicon", "absent.mlex"], "absent.mlex"),
    ],
)
def test_usage_errors_exit_with_2(parse, arguments, message):
    code, output, errors = parse(GOOD, *arguments)
    assert (code, output) == (2, "")
    assert message in errors


def test_a_grammar_error_is_located(parse, tmp_path):
    (tmp_path / "ma grammaire é" / "cats.lexicon").write_text("le det [number=;", encoding="utf-8")
    code, _, errors = parse(GOOD)
    assert code == 2
    assert "cats.lexicon:1:" in errors


def test_the_input_is_never_overwritten(parse, tmp_path):
    (tmp_path / "a.txt").write_text(GOOD)
    assert parse("-i", "a.txt", "-o", "a.txt")[0] == 2
    assert (tmp_path / "a.txt").read_text() == GOOD


def test_figures_go_to_numbered_files(parse, tmp_path):
    assert parse(AMBIGUOUS, "--best", "2", "-o", "figure.svg")[0] == 0
    first, second = ((tmp_path / name).read_bytes() for name in ("figure.svg", "figure-2.svg"))
    assert b"<svg" in first
    assert first != second


def test_a_figure_of_a_bad_sentence_comes_with_a_warning(parse):
    code, output, errors = parse(BAD, "-f", "latex")
    assert code == 1
    assert "\\begin{document}" in output
    assert "NOT GRAMMATICAL" in errors


def test_an_interrupted_run_resumes_where_it_stopped(parse, tmp_path):
    sentences, file = [BAD, GOOD, AMBIGUOUS, GOOD], tmp_path / "out.json"
    parse(*sentences, "-o", "out.json", "--resume")
    lines = file.read_bytes().splitlines(keepends=True)
    file.write_bytes(b"".join(lines[:2]) + lines[2][:40])
    assert parse(*sentences, "-o", "out.json", "--resume")[0] == 1
    assert file.read_bytes().startswith(b"".join(lines[:2]))
    assert column(file.read_text(encoding="utf-8"), "sentence") == sentences


@pytest.mark.parametrize("content", ['{"sentence": "other", "status": "ok"}\n', "my notes"])
def test_resuming_leaves_another_file_alone(parse, tmp_path, content):
    (tmp_path / "out.json").write_text(content)
    code, _, errors = parse(GOOD, "-o", "out.json", "--resume")
    assert code == 2
    assert "out.json:1: cannot resume" in errors
    assert (tmp_path / "out.json").read_text() == content
