import pytest

from engine.options import Options
from engine.results import ParseResult
from workbench.parsing.pager import read_number
from workbench.parsing.status import exact_summary, summary


@pytest.mark.parametrize(
    ("fields", "text"),
    [
        ({"trees": 2, "solutions": 4, "unoptimal": 1}, "2 trees · 4+1 solutions · 3 ms"),
        ({"trees": 1, "solutions": 1, "unoptimal": 1}, "1 tree · 1+1 solutions · 3 ms"),
        (
            {"trees": 12_000, "solutions": 7, "exact": False, "timed_out": True},
            "12,000 trees · ≥ 7 solutions · 3 ms · limit reached",
        ),
        ({"trees": 26 * 10**5000}, "2.6×10⁵⁰⁰¹ trees · 0 solutions · 3 ms"),
    ],
)
def test_the_summary(fields, text):
    assert summary(ParseResult("", "ok", seconds=0.003, **fields), Options()) == text


def test_the_tooltip_has_every_digit():
    assert "1" + "0" * 5000 in exact_summary(ParseResult("", "ok", trees=10**5000))


@pytest.mark.parametrize("text", ["1000", "1,000", " 1 000 ", "1e3", "10^3"])
def test_ways_to_type_a_number(text):
    assert read_number(text) == 1000


@pytest.mark.parametrize("text", ["", "-1", "x", "1e99999999", "²"])
def test_what_is_no_number(text):
    assert read_number(text) is None
