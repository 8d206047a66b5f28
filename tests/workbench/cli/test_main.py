"""The command as a process of its own."""

import json
import os
import signal
import subprocess
import sys

import pytest

from tests.support.cli import lfg
from tests.support.corpus import write_grammar
from tests.support.files import PROJECT
from tests.support.toy import write_toy_grammar

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and pipes")


@pytest.fixture
def start(tmp_path):
    grammar = write_grammar(tmp_path)

    def start(*arguments, python=(), **variables):
        command = [sys.executable, *python, "-m", "workbench.cli", "parse", grammar, "-f", "json"]
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        return subprocess.Popen(
            [*command, *arguments], cwd=PROJECT, env=os.environ | variables, **pipes
        )

    return start


def ask(process, sentence):
    process.stdin.write(f"{sentence}\n".encode())
    process.stdin.flush()


def test_utf8_whatever_the_locale(start):
    process = start("le pré dort", LC_ALL="C", PYTHONCOERCECLOCALE="0", PYTHONUTF8="0")
    result = json.loads(process.communicate()[0].decode())
    assert (result["sentence"], result["status"]) == ("le pré dort", "ok")


def test_parsing_imports_nothing_heavy(start):
    imports = start("le chat dort", python=["-X", "importtime"]).communicate()[1].decode()
    assert "engine.pipeline" in imports
    heavy = ("PySide6", "networkx", "rapidfuzz", "pygments", "tqdm", "distributed", "sqlite3")
    assert [name for name in heavy if name in imports] == []


@posix_only
def test_a_closed_pipe_ends_the_run_quietly(start):
    with start() as process:
        process.stdout.close()
        ask(process, "le chat dort")
        assert (process.wait(60), process.stderr.read()) == (141, b"")


@posix_only
def test_answers_come_line_by_line_until_ctrl_c(start):
    # A shell's background jobs inherit Ctrl-C as ignored; a handler is reset to the default.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with start() as process:
        signal.signal(signal.SIGINT, before)
        ask(process, "le chat dort")
        assert json.loads(process.stdout.readline())["status"] == "ok"
        process.send_signal(signal.SIGINT)
        assert (process.wait(60), process.stderr.read().strip()) == (130, b"")


@pytest.mark.parametrize(
    ("typed", "hint"), [("prase", "did you mean 'parse'?"), ("mine.lfg", "'lfg open mine.lfg'")]
)
def test_an_unknown_command_gets_a_hint(capsys, typed, hint):
    code, _, errors = lfg(capsys, typed)
    assert code == 2 and hint in errors


def test_a_sentence_without_quotes_gets_a_hint(capsys, tmp_path):
    folder = str(write_toy_grammar(tmp_path / "toy"))
    _, output, errors = lfg(capsys, "parse", folder, "the", "owl", "hoots")
    assert "in quotes" in errors
    assert "inserted: an empty" in output
    assert lfg(capsys, "parse", folder, "the owls hoots", "owl")[2] == ""
