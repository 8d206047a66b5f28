import random
from itertools import combinations

import pytest

from engine.export.drawing import Frame, Line
from engine.export.palette import DARK, LIGHT
from tests.support.figures import (
    FAILURES,
    FORTY_WORDS,
    analyse,
    chain,
    figure,
    lines_of,
    node,
    parse,
    texts,
)


def regions(drawing, role):
    return [region for region in drawing.regions if region.target.role == role]


def inks(drawing):
    return {shape.ink for shape in drawing.shapes if isinstance(shape, Line | Frame)}


def assert_tidy(drawing):
    boxes = [
        (text, s.x, s.x + s.width, s.y - 0.7 * s.runs[0].font.size, s.y + 2)
        for text, s in lines_of(drawing)
    ]
    for _, left, right, top, bottom in boxes:
        assert 0 <= left <= right <= drawing.width and 0 <= top <= bottom <= drawing.height
    for a, b in combinations(boxes, 2):
        apart = a[2] <= b[1] + 0.01 or b[2] <= a[1] + 0.01 or a[4] <= b[3] or b[4] <= a[3]
        assert apart, f"{a[0]!r} overlaps {b[0]!r}"


def test_words_are_in_order_on_one_baseline():
    words = regions(figure(analyse(FORTY_WORDS)), "word")
    assert len(words) == 40
    assert len({word.y for word in words}) == 1
    assert [word.x for word in words] == sorted(word.x for word in words)


def test_a_mother_is_centred_over_two_daughters():
    analysis = analyse("the owl hoots")
    centres = {r.target.node: r.x + r.width / 2 for r in regions(figure(analysis), "node")}
    left, right = (centres[child.id] for child in analysis.tree.children)
    assert centres[analysis.tree.id] == pytest.approx((left + right) / 2)


def test_nothing_overlaps_whatever_the_words_and_options():
    chance = random.Random(7)
    vocabulary = ["the", "owl", "owls", "hoots", "sees", "tries", "to", "near", "and", "zzz"]
    switches = "equations", "names", "preds_only"
    for _ in range(40):
        sentence = " ".join(chance.choices(vocabulary, k=chance.randint(1, 7)))
        options = {name: chance.random() < 0.5 for name in switches}
        assert_tidy(figure(parse(sentence).analyses[0], **options))


def test_a_matrix_has_small_capitals_and_a_quoted_semantic_form():
    shown = texts(figure(analyse("the owl sees the mole"), part="fstructure"))
    assert shown[:3] == ["PRED", "‘see⟨SUBJ, OBJ⟩’", "SUBJ"]


def test_a_shared_structure_is_spelt_out_once_at_its_shallowest():
    drawing = figure(analyse("the owl tries to hoot"), part="fstructure")
    shown = texts(drawing)
    assert shown.count("‘owl’") == 1 and shown.count("1") == 2
    assert shown.index("‘owl’") < shown.index("XCOMP")


def test_a_cycle_ends_at_a_tag():
    shown = texts(figure(analyse("the owl echoes"), part="fstructure"))
    assert shown[0] == "1" and shown[shown.index("SOURCE") + 1] == "1"


def test_a_set_has_a_pair_of_braces():
    drawing = figure(analyse("the owl and the mole tries to hoot"), part="fstructure")
    left, right = (s for s in drawing.shapes if isinstance(s, Line) and s.curved)
    members = [shape.x for text, shape in lines_of(drawing) if text in ("‘owl’", "‘mole’")]
    assert len(members) == 2
    assert all(left.points[0][0] < x < right.points[0][0] for x in members)


def test_a_projection_stands_beside_the_fstructure():
    drawing = figure(analyse("oxen low", "xle"), part="fstructure")
    root = regions(drawing, "structure")[0]
    assert dict(lines_of(drawing))["sound"].x > root.x + root.width


@pytest.mark.parametrize("kind", FAILURES)
def test_each_failure_is_marked_in_the_matrix_the_tree_and_the_legend(kind):
    analysis = analyse(FAILURES[kind])
    (problem,) = analysis.problems
    drawing = figure(analysis)
    marked = [region.target for region in regions(drawing, "problem")]
    assert inks(drawing) & set(FAILURES) == {kind}
    assert problem.node in {target.node for target in marked}
    assert problem.attribute in {target.attribute for target in marked}
    assert texts(drawing)[-1].startswith(f"{kind}: ")
    assert_tidy(drawing)


def test_a_clash_shows_both_values_in_place():
    shown = texts(figure(analyse(FAILURES["inconsistent"])))
    start = shown.index("NUMBER")
    assert sorted(shown[start + 1 : start + 4]) == ["pl", "sg", "≠"]


