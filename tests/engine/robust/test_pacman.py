import pytest

from engine import Options
from engine.export.svg import svg
from engine.export.text import brackets
from tests.support.grammars import preds
from tests.support.robust import owls

PACMAN = Options(pacman=True)
INTERRUPTED = "a owl hunts two voles , a barn owl hoots , or a barn"


@pytest.fixture
def parser(tmp_path):
    return owls(tmp_path)


def absorbed(result):
    return [repair.what for repair in result.analyses[0].repairs if repair.kind == "absorbed"]


def test_a_host_absorbs_an_aside_so_that_the_coordination_around_it_is_found(parser):
    result = parser.parse(INTERRUPTED, PACMAN)
    analysis = result.analyses[0]
    assert (result.status, result.solutions, analysis.method) == ("repaired", 0, "pacman")
    assert absorbed(result) == [",", "a barn owl hoots", ","]
    assert preds(analysis, "obj") == ["vole", "barn"]
    assert not analysis.problems


def test_an_obstacle_keeps_its_own_analysis_as_a_modifier_of_its_host(parser):
    analysis = parser.parse("a owl hoots two voles", PACMAN).analyses[0]
    assert brackets(analysis.tree).endswith(
        "(VP (VP (v hoots)) (*OBSTACLE* (NP (det two) (n voles)))))"
    )
    assert preds(analysis, "adjunct") == ["vole"]
    assert "no rule of the grammar attaches it" in svg(analysis)


def test_an_obstacle_may_come_before_its_host(parser):
    result = parser.parse("near a barn a owl hoots", PACMAN)
    assert absorbed(result) == ["near a barn"]
    assert preds(result.analyses[0], "subj", "adjunct") == ["near"]


def test_the_analyses_with_the_fewest_obstacles_come_first(parser):
    parse = parser.open(INTERRUPTED, PACMAN)
    counts = [
        sum(node.kind == "absorbed" for node in parse.analysis(at).tree.walk())
        for at in range(parse.result.available)
    ]
    assert counts == sorted(counts)
    assert counts[0] < counts[-1]


def test_pruning_leaves_the_pacman_rules_alone(parser):
    sentence = "a owl hunts a barn barn zzz du barn near near hunts"
    pruned = parser.parse(sentence, Options(pacman=True, cutoff=1))
    assert pruned.analyses[0].tree == parser.parse(sentence, PACMAN).analyses[0].tree


def test_without_a_host_beside_the_obstacle_the_later_stages_answer(parser):
    assert parser.parse("a zzz owl hoots", PACMAN).analyses[0].method == "forward"


def test_hosts_and_the_function_of_an_obstacle_are_settings(tmp_path):
    parser = owls(tmp_path, recovery='pacman = true\nhosts = ["NP"]\nabsorbed_as = "aside"')
    assert parser.parse("a owl hoots zzz").analyses[0].method != "pacman"
    assert preds(parser.parse("near a barn a owl hoots").analyses[0], "subj", "aside") == ["near"]


def test_a_grammar_without_the_hosts_is_told_so(tmp_path):
    result = owls(tmp_path, recovery='hosts = ["DP"]').parse("a owl hoots zzz", PACMAN)
    assert any("`hosts`" in note for note in result.notes)
