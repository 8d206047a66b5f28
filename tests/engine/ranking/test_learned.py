import json

import pytest

from engine import Options
from engine.export.json import dumps as as_json
from engine.grammar.source import GrammarError
from engine.ranking.model import ModelError, dumps, load_model
from tests.support.grammars import ATTACHMENT_RULES, with_pps
from tests.support.training import HIGH, attachment_parser, saved, train

MANIFEST = '[learning]\nmodel = "model.json"\nprune = true\ncutoff = 2\n'
# The verb's adjunct can no longer be "in", which is all that the model has seen.
LOW_ONLY = ATTACHMENT_RULES.replace("$4 < $$ adjunct;", "$4 < $$ adjunct; $4 kind =c time;")


@pytest.fixture
def model(tmp_path):
    return saved(tmp_path, train(attachment_parser(tmp_path), HIGH))


def test_pruning_is_off_until_asked_for_and_owns_up(tmp_path, model):
    parser = attachment_parser(tmp_path)
    whole = parser.parse(with_pps(3), Options(model=model))
    assert (whole.solutions, whole.exact, whole.analyses[0].pruned) == (14, True, False)
    pruned = parser.parse(with_pps(1), Options(model=model, cutoff=2))
    assert (pruned.trees, pruned.solutions, pruned.exact) == (2, 1, False)
    assert pruned.stage == "strict pass, pruned"
    assert json.loads(as_json(pruned))["analyses"][0]["pruned"]


def test_counts_are_exact_if_nothing_was_pruned(tmp_path, model):
    result = attachment_parser(tmp_path, MANIFEST).parse(with_pps(0))
    assert (result.exact, result.stage) == (True, "strict pass")


def test_options_override_the_manifest(tmp_path, model):
    parser = attachment_parser(tmp_path, MANIFEST)
    choices = [Options(), Options(prune=False), Options(cutoff=50), Options(cutoff=1, prune=False)]
    assert [parser.parse(with_pps(1), x).solutions for x in choices] == [1, 2, 2, 2]
    for ranker in (True, False):
        scores = parser.parse(with_pps(1), Options(ranker=ranker)).analyses[0].scores
        assert (scores[1].rule == "learned") == ranker


def test_the_manifest_may_put_the_ranker_after_other_rules(tmp_path, model):
    parser = attachment_parser(tmp_path, MANIFEST + '[ranking]\nrules = ["depth", "learned"]\n')
    scores = parser.parse(with_pps(1)).analyses[0].scores
    assert [score.rule for score in scores] == ["well-formedness", "depth", "learned"]


def test_if_pruning_loses_every_analysis_it_is_undone(tmp_path, model):
    result = attachment_parser(tmp_path, MANIFEST, LOW_ONLY).parse(with_pps(1))
    assert (result.status, result.solutions, result.exact) == ("ok", 1, True)
    assert "Pruning lost every analysis" in result.notes[0] and not result.analyses[0].pruned


def test_a_wider_cutoff_is_tried_before_the_whole_forest(tmp_path, model):
    parser = attachment_parser(tmp_path, MANIFEST, LOW_ONLY)
    results = [parser.parse(with_pps(2), Options(cutoff=x / 4)) for x in range(80)]
    assert all(result.status == "ok" for result in results)
    assert any(
        result.notes and result.analyses[0].pruned and not result.exact for result in results
    )


def test_or_not_undone(tmp_path, model):
    result = attachment_parser(tmp_path, MANIFEST + "retry = false\n", LOW_ONLY).parse(with_pps(1))
    assert (result.status, result.exact) == ("ill-formed", False)


def test_a_rule_written_after_training_is_not_pruned_for_being_new(tmp_path, model):
    rules = (
        ATTACHMENT_RULES + "    S -> NP v NP ASIDE;\n      $$ subj = $1; $$ = $2; $$ obj = $3;\n"
    )
    rules += "    ASIDE -> p NP;\n      $$ = $1; $$ obj = $2;\n"
    result = attachment_parser(tmp_path, MANIFEST, rules).parse(
        with_pps(1), Options(best=5, cutoff=4)
    )
    assert any(node.category == "ASIDE" for x in result.analyses for node in x.tree.walk())


def test_asking_for_a_method_without_a_model(tmp_path):
    for options in (Options(prune=True), Options(ranker=True)):
        with pytest.raises(ModelError, match="needs a model: make one with `lfg train`"):
            attachment_parser(tmp_path).parse("cats", options)
    with pytest.raises(ModelError, match=r"model\.json: error: cannot read the model"):
        attachment_parser(tmp_path, MANIFEST).parse("cats")


def test_a_confidence_above_one_is_an_error(tmp_path):
    with pytest.raises(GrammarError, match=r"grammar\.toml:\d+.*from 0 to 1"):
        attachment_parser(tmp_path, "[learning.confidence]\nn = 1.5\n")


def test_a_model_survives_its_file(model):
    with open(model, encoding="utf-8") as file:  # noqa: PTH123
        assert dumps(load_model(model)) == file.read()


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], r":\d+:\d+: error: the model is not valid JSON"),
        (lambda text: "", "not valid JSON"),
        (lambda text: "[" * 100_000, "not valid JSON"),
        (lambda text: "[1, 2]", "not a model"),
        (lambda text: text.replace('"format": 1', '"format": 2'), "not format 2; update"),
        (lambda text: text.replace('"words"', '"verbs"'), 'no list "words"'),
        (lambda text: text.replace('"chase", 9.0', '"chase", -9'), r'row \d+ of "words"'),
        (lambda text: text.replace('"chase", 9.0', '"chase", NaN'), r'row \d+ of "words"'),
        (lambda text: text.replace('"chase", 9.0', "9"), r'row \d+ of "words"'),
        (lambda text: text.replace('"weights": [', '"weights": [["a", 1e999],'), 'row 1 of "weig'),
        (lambda text: text.replace('"smoothing": 1.0', '"smoothing": "1"'), "must be a number"),
    ],
)
def test_a_damaged_model_is_refused_with_its_name_and_the_cause(tmp_path, model, damage, message):
    path = tmp_path / "damaged.json"
    path.write_text(damage(dumps(load_model(model))), encoding="utf-8")
    with pytest.raises(ModelError, match=rf"damaged\.json.*{message}"):
        load_model(path)
