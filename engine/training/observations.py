"""What one example teaches: its right trees, and its right analyses among their rivals.

Everything stays packed. An observation does not depend on any model, so one parse of a corpus
serves every fold and every point of a learning curve.
"""

from __future__ import annotations

from collections.abc import Generator, Hashable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Any

from engine.budget import Budget, Exhausted
from engine.collector import paused_collector
from engine.cstructure.forest import Forest
from engine.cstructure.positions import TokenMap
from engine.cstructure.stochastic import EDGE, Event
from engine.cstructure.viterbi import Place, ways
from engine.debugging.discriminants import Discriminator
from engine.evaluation.corpus.job import Item as Sentence
from engine.evaluation.corpus.job import Job
from engine.evaluation.corpus.running import HERE, Workers, run_job
from engine.fstructure.derivations import Edge, Item, bottom_up, count
from engine.grammar.settings import Settings
from engine.options import Options
from engine.pipeline import Parse, Parser
from engine.ranking.cascade import charge_for, word_fact
from engine.ranking.extraction import cheapest
from engine.ranking.heads import with_heads
from engine.ranking.loglinear import FeatureRule
from engine.ranking.model import Feature
from engine.ranking.ranking import Ranking
from engine.results import ParseResult
from engine.training.examples import Example
from engine.training.hypergraphs import Hypergraph
from engine.training.projection import trees_of

MEMORY = 200 * 1024**2  # for one sentence's hypergraphs, as the budget estimates it
FIXED = "fixed"  # begins a label that is no feature, and ends in its own weight


@dataclass(frozen=True, slots=True)
class Observation:
    trees: Hypergraph[Event] | None = None
    # The right analyses and all of them; None if there is nothing to choose.
    choice: tuple[Hypergraph[Feature], Hypergraph[Feature]] | None = None
    unusable: str = ""  # why there are no trees

    @staticmethod
    def of_failure(result: ParseResult) -> Observation:
        if result.error or result.timed_out:
            return Observation(unusable=result.error or "out of time")
        if result.trees:
            return Observation(unusable="no well-formed analysis")
        return Observation(unusable="no tree")


def observe(parser: Parser, example: Example, options: Options) -> Observation:
    """The grammar alone is asked, so an older model has no say in the new one."""
    best = int(parser.grammar.notation == "cfg")  # or it would only count the trees
    alone = replace(options, best=best, strict=True, rank=True, model="", ranker=False, prune=False)
    parse = parser.open(example.sentence, alone)
    ranking = parse.answer.ranking if parse.answer else None
    if ranking is None or parse.result.status != "ok":
        return Observation.of_failure(parse.result)
    try:
        with paused_collector():
            return _observe(parse, ranking, example, Budget(options.timeout, MEMORY))
    except Exhausted as reason:
        return Observation(unusable=str(reason))


def _observe(parse: Parse, ranking: Ranking, example: Example, budget: Budget) -> Observation:
    right = rivals = with_heads(ranking.root, budget)
    if parse.brackets and parse.chart:
        everything = parse.parser.evaluator(parse.options).strict(parse.chart.forest, budget)
        rivals = with_heads(everything.root, budget)
    if example.decisions:
        chosen = Discriminator(parse).narrow(example.decisions, budget).remaining.answer.ranking
        right = chosen.root if chosen else right
    if example.gold is not None:
        right = cheapest(right, example.gold.guide(ranking.lattice), budget)
    forest = trees_of(right, parse.parser.backbone, ranking.lattice, budget)
    trees = Hypergraph.of(_events(forest, budget))
    if count(right, budget) >= count(rivals, budget):
        return Observation(trees)
    features = _Features(parse.parser.grammar.settings, TokenMap(ranking.lattice))
    return Observation(trees, (features.graph(right, budget), features.graph(rivals, budget)))


def _events(
    forest: Forest, budget: Budget
) -> Iterator[tuple[Hashable, Sequence[Place], list[Event]]]:
    for place, parts, event in ways(forest, budget, grandparents=True):
        yield place, parts, [event] if event else []
    for root in forest.roots:
        yield "any root", [Place(root, EDGE)], []


class _Features(FeatureRule):
    """Notes the features that the ranker would be charged for."""

    def __init__(self, settings: Settings, tokens: TokenMap) -> None:
        super().__init__(settings.ranking)
        self.attributes += settings.learning.attributes
        self._tokens = tokens
        self._noted: list[Feature] = []

    def charge(self, base: float, *features: Feature) -> float:
        self._noted += features
        if base:
            self._noted.append((FIXED, f"{-base:.3f}"))
        return 0

    def graph(self, root: Item, budget: Budget) -> Hypergraph[Feature]:
        return Hypergraph.of(self._ways(root, budget))

    def _ways(
        self, root: Item, budget: Budget
    ) -> Iterator[tuple[Item, Sequence[Hashable], list[Feature]]]:
        for item in bottom_up(root):
            budget.poll(400 * len(item.edges))
            for edge in item.edges:
                yield item, (edge.left, edge.right), self._of(edge)

    def _of(self, edge: Edge) -> list[Feature]:
        self._noted = []
        step, events = edge.step, edge.transition.events
        for event in events:
            charge_for(self, event)
        if step.daughter is not None and step.arc is not None:
            first, last = self._tokens.span(step.daughter.start, step.daughter.end)
            embedded = ("embedded",) in events
            self.daughter(step.arc.rule.category, step.daughter.category, last - first, embedded)
        elif step.lexeme is not None and step.finishes is not None:
            self.word(*word_fact(step.lexeme))
        for dependency in edge.dependencies:
            self.dependency(*dependency)
        return self._noted


@dataclass(frozen=True)
class _Observing(Job[Observation]):
    def answer(self, parser: Parser, item: Sentence) -> Observation:
        assert isinstance(item, Example)
        return observe(parser, item, self.options)


def observe_all(
    parser: Parser, examples: Sequence[Example], options: Options, workers: Workers = HERE
) -> Generator[Observation, None, None]:
    """One for each example, in order. Equal labels become one object, which saves most memory."""
    job = _Observing(workers.grammar, Observation.of_failure, options, workers.lexicons)
    shared: dict[Any, Any] = {}
    with closing(run_job(job, parser, examples, workers.jobs, workers.cluster)) as observations:
        for observation in observations:
            for graph in filter(None, (observation.trees, *(observation.choice or ()))):
                graph.labels[:] = [shared.setdefault(label, label) for label in graph.labels]
            yield observation
