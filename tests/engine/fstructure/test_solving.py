"""What each kind of description means, checked with and without packing."""

import gc
import math

import pytest

from engine import Clash, Options, Ref
from engine.collector import paused_collector
from engine.ranking import evaluator
from tests.support.grammars import (
    ATTACHMENT_RULES,
    ATTACHMENT_WORDS,
    preds,
    with_pps,
    xlfg_parser,
)

STRICT = Options(strict=True)
CLAUSES = """
    NONDISTRIBUTIVE number;
    S -> (TOPIC) NP VP;
      $$ topic = $1; $$ comp* obj = $1; $$ subj = $2; $$ = $3;
    TOPIC -> NP comma;
      $$ = $1;
    VP -> v (NP) (CP) (INF);
      $$ = $1; $$ obj = $2; $$ comp = $3; $$ vcomp = $4;
    VP -> VP and VP;
      $1 < $$; $3 < $$;
    CP -> that S;
      $$ = $2;
    INF -> to VP;
      $$ = $2;
    NP -> n;
      $$ = $1;
    NP -> NP and NP;
      $1 < $$; $3 < $$; $$ number = pl;
"""
WORDS = """
    "," comma;  and and;  that that;  to to;
    she n [pred="she", number=sg, case=nom];
    her n [pred="she", number=sg, case=acc];
    Al n [pred="Al", number=sg];
    sheep n [pred="sheep", number=sg/pl];
    it n [form=it];
    naps v [pred="nap<subj>", tense=present, subj=[number=sg, case=nom]];
    nap v [pred="nap<subj>", subj=[number=pl]];
    napped v [pred="nap<subj>", tense=past];
    sees v [pred="see<subj,obj>", tense=present, obj=[case=acc]];
    eats v [pred="eat<subj,(obj)>"];
    says v [pred="say<subj,comp>"];
    wants v [pred="want<subj,obj/vcomp>"] ($$ vcomp subj = $$ subj);
    rains v [pred="rain<>subj"] ($$ subj form =c it);
    frowns v [pred="frown<subj>"] (+ $$ subj case);
    smiles v [pred="smile<subj>"] (- $$ subj case);
    waves v [pred="wave<subj>"] ($$ subj case ~= acc);
""".replace(";  ", ";\n    ")


@pytest.fixture(params=["whole", "packed"], autouse=True)
def packing(request, monkeypatch):
    if request.param == "packed":
        monkeypatch.setattr(evaluator, "FEW_TREES", 0)


@pytest.fixture
def parser(tmp_path):
    return xlfg_parser(tmp_path, CLAUSES, WORDS)


@pytest.mark.parametrize(
    "sentence",
    [
        "sheep nap",
        "sheep naps",
        "Al eats",
        "Al eats sheep",
        "Al wants sheep",
        "Al wants to napped",
        "it rains",
        "she frowns",
        "Al smiles",
        "Al waves",
        "Al and she nap",
        "she naps and napped",
        "sheep , Al says that Al says that she sees",
        "sheep , Al sees and says that she sees",
    ],
)
def test_one_solution(parser, sentence):
    result = parser.parse(sentence, STRICT)
    assert (result.status, result.solutions) == ("ok", 1)
    assert not result.analyses[0].problems


@pytest.mark.parametrize(
    ("sentence", "kind", "path"),
    [
        ("Al nap", "inconsistent", "subj number"),
        ("Al sees her and she", "inconsistent", "obj case"),
        ("her napped and naps", "inconsistent", "subj case"),
        ("Al sees", "incomplete", "obj"),
        ("Al wants", "incomplete", "obj/vcomp"),
        ("it naps", "incomplete", "subj"),
        ("Al eats it", "incomplete", "obj"),
        ("Al naps sheep", "incoherent", "obj"),
        ("Al wants sheep to napped", "incoherent", "vcomp"),
        ("sheep , Al sees and naps", "incoherent", "obj"),
        ("Al rains", "constraint", "subj form"),
        ("Al frowns", "constraint", "subj case"),
        ("she smiles", "constraint", "subj case"),
        ("her waves", "constraint", "subj case"),
        ("she and Al frowns", "constraint", "subj case"),
    ],
)
def test_the_least_bad_analysis_has_the_one_problem(parser, sentence, kind, path):
    result = parser.parse(sentence, STRICT)
    assert (result.status, result.solutions) == ("ill-formed", 0)
    [problem] = result.analyses[0].problems
    assert (problem.kind, " ".join(problem.path)) == (kind, path)
    assert problem.sources


def test_a_clash_keeps_both_values(parser):
    value = parser.parse("Al nap").analyses[0].fstructure.get("subj", "number")
    assert isinstance(value, Clash)
    assert sorted(side.text for side in value.values) == ["pl", "sg"]


def test_control_is_re_entrancy_and_an_absent_complement_is_not_shown(parser):
    controlled = parser.parse("Al wants to napped").analyses[0].fstructure
    assert controlled.get("vcomp", "subj") == controlled.get("subj")
    assert parser.parse("Al wants sheep").analyses[0].fstructure.get("vcomp") is None


