"""run.py, on a project whose only job is to say how it was started."""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[1] / "run.py"
MODULES = {
    "pip.py": "import sys; open('installs', 'a').write(sys.argv[-1] + ' ')",
    "pytest.py": "import os, sys; print(os.environ['QT_QPA_PLATFORM'], *sys.argv[1:])",
    "workbench/qt_libraries.py": "",
    "workbench/cli.py": "import sys; print(sys.prefix, *sys.argv[1:]); sys.exit(1)",
    "pyproject.toml": "",
}


@pytest.fixture
def project(tmp_path):
    (tmp_path / "workbench").mkdir()
    for name, text in MODULES.items():
        (tmp_path / name).write_text(text)
    shutil.copy(SCRIPT, tmp_path)
    venv.create(tmp_path / ".venv", symlinks=os.name != "nt")
    (next((tmp_path / ".venv").glob("*/activate")).parent / "pip").touch()
    return tmp_path


def run(project, *arguments):
    variables = os.environ | {"LFG_ENVIRONMENT": "", "QT_QPA_PLATFORM": "xcb"}
    command = [sys.executable, "run.py", *arguments]
    return subprocess.run(command, cwd=project, env=variables, capture_output=True, text=True)


def test_commands_run_in_the_private_environment_and_keep_their_exit_code(project):
    done = run(project, "parse", "french")
    assert done.returncode == 1
    assert done.stdout.strip().endswith(".venv parse french")


def test_dependencies_are_installed_again_only_when_they_change(project):
    run(project)
    run(project)
    assert (project / "installs").read_text() == ". "
    (project / "pyproject.toml").write_text("# changed")
    run(project)
    assert (project / "installs").read_text() == ". . "


def test_tests_get_their_extra_and_need_no_display(project):
    assert run(project, "test", "-k", "lexer").stdout == "offscreen -k lexer\n"
    assert (project / "installs").read_text() == ".[test] "


def test_a_failed_installation_is_reported_and_tried_again(project):
    (project / "pip.py").write_text("raise SystemExit(1)")
    assert "installation failed" in run(project).stderr
    assert "installation failed" in run(project).stderr
