"""A file that a command fails to write stays as it was."""

import errno
import os
import subprocess
import sys

import pytest

from tests.support.cli import lfg
from tests.support.corpus import write_grammar
from tests.support.files import PROJECT, write_files

KILLED = """
import os, sys
from workbench.cli import main
os.fsync = lambda _: os._exit(9)
main(sys.argv[1:])
"""
COMMANDS = {
    "profile": ("test", "g", "g/a.suite", "--save", "out/old"),
    "junit": ("test", "g", "g/a.suite", "--junit", "out/old"),
    "model": ("train", "g", "g/a.suite", "--output", "out/old"),
    "figure": ("parse", "g", "le chat dort", "--format", "svg", "--output", "out/old"),
}


@pytest.fixture
def old(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_grammar(tmp_path / "g")
    write_files(tmp_path / "g", {"a.suite": "le chat dort\n"})
    return write_files(tmp_path / "out", {"old": "precious"}) / "old"


@pytest.mark.parametrize("name", COMMANDS)
@pytest.mark.parametrize(
    ("call", "number", "cause"),
    [("fsync", errno.ENOSPC, "the disk is full"), ("replace", errno.EROFS, "read-only")],
)
def test_a_failed_write(capsys, monkeypatch, old, name, call, number, cause):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(os, call, fail)
    code, _, errors = lfg(capsys, *COMMANDS[name])
    assert code == 2 and cause in errors
    assert list(old.parent.iterdir()) == [old] and old.read_text() == "precious"


def test_a_kill(old):
    command = [sys.executable, "-c", KILLED, *COMMANDS["profile"]]
    done = subprocess.run(command, env=os.environ | {"PYTHONPATH": str(PROJECT)})
    assert done.returncode == 9 and old.read_text() == "precious"
