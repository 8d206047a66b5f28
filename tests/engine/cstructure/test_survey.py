from engine.budget import Budget
from engine.cstructure.survey import survey
from tests.support.backbones import chart_of

RULES = "S -> NP VP; NP -> d? n; VP -> v NP?; PP -> p NP"


def largest(rules, words):
    return [(e.category, e.first, e.last) for e in survey(chart_of(rules, words), Budget()).largest]


def test_the_largest_constituents_include_those_after_the_stop():
    assert largest(RULES, "d n v d ? p d n n") == [
        ("S", 0, 3),
        ("d", 3, 4),
        ("PP", 5, 8),
        ("NP", 8, 9),
    ]


def test_a_cycle_still_has_a_largest_constituent():
    assert [span for _, *span in largest("A -> B; B -> A; B -> b", "b")] == [[0, 1]]


def test_the_chart_tells_used_constituents_from_the_others():
    cell = survey(chart_of(RULES, "d n v"), Budget()).by_span()[1, 2]
    assert [(e.category, e.lexical, e.used) for e in cell] == [
        ("NP", False, False),
        ("n", True, True),
    ]
