"""Does a lesson's exercise, as the model solution has it."""

import tomllib
from pathlib import Path

SOLUTIONS = Path(__file__).parents[1] / "workbench" / "lessons" / "solutions.toml"


def solve(lesson, folder):
    solution = tomllib.loads(SOLUTIONS.read_text(encoding="utf-8"))[lesson.folder.name]
    for path in folder.glob("lesson.*"):
        text, role = path.read_text(encoding="utf-8"), path.suffix[1:]
        for old, new in solution.get("replace", {}).get(role, ()):
            assert text.count(old) == 1, old
            text = text.replace(old, new)
        path.write_text(text + solution.get("add", {}).get(role, ""), encoding="utf-8")
