#!/usr/bin/env python3
"""Runs LFG Workbench from a checkout, with nothing installed but Python.

    python run.py                  open the workbench
    python run.py test [ARGS]      run the tests, with no display; ARGS go to pytest
    python run.py COMMAND [ARGS]   any `lfg` command, such as `parse french "Le chien aboie"`

The first run installs the dependencies into `.venv`, or into $LFG_ENVIRONMENT if that is set.
"""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
OLDEST_PYTHON = (3, 11)


def environment_python(folder: Path) -> Path:
    return folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def prepare(folder: Path, extras: str) -> Path:
    """The environment's Python, after installing whatever has changed since the last run."""
    python = environment_python(folder)
    if not python.exists() or not any(python.parent.glob("pip*")):
        create(folder)
    stamp = folder / f"installed{extras}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if not stamp.exists() or stamp.read_text(encoding="ascii") != wanted:
        print(f"Installing the dependencies into {folder} ...", file=sys.stderr)
        install = ["install", "--quiet", "--disable-pip-version-check", "--editable", f".{extras}"]
        if subprocess.call([str(python), "-m", "pip", *install], cwd=ROOT, stdout=sys.stderr):
            sys.exit("The installation failed; see pip's message above, then run this again.")
        stamp.write_text(wanted, encoding="ascii")
    return python


def create(folder: Path) -> None:
    if subprocess.call([sys.executable, "-m", "venv", str(folder)], stdout=sys.stderr):
        sys.exit(
            f"Cannot create a Python environment in {folder}.\n"
            "On Debian or Ubuntu, first run: sudo apt install python3-venv\n"
            "If the folder is read-only, set LFG_ENVIRONMENT to another one."
        )


def run_tests(folder: Path, arguments: list[str]) -> int:
    python = str(prepare(folder, "[test]"))
    variables = {**os.environ, "QT_QPA_PLATFORM": "offscreen"}
    for command in (["workbench.qt_libraries"], ["pytest", *(arguments or ["-n", "auto"])]):
        if code := subprocess.call([python, "-m", *command], cwd=ROOT, env=variables):
            return code
    return 0


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("LFG Workbench needs Python {}.{} or later.".format(*OLDEST_PYTHON))
    folder = Path(os.environ.get("LFG_ENVIRONMENT") or ROOT / ".venv").absolute()
    try:
        if arguments[:1] == ["test"]:
            return run_tests(folder, arguments[1:])
        return subprocess.call([str(prepare(folder, "")), "-m", "workbench.cli", *arguments])
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
