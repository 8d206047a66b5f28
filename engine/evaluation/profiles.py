"""A run of a suite, stored, and what differs between two runs item by item."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, get_args

from engine.evaluation import records
from engine.evaluation.outcomes import Cause, Outcome, Verdict
from engine.evaluation.records import Record
from engine.evaluation.snapshots import Snapshot
from engine.evaluation.suites.cases import Case, Expectation
from engine.evaluation.summaries import cause_name, suite_name
from engine.numbers import split_count

SUFFIX = ".profile"

ChangeKind = Literal["newly failing", "newly passing", "changed", "added", "removed"]
KINDS: tuple[ChangeKind, ...] = get_args(ChangeKind)

_JUDGEMENTS = {"": True, "*": False, "?": None}


def dumps(grammar: str, verdicts: Sequence[Verdict]) -> str:
    """Times differ at every run, so they share one line, and no item's lines depend on them."""
    times = [round(verdict.outcome.seconds * 1000) for verdict in verdicts]
    header = {"grammar": grammar, "milliseconds": times}
    return records.dumps("profile", header, map(_fields, verdicts))


def _fields(verdict: Verdict) -> dict[str, object]:
    case, outcome = verdict.case, verdict.outcome
    return {
        "sentence": case.sentence,
        "suite": suite_name(case),
        "group": case.group,
        "judgement": case.expected.mark,
        "expected": case.expected.counts,
        "status": outcome.status,
        "solutions": split_count(outcome.solutions, outcome.unoptimal),
        "inexact": not outcome.exact,
        "causes": [cause_name(cause) for cause in outcome.causes],
        "message": outcome.message,
        **(outcome.best.fields() if outcome.best else {}),
    }


def load(path: Path) -> list[Verdict]:
    header, items = records.load(path, "profile")
    times = header.get("milliseconds", list[Any]())
    if len(times) != len(items) or not all(type(x) is int and 0 <= x < 10**12 for x in times):
        times = [0] * len(items)  # as after merging two profiles, or deleting an item
    return [_verdict(item, time / 1000) for item, time in zip(items, times, strict=True)]


def _verdict(item: Record, seconds: float) -> Verdict:
    if (mark := item.get("judgement", "")) not in _JUDGEMENTS:
        raise item.error('judgement must be "*" or "?"')
    expected = Expectation(_JUDGEMENTS[mark], *item.counts("expected"))
    case = Case(item.text("sentence"), expected, item.get("group", ""), item.get("suite", ""))
    solutions, unoptimal, *_ = *item.counts("solutions"), 0, 0
    counts = solutions, unoptimal, not item.get("inexact", False)
    causes = tuple(Cause(*cause.split(": ", 1)) for cause in item.texts("causes"))
    why = causes, item.get("message", "")
    return Verdict(case, Outcome(item.text("status"), *counts, seconds, *why, Snapshot.read(item)))


@dataclass(frozen=True, slots=True)
class Change:
    kind: ChangeKind
    old: Verdict | None
    new: Verdict | None

    @property
    def case(self) -> Case:
        verdict = self.new or self.old
        assert verdict is not None
        return verdict.case

    @property
    def message(self) -> str:
        if self.old is None or self.new is None:
            return self.new.message if self.new else ""
        old, new = self.old.outcome, self.new.outcome
        if self.old.case.expected != self.new.case.expected and not _differ(old, new):
            return f"{new.text}, now expected {self.case.expected.text}"
        if old.text == new.text and new.solutions:
            return f"{new.text}, but the {_what_differs(old, new)} differs"
        if old.text == new.text:
            return f"{_causes(old)} → {_causes(new)}"
        return f"{old.text} → {new.text}" + (f" · {new.message}" if new.message else "")


def _what_differs(old: Outcome, new: Outcome) -> str:
    if (old.solutions, old.unoptimal) != (new.solutions, new.unoptimal):
        return "exact count"
    part = "f-structure" if old.best and new.best and old.best.tree == new.best.tree else "tree"
    return part if new.solutions == 1 else f"best one's {part}"


def _causes(outcome: Outcome) -> str:
    return ", ".join(map(cause_name, outcome.causes)) or outcome.status


def change(old: Verdict | None, new: Verdict | None) -> Change | None:
    if old is None or new is None:
        return Change("added" if new else "removed", old, new)
    if old.passed != new.passed:
        return Change("newly passing" if new.passed else "newly failing", old, new)
    return Change("changed", old, new) if _differ(old.outcome, new.outcome) else None


def _differ(old: Outcome, new: Outcome) -> bool:
    """Without solutions, it is the reason that counts; the least bad analysis may vary."""
    if (old.solutions, old.unoptimal) != (new.solutions, new.unoptimal):
        return True
    if not new.solutions:
        return set(old.causes) != set(new.causes)
    return bool(old.best and new.best and not old.best.same_as(new.best))


def compare(old: Iterable[Verdict], new: Iterable[Verdict]) -> list[Change]:
    """Items are paired by their sentences, wherever they have moved. The worst news is first."""
    before = dict(_keyed(old))
    found = [change(before.pop(key, None), verdict) for key, verdict in _keyed(new)]
    found += [change(verdict, None) for verdict in before.values()]
    return sorted(filter(None, found), key=lambda each: KINDS.index(each.kind))


def _keyed(verdicts: Iterable[Verdict]) -> Iterator[tuple[tuple[str, int], Verdict]]:
    seen: Counter[str] = Counter()
    for verdict in verdicts:
        sentence = " ".join(verdict.case.sentence.split())
        seen[sentence] += 1
        yield (sentence, seen[sentence]), verdict
