"""Installs the wheel, then the git URL, outside the checkout, and runs the main job from each.

It tries the Python that runs it, which needs the `build` package.
"""

import os
import subprocess
import sys
import tempfile
import venv
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def run(*command, cwd):
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=variables, capture_output=True, encoding="utf-8")
    if done.returncode:
        sys.exit(f"failed: {' '.join(map(str, command))}\n{done.stdout}{done.stderr}")


def build_wheel(folder):
    run(sys.executable, "-m", "build", "--wheel", "--outdir", folder, ROOT, cwd=folder)
    (wheel,) = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        packed = set(archive.namelist())
    data = (
        path for name in ("sample_grammars", "icons", "docs") for path in (ROOT / name).rglob("*")
    )
    wanted = {f"workbench/{path.relative_to(ROOT).as_posix()}" for path in data if path.is_file()}
    if missing := sorted(wanted - packed):
        sys.exit(f"the wheel lacks {', '.join(missing)}")
    return wheel


def try_install(scripts, requirement, folder):
    run(scripts / "python", "-m", "pip", "install", "--no-compile", requirement, cwd=folder)
    run(scripts / "lfg", "check", "english", cwd=folder)
    run(scripts / "lfg", "lesson", cwd=folder)
    run(scripts / "lfg", "parse", "french", "Le chien aboie", "Le chien aboie.", "-j2", cwd=folder)
    run(scripts / "lfg", "open", "french", "--screenshot", "window.png", cwd=folder)
    (folder / "window.png").unlink()
    for lexer in ("xlfg", "xle", "nltk-cfg"):
        run(scripts / "pygmentize", "-H", "lexer", lexer, cwd=folder)
    if not any(scripts.glob("lfg-workbench*")):
        sys.exit("the lfg-workbench launcher is not installed")
    run(scripts / "python", "-m", "pip", "uninstall", "--yes", "lfg-workbench", cwd=folder)
    print(f"{requirement}: installs and runs")


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        venv.create(folder / "environment", with_pip=True)
        scripts = folder / "environment" / ("Scripts" if os.name == "nt" else "bin")
        try_install(scripts, build_wheel(folder), folder)
        if (ROOT / ".git").exists():
            try_install(scripts, f"git+{ROOT.as_uri()}", folder)
        else:
            print("git URL: skipped, since this is no git checkout")


if __name__ == "__main__":
    main()
