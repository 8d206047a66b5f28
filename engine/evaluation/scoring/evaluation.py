"""A grammar on a whole gold corpus: one measurement for each sentence, and their totals."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from engine.budget import Budget
from engine.errors import LFGError
from engine.evaluation import treebanks
from engine.evaluation.corpus.job import Item, Job
from engine.evaluation.corpus.running import HERE, Workers, run_job
from engine.evaluation.files import FormatError, read_text
from engine.evaluation.records import kind_of
from engine.evaluation.scoring.own import TreebankGold
from engine.evaluation.scoring.scores import Gold, Score
from engine.evaluation.scoring.selection import Scores, score_parse
from engine.evaluation.scoring.universal import UniversalGold
from engine.evaluation.suites.conllu import is_conllu, read_conllu
from engine.grammar.settings import EvaluationSettings
from engine.options import Options
from engine.pipeline import Parser
from engine.results import ParseResult, Status

SELECTIONS = ("best", "oracle", "random")


def read_gold(path: Path, settings: EvaluationSettings) -> list[Gold]:
    """A treebank or a CoNLL-U file."""
    text = read_text(path)
    golds: list[Gold] = []
    if kind_of(text) == "treebank":
        golds += map(TreebankGold, treebanks.load(path))
    elif is_conllu(path, text):
        for sentence in read_conllu(path, text):
            if all(word.head is None for word in sentence.words):
                raise FormatError.at(path, sentence.line, "this sentence has no HEAD to compare")
            golds.append(UniversalGold(sentence, settings))
    else:
        raise LFGError(f"{path}: this is neither a treebank nor CoNLL-U")
    if not golds:
        raise LFGError(f"there is no sentence in {path}")
    return golds


@dataclass(frozen=True, slots=True)
class Measurement:
    status: Status
    tokens: int
    trees: int
    seconds: float  # of parsing alone
    timed_out: bool
    well_formed: bool  # the best analysis spans the sentence and has no problem, be it repaired
    error: str
    scores: Scores

    @staticmethod
    def of(result: ParseResult) -> Measurement:
        mended = result.status == "repaired" and not any(x.problems for x in result.analyses[:1])
        return Measurement(
            result.status,
            len(result.tokens) or len(result.sentence.split()),
            result.trees,
            result.seconds,
            result.timed_out,
            result.status == "ok" or mended,
            result.error,
            Scores.unanswered(0),
        )


def measure(
    parser: Parser, gold: Gold, options: Options, seed: int = 0, budget: Budget | None = None
) -> Measurement:
    parse = parser.open(gold.sentence, options, budget)
    return replace(Measurement.of(parse.result), scores=score_parse(parse, gold, seed, budget))


@dataclass(frozen=True, slots=True, kw_only=True)
class _Task(Item):
    gold: Gold


@dataclass(frozen=True)
class _Measuring(Job[Measurement]):
    seed: int = 0

    def answer(self, parser: Parser, item: Item) -> Measurement:
        assert isinstance(item, _Task)
        return measure(parser, item.gold, self.options, self.seed)


def measure_all(
    parser: Parser, golds: Sequence[Gold], options: Options, seed: int = 0, workers: Workers = HERE
) -> Generator[Measurement, None, None]:
    """A sentence that could not be parsed at all still counts against recall."""
    job = _Measuring(workers.grammar, Measurement.of, options, workers.lexicons, seed=seed)
    tasks = (_Task(gold.sentence, gold=gold) for gold in golds)
    with closing(run_job(job, parser, tasks, workers.jobs, workers.cluster)) as results:
        for gold, result in zip(golds, results, strict=True):
            yield failed(gold, result.error) if result.error else result


def failed(gold: Gold, reason: str) -> Measurement:
    result = ParseResult(gold.sentence, "none", error=reason)
    return replace(Measurement.of(result), scores=Scores.unanswered(gold.size))


def total(measurements: Iterable[Measurement], selection: str) -> Score:
    """`selection` is one of `SELECTIONS`."""
    return sum((getattr(each.scores, selection) for each in measurements), Score())


@dataclass(frozen=True, slots=True)
class Evaluation:
    grammar: str
    corpus: str
    options: Options
    seed: int
    measurements: Sequence[Measurement]
    unranked: Sequence[Measurement] = ()  # the same sentences without internal disambiguation
