import random

import pytest

from engine import Budget, Cancelled, LFGError, Options, PreferenceRule
from engine.budget import OutOfTime
from engine.export.text import brackets
from tests.support.grammars import ATTACHMENT_RULES, ATTACHMENT_WORDS, preds, with_pps, xlfg_parser
from tests.support.robust import covered_tokens, pieces

RULES = """
    S -> NP v (NP) (PP);
      $$ subj = $1; $$ = $2; $$ obj = $3; $4 < $$ adjunct;
    NP -> det n;
      $$ = $1; $$ = $2;
    PP -> p NP;
      $$ = $1; $$ obj = $2;
"""
WORDS = """
    a det [number=sg];
    two det [number=pl];
    owl n [pred="owl", number=sg];
    voles n [pred="vole", number=pl];
    hoots v [pred="hoot<subj>", subj=[number=sg]];
    hunts v [pred="hunt<subj,obj>", subj=[number=sg]];
    near p [pred="near<obj>"];
    du = near a;
    "barn owl" n [pred="barn_owl", number=sg];
"""
NO_REPAIR = Options(repair=False)


@pytest.fixture
def parser(tmp_path):
    return xlfg_parser(tmp_path, RULES, WORDS)


def test_a_missing_word_is_inserted(parser):
    result = parser.parse("owl hoots")
    assert (result.status, result.trees, result.solutions) == ("repaired", 0, 0)
    assert [(r.kind, r.what) for r in result.analyses[0].repairs] == [("inserted", "det")]
    assert not result.analyses[0].problems


def test_a_dearer_repair_wins_if_only_it_is_well_formed(parser):
    analysis = parser.parse("a owl hoots voles").analyses[0]
    assert [(r.kind, r.what) for r in analysis.repairs] == [("skipped", "voles")]
    assert not analysis.problems


def test_the_relaxed_pass_runs_on_a_repaired_forest(parser):
    result = parser.parse("a owl hunts")
    assert result.status == "ill-formed"
    result = parser.parse("owl hunts")
    assert (result.status, result.stage) == ("repaired", "forward recovery, relaxed pass")
    assert [problem.kind for problem in result.analyses[0].problems] == ["incomplete"]


def test_an_unknown_word_is_named_with_suggestions_and_passed_over(parser):
    result = parser.parse("a owl hoots vols")
    assert (result.status, result.unknown_words) == ("repaired", ("vols",))
    assert "voles" in result.suggestions["vols"]


def test_too_many_problems_give_partial_analyses_on_the_maximal_nodes(tmp_path):
    parser = xlfg_parser(tmp_path, RULES, WORDS, "[recovery]\nmost_problems = 1")
    result = parser.parse("two voles hunts a voles near a owl")
    assert (result.status, result.trees) == ("partial", 1)
    assert pieces(result) == [("NP", 0, 2), ("v", 2, 3), ("det", 3, 4), ("n", 4, 5), ("PP", 5, 8)]
    assert parser.parse("two voles hunts a voles", Options(partial=False)).status == "ill-formed"
    assert parser.parse("two voles hoots", Options(relaxed=False)).status == "partial"


def test_strict_leaves_only_the_relaxed_pass(parser):
    assert parser.parse("owl hoots", Options(strict=True)).status == "none"
    assert parser.parse("two voles hoots", Options(strict=True)).analyses[0].problems


@pytest.mark.parametrize(("level", "boundary"), [(1, ";"), (2, ":"), (3, ","), (4, "and")])
def test_each_level_cuts_at_its_own_boundaries(parser, level, boundary):
    result = parser.parse(f"a owl hoots {boundary} a owl hunts two voles", NO_REPAIR)
    assert (result.status, result.stage) == ("segmented", f"over-segmentation, level {level}")
    assert pieces(result) == [("S", 0, 3), ("", 3, 4), ("S", 4, 9)]


def test_only_the_pieces_that_fail_are_cut_again_down_to_words(parser):
    result = parser.parse("a owl hoots ; two voles , hoots near", NO_REPAIR)
    assert result.stage == "over-segmentation, level 5"
    assert [category for category, *_ in pieces(result)] == ["S", "", "NP", "", "v", "p"]


def test_boundaries_are_settings(tmp_path):
    parser = xlfg_parser(tmp_path, RULES, WORDS, '[segmentation]\ncoordinators = ["und"]')
    assert parser.parse("a owl hoots und a owl hoots", NO_REPAIR).stage.endswith("level 4")
    assert parser.parse("a owl hoots and a owl hoots", NO_REPAIR).stage.endswith("level 5")


