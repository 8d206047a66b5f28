"""The best, the oracle and a random analysis of one parse, each scored against the gold one."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.budget import Budget, Exhausted
from engine.collector import paused_collector
from engine.evaluation.scoring.sampling import draw
from engine.evaluation.scoring.scores import Gold, Score
from engine.fstructure.derivations import Edge, Item
from engine.pipeline import Parse
from engine.ranking.extraction import BestFirst, Cost, Indexed
from engine.ranking.heads import with_heads
from engine.results import Analysis
from engine.robust.answers import Answer

CANDIDATES = 10  # of the derivations closest to the gold one by the guide, those that are scored


@dataclass(frozen=True, slots=True)
class Scores:
    best: Score
    oracle: Score
    random: Score
    searched: bool = True  # false if the search for the oracle ran out of time or memory

    @staticmethod
    def unanswered(gold: int) -> Scores:
        return Scores(Score(gold), Score(gold), Score(gold))


def score_parse(parse: Parse, gold: Gold, seed: int = 0, budget: Budget | None = None) -> Scores:
    """Parse with `Options.rank` on: without it, edges do not know which words they link."""
    answer, budget = parse.answer, budget or Budget()
    if answer is None or not parse.result.analyses:
        return Scores.unanswered(gold.size)
    best = gold.score(parse.result.analyses[0])
    if answer.count == 1:
        return Scores(best, best, best)
    with paused_collector():
        # Seeded by the sentence, so that neither the order nor the number of processes matters.
        dice = random.Random(f"{seed} {gold.sentence}")
        drawn = gold.score(random_analysis(answer, dice, budget))
        found, searched = [best, drawn], True
        try:
            if best.labelled.f_score < 1:
                limited = budget.within(parse.options.timeout)
                found.extend(map(gold.score, closest_analyses(answer, gold, limited)))
        except Exhausted:
            searched = False
    oracle = max(found, key=lambda score: (score.labelled.f_score, score.unlabelled.f_score))
    return Scores(best, oracle, drawn, searched)


def random_analysis(answer: Answer, dice: random.Random, budget: Budget) -> Analysis:
    """Uniform over all the analyses, however many they are."""
    chosen = [draw(piece.ranking.root, dice, budget) for piece in answer.pieces if piece.ranking]
    return _analysis(answer, chosen, budget)


def closest_analyses(answer: Answer, gold: Gold, budget: Budget) -> Iterator[Analysis]:
    """The cheapest few by the gold sentence's guide: a dynamic program over all the analyses."""
    queues = [
        BestFirst(with_heads(ranking.root, budget), _untied(gold.guide(ranking.lattice)), budget)
        for piece in answer.pieces
        if (ranking := piece.ranking)
    ]
    for rank in range(CANDIDATES):
        found = [queue.get(rank, budget) for queue in queues]
        if not any(found):
            return
        chosen = [
            own or queue.get(0, budget) or [] for own, queue in zip(found, queues, strict=True)
        ]
        yield _analysis(answer, chosen, budget)


def _untied(guide: Cost) -> Cost:
    """Breaks ties by the steps taken, rather than by the order in which edges were found."""

    def cost(edge: Edge) -> int:
        step = edge.step
        place = step.daughter.start if step.daughter else 0
        noise = hash((step.operation.key, place, edge.transition.choices)) % 2**16
        return guide(edge) * 2**32 + noise

    return cost


def _analysis(answer: Answer, chosen: Sequence[Indexed], budget: Budget) -> Analysis:
    """The analysis made of one derivation for each piece that has any."""
    derivations = iter(chosen)
    pieces = [
        piece._replace(ranking=piece.ranking.narrowed(_alone(next(derivations)), budget))
        if piece.ranking
        else piece
        for piece in answer.pieces
    ]
    return answer.with_pieces(pieces).analysis(0, budget)


def _alone(derivation: Indexed) -> Item:
    made: list[Item] = []
    for item, index in derivation:
        edge = item.edges[index]
        right = made.pop() if edge.right is not None else None
        left = made.pop() if edge.left is not None else None
        made.append(Item(item.size, [edge._replace(left=left, right=right)]))
    return made.pop()
