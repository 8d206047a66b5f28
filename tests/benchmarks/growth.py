"""How the time to build a forest and count its trees grows with the number of PPs."""

import math
from functools import partial

from engine.budget import Budget
from engine.cstructure.backbone import Backbone
from engine.cstructure.earley import parse
from engine.cstructure.forest import count_trees
from engine.notations.loading import load_grammar
from tests.support.benchmarking import Figure, interleaved, shared_data
from tests.support.sentences import lexemes_of


def count(grammar, backbone, pps):
    lattice = lexemes_of("Kim saw the man" + " near the hill" * pps, grammar)
    trees = count_trees(parse(backbone, lattice, grammar.start, Budget()).forest)
    assert trees == math.comb(2 * pps + 2, pps + 1) // (pps + 2)


def run():
    grammar = load_grammar(shared_data("attachment.lfg"))
    job = partial(count, grammar, Backbone(grammar))
    short, long = interleaved(partial(job, 40), partial(job, 80), rounds=9)
    yield Figure("40 PPs", short, "s")
    yield Figure("80 PPs", long, "s")
    yield Figure("exponent of growth", math.log2(long / short), at_most=3.2)
