import pytest
from PySide6.QtCore import Qt

from engine.export.drawing import Text
from tests.support.toy import with_attachments

LEFT = Qt.MouseButton.LeftButton
NONE, CONTROL = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ControlModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier


def dock(driver, name):
    driver.trigger(f"show-{name}")
    return driver.window.registry.docks[name].content()


def click(driver, view, index, modifier=NONE, double=False):
    view.scrollTo(index)
    place = view.visualRect(index).center()
    driver.qtbot.mouseClick(view.viewport(), LEFT, modifier, place)
    if double:
        driver.qtbot.mouseDClick(view.viewport(), LEFT, modifier, place)
    driver.settle()


def press(driver, button):
    driver.qtbot.mouseClick(button, LEFT)
    driver.settle()


def bar(table, start, end, label=""):
    (number, *_) = (
        n for n, x in enumerate(table.bars) if x[:2] == (start, end) and label in x.label
    )
    return table.indexFromItem(table.item_of(number))


def drawn(view):
    shapes = (shape for shape in view.drawing.shapes if isinstance(shape, Text))
    return " ".join(run.text for shape in shapes for run in shape.runs)


def shown_phrases(driver):
    return {(x.category, x.first, x.last) for x in driver.session.analysis.tree.walk()}


def selected_node(driver):
    number = driver.pane.view.tree_view.current.target.node
    return next(x for x in driver.session.analysis.tree.walk() if x.id == number)


def test_no_tree_leads_from_the_problems_to_the_rules_and_the_largest_phrases(toy):
    toy.parse("the owl near hoots")
    toy.click_link("More")
    notes = toy.window.registry.docks["why"].content().notes
    assert 'stopped at "hoots"' in notes.toPlainText() and "PP → p • NP" in notes.toPlainText()
    toy.click_link("toy.rules:13", notes)
    assert toy.cursor_place == ("toy.rules", 13)
    toy.click_link("NP", notes)
    assert (toy.session.analysis.tree.category, toy.session.analysis.tree.last) == ("NP", 2)


def test_why_not_takes_clicked_words_and_is_asked_again_after_an_edit(toy, qtbot):
    toy.parse("the owl hoots near the barn")
    panel = dock(toy, "why")
    click(toy, panel.words, panel.words.model().index(2, 0))
    click(toy, panel.words, panel.words.model().index(5, 0), SHIFT)
    panel.category.setEditText("VP")
    press(toy, panel.button)
    assert 'No rule makes VP of "hoots near the barn"' in panel.notes.toPlainText()
    toy.replace(".rules", "v (NP);", "v (NP) (PP);\n  ($3 < $$ adjunct)")
    toy.settle()
    assert "The best analysis has VP" in panel.notes.toPlainText()
    assert toy.session.subset is not None


def test_words_selected_in_the_sentence_box_are_asked_about(toy, qtbot):
    toy.parse("the owls hoots")
    toy.pane.box.setSelection(0, len("the owls"))
    toy.trigger("why-not")
    panel = toy.window.registry.docks["why"].content()
    qtbot.keyClick(panel.category.lineEdit(), Qt.Key.Key_Return)
    toy.settle()
    assert panel.words.span == (0, 2) and "inconsistent" in panel.notes.toPlainText()


def test_brackets_typed_in_the_sentence_box_get_their_reason(toy):
    toy.parse("the owl sees [PP the barn]")
    assert "No rule makes PP" in toy.problems.toPlainText()
    toy.click_link("toy.rules:13")
    assert toy.cursor_place == ("toy.rules", 13)


def test_choices_narrow_the_pager_outlast_an_edit_and_are_undone(toy, qtbot):
    toy.parse(with_attachments(4))
    panel, total = dock(toy, "choices"), toy.pane.status.pager.total
    qtbot.keyClicks(panel.filter, "constituent NP")
    option = panel.table.rows[0].option
    click(toy, panel.table, panel.table.model().index(0, 4))
    each = option.discriminant
    assert total.text() == f"of {option.if_kept}" != "of 14"
    toy.trigger("next-analysis")
    assert toy.session.index == 1 and ("NP", each.first, each.last) in shown_phrases(toy)
    dock(toy, "problems")
    toy.replace(".lexicon", "def=yes", "def=sure")
    toy.settle()
    assert total.text() == f"of {option.if_kept}" and "sure" in drawn(toy.pane.view.avm_view)
    toy.click_link("Undo", dock(toy, "choices").notes)
    assert total.text() == "of 14" and toy.session.subset is None


