"""Treebanks as stored choices among analyses, replayed after the grammar changes (Redwoods)."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from engine.budget import Budget, Exhausted
from engine.debugging.discriminants import Decision, Discriminator, Narrowing, describe
from engine.errors import LFGError
from engine.evaluation import records
from engine.evaluation.corpus.job import Item, Job
from engine.evaluation.corpus.running import HERE, Workers, run_job
from engine.evaluation.outcomes import SUITE_OPTIONS, Outcome
from engine.evaluation.records import Record, Rows
from engine.evaluation.scoring.triples import triples, unlabelled
from engine.evaluation.snapshots import Snapshot
from engine.numbers import counted, digits
from engine.options import Options
from engine.pipeline import Parse, Parser
from engine.results import ParseResult, Token

SUFFIX = ".treebank"
SEARCHED = 30  # of the analyses that the choices leave, those compared with the stored one

State = Literal["gone", "ambiguous", "changed", "kept"]
STATE_NAMES: Mapping[State, str] = {
    "gone": "Gone",
    "ambiguous": "Ambiguous again",
    "changed": "Changed",
    "kept": "Kept",
}


@dataclass(frozen=True, slots=True)
class Annotation:
    """A sentence, the choices made for it, and the analysis that they left."""

    sentence: str
    decisions: tuple[Decision, ...]
    gold: Snapshot
    twins: int = 1  # how many analyses the choices left, none of which they can tell apart


@dataclass(frozen=True, slots=True)
class Replay:
    state: State
    message: str = ""
    found: Snapshot | None = None  # the closest that the grammar now has
    remaining: int = 0

    @staticmethod
    def of_failure(result: ParseResult) -> Replay:
        outcome = Outcome.of(result)
        return Replay("gone", outcome.message, outcome.best)


def annotate(
    parse: Parse, decisions: Sequence[Decision], number: int = 0, budget: Budget | None = None
) -> Annotation:
    """Stores analysis `number` of those that the decisions leave, adding any that it needs."""
    if parse.result.status != "ok":
        raise LFGError("only a well-formed analysis can be stored in a treebank")
    discriminator = Discriminator(parse)
    narrowing = discriminator.narrow(decisions, budget)
    gold = Snapshot.of(narrowing.remaining.analysis(number, budget))
    met = [decision for decision in decisions if decision not in narrowing.unmet]
    chosen = discriminator.single_out(met, number, budget)
    sentence, twins = parse.result.sentence, discriminator.narrow(chosen, budget).count
    if parse.options.root and not sentence.startswith(f"{parse.root}:"):
        prefix = f"{parse.root}: "
        tokens = ((text, a + len(prefix), b + len(prefix)) for text, a, b in gold.tokens)
        sentence, gold = prefix + sentence, replace(gold, tokens=tuple(tokens))
    return Annotation(sentence, chosen, gold, twins)


def with_annotation(treebank: Sequence[Annotation], new: Annotation) -> list[Annotation]:
    """In the place of the sentence's old annotation, or else at the end."""
    by_words = {tuple(each.sentence.split()): each for each in (*treebank, new)}
    return list(by_words.values())


def replay(
    parser: Parser,
    annotation: Annotation,
    options: Options = SUITE_OPTIONS,
    budget: Budget | None = None,
) -> Replay:
    budget = budget or Budget()
    parse = parser.open(annotation.sentence, options, budget)
    if parse.result.status != "ok":
        return Replay.of_failure(parse.result)
    budget = budget.within(options.timeout)
    try:
        narrowing = Discriminator(parse).narrow(annotation.decisions, budget)
        return _judge(annotation, narrowing, budget)
    except Exhausted as reason:
        return Replay("gone", f"The choices could not be replayed: {reason}.")


def _judge(annotation: Annotation, narrowing: Narrowing, budget: Budget) -> Replay:
    """A choice may lapse harmlessly, as when an equation is reworded: the analysis decides."""
    count, gold = narrowing.count, annotation.gold
    analyses = (narrowing.remaining.analysis(at, budget) for at in range(min(count, SEARCHED)))
    left = [Snapshot.of(analysis) for analysis in analyses]
    others = [each for each in left if not each.same_as(gold)]
    if (count <= SEARCHED and not others) or (count <= annotation.twins and others != left):
        return Replay("kept", "", gold, count)
    closest = next(iter(others or left))
    if others == left and (reason := _why_gone(gold, left, narrowing)):
        return Replay("gone", reason, closest, count)
    if count > annotation.twins:
        message = f"The choices leave {counted(count, 'analysis', 'analyses')}."
        return Replay("ambiguous", message, closest, count)
    part = "f-structure" if closest.tree == gold.tree else "tree"
    return Replay("changed", f"The choices still hold, but the {part} differs.", closest, count)


def _why_gone(gold: Snapshot, left: Sequence[Snapshot], narrowing: Narrowing) -> str:
    """Nothing, if what is left may be the gold analysis with other labels or features."""
    if narrowing.unmet:
        lapsed = narrowing.unmet[0]
        words, what = describe(lapsed.discriminant, [Token(*row) for row in gold.tokens])
        return f'{"No" if lapsed.keep else "Every"} analysis now has "{words}" as {what}.'
    wanted, *found = (set(unlabelled(triples(each.analysis()))) for each in (gold, *left))
    if narrowing.count > len(left) or any(wanted <= each for each in found):
        return ""
    return "The words now depend on each other in another way."


def updated(annotation: Annotation, result: Replay) -> Annotation:
    """With the analysis that the choices now select, if that is all that has happened."""
    if result.state != "changed" or result.found is None:
        return annotation
    return replace(annotation, gold=result.found, twins=result.remaining)


@dataclass(frozen=True, slots=True, kw_only=True)
class _Task(Item):
    annotation: Annotation


@dataclass(frozen=True)
class _Replaying(Job[Replay]):
    def answer(self, parser: Parser, item: Item) -> Replay:
        assert isinstance(item, _Task)
        return replay(parser, item.annotation, self.options)


def replay_all(
    parser: Parser,
    treebank: Iterable[Annotation],
    options: Options = SUITE_OPTIONS,
    workers: Workers = HERE,
) -> Generator[Replay, None, None]:
    job = _Replaying(workers.grammar, Replay.of_failure, options, workers.lexicons)
    tasks = (_Task(each.sentence, annotation=each) for each in treebank)
    return run_job(job, parser, tasks, workers.jobs, workers.cluster)


def dumps(treebank: Iterable[Annotation]) -> str:
    return records.dumps("treebank", {}, map(_fields, treebank))


def _fields(annotation: Annotation) -> dict[str, object]:
    return {
        "sentence": annotation.sentence,
        "choices": Rows(decision.text for decision in annotation.decisions),
        "twins": digits(annotation.twins) if annotation.twins > 1 else "",
        **annotation.gold.fields(),
    }


def load(path: Path) -> list[Annotation]:
    return [_annotation(item) for item in records.load(path, "treebank")[1]]


def _annotation(item: Record) -> Annotation:
    sentence, choices, gold = item.text("sentence"), item.texts("choices"), Snapshot.read(item)
    if gold is None:
        raise item.error("this item has no tree")
    try:
        decisions = tuple(map(Decision.read, choices))
    except LFGError as error:
        raise item.error(str(error)) from None
    return Annotation(sentence, decisions, gold, max([1, *item.counts("twins")]))