def test_an_uncertain_path_ends_where_the_gap_is(parser):
    analysis = parser.parse("sheep , Al says that Al says that she sees").analyses[0]
    assert preds(analysis, "comp", "comp", "obj") == ["sheep"]


def test_the_same_word_twice_gives_two_semantic_forms(parser):
    assert parser.parse("Al , she sees Al", STRICT).solutions == 0


def test_a_cycle_is_kept(tmp_path):
    rules = "S -> n a;\n  $$ = $1; $2 < $$ adjunct; $2 subj = $$;"
    parser = xlfg_parser(tmp_path, rules, 'sea n [pred="sea"];\ncalm a [pred="calm<subj>"];')
    fstructure = parser.parse("sea calm").analyses[0].fstructure
    [member] = fstructure.structures[fstructure.get("adjunct").id].members
    assert fstructure.structures[member.id].attributes["subj"] == Ref(fstructure.root)


def test_a_path_through_a_set_does_not_unify_its_members_values(tmp_path):
    rules = "S -> v v;\n  $1 < $$; $2 < $$; $$ time mood = real;"
    words = 'ran v [pred="run", time=[tense=past]];\nhops v [pred="hop", time=[tense=now]];'
    fstructure = xlfg_parser(tmp_path, rules, words).parse("ran hops").analyses[0].fstructure
    members = [fstructure.structures[m.id] for m in fstructure.structures[fstructure.root].members]
    times = [fstructure.structures[m.attributes["time"].id].attributes for m in members]
    assert [(t["tense"].text, t["mood"].text) for t in times] == [("past", "real"), ("now", "real")]


def test_the_switches_relax_constraining_and_existential_equations(parser):
    assert parser.parse("Al rains", Options(relax_constraining=True)).status == "ok"
    assert parser.parse("Al frowns", Options(relax_constraining=True)).status == "ill-formed"
    for sentence in ("Al frowns", "she smiles"):
        assert parser.parse(sentence, Options(relax_existential=True)).status == "ok"
    assert parser.parse("Al rains", Options(relax_existential=True)).status == "ill-formed"


def test_independent_disjunctions_are_counted_without_being_multiplied_out(tmp_path):
    choices = " ".join(f"{{ [a{n}=x] | [a{n}=y] }}" for n in range(40))
    parser = xlfg_parser(tmp_path, "S -> w;\n  $$ = $1; $$ a7 = y;", f'w w [pred="w"] {choices};')
    result = parser.parse("w")
    assert result.solutions == 2**39
    assert result.analyses[0].fstructure.get("a7").text == "y"


def test_attachments_are_counted_exactly(tmp_path):
    parser = xlfg_parser(tmp_path, ATTACHMENT_RULES, ATTACHMENT_WORDS)
    for count in (1, 5, 25):
        catalan = math.comb(2 * count + 2, count + 1) // (count + 2)
        assert parser.parse(with_pps(count), Options(best=0)).solutions == catalan


def test_an_equation_that_reaches_into_adjuncts_is_not_lost_to_packing(tmp_path):
    words = (
        ATTACHMENT_WORDS
        + '    trap v [pred="trap<subj,obj>"] ($$ obj adjunct $ obj adjunct $ obj seen = yes);'
    )
    parser = xlfg_parser(tmp_path, ATTACHMENT_RULES, words)
    assert parser.parse(with_pps(3), STRICT).solutions == 14
    # Chains of two PPs under the object, summed over those 14 trees.
    assert parser.parse(with_pps(3).replace("chase", "trap"), STRICT).solutions == 6


def test_a_coordination_with_its_own_pred_may_get_a_function_before_its_conjuncts(tmp_path):
    rules = "NONDISTRIBUTIVE pred;\nS -> both n v v;\n  $$ = $1; $$ subj = $2; $3 < $$; $4 < $$;"
    words = 'both both [pred="and"];\nAl n [pred="Al"];\nhops v [pred="hop<subj>"];'
    assert xlfg_parser(tmp_path, rules, words).parse("both Al hops hops").solutions == 1


def test_an_analysis_leaves_no_cycles_for_the_collector(tmp_path):
    parse = xlfg_parser(tmp_path, ATTACHMENT_RULES, ATTACHMENT_WORDS).open(with_pps(4))
    with paused_collector():
        gc.collect()
        parse.analysis(1)
        assert gc.collect() == 0


def test_conjuncts_choose_their_own_paths_though_one_path_would_stay_on_the_set(tmp_path):
    rules = """
        NONDISTRIBUTIVE aside;
        S -> n VP;
          $$ = $2; $$ (obj|de-obj|aside) = $1; $$ (obj|de-obj|aside) case =c acc;
        VP -> v conj v;
          $1 < $$; $3 < $$;
    """
    words = """
        who n [pred="who", case=acc]; and conj;
        hire v [pred="hire<obj>"]; mention v [pred="mention<de-obj>"]; nap v [pred="nap"];
    """
    parser = xlfg_parser(tmp_path, rules, words)
    pairs = ("hire and mention", "hire and hire", "nap and nap", "hire and nap")
    assert [parser.parse(f"who {pair}").solutions for pair in pairs] == [1, 1, 1, 0]