def test_one_click_singles_out_the_analysis_on_show_and_a_new_sentence_starts_afresh(toy):
    toy.parse(with_attachments(12))
    panel = dock(toy, "choices")
    toy.trigger("next-analysis")
    wanted = shown_phrases(toy)
    press(toy, panel.only)
    assert panel.summary.text() == "1 left of 208,012 analyses" and shown_phrases(toy) == wanted
    toy.parse(with_attachments(2))
    assert (panel.decisions, panel.summary.text()) == ((), "2 analyses")


def test_rejecting_by_keyboard_and_going_back_to_all(toy, qtbot):
    toy.parse(with_attachments(3))
    panel = dock(toy, "choices")
    left = panel.table.rows[0].option.if_rejected
    click(toy, panel.table, panel.table.model().index(0, 1))
    qtbot.keyClick(panel.table, Qt.Key.Key_Delete)
    toy.settle()
    assert toy.session.available == left
    toy.pane.caption.linkActivated.emit("all")
    toy.settle()
    assert (toy.session.available, panel.decisions) == (5, ())


def test_duplicates_link_to_their_cause_and_to_a_comparison(toy):
    toy.replace(".lexicon", "the det [def=yes];", "the det [def=yes];\nthe det [def=yes, def=yes];")
    toy.parse("the owl hoots")
    notes = dock(toy, "choices").notes
    assert "Analyses 1 and 2 have the same f-structure" in notes.toPlainText()
    toy.click_link("toy.lexicon:1", notes)
    assert toy.cursor_place == ("toy.lexicon", 1)
    toy.click_link("Analyses", notes)
    assert "same f-structure" in toy.window.debugging.comparison.view.summary.text()


def test_two_analyses_side_by_side_follow_their_numbers_and_the_sentence(toy):
    toy.parse(with_attachments(3))
    toy.trigger("compare")
    window = toy.window.debugging.comparison
    left, right = window.view.sides
    second = right.analysis
    assert left.analysis.tree == toy.session.analysis.tree != second.tree
    window.numbers[1].stepUp()
    toy.settle()
    assert right.analysis.tree != second.tree
    toy.parse("the owl hoots")
    assert left.analysis is None


def test_the_stepper_grows_the_avm_and_shows_the_clash_at_its_step(toy):
    toy.parse("the owls hoots")
    avm = toy.pane.view.avm_view
    toy.trigger("step-forward")
    panel = toy.window.registry.docks["steps"].content()
    assert panel.equation.text() == "(f3 def) = yes" and "owl" not in drawn(avm)
    press(toy, panel.to_failure)
    assert "≠" in drawn(avm) and "inconsistent" in panel.notes.toPlainText()
    toy.trigger("step-back")
    assert "≠" not in drawn(avm) and "owl" in drawn(avm)
    dock(toy, "problems")
    assert "≠" in drawn(avm) and "f1" not in drawn(avm)


def test_a_selected_node_shows_the_fstructure_as_it_stood_there(toy, qtbot):
    toy.trigger("fstructure-at-node")
    tree, avm = toy.pane.view.tree_view, toy.pane.view.avm_view
    region = tree.node_region(toy.session.analysis.tree.children[1].id)
    place = tree.mapFromScene(region.x + region.width / 2, region.y + region.height / 2)
    qtbot.mouseClick(tree.viewport(), LEFT, pos=place)
    toy.settle()
    assert "hoot" in drawn(avm) and "owl" not in drawn(avm) and avm.lit("linked")
    toy.trigger("fstructure-at-node")
    assert "owl" in drawn(avm)


def test_chart_edges_select_their_node_open_and_combine(toy):
    toy.parse("the owls hoots")
    panel = dock(toy, "chart")
    table = panel.table
    click(toy, table, bar(table, 0, 2))
    assert selected_node(toy).category == "NP"
    toy.click_link("Open", panel.notes)
    assert "hoot" not in drawn(toy.pane.view.avm_view) and "on its own" in toy.pane.caption.text()
    click(toy, table, bar(table, 2, 3), CONTROL)
    assert "The rules make S" in panel.notes.toPlainText()
    assert toy.session.analysis.problems[0].kind == "inconsistent"


