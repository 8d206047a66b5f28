"""Lessons in the window: their menu, their welcome column, and the dock beside a lesson."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from engine.errors import LFGError
from workbench.actions import Registry
from workbench.editor.area import EditorArea
from workbench.icon_set import icon
from workbench.lessons.catalogue import Lesson, lesson_of, lessons
from workbench.lessons.pages import PAGE, Page
from workbench.lessons.panel import LessonPanel
from workbench.session import Session
from workbench.welcome import Choice, Section

DOCK = "lesson"


class LessonTools(QObject):
    """Any grammar with a `lesson.md` beside it is a lesson, so teachers can write their own."""

    chosen = Signal(str)  # the folder of the student's copy
    failed = Signal(str)
    sentence_chosen = Signal(str)

    def __init__(self, session: Session, editor: EditorArea, registry: Registry) -> None:
        super().__init__(session)
        self._session, self._editor = session, editor
        self._current: Lesson | None = None
        self._lessons = lessons()
        self._dock = registry.add_dock(DOCK, self._build)
        self._show_page = registry[f"show-{DOCK}"]
        self._show_page.setEnabled(False)
        registry.add_submenu("lessons", "Open &Lesson", "file/open")
        for lesson in self._lessons:
            run = partial(self.open, lesson)
            registry.add(f"lesson-{lesson.number}", f"&{lesson.title}", run, "lessons/course")
        self._again = registry.add(
            "lesson-again", "Start This Lesson &Again in a New Copy", self._restart, "lessons/again"
        )
        self._again.setEnabled(False)
        self._teaching = False

    @property
    def panel(self) -> LessonPanel:
        return self._dock.content_as(LessonPanel)

    def welcome_section(self) -> Section:
        choices = [
            Choice(lesson.title, lesson.page.summary, icon("lesson"), partial(self.open, lesson))
            for lesson in self._lessons
        ]
        return Section("Lessons", choices)

    def open(self, lesson: Lesson, fresh: bool = False) -> None:
        try:
            folder = lesson.own_copy(fresh)
        except LFGError as error:
            self.failed.emit(str(error))
        else:
            self.chosen.emit(str(folder))

    def follow_grammar(self) -> bool:
        """Show the page of the grammar that has just been opened; False if it has none."""
        path = Path(self._session.spec or "")
        folder = path if path.is_dir() else path.parent
        page = _page_in(folder) if path.is_absolute() else None
        self._current = lesson_of(folder) if page else None
        self._again.setEnabled(self._current is not None)
        if page or self._teaching:
            self.panel.show_lesson(page, self._next() is not None)
        self._teaching = page is not None
        self._show_page.setEnabled(self._teaching)
        return self._teaching

    def _build(self) -> LessonPanel:
        panel = LessonPanel(self._session, self._editor.unsaved_texts)
        panel.sentence_chosen.connect(self.sentence_chosen)
        panel.next_requested.connect(self._open_next)
        return panel

    def _next(self) -> Lesson | None:
        later = self._lessons[self._current.number :] if self._current else []
        return next(iter(later), None)

    def _open_next(self) -> None:
        if lesson := self._next():
            self.open(lesson)

    def _restart(self) -> None:
        if self._current is not None:
            self.open(self._current, fresh=True)


def _page_in(folder: Path) -> Page | None:
    if not (folder / PAGE).exists():
        return None
    try:
        return Page.read(folder)
    except LFGError as error:
        return Page(f"    {error}")