def test_a_trivial_recovery_leads_to_segmentation(parser):
    result = parser.parse("zzz qqq")
    assert (result.status, pieces(result)) == ("segmented", [("", 0, 1), ("", 1, 2)])
    assert parser.parse("zzz qqq", Options(segment=False)).status == "none"


# Every tree has its own f-structure, and an equation at the top reaches all of it.
UNPACKABLE = """
    S -> X (stop);
      $$ = $1; - $$ (l|r)* missing;
    X -> X X;
      $$ l = $1; $$ r = $2;
    X -> x;
      $$ = $1;
"""


@pytest.fixture
def unpackable(tmp_path):
    return xlfg_parser(tmp_path, UNPACKABLE, 'x x [pred="x"];\n";" stop;')


def test_a_time_out_leads_to_segmentation(unpackable):
    result = unpackable.parse("x " * 40 + ";", Options(timeout=1))
    assert (result.status, result.timed_out, result.exact) == ("segmented", True, False)
    assert result.analyses[0].tree.children[-1].last == 41


def test_a_limit_gives_a_clear_status_and_the_parser_goes_on(unpackable):
    late = unpackable.parse("x " * 40, Options(strict=True, timeout=0.2))
    assert (late.status, late.timed_out, late.exact) == ("timeout", True, False)
    full = unpackable.parse("x " * 40, Options(strict=True, timeout=None), Budget(memory=8 << 20))
    assert (full.status, full.timed_out) == ("timeout", False)
    assert "out of memory" in full.notes[0]
    assert unpackable.parse("x x x x").solutions == 5


def test_a_cancelled_budget_stops_the_parse(parser):
    budget = Budget()
    budget.cancel()
    with pytest.raises(Cancelled):
        parser.parse("a owl hoots", budget=budget)


def test_the_root_can_be_chosen(parser):
    assert brackets(parser.parse("NP: a owl").analyses[0].tree) == "(NP (det a) (n owl))"
    assert parser.parse("near a owl", Options(root="PP")).status == "ok"
    with pytest.raises(LFGError, match="no category 'QP'"):
        parser.parse("", Options(root="QP"))
    assert parser.parse("  ").status == "none"


def test_lattice_input(parser):
    result = parser.parse("(a | two) {barn owl} owl hoots", Options(input_format="dag"))
    assert (result.trees, result.solutions) == (2, 1)
    assert preds(result.analyses[0], "subj") == ["owl"]


@pytest.mark.parametrize(
    "options", [Options(), NO_REPAIR, Options(relaxed=False), Options(timeout=0.004)]
)
def test_any_string_gets_an_analysis_that_accounts_for_every_token_once(parser, options):
    rng = random.Random(3)
    words = [
        "a",
        "two",
        "owl",
        "voles",
        "hoots",
        "hunts",
        "near",
        "du",
        "barn",
        "zzz",
        ",",
        ";",
        "7",
    ]
    for _ in range(60):
        sentence = " ".join(rng.choices(words, k=rng.randint(1, 12)))
        result = parser.parse(sentence, options)
        if result.status == "timeout":
            assert options.timeout < 1
            continue
        assert covered_tokens(result.analyses[0].tree) == list(range(len(result.tokens))), sentence
        assert (result.status == "ok") == bool(result.solutions)


def test_when_ranking_runs_out_of_time_the_counts_stand_with_one_analysis(tmp_path):
    class Endless(PreferenceRule):
        def member(self, attribute):
            calls.append(attribute)
            if len(calls) == 1:
                raise OutOfTime("out of time")
            return 0

    calls = []
    parser = xlfg_parser(tmp_path, ATTACHMENT_RULES, ATTACHMENT_WORDS, preferences=[Endless()])
    result = parser.parse(with_pps(3), Options(best=5))
    assert (result.status, result.solutions, result.timed_out) == ("ok", 14, True)
    assert (len(result.analyses), result.notes) == (1, ("Ranking stopped: out of time.",))


def test_a_parse_cut_short_at_any_point_leaves_the_tables_sound(tmp_path):
    parser = xlfg_parser(tmp_path, ATTACHMENT_RULES, ATTACHMENT_WORDS)
    options = Options(strict=True, timeout=None)
    for memory in range(1000, 150_000, 1500):
        parser.parse(with_pps(4), options, Budget(memory=memory))
    assert parser.parse(with_pps(4), options).solutions == 42
