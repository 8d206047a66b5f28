"""From observations to a model.

The stochastic grammar is counted by expectation maximisation over the trees that each example
allows (Pereira and Schabes, 1992). The ranker maximises the probability of the right analyses
among their rivals, under a Gaussian prior (Riezler and others, 2002).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.cstructure.backbone import Backbone
from engine.cstructure.stochastic import Event, StochasticGrammar
from engine.errors import LFGError
from engine.ranking.model import Feature, Model
from engine.training.hypergraphs import Batch, Hypergraph, Vector
from engine.training.observations import FIXED, Observation

DIGITS = 3  # after the point; what rounds to 0 is left out of the model
MOST_STEPS = 80  # of the optimiser


@dataclass(frozen=True, slots=True)
class Recipe:
    iterations: int = 3  # the first takes all of a sentence's allowed trees as equally likely
    smoothing: float = 1.0
    ranker: bool = True
    variance: float = 0.2  # of the prior on each weight


def estimate(observations: Sequence[Observation], backbone: Backbone, recipe: Recipe) -> Model:
    """Raises LFGError if no observation is usable."""
    trees = [each.trees for each in observations if each.trees]
    if not trees:
        raise LFGError("there is nothing to learn from: no sentence has a well-formed analysis")
    choices = [each.choice for each in observations if each.choice and recipe.ranker]
    weights = _weights(choices, recipe.variance) if choices else {}
    return Model(_stochastic_grammar(trees, backbone, recipe), weights, len(trees))


def _stochastic_grammar(
    trees: Sequence[Hypergraph[Event]], backbone: Backbone, recipe: Recipe
) -> StochasticGrammar:
    daughters = {
        mother: frozenset(filter(None, (arc.daughter.category for row in own.arcs for arc in row)))
        for mother, own in backbone.automata.items()
    }
    events = list(dict.fromkeys(event for graph in trees for event in graph.labels))
    batch = Batch(trees, {event: at for at, event in enumerate(events)})
    scores = np.zeros(len(events))
    for _ in range(recipe.iterations):
        expected = batch.expectations(scores)[1].round(DIGITS).tolist()
        counts = {event: count for event, count in zip(events, expected, strict=True) if count}
        grammar = StochasticGrammar(counts, daughters, recipe.smoothing)
        scores = np.array([grammar.score(event, grandparents=False) for event in events])
    return grammar


def _weights(
    choices: Sequence[tuple[Hypergraph[Feature], Hypergraph[Feature]]], variance: float
) -> dict[Feature, float]:
    from scipy.optimize import minimize  # type: ignore[import-untyped]

    labels = dict.fromkeys(x for _, rivals in choices for x in rivals.labels)
    features, fixed = ([x for x in labels if (x[0] == FIXED) is kind] for kind in (False, True))
    given = np.array([float(weight) for _, weight in fixed])
    index = {label: at for at, label in enumerate(features + fixed)}
    right, rivals = (Batch(graphs, index) for graphs in zip(*choices, strict=True))

    def loss(weights: Vector) -> tuple[float, Vector]:
        scores = np.concatenate([weights, given])
        (ours, seen), (total, expected) = right.expectations(scores), rivals.expectations(scores)
        prior = float(np.square(weights).sum()) / (2 * variance)
        return total - ours + prior, (expected - seen)[: len(weights)] + weights / variance

    start = np.zeros(len(features))
    found = minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": MOST_STEPS})
    rounded = found.x.round(DIGITS).tolist()
    return {feature: weight for feature, weight in zip(features, rounded, strict=True) if weight}
