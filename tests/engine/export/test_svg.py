from xml.etree import ElementTree

from engine.export.options import FigureOptions
from engine.export.svg import svg
from tests.support.figures import SPECIAL, analyse, chain, figure, parse, texts

SVG = "{http://www.w3.org/2000/svg}"


def lines(document):
    return ["".join(t.itertext()) for t in ElementTree.fromstring(document).iter(f"{SVG}text")]


def test_it_has_the_text_of_the_figure():
    analysis = analyse("the owls hoots")
    assert lines(svg(analysis)) == texts(figure(analysis))


def test_one_part_can_be_had_alone():
    shown = lines(svg(analyse("the owl hoots"), FigureOptions(part="tree")))
    assert "NP" in shown and "PRED" not in shown


def test_markup_in_a_word_stays_text():
    word = f"</text><script>{SPECIAL}"
    assert lines(svg(chain(1, word)))[1] == word


def test_what_xml_cannot_hold_is_replaced():
    assert lines(svg(chain(1, "a\x00b\nc\udc80")).encode())[1] == "a\ufffdb c\ufffd"


def test_a_right_to_left_name_does_not_reorder_its_semantic_form():
    assert "‘\u202bنام\u202c\u200e⟨SUBJ⟩’" in lines(svg(analyse("الولد ينام")))


def test_results_display_in_jupyter():
    result = parse("the owl hoots")
    assert result._repr_svg_() == result.analyses[0]._repr_svg_() == svg(result.analyses[0])
    assert parse("the owl hoots", best=0)._repr_svg_() is None
