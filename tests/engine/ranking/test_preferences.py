import pytest

from engine import Options, PreferenceRule
from tests.support.grammars import ATTACHMENT_RULES, ATTACHMENT_WORDS, preds, with_pps, xlfg_parser

RULES = """
    S -> (wh do) NP VP (INF);
      $$ comp* to-obj = $1; $$ subj = $3; $$ = $4; $5 < $$ adjunct; $5 subj = $3;
    VP -> v (NP) (AP) (CP) (PP) (INF);
      $$ = $1; $$ obj = $2; $$ acomp = $3; $$ comp = $4; $$ ($5 pcas)-obj = $5; $$ vcomp = $6;
    VP -> aux VP;
      $$ = $1; $$ = $2;
    VP -> VP adv;
      $$ = $1; $2 < $$ adjunct;
    AP -> a (adv);
      $$ = $1; $2 < $$ adjunct;
    CP -> that S;
      $$ = $2;
    INF -> to VP;
      $$ = $2;
    PP -> p NP;
      $$ = $1; $$ = $2;
    NP -> (det) (n) n;
      $$ = $1; $$ compound = $2; $$ = $3;
"""
WORDS = """
    that that;
    to to;
    to p [pcas=to];
    does do;
    "to whom" wh [pred="who"];
    the det [det=the];
    his det [det=his];
    one det [det=one];
    one n [pred="one"];
    John n [pred="John"];
    Mary n [pred="Mary"];
    Paul n [pred="Paul"];
    ice n [pred="ice", form=ice];
    cream n [pred="cream"];
    "ice cream" n [pred="ice_cream"];
    bat 90 n [pred="club"];
    bat n [pred="animal"];
    daughter n [pred="daughter"];
    flowers n [pred="flower"];
    honest a [pred="honest<subj>"];
    indeed adv [pred="indeed"];
    breaks v [pred="break<subj,obj>"];
    breaks v [pred="break_the_ice<subj,obj>"] ($$ obj form =c ice);
    prefers v [pred="prefer<subj,obj,(vcomp)>"] ($$ vcomp subj = $$ obj);
    be v [pred="be<subj,acomp>"] ($$ acomp subj = $$ subj);
    says v [pred="say<subj,comp,(to-obj)>"];
    gives v [pred="give<subj,obj,(to-obj)>"];
    is aux [aux=be];
    is v [pred="be<subj,acomp>"] ($$ acomp subj = $$ subj);
    gone v [pred="go<subj>"];
    gone a [pred="gone<subj>"];
    left v [pred="leave<subj>"] { [mode=subjunctive] | [mode=indicative] };
"""


@pytest.fixture
def parser(tmp_path):
    return xlfg_parser(tmp_path, RULES, WORDS)


@pytest.mark.parametrize(
    ("sentence", "path", "best", "rule"),
    [
        ("John breaks the ice", "", "break_the_ice", "weights"),
        ("John breaks ice cream", "obj", "ice_cream", "weights"),
        ("John breaks the bat", "obj", "animal", "weights"),
        ("John prefers his daughter to be honest", "vcomp", "be", "arguments"),
        ("John is gone", "", "go", "arguments"),
        ("John says that Mary gives flowers to Paul", "comp to-obj", "Paul", "closeness"),
        ("to whom does John says that Mary gives flowers", "to-obj", "who", "closeness"),
        ("John says that Mary gone indeed", "comp adjunct", "indeed", "depth"),
    ],
)
def test_the_rule_that_decides(parser, sentence, path, best, rule):
    first, second = parser.parse(sentence, Options(best=2)).analyses
    assert preds(first, *path.split()) == [best]
    assert not first.ranked_below
    assert second.ranked_below.startswith(f"{rule}: ")


def test_determiners_and_mood(parser):
    first, second = parser.parse("one daughter gone", Options(best=2)).analyses
    assert first.fstructure.get("subj", "det").text == "one"
    assert second.ranked_below.startswith("determiners: 0 against -1")
    first, second = parser.parse("John left", Options(best=2)).analyses
    assert first.fstructure.get("mode").text == "indicative"
    assert second.ranked_below.startswith("mood: ")


@pytest.mark.parametrize(
    ("order", "path"), [('"v", "a"', "adjunct"), ('"a", "v"', "acomp adjunct")]
)
def test_the_manifest_orders_rules_and_adverb_governors(tmp_path, order, path):
    manifest = f'[ranking]\nrules = ["adverbs", "depth"]\nadverb_governors = [{order}]'
    result = xlfg_parser(tmp_path, RULES, WORDS, manifest).parse("John is honest indeed")
    assert preds(result.analyses[0], *path.split()) == ["indeed"]