def test_a_missing_function_has_a_dashed_slot_after_those_before_it():
    drawing = figure(analyse(FAILURES["incomplete"]), part="fstructure", legend=False)
    (slot,) = (s for s in drawing.shapes if isinstance(s, Frame) and s.style == "dashed")
    rows = dict(lines_of(drawing))
    assert rows["SUBJ"].y < slot.y < rows["OBJ"].y < slot.y + slot.height


def test_a_constraint_shows_what_it_required():
    assert "must be yes" in texts(figure(analyse(FAILURES["constraint"])))


def test_a_good_analysis_has_no_colour_and_no_legend():
    drawing = figure(analyse("the owl hoots"))
    assert inks(drawing) <= {"line", "faint"}
    assert not any(":" in text for text in texts(drawing))


@pytest.mark.parametrize(
    ("sentence", "kind"), [("the owl tries to", "inserted"), ("the owl to hoots", "skipped")]
)
def test_a_repaired_sentence_never_looks_grammatical(sentence, kind):
    drawing = figure(analyse(sentence), part="tree", legend=False)
    strokes = [s for s in drawing.shapes if isinstance(s, Line) and s.ink == "repair"]
    assert strokes and all(stroke.dashed == (kind == "inserted") for stroke in strokes)
    assert any(text.startswith(kind) for text in texts(figure(analyse(sentence))))


def test_pieces_stand_side_by_side():
    analysis = parse("the owl hoots . the mole hoots .", repair=False).analyses[0]
    drawing = figure(analysis, legend=False)
    roots = [shape for text, shape in lines_of(drawing) if text == "S"]
    preds = [shape for text, shape in lines_of(drawing) if text.startswith("‘hoot")]
    for first, second in roots, preds:
        assert first.y == second.y and first.x < second.x
    assert sum(isinstance(s, Line) and s.dashed for s in drawing.shapes) == 2


def test_preds_only_keeps_what_is_wrong():
    shown = texts(figure(analyse(FAILURES["inconsistent"]), preds_only=True))
    assert "NUMBER" in shown and "DEF" not in shown and "TENSE" not in shown


def test_folding_hides_the_inside_but_not_a_failure():
    analysis = analyse(FAILURES["inconsistent"])
    drawing = figure(
        analysis,
        folded_nodes=frozenset({analysis.tree.id}),
        folded_structures=frozenset({analysis.fstructure.root}),
        legend=False,
    )
    assert texts(drawing) == ["S", "the owls hoots", "‘hoot’ …"]
    assert len(regions(drawing, "problem")) == 2


def test_equations_go_under_their_node_on_request():
    analysis = analyse("the owl hoots")
    subject = node(analysis, "NP")
    assert not regions(figure(analysis), "equation")
    own = [r for r in figure(analysis, equations=True).regions if r.target.node == subject.id]
    assert [region.target.detail for region in own] == [None, *subject.equations]
    assert own[1].y > own[0].y


def test_morphemes_show_on_request():
    analysis = analyse("oxen low", "xle")
    assert "+Pl" not in texts(figure(analysis))
    drawing = figure(analysis, part="tree", morphemes=True)
    shown = dict(lines_of(drawing))
    assert shown["ox"].y == shown["+Pl"].y < shown["oxen"].y == shown["low"].y
    assert_tidy(drawing)


def test_names_give_the_phi_mapping_in_print():
    shown = texts(figure(analyse("the owl hoots"), names=True))
    assert shown[:4] == ["S", "f1", "NP", "f2"]
    assert shown[shown.index("SUBJ") + 1] == "f2"


@pytest.mark.parametrize("mirror", [True, False])
def test_a_right_to_left_sentence_starts_on_the_right(mirror):
    shown = dict(lines_of(figure(analyse("الولد ينام"), mirror=mirror)))
    assert (shown["الولد"].x > shown["ينام"].x) == mirror
    assert not shown["الولد"].runs[0].font.italic


def test_depth_is_no_limit():
    drawing = figure(chain(1500))
    assert len(regions(drawing, "node")) == len(regions(drawing, "structure")) == 1500


@pytest.mark.parametrize("palette", [LIGHT, DARK])
def test_every_ink_is_legible(palette):
    def luminance(colour):
        channels = (byte / 255 for byte in bytes.fromhex(colour[1:]))
        linear = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels)
        return 0.05 + sum(w * c for w, c in zip((0.2126, 0.7152, 0.0722), linear, strict=True))

    for ink in palette.keys() - {"paper"}:
        darker, lighter = sorted(luminance(palette[each]) for each in (ink, "paper"))
        assert lighter / darker >= 4.5, ink
