import math

import pytest
from PySide6.QtCore import Qt

from engine.pipeline import Parser
from tests.support.toy import with_attachments


@pytest.fixture
def endless(monkeypatch):
    """Makes the sentence `forever` parse until it is cancelled."""
    real_open = Parser.open

    def open_(parser, sentence, options, budget):
        while sentence == "forever":
            budget.poll()
        return real_open(parser, sentence, options, budget)

    monkeypatch.setattr(Parser, "open", open_)


def type_number(toy, text):
    number = toy.pane.status.pager.number
    number.selectAll()
    toy.qtbot.keyClicks(number, text)
    toy.qtbot.keyClick(number, Qt.Key.Key_Return)
    toy.settle()


def test_a_grammar_opens_with_its_first_sample_parsed(toy):
    assert toy.pane.box.text() == "the owl hoots"
    assert toy.summary.startswith("1 tree · 1 solution · ")
    assert not toy.pane.status.pager.isVisible()


def test_a_prefix_picks_the_root(toy):
    toy.parse("NP: the owl")
    assert toy.verdict == "✓ well-formed"
    assert toy.pane.view.analysis.tree.category == "NP"


def test_a_repaired_sentence_never_looks_grammatical(toy):
    toy.parse("the the owl hoots")
    assert toy.session.result.status == "repaired"
    assert toy.pane.status.verdict.kind == "repair"
    assert "0 solutions" in toy.summary
    assert toy.session.result.stage in toy.summary
    assert [each.label for each in toy.problems.findings] == ["no tree", "skipped"]
    assert toy.window.registry.docks["problems"].windowTitle() == "Problems (2)"


def test_stages_can_be_switched_off_and_restored(toy):
    toy.parse("the the owl hoots")
    for stage in ("repair", "partial", "segment"):
        assert toy.window.registry[stage].isChecked()
        toy.trigger(stage)
    assert "no analysis" in toy.verdict
    assert toy.pane.view.analysis is None
    toy.trigger("default-options")
    assert "repaired" in toy.verdict
    assert toy.window.registry["repair"].isChecked()


def test_another_robust_method_can_be_tried_first(toy):
    toy.parse("the owl hoots the")
    toy.trigger("fragments")
    assert "partial" in toy.verdict and "fragments" in toy.summary
    toy.trigger("pcfg")
    assert "needs a model" in toy.session.failure.message


def test_a_relaxed_constraint_is_never_passed_off_as_well_formed(toy):
    toy.parse("the owl blinks")
    assert "ill-formed" in toy.verdict
    toy.trigger("relax_constraining")
    assert "if relaxed" in toy.verdict
    assert "=c relaxed" in toy.summary


def test_input_may_be_a_lattice_and_bad_input_is_explained(toy):
    toy.trigger("dag")
    toy.parse("the (owl | owls) hoot")
    assert toy.summary.startswith("2 trees · 1 solution")
    toy.parse("the (owl hoots")
    assert "not parsed" in toy.verdict
    assert toy.session.failure.message in toy.problems.toPlainText()


def test_stepping_shows_each_analysis_and_why_it_ranks_lower(toy):
    toy.parse(with_attachments(2))
    best = toy.pane.view.analysis
    assert not toy.window.registry["previous-analysis"].isEnabled()
    toy.trigger("next-analysis")
    assert toy.pane.view.analysis.tree != best.tree
    assert toy.pane.status.pager.number.text() == "2"
    assert toy.session.analysis.ranked_below[1:20] in toy.pane.caption.text()
    assert not toy.window.registry["next-analysis"].isEnabled()


def test_an_edit_keeps_the_place_among_the_analyses(toy):
    toy.parse(with_attachments(3))
    type_number(toy, "4")
    toy.replace(".lexicon", "def=yes", "def=no")
    toy.settle()
    assert toy.pane.status.pager.number.text() == "4"
    assert toy.pane.view.analysis.fstructure.get("subj", "def").text == "no"


def test_any_analysis_of_very_many_can_be_typed(toy):
    toy.parse(with_attachments(24))
    count = math.comb(48, 24) // 25
    assert "1.3×10¹² solutions" in toy.summary
    assert str(count) in toy.pane.status.summary.toolTip()
    for typed, shown in (("10^12", 10**12), ("nonsense", 10**12), ("10^30", count), ("0", 1)):
        type_number(toy, typed)
        assert toy.pane.status.pager.number.text() == str(shown)
        assert toy.session.index == shown - 1


def test_the_button_becomes_stop_and_stops(toy, qtbot, endless):
    toy.enter("forever")
    qtbot.waitUntil(lambda: toy.pane.button.text() == "Stop")
    assert toy.pane.status.progress.isVisible()
    assert toy.pane.view.analysis is None
    qtbot.mouseClick(toy.pane.button, Qt.MouseButton.LeftButton)
    assert toy.verdict == "stopped"
    qtbot.waitUntil(lambda: not toy.session.engine.working)
    toy.parse("the owls hoot")
    assert toy.verdict == "✓ well-formed"


def test_a_new_sentence_replaces_one_that_is_still_being_parsed(toy, qtbot, endless):
    toy.enter("forever")
    qtbot.waitUntil(lambda: toy.session.engine.working)
    toy.parse("the owls hoot")
    assert toy.session.result.sentence == "the owls hoot"


def test_a_verdict_is_greyed_once_the_box_holds_another_sentence(toy, qtbot):
    qtbot.keyClicks(toy.pane.box, " the barn")
    assert toy.pane.status.verdict.kind == "muted"
    assert "Press Enter" in toy.summary


def test_arrows_recall_history_and_samples_and_keep_the_draft(toy, qtbot):
    box = toy.pane.box
    toy.parse("owls hoot")
    toy.parse("owl hoots")
    box.clear()
    qtbot.keyClicks(box, "draft")
    seen = []
    for key in [Qt.Key.Key_Up] * 3 + [Qt.Key.Key_Down] * 3:
        qtbot.keyClick(box, key)
        seen.append(box.text())
    assert seen == ["owl hoots", "owls hoot", "owls hoot", "owl hoots", "draft", "the owl hoots"]


def test_the_menu_of_samples_parses_the_chosen_one(toy, qtbot):
    qtbot.keyClick(toy.pane.box, Qt.Key.Key_Down, Qt.KeyboardModifier.AltModifier)
    menu = toy.pane.box.menu
    next(action for action in menu.actions() if action.text() == "the owls hoot").trigger()
    menu.close()
    toy.settle()
    assert toy.session.result.sentence == "the owls hoot"


def test_only_a_lower_analysis_has_costs_under_it(toy):
    toy.parse(with_attachments(2))
    assert not toy.pane.caption.isVisible()
    toy.trigger("next-analysis")
    assert toy.pane.caption.text().startswith("Ranks lower by")
    assert "well-formedness" not in toy.pane.caption.text()


def test_the_tree_is_shown_whole_when_only_one_drawing_can_be(driver):
    driver.open("english", "I saw the man with the dog in the park")
    view = driver.pane.view
    assert view.avm_view.verticalScrollBar().maximum() > 0
    assert view.tree_view.horizontalScrollBar().maximum() == 0
    for _ in range(3):
        driver.trigger("next-analysis")
        assert view.avm_view.verticalScrollBar().value() == 0
