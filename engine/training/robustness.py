"""The robust methods compared, each alone, on the sentences that the grammar cannot parse."""

from __future__ import annotations

import time
from collections.abc import Generator, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from engine.collector import paused_collector
from engine.errors import LFGError
from engine.evaluation.scoring.scores import Gold, Score
from engine.grammar.model import Grammar
from engine.grammar.settings import SWITCHES, RecoverySettings
from engine.options import Options
from engine.pipeline import Parser

BASELINE = "baseline"
BASELINE_TIME = 3  # its only help is this many times the time limit


@dataclass(frozen=True, slots=True)
class Performance:
    """Of one method on one sentence; adding them gives a row of the table."""

    sentences: int = 0
    covered: int = 0  # with an analysis that does not skip every word
    spanned: int = 0  # with one tree over the whole sentence
    timeouts: int = 0
    seconds: float = 0.0  # of CPU, the strict pass included
    score: Score = field(default_factory=Score)

    def __add__(self, other: Performance) -> Performance:
        names = (each.name for each in fields(self))
        return Performance(*(getattr(self, name) + getattr(other, name) for name in names))


def methods(manifest: RecoverySettings, *, model: bool) -> dict[str, RecoverySettings]:
    """Each method's switches. `default` is whatever the manifest chooses."""
    none: dict[str, Any] = dict.fromkeys(SWITCHES, False)
    off = replace(manifest, **none)
    found = {
        BASELINE: off,
        "sxlfg": replace(off, relaxed=True, repair=True, partial=True, segment=True),
        "fragments": replace(off, fragments=True),
        "bridging": replace(off, bridging=True),
        "pacman": replace(off, pacman=True),
    }
    if model:
        found["pcfg"] = replace(off, pcfg=True)
        found["pcfg+grandparents"] = replace(off, pcfg=True, grandparents=True)
        found["hybrid"] = replace(off, hybrid=True)
        found["hybrid+grandparents"] = replace(off, hybrid=True, grandparents=True)
    return found | {"default": manifest}


def compare(
    grammar: Grammar,
    golds: Iterable[Gold],
    options: Options,
    chosen: Mapping[str, RecoverySettings],
) -> Generator[dict[str, Performance], None, None]:
    """For each sentence, how each method does; nothing if the grammar alone parses it.

    Each method has a parser of its own, since the solvers' tables carry over from one sentence to
    the next. What they do share is paid for by whichever is first, so they take turns at that.
    """
    alone = methods(grammar.settings.recovery, model=False)[BASELINE]
    screen = Parser(_with(grammar, alone))
    screen.parse("", options)  # makes the tables that the others start from
    parsers = {x: Parser(_with(grammar, x), previous=screen) for x in chosen.values()}
    patient = replace(options, timeout=options.timeout and options.timeout * BASELINE_TIME)
    order = list(parsers)
    for gold in golds:
        if _is_parsed(screen, gold, options):
            yield {}
            continue
        order = order[1:] + order[:1]
        found = {x: _perform(parsers[x], gold, patient if x == alone else options) for x in order}
        yield {name: found[switches] for name, switches in chosen.items()}


def _with(grammar: Grammar, switches: RecoverySettings) -> Grammar:
    return replace(grammar, settings=replace(grammar.settings, recovery=switches))


def _is_parsed(parser: Parser, gold: Gold, options: Options) -> bool:
    try:
        return parser.parse(gold.sentence, replace(options, best=0, strict=True)).status == "ok"
    except LFGError:
        return False


def _perform(parser: Parser, gold: Gold, options: Options) -> Performance:
    with paused_collector():
        started = time.process_time()
        try:
            result = parser.parse(gold.sentence, options)
        except LFGError:
            return Performance(1, score=Score(gold.size))
        seconds = time.process_time() - started
    if not result.analyses:
        return Performance(1, 0, 0, result.timed_out, seconds, Score(gold.size))
    best = result.analyses[0]
    covered = any(node.word and node.kind == "plain" for node in best.tree.walk())
    spanned = covered and best.tree.kind != "pieces"
    return Performance(1, covered, spanned, result.timed_out, seconds, gold.score(best))
