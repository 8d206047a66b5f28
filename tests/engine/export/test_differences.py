from engine.export.differences import differences
from tests.support.figures import AMBIGUOUS, analyse, node, parse


def test_an_analysis_does_not_differ_from_itself_even_with_a_cycle():
    assert not differences(analyse("the owl echoes"), parse("the owl echoes").analyses[0])


def test_an_attachment_shows_where_it_is_made():
    both = parse(AMBIGUOUS, best=2).analyses
    high, low = sorted(both, key=lambda analysis: analysis.fstructure.get("adjunct") is None)
    assert differences(high, low).attributes == {(high.fstructure.root, "adjunct")}
    assert differences(low, high).attributes == {(low.fstructure.get("obj").id, "adjunct")}
    assert differences(low, high).nodes == {node(low, "NP", 1).id, node(low, "PP").id}


def test_a_value_that_differs_is_marked_and_its_neighbours_are_not():
    plural = analyse("owls echoes")
    changed = differences(plural, analyse("owl echoes"))
    assert changed.attributes == {(plural.fstructure.get("subj").id, "number")}