def test_ranking_orders_the_solutions_and_leaves_their_count(parser):
    sentence = "John says that Mary gives flowers to Paul indeed"
    ranked, unranked = (parser.parse(sentence, Options(best=99, rank=on)) for on in (True, False))
    assert ranked.solutions == unranked.solutions == len(ranked.analyses) > 2
    costs = [[score.cost for score in analysis.scores] for analysis in ranked.analyses]
    assert costs == sorted(costs)


def test_closeness_is_the_sum_of_the_distances_between_preds_and_their_arguments(parser):
    analysis = parser.parse("John prefers his daughter to be honest").analyses[0]
    # prefers: John 1, daughter 2, be 4; be: daughter 2, honest 1; honest: daughter 3.
    assert {score.rule: score.cost for score in analysis.scores}["closeness"] == 13


def test_a_program_adds_a_rule(tmp_path):
    class Literal(PreferenceRule):
        name = "literal"

        def selection(self, attribute):
            return 0.5

    parser = xlfg_parser(tmp_path, RULES, WORDS, preferences=[Literal()])
    first, second = parser.parse("John breaks the ice", Options(best=2)).analyses
    assert preds(first) == ["break"]
    assert second.ranked_below.startswith("literal: 0.5 against 0")


def test_the_tie_break_does_not_depend_on_what_was_parsed_before(tmp_path):
    orders = []
    for history in ([], [with_pps(7), with_pps(2)]):
        parser = xlfg_parser(tmp_path, ATTACHMENT_RULES, ATTACHMENT_WORDS)
        for sentence in history:
            parser.parse(sentence)
        orders.append([x.tree for x in parser.parse(with_pps(5), Options(best=40)).analyses])
    assert orders[0] == orders[1]


def test_internal_disambiguation_filters_the_forest_and_says_so(tmp_path):
    manifest = '[ranking.internal]\nNP = ["depth"]'
    parser = xlfg_parser(tmp_path, ATTACHMENT_RULES, ATTACHMENT_WORDS, manifest)
    whole, filtered = (parser.parse(with_pps(6), Options(rank=on)) for on in (False, True))
    assert (whole.solutions, whole.exact) == (429, True)
    # One NP for each span leaves only the ways to cut six PPs between the object and the verb.
    assert (filtered.solutions, filtered.exact, filtered.trees) == (2**6, False, 429)
    assert preds(filtered.analyses[0], "obj", *["adjunct", "obj"] * 6) == ["barn"]
    assert parser.parse(with_pps(1)).exact


def test_a_beam_bounds_the_classes_of_a_large_forest_and_owns_up(tmp_path, monkeypatch):
    rules = "S -> X;\n  $$ = $1; - $$ (l|r)* odd;\nX -> X X;\n  $$ l = $1; $$ r = $2;\nX -> x;"
    parser = xlfg_parser(tmp_path, rules, "x x;", "[ranking]\nbeam = 20")
    small = parser.parse("x " * 7)
    assert (small.solutions, small.exact) == (132, True)
    monkeypatch.setattr("engine.ranking.evaluator.LARGE_FOREST", 10)
    few, many, unranked = (
        parser.parse("x " * length, Options(rank=rank))
        for length, rank in ((4, True), (7, True), (7, False))
    )
    assert (few.solutions, few.exact) == (5, True)
    assert (many.status, many.solutions, many.exact) == ("ok", 20, False)
    assert (unranked.solutions, unranked.exact) == (132, True)


def test_an_analysis_that_the_beam_lost_and_the_relaxed_pass_finds_is_ok(tmp_path, monkeypatch):
    monkeypatch.setattr("engine.ranking.evaluator.LARGE_FOREST", 0)
    monkeypatch.setattr("engine.ranking.evaluator.FEW_TREES", 0)
    rules, words = "S -> x;\n  $$ = $1; $$ a = 3;", "x x { [a=1] | [a=2] | [a=3] };"
    parser = xlfg_parser(tmp_path, rules, words, "[ranking]\nbeam = 1")
    assert parser.parse("x", Options(relaxed=False, strict=True)).solutions == 0
    result = parser.parse("x")
    assert (result.status, result.solutions, result.available) == ("ok", 1, 1)
    assert not result.exact and not result.analyses[0].problems
