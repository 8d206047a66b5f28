import math

import numpy as np
import pytest

from engine import Options
from engine.cstructure.stochastic import EDGE, Emission, Expansion
from engine.debugging.discriminants import Decision
from engine.errors import LFGError
from engine.evaluation import treebanks
from engine.ranking.model import Model
from engine.training.examples import Example, read_examples
from engine.training.hypergraphs import Batch
from engine.training.observations import FIXED, observe
from tests.support.grammars import preds, with_pps, xlfg_parser
from tests.support.training import HIGH, LOW, attachment_parser, conllu, saved, train

ON_THE_NOUN, ON_THE_VERB = Expansion("S", "NP", "n", "PP"), Expansion(EDGE, "S", "NP", "PP")


@pytest.fixture
def parser(tmp_path):
    return attachment_parser(tmp_path)


def attached_high(parser, model, preposition):
    result = parser.parse(f"barns chase barns {preposition} dogs", Options(model=model))
    return preds(result.analyses[0], "adjunct") == [preposition]


def test_bracketed_sentences_are_counted_whole(parser):
    counts = train(parser, HIGH[:3] + LOW[:2]).grammar.counts
    assert (counts[ON_THE_VERB], counts[ON_THE_NOUN]) == (3, 2)
    assert counts[Emission("v", "chase")] == 5


def test_an_ambiguous_sentence_is_shared_out_as_the_others_suggest(parser):
    sentences = [*HIGH, with_pps(1)]
    assert train(parser, sentences, iterations=1).grammar.counts[ON_THE_NOUN] == 0.5
    assert train(parser, sentences).grammar.counts.get(ON_THE_NOUN, 0) < 0.05


def test_counting_does_not_list_the_trees(parser):
    counts = train(parser, [with_pps(20)]).grammar.counts
    assert counts[Emission("p", "in")] == pytest.approx(20)


def test_ill_formed_trees_are_not_counted(tmp_path):
    rules = "S -> A/B/C;\n  $$ = $1;\nA -> w;\n  $$ = $1;\nB -> w;\n  $$ = $1;\n  $$ n = 1;\n"
    rules += "C -> w;\n  $$ = $1;\n  $$ n = 3;\n"
    parser = xlfg_parser(tmp_path, rules, "x w [n=1];\n")
    counts = train(parser, ["x"], iterations=1).grammar.counts
    assert [counts.get(Expansion(EDGE, "S", EDGE, x), 0) for x in "ABC"] == [0.5, 0.5, 0]


def treebank(parser):
    chosen = {"in": "+ constituent 2-3 NP", "of": "+ constituent 2-5 NP"}
    sentences = [x.replace("[NP ", "").replace("]", "") for x in HIGH + LOW]
    return treebanks.dumps(
        treebanks.annotate(parser.open(x), [Decision.read(chosen[x.split()[3]])]) for x in sentences
    )


@pytest.mark.parametrize(
    "write", [lambda parser: "\n".join([*HIGH, *LOW, "*chase"]), lambda parser: conllu(), treebank]
)
def test_every_kind_of_data_teaches_the_same_lesson(parser, tmp_path, write):
    (tmp_path / "data").write_text(write(parser), encoding="utf-8")
    model = train(parser, read_examples(tmp_path / "data", parser.grammar.settings.evaluation))
    assert (model.sentences, model.grammar.counts[ON_THE_NOUN]) == (18, 9)
    path = saved(tmp_path, model)
    assert attached_high(parser, path, "in") and not attached_high(parser, path, "of")
    assert attached_high(parser, "", "in") == attached_high(parser, "", "of")


def test_the_ranker_charges_what_training_counted(parser, tmp_path):
    model, sentence = train(parser, HIGH + LOW), "cats chase [NP mice of dogs] in barns of cats"
    rivals = observe(parser, Example(sentence), Options()).choice[1]
    weights = model.weights | {x: float(x[1]) for x in rivals.labels if x[0] == FIXED}
    batch = Batch([rivals], {feature: at for at, feature in enumerate(weights)})
    total = batch.expectations(np.array(list(weights.values())))[0]
    plain = sentence.replace("[NP ", "").replace("]", "")
    analyses = parser.parse(plain, Options(best=99, model=saved(tmp_path, model))).analyses
    costs = [{score.rule: score.cost for score in x.scores}["learned"] for x in analyses]
    assert costs == sorted(costs) and len(costs) == 14
    assert math.log(sum(math.exp(-cost) for cost in costs)) == pytest.approx(total, abs=0.01)


def test_one_sentence_does_not_overturn_the_built_in_rules_for_other_words(tmp_path):
    rules = "S -> A/B;\n  $$ = $1;\nA -> a;\n  $$ = $1;\nB -> b;\n  $$ = $1;\n"
    parser = xlfg_parser(tmp_path, rules, "x a [];\nx b [];\ny 101 a [];\ny b [];\n")
    options = Options(model=saved(tmp_path, train(parser, ["[B x]"])))
    best = [parser.parse(word, options).analyses[0].tree.children[0].category for word in "xy"]
    assert best == ["B", "A"]


def test_the_ranker_learns_from_the_attributes_that_the_manifest_names(tmp_path):
    rules = "S -> A/B;\n  $$ = $1;\nA -> w;\n  $$ kind = a;\nB -> w;\n  $$ kind = b;\n"
    parser = xlfg_parser(tmp_path, rules, "x w [];\n", '[learning]\nattributes = ["kind"]\n')
    for category in "AB":
        model = train(parser, [f"[{category} x]"])
        values = {x: weight for x, weight in model.weights.items() if x[0] == "value"}
        path = saved(tmp_path, Model(model.grammar, values))
        best = parser.parse("x", Options(model=path)).analyses[0]
        assert best.fstructure.get("kind").text == category.lower()


def test_sentences_that_teach_nothing_say_why(parser):
    reasons = [
        observe(parser, Example(x), Options()).unusable for x in ("in in", "[PP cats] chase")
    ]
    assert reasons == ["no tree", "no tree"]
    with pytest.raises(LFGError, match="nothing to learn from"):
        train(parser, ["in in"])
