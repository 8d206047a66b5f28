import pytest

from engine import LFGError, Options, Parser
from engine.export.text import brackets
from engine.ranking import ranking
from tests.support import xle
from tests.support.grammars import ATTACHMENT_RULES, ATTACHMENT_WORDS, with_pps, xlfg_parser


def test_any_one_of_a_huge_number_of_analyses_is_there_on_demand(tmp_path):
    parse = xlfg_parser(tmp_path, ATTACHMENT_RULES, ATTACHMENT_WORDS).open(
        with_pps(37), Options(rank=False, timeout=None)
    )
    total = parse.result.available
    assert total == parse.result.solutions > 10**20
    analyses = [parse.analysis(k) for k in (0, 1, 10**19, 10**19 + 1, total - 1)]
    assert len({brackets(analysis.tree) for analysis in analyses}) == 5
    assert not any(analysis.problems for analysis in analyses)
    with pytest.raises(LFGError, match="no analysis"):
        parse.analysis(total)


def test_counting_takes_over_from_best_first_order_without_gaps_or_repeats(tmp_path, monkeypatch):
    monkeypatch.setattr(ranking, "IN_ORDER", 7)
    rules = "S --> { A | S: (^ L)=!; S: (^ R)=! { deep $ o::* | (! LEAF) } }."
    grammar = xle.load(tmp_path, rules, "a A * (^ LEAF)=+.", config="OPTIMALITYORDER +deep.")
    result = Parser(grammar).parse("a a a a a", Options(best=999))
    assert (result.solutions, len(result.analyses)) == (14, 14 + result.unoptimal)
    assert [x.optimal for x in result.analyses] == [True] * 14 + [False] * result.unoptimal
    marked = {
        (brackets(x.tree), tuple(len(n.equations[-1].text) for n in x.tree.walk() if n.equations))
        for x in result.analyses
    }
    assert len(marked) == len(result.analyses)
