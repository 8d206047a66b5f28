import math
import random
from collections import Counter
from itertools import product

import numpy as np
import pytest

from engine.training.hypergraphs import Batch, Hypergraph

LABELS = "abcd"


def random_ways(dice):
    return [
        (
            node,
            dice.choices(range(node), k=dice.randrange(3) * (node > 0)),
            dice.choices("abcdx", k=2),
        )
        for node in range(dice.randrange(1, 6))
        for _ in range(dice.randrange(1, 3))
    ]


def derivations(ways):
    found = {}
    for node, parts, labels in ways:
        below = product(*(found[part] for part in parts))
        found.setdefault(node, []).extend([sum(each, Counter(labels)) for each in below])
    return found[node]


@pytest.mark.parametrize("seed", range(10))
def test_expectations_are_those_of_the_listed_derivations(seed):
    dice = random.Random(seed)
    graphs = [random_ways(dice) for _ in range(3)]
    weights = {label: dice.gauss(0, 1) for label in LABELS}
    total, expected = 0, Counter()
    for listed in map(derivations, graphs):
        scores = [math.exp(sum(weights[x] * each[x] for x in LABELS)) for each in listed]
        whole = sum(scores)
        total += math.log(whole)
        for score, each in zip(scores, listed, strict=True):
            expected.update({x: each[x] * score / whole for x in LABELS})
    batch = Batch([Hypergraph.of(ways) for ways in graphs], {x: LABELS.index(x) for x in LABELS})
    found = batch.expectations(np.array(list(weights.values())))
    assert found[0] == pytest.approx(total)
    assert found[1].tolist() == pytest.approx([expected[x] for x in LABELS])