def test_the_lattice_shows_entries_and_gaps(toy):
    toy.parse("the owl hoots loudly")
    panel = dock(toy, "lattice")
    click(toy, panel.table, bar(panel.table, 2, 3, "v"), double=True)
    assert "@Present3" in panel.notes.toPlainText() and toy.cursor_place == ("toy.lexicon", 6)
    click(toy, panel.table, bar(panel.table, 3, 4, "no entry"))
    assert "Add an entry" in panel.notes.toPlainText()


def test_the_forest_opens_down_to_the_ambiguity(toy):
    toy.parse(with_attachments(12))
    panel = dock(toy, "forest")
    toy.settle()
    objects = panel.tree.topLevelItem(0).child(1).child(1)
    assert (objects.text(1), objects.childCount()) == ("208,012", 12)
    click(toy, panel.tree, panel.tree.indexFromItem(objects.child(0)))
    assert selected_node(toy).first == 3
    toy.click_link("toy.rules", panel.notes)
    assert toy.cursor_place == ("toy.rules", 7)


def test_every_problem_of_every_analysis_can_be_stepped_through(toy):
    toy.parse("the owls near the barn near the barn sees")
    seen = []
    toy.window.debugging.activated.connect(lambda x: seen.append((toy.session.index, x.kind)))
    for name in ("next", "next", "next", "previous"):
        toy.trigger(f"{name}-problem")
    assert seen == [(0, "inconsistent"), (0, "incomplete"), (1, "inconsistent"), (0, "incomplete")]


@pytest.mark.parametrize("name", ["why", "choices", "steps", "chart", "lattice", "forest"])
def test_each_dock_copes_with_whatever_is_parsed(toy, name):
    panel = dock(toy, name)
    for sentence in ("", "zzz <b>", "hoots the . near . the owl owl the", "NP: the owl"):
        toy.parse(sentence)
        assert toy.session.failure is None and panel.notes.toPlainText().strip()
        assert "internal error" not in panel.notes.toPlainText()
    toy.window.editor.close_all()
    toy.window.open_grammar(None)
    toy.settle()
    assert toy.session.failure is None


@pytest.mark.parametrize("name", ["steps", "choices"])
def test_an_answer_in_pieces_offers_each_piece_on_its_own(toy, name):
    toy.trigger("repair")
    toy.parse("hoots hoots the owl near the barn near the barn")
    assert toy.session.analysis.tree.kind == "pieces"
    panel = dock(toy, name)
    assert "separate pieces" in panel.notes.toPlainText()
    assert "error" not in panel.notes.toPlainText()
    toy.click_link(": ", panel.notes)
    assert toy.session.analysis.tree.kind != "pieces"
    assert "separate pieces" not in panel.notes.toPlainText()
    assert panel.list.topLevelItemCount() if name == "steps" else panel.summary.text()


def test_the_search_for_duplicates_says_how_far_it_got_and_goes_further(toy, monkeypatch):
    monkeypatch.setattr("workbench.panels.debugging.choices.COMPARED_AT_A_TIME", 2)
    monkeypatch.setattr("workbench.panels.debugging.choices.COMPARED_UNASKED", 4)
    toy.replace(".lexicon", "the det", 'owl n [pred="owl", number=sg] ($$ number =c sg);\nthe det')
    toy.parse(with_attachments(3))
    assert toy.session.available == 10
    notes = dock(toy, "choices").notes
    assert "The first 4 analyses were searched" in notes.toPlainText()
    assert notes.toPlainText().count("the same f-structure") < 5
    toy.click_link("Search further", notes)
    assert notes.toPlainText().count("the same f-structure") == 5
    assert "Search further" not in notes.toPlainText()


def test_a_comparison_is_drawn_with_the_drawing_menu_s_switches(toy):
    toy.parse(with_attachments(2))
    toy.trigger("figure-preds-only")
    toy.trigger("compare")
    sides = toy.window.debugging.comparison.view.sides
    assert not any("present" in drawn(side.avm_view) for side in sides)
    toy.trigger("figure-preds-only")
    assert all("present" in drawn(side.avm_view) for side in sides)


def test_the_editor_shows_the_equation_of_each_step(toy):
    toy.trigger("step-forward")
    assert toy.cursor_place == ("toy.lexicon", 1)
    panel = dock(toy, "steps")
    toy.qtbot.keyClick(panel.list, Qt.Key.Key_Down)
    toy.settle()
    assert toy.cursor_place == ("toy.rules", 5)
    assert toy.window.focusWidget() is panel.list
