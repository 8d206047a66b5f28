"""`lfg lesson`: list the lessons, or open, read or check the student's copy of one."""

from __future__ import annotations

from pathlib import Path

import click

from engine.budget import Budget
from engine.errors import LFGError
from engine.pipeline import Parser
from workbench.cli import open as open_command
from workbench.cli import runs, shared
from workbench.lessons import exercise
from workbench.lessons.catalogue import find_lesson, lessons


@click.command("lesson", short_help="List the lessons, or work on one.")
@click.argument("name", required=False, metavar="[LESSON]")
@click.option("--read", is_flag=True, help="Print the page, and where your copy is.")
@click.option("--check", is_flag=True, help="Check the exercise; exit with 1 if it is not solved.")
@click.option("--fresh", is_flag=True, help="Start again in a new copy, keeping the old one.")
@click.pass_context
def command(ctx: click.Context, name: str | None, read: bool, check: bool, fresh: bool) -> None:
    """Open your own copy of LESSON, a number or a topic. With no LESSON, list them."""
    if name is None:
        if read or check or fresh:
            raise click.UsageError("name a lesson, as in: lfg lesson 1")
        _list()
        return
    lesson = find_lesson(name)
    if check and not (read or fresh or lesson.latest_copy()):
        raise LFGError(f"you have not started this lesson; run: lfg lesson {lesson.number}")
    folder = lesson.own_copy(fresh)
    if read:
        click.echo(lesson.page.plain())
    runs.say(f"Your copy is in {folder}")
    if check:
        ctx.exit(0 if _check(folder) else 1)
    if not read:
        ctx.invoke(open_command.command, grammar=str(folder))


def _list() -> None:
    width = max(len(lesson.title) for lesson in lessons())
    for lesson in lessons():
        started = " (started)" if lesson.latest_copy() else ""
        runs.say(f"{lesson.title:{width}}  {lesson.page.summary}{started}")


def _check(folder: Path) -> bool:
    verdicts = exercise.check(Parser(shared.usable_grammar(str(folder), ())), Budget())
    failures = [verdict for verdict in verdicts if not verdict.passed]
    for verdict in failures:
        runs.say(verdict.case.text)
        runs.say(f"    {exercise.complaint(verdict)}")
    runs.heading(exercise.score(verdicts), "red" if failures else "green")
    return not failures
