import random

import pytest

from engine import Options, Parser, load_grammar
from engine.export.json import dumps
from engine.export.svg import svg
from tests.support.robust import covered_tokens, owls

METHODS = ["fragments", "bridging", "pacman", "pcfg", "hybrid"]
WORDS = ["a", "two", "owl", "voles", "hoots", "hunts", "near", "or", "du", "barn", "zzz", ","]


@pytest.fixture(scope="module")
def parser(tmp_path_factory):
    return owls(tmp_path_factory.mktemp("owls"))


@pytest.mark.parametrize("method", METHODS)
def test_every_token_is_accounted_for_once_and_nothing_looks_grammatical(parser, method):
    rng, made = random.Random(5), 0
    for _ in range(40):
        words = ["a", "owl", "hunts", "two", "voles", "du", "barn"]
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(words))
            words[at : at + rng.randint(0, 1)] = rng.choices(WORDS, k=rng.randint(0, 2))
        sentence = " ".join(words)
        result = parser.parse(sentence, Options(best=2, **{method: True}))
        assert result.solutions == parser.parse(sentence, Options(strict=True, best=0)).solutions
        assert (result.status == "ok") == bool(result.solutions), sentence
        for analysis in result.analyses:
            assert covered_tokens(analysis.tree) == list(range(len(result.tokens))), sentence
            marked = analysis.problems or analysis.repairs or analysis.tree.kind == "pieces"
            assert bool(marked) == (result.status != "ok"), sentence
        if result.analyses[0].method == method:
            made += 1
            assert f'"{method}"' in dumps(result)
            assert svg(result.analyses[0])
    assert made >= 5


@pytest.mark.parametrize("method", METHODS)
def test_strict_switches_the_method_off(parser, method):
    assert parser.parse("a owl hoots zzz", Options(strict=True, **{method: True})).status == "none"


def test_a_method_that_finds_nothing_leaves_the_sentence_to_the_next(parser):
    both = Options(pacman=True, fragments=True)
    assert parser.parse("a owl hoots zzz", both).analyses[0].method == "pacman"
    assert parser.parse("a zzz owl hoots", both).analyses[0].method == "fragments"
    assert parser.parse("zzz", both).status == "segmented"


XLE = """
TOY ENGLISH CONFIG (1.0)
  ROOTCAT S. RULES (TOY ENGLISH). LEXENTRIES (TOY ENGLISH).
  GOVERNABLERELATIONS SUBJ OBJ. SEMANTICFUNCTIONS ADJUNCT.
----
TOY ENGLISH RULES (1.0)
  S --> NP: (^ SUBJ)=!; VP.
  VP --> V (NP: (^ OBJ)=!).
  NP --> N.
----
TOY ENGLISH LEXICON (1.0)
  owls N * (^ PRED)='owl'.
  hoot V * (^ PRED)='hoot<(^ SUBJ)>'.
----
"""


def test_the_methods_work_in_xle_notation_too(tmp_path):
    (tmp_path / "toy.lfg").write_text(XLE, encoding="utf-8")
    parser = Parser(load_grammar(tmp_path / "toy.lfg"))
    cover = parser.parse("owls hoot owls", Options(fragments=True)).analyses[0]
    assert [piece.category for piece in cover.tree.children] == ["S", "NP"]
    host = parser.parse("owls hoot owls", Options(pacman=True)).analyses[0]
    assert (host.method, host.problems) == ("pacman", ())
    assert host.fstructure.get("ADJUNCT") is not None
