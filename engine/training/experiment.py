"""What a model is worth: the same held-out sentences parsed under several conditions."""

from __future__ import annotations

import random
import time
from collections.abc import Generator, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from engine.budget import Budget
from engine.collector import paused_collector
from engine.cstructure import earley
from engine.errors import LFGError
from engine.evaluation.scoring.scores import Gold, Score
from engine.evaluation.scoring.selection import Scores, score_parse
from engine.grammar.model import Grammar
from engine.grammar.settings import LearningSettings
from engine.lexing.lexer import lex
from engine.lexing.tokenizer import tokenize
from engine.options import Options
from engine.pipeline import Parse, Parser
from engine.ranking.learned import RETRIED
from engine.ranking.model import Model, dumps
from engine.training.examples import Example
from engine.training.observations import Observation

WARM_UP = 5.0  # seconds for a sentence, at most


@dataclass(frozen=True, slots=True)
class Tally:
    """Of one sentence under one condition; adding them gives a row of a table."""

    sentences: int = 0
    seconds: float = 0.0  # of CPU, for parsing alone
    fragments: int = 0  # sentences without a well-formed analysis of the whole
    retries: int = 0  # sentences whose well-formed analyses were all pruned, and found again
    timeouts: int = 0
    best: Score = field(default_factory=Score)
    oracle: Score = field(default_factory=Score)
    random: Score = field(default_factory=Score)

    def __add__(self, other: Tally) -> Tally:
        return Tally(*(getattr(self, x.name) + getattr(other, x.name) for x in fields(Tally)))


@dataclass(frozen=True, slots=True)
class Split:
    training: Sequence[Observation]
    test: Sequence[Gold]


class Condition(NamedTuple):
    model: Model
    settings: LearningSettings


def sample(golds: Sequence[Gold], limit: int | None) -> list[Gold]:
    """The start of one fixed shuffle, so that a run which is cut short has a fair sample too."""
    return random.Random(0).sample(golds, len(golds))[:limit]


def folds(
    examples: Sequence[Example], observations: Sequence[Observation], count: int
) -> Iterator[Split]:
    """Each sentence is tested once, by a model that has seen no sentence with the same text."""
    texts = {text: at for at, text in enumerate(dict.fromkeys(x.sentence for x in examples))}
    if count > len(texts):
        raise LFGError(f"{count} folds need at least {count} different sentences")
    for fold in range(count):
        held = [texts[example.sentence] % count == fold for example in examples]
        yield Split(
            [each for each, out in zip(observations, held, strict=True) if not out],
            [x.gold for x, out in zip(examples, held, strict=True) if out and x.gold],
        )


def trial(
    grammar: Grammar, golds: Iterable[Gold], options: Options, conditions: Mapping[str, Condition]
) -> Generator[dict[str, Tally], None, None]:
    """For each sentence, its tally under each condition.

    Each condition has a parser of its own, since the solvers' tables carry over from one sentence
    to the next. They take turns, so that a change in the machine's load touches them all alike.
    """
    first = Parser(grammar)  # lends its automata, and has no tables to hand on
    for category in first.backbone.automata:
        first.backbone.initial(category)
    with TemporaryDirectory() as folder:
        options = replace(options, model=None, ranker=None, prune=None, cutoff=None)
        parsers = {}
        for name, (model, settings) in conditions.items():
            path = Path(folder, f"{id(model)}.json")
            if not path.exists():
                path.write_text(dumps(model), encoding="utf-8")
            learning = replace(settings, model=str(path))
            own = replace(grammar, settings=replace(grammar.settings, learning=learning))
            parsers[name] = Parser(own, previous=first)
            parsers[name].parse("", options)  # reads the model
        for gold in golds:
            known: dict[Hashable, Scores] = {}
            with paused_collector():
                _warm_up(first, gold.sentence)
                row = {name: _tally(own, gold, options, known) for name, own in parsers.items()}
            yield row


def _warm_up(parser: Parser, sentence: str) -> None:
    """Entries and automata are compiled on first use, which no one condition should pay for."""
    grammar, budget = parser.grammar, Budget(WARM_UP)
    with suppress(LFGError):
        lattice = lex(tokenize(sentence, grammar, budget), grammar, budget)
        earley.parse(parser.backbone, lattice, grammar.start, budget)


def _tally(parser: Parser, gold: Gold, options: Options, known: dict[Hashable, Scores]) -> Tally:
    started = time.process_time()
    try:
        parse = parser.open(gold.sentence, options)
    except LFGError:
        nothing = Score(gold.size)
        return Tally(1, fragments=1, best=nothing, oracle=nothing, random=nothing)
    seconds = time.process_time() - started
    result, scores = parse.result, _scores(parse, gold, known)
    ok = result.status == "ok"
    retried = ok and RETRIED in result.notes
    counts = int(not ok), int(retried), int(result.timed_out)
    return Tally(1, seconds, *counts, scores.best, scores.oracle, scores.random)


def _scores(parse: Parse, gold: Gold, known: dict[Hashable, Scores]) -> Scores:
    """A higher cutoff keeps all that a lower one does, so as many solutions are the same ones."""
    result = parse.result
    if result.status != "ok" or result.timed_out:
        return score_parse(parse, gold)
    settings = parse.parser.grammar.settings.learning
    key = result.available, result.analyses[0].pruned and (settings.model, settings.scope)
    if key not in known:
        known[key] = score_parse(parse, gold)
    return replace(known[key], best=gold.score(result.analyses[0]))


def totals(tallies: Iterable[Mapping[str, Tally]]) -> dict[str, Tally]:
    found: dict[str, Tally] = {}
    for sentence in tallies:
        for name, tally in sentence.items():
            found[name] = found.get(name, Tally()) + tally
    return found
