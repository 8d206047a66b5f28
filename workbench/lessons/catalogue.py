"""The lessons that ship with the workbench, and the student's own copies of them."""

from __future__ import annotations

import os
import re
import secrets
import shutil
from dataclasses import dataclass
from pathlib import Path

from engine.errors import LFGError
from engine.grammar.suggestions import did_you_mean
from engine.notations.manifest import MANIFEST
from engine.storage import explain
from workbench.lessons.pages import Page

COURSE = Path(__file__).resolve().parent / "course"


def work_folder() -> Path:
    """Where the copies go: $LFG_LESSONS_DIR, or else a folder among the user's documents."""
    if chosen := os.environ.get("LFG_LESSONS_DIR"):
        return Path(chosen).absolute()
    from platformdirs import user_documents_path

    documents = user_documents_path()
    return (documents if documents.is_dir() else Path.home()) / "LFG Lessons"


@dataclass(frozen=True, slots=True)
class Lesson:
    """Its copies are called `2-agreement`, `2-agreement-2` and so on."""

    number: int
    folder: Path

    @property
    def page(self) -> Page:
        return Page.read(self.folder)

    @property
    def title(self) -> str:
        return f"{self.number}. {self.page.title}"

    def copy_number(self, folder: Path) -> int:
        """Which copy of this lesson a folder's name says that it is; 0 for none."""
        found = re.fullmatch(rf"{re.escape(self.folder.name)}(?:-([0-9]+))?", folder.name)
        return int(found[1] or 1) if found else 0

    def latest_copy(self) -> Path | None:
        copies = (folder for folder in self._namesakes() if os.path.isfile(folder / MANIFEST))  # noqa: PTH113 (never raises)
        return max(copies, key=self.copy_number, default=None)

    def own_copy(self, fresh: bool = False) -> Path:
        """The folder of the student's latest copy, made if there is none or `fresh` is asked."""
        return (not fresh and self.latest_copy()) or self._new_copy()

    def _namesakes(self) -> list[Path]:
        return list(filter(self.copy_number, work_folder().glob(f"{self.folder.name}*")))

    def _new_copy(self) -> Path:
        """Filled under another name, so that half a copy is never taken for the student's work."""
        parent = work_folder()
        number = max(map(self.copy_number, self._namesakes()), default=0) + 1
        target = parent / (self.folder.name + f"-{number}" * (number > 1))
        draft = parent / f".{secrets.token_hex(6)}.copying"
        try:
            draft.mkdir(parents=True)
            for file in self.folder.iterdir():
                shutil.copyfile(file, draft / file.name)  # without an installation's permissions
            draft.rename(target)
        except OSError as error:
            shutil.rmtree(draft, ignore_errors=True)
            raise LFGError(
                f"cannot copy the lesson to {parent}: {explain(error)}; "
                "set LFG_LESSONS_DIR to use another folder"
            ) from None
        return target


def lessons() -> list[Lesson]:
    found = (Lesson(int(f.name.partition("-")[0]), f) for f in COURSE.glob("[0-9]*-*"))
    return sorted(found, key=lambda lesson: lesson.number)


def find_lesson(name: str) -> Lesson:
    """By its number, its topic or its folder's name."""
    course = lessons()
    names = {
        each: lesson
        for lesson in course
        for each in (lesson.folder.name, *lesson.folder.name.split("-", 1))
    }
    if found := names.get(name.lower()):
        return found
    advice = "" if name.isdecimal() else did_you_mean(name, names)
    raise LFGError(f"there is no lesson '{name}'{advice or f'; they are 1 to {len(course)}'}")


def lesson_of(folder: Path) -> Lesson | None:
    return next((lesson for lesson in lessons() if lesson.copy_number(folder)), None)
