import pytest


@pytest.fixture
def panel(toy):
    toy.pane.box.setSelection(len("the owl "), len("hoots"))
    toy.trigger("look-up")
    return toy.window.registry.docks["word"].content()


def test_the_selected_word_is_shown_with_its_templates_expanded(toy, panel):
    text = panel.entries.toPlainText()
    assert all(part in text for part in ("hoot<subj>", "tense", "number", "Present3"))
    toy.click_link("toy.lexicon:6", panel.entries)
    assert toy.cursor_place == ("toy.lexicon", 6)


def test_the_entry_follows_edits(toy, panel):
    toy.replace(".templates", "tense=present", "tense=past")
    toy.settle()
    assert "past" in panel.entries.toPlainText()


def test_an_unknown_word_offers_spellings(toy, panel):
    panel.box.setText("barnn")
    toy.settle()
    toy.click_link("barn", panel.entries)
    assert "toy.lexicon:4" in panel.entries.toPlainText()
