"""`lfg test`: run suites, and report what fails and why."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from engine.budget import Budget
from engine.errors import LFGError
from engine.evaluation import junit, profiles
from engine.evaluation.outcomes import Verdict, run_suite
from engine.evaluation.suites.cases import Case
from engine.evaluation.suites.reading import default_suites, read_suites
from engine.evaluation.summaries import COLUMNS, Summary, by_cause, by_group, cause_name
from engine.evaluation.usage import unused
from engine.grammar.model import Grammar
from engine.numbers import counted
from workbench.cli import runs, shared

MOST_CAUSES = 20
LONGEST_NAME = 48


@click.command("test", short_help="Run test suites.")
@shared.grammar_argument
@click.argument("suites", nargs=-1, type=runs.INPUT, metavar="[SUITE]...")
@click.option("--save", type=runs.OUTPUT, help="Save the run as a profile.")
@click.option(
    "--baseline",
    type=runs.INPUT,
    metavar="PROFILE",
    help="List what changed since this profile, and fail only on what newly fails.",
)
@click.option("--junit", type=runs.OUTPUT, help="Write JUnit XML.")
@click.option("--unused", is_flag=True, help="List the rules and entries that no item uses.")
@click.option("--quiet", "-q", is_flag=True, help="Do not list the failing items.")
@shared.lexicon_option
@shared.counting_options
@shared.worker_options
@click.pass_context
def command(ctx: click.Context, /, grammar: str, suites: tuple[Path, ...], **flags: Any) -> None:
    """Run each SUITE with GRAMMAR; by default, the *.suite files beside the grammar.

    A suite has one sentence a line, with * before an ungrammatical one, or is an XLE test file,
    an [incr tsdb()] skeleton or CoNLL-U. Exit with 0 if every item passes, 1 if some fails, and
    2 on a usage or grammar error.
    """
    baseline = profiles.load(flags["baseline"]) if flags["baseline"] else None
    parser, options, workers = runs.prepare(grammar, flags)
    cases = _cases(parser.grammar, suites)
    inputs = {*(case.file for case in cases), *runs.files_of(parser.grammar)}
    runs.refuse_overwriting((flags["save"], flags["junit"]), inputs)
    results = run_suite(parser, cases, replace(options, strict=True, prune=False), workers)
    verdicts = runs.collect(results, len(cases))
    for flag, dumps in (("save", profiles.dumps), ("junit", junit.dumps)):
        if flags[flag]:
            runs.save(flags[flag], dumps(parser.grammar.name, verdicts))
    changes = [] if baseline is None else profiles.compare(baseline, verdicts)
    if baseline is None and not flags["quiet"]:
        _show_failures(verdicts)
    runs.show_changes(changes)
    if flags["unused"]:
        _show_unused(parser.grammar, verdicts)
    _show_summary(verdicts)
    if baseline is None:
        ctx.exit(0 if all(verdict.passed for verdict in verdicts) else 1)
    broken = [x for x in changes if x.kind != "changed" and x.new and not x.new.passed]
    runs.say(f"Since the baseline: {counted(len(broken), 'new failure')}.")
    ctx.exit(1 if broken else 0)


def _cases(grammar: Grammar, suites: Sequence[Path]) -> list[Case]:
    if not (paths := suites or default_suites(grammar)):
        raise LFGError(f"{grammar.name} has no suite: name one, or put a *.suite file beside it")
    if not (cases := read_suites(paths)):
        raise LFGError(f"there is no sentence in {', '.join(map(str, paths))}")
    return cases


def _place(file: str, line: int) -> str:
    path, here = Path(file), Path.cwd()
    return f"{path.relative_to(here) if path.is_relative_to(here) else path}:{line}"


def _show_failures(verdicts: Sequence[Verdict]) -> None:
    if failures := [verdict for verdict in verdicts if not verdict.passed]:
        for verdict in failures:
            runs.say(f"{_place(verdict.case.file, verdict.case.line)}: {verdict.case.text}")
            runs.say(f"    {verdict.message}")
        runs.say()


def _show_unused(grammar: Grammar, verdicts: Sequence[Verdict]) -> None:
    used = frozenset().union(*(verdict.outcome.used for verdict in verdicts))
    found = unused(grammar, used, Budget())
    runs.heading(f"Never used ({len(found)})")
    for span, kind, name in found:
        runs.say(f"{_place(span.file, span.line)}: {kind} for {name}")
    runs.say()


def _short(name: str) -> str:
    return name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + "…"


def _show_summary(verdicts: Sequence[Verdict]) -> None:
    if causes := [(_short(cause_name(x)), str(len(y))) for x, y in by_cause(verdicts).items()]:
        runs.table([("Cause of failure", "Items"), *causes[:MOST_CAUSES]])
        if len(causes) > MOST_CAUSES:
            runs.say(f"and {counted(len(causes) - MOST_CAUSES, 'other cause')}")
        runs.say()
    rows = [(_short(name), *Summary.of(own).cells) for name, own in by_group(verdicts).items()]
    total = Summary.of(verdicts)
    runs.table([("Group", *COLUMNS), *rows, *[("Total", *total.cells)] * (len(rows) > 1)])
    runs.say()
    failed = total.items - total.passed
    runs.heading(f"{total.passed} passed, {failed} failed", "red" if failed else "green")
