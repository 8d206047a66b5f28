import pytest

from engine.budget import Budget
from engine.debugging.duplicates import DuplicateSearch
from engine.debugging.subsets import everything
from tests.support.debugging import line_of, parse_in

SUBJECT = "S --> NP: (^ SUBJ)=!; VP."


def found_in(*arguments):
    return DuplicateSearch(everything(parse_in(*arguments))).among_first(60, Budget())


def test_disjuncts_that_overlap_are_named_with_their_line(tmp_path):
    (group,) = found_in(tmp_path, "fish hoots")
    assert group.numbers == (0, 1)
    assert group.cause == f'Two disjuncts at {line_of("fish N")} both hold for "fish".'


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (SUBJECT, "S --> { NP: (^ SUBJ)=!; VP | NP: (^ SUBJ)=!; VP }.", "The rules build"),
        ("@(NOUN owl).", "@(NOUN owl); N * (^ PRED)='owl' (^ NUM)=sg.", "Two "),
    ],
)
def test_a_doubled_rule_or_entry_is_named(tmp_path, old, new, cause):
    (group,) = found_in(tmp_path, "owl hoots", (old, new))
    assert group.cause.startswith(cause) and group.sources[0].place == line_of(old)


def test_real_ambiguity_is_no_duplicate(tmp_path):
    assert found_in(tmp_path, "sheep sees a barn near a barn near a barn") == []
