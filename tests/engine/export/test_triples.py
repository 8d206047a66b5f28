import re

from engine.export.triples import triples
from tests.support.figures import analyse, parse


def lines(analysis):
    return set(re.sub(r"~\d+", "", triples(analysis)).split("\n"))


def test_a_shared_structure_keeps_its_index():
    text = triples(analyse("owl tries to hoot"))
    assert {"subj(try~0, owl~1)", "subj(hoot~2, owl~1)"} <= set(text.split("\n"))
    assert text.count("number(owl~1, sg)") == 1


def test_adjuncts_and_conjuncts():
    wanted = {"adjunct(hoot, near)", "subj(hoot, coord)", "conj(coord, owl)", "conj(coord, mole)"}
    assert wanted <= lines(analyse("owl and mole hoots near barn"))


def test_a_cycle_ends():
    assert {"subj(echo, owl)", "source(owl, echo)"} <= lines(analyse("owl echoes"))


def test_every_piece_has_its_triples():
    analysis = parse("owl hoots . mole hoots .", repair=False).analyses[0]
    assert {"subj(hoot, owl)", "subj(hoot, mole)"} <= lines(analysis)
