import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from tests.support.editing import Writer, tooltip_at_cursor
from workbench.editor.completion import Completion


def pick(writer, xlfg, xle):
    return xlfg if writer.area.grammar.notation == "xlfg" else xle


def offered(writer):
    popup = writer.area.current().findChild(Completion).popup
    rows = range(popup.model().rowCount() * popup.isVisible())
    return [popup.model().index(row, 0).data() for row in rows]


def test_definition_and_back(either):
    edit = either.point_at("lexicon", pick(either, "@Present¦Plural", "(TRANS¦ITIVE see"))
    start = edit.place()
    either.qtbot.keyClick(edit, Qt.Key.Key_F12)
    assert either.file == either.path("templates")
    assert either.area.current().selected_text() == pick(either, "PresentPlural", "TRANSITIVE")
    either.run("go-back")
    assert either.area.current() is edit and edit.place() == start
    either.run("go-forward")
    assert either.file == either.path("templates")


def test_a_definition_that_has_just_moved_is_found(xlfg):
    xlfg.point_at("templates", "¦//").insertPlainText("\n\n")
    xlfg.point_at("lexicon", "@Present¦Plural")
    xlfg.run("go-to-definition")
    xlfg.settle()
    assert xlfg.line.startswith("@PresentPlural")


def test_control_click_follows_a_category(xlfg):
    edit = xlfg.point_at("rules", "NP V¦P;")
    control = Qt.KeyboardModifier.ControlModifier
    xlfg.qtbot.mouseClick(
        edit.viewport(), Qt.MouseButton.LeftButton, control, edit.cursorRect().center()
    )
    assert xlfg.line.startswith("VP ->")
    xlfg.run("go-to-line")
    xlfg.answer("two")
    assert xlfg.prompt.status.text() == "Type a line number."
    xlfg.answer("4")
    assert xlfg.line.startswith("S ->")


def test_uses_are_listed_and_open(either):
    either.point_at("rules", "\nN¦P -")
    either.run("find-uses")
    panel = either.dock("search")
    assert panel.form.status.text() == "3 mentions of the category NP"
    panel.results.setCurrentItem(panel.results.topLevelItem(2))
    either.qtbot.keyClick(panel.results, Qt.Key.Key_Return)
    assert either.line.startswith("VP -") and either.area.current().selected_text() == "NP"


def test_hover_expands_templates_and_entries(either):
    edit = either.point_at("lexicon", pick(either, "@Present¦Singular", "(INTRANS¦ITIVE"))
    assert pick(either, "sg", "SUBJ") in tooltip_at_cursor(edit)
    entry = tooltip_at_cursor(either.point_at("lexicon", "sle¦eps")).lower()
    assert all(part in entry for part in ("sleep<", "tense", "sg"))


@pytest.mark.parametrize(
    ("typed", "names"),
    [
        ("x v [@Pr", ["PresentPlural", "PresentSingular"]),
        ("x de", ["det"]),
        ("x v [te", ["tense"]),
        ("x v [] ($$ su", ["subj"]),
        ("x v [tense=pr", ["present"]),
        ("x det", []),
        ("// de", []),
    ],
)
def test_completion_fits_the_place(xlfg, typed, names):
    xlfg.point_at("lexicon", "\n¦\nthe")
    xlfg.driver.window.editing.pause.setInterval(60_000)
    xlfg.type(typed)
    assert offered(xlfg) == names


def test_completion_on_request_and_by_keyboard(either):
    either.point_at("lexicon", "\n¦\nthe")
    either.type(typed := pick(either, "x n [number=", "x N * (^ NUM) = "))
    either.run("complete")
    assert sorted(names := offered(either)) == ["pl", "sg"]
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Return):
        either.qtbot.keyClick(QApplication.activePopupWidget(), key)
    assert either.line == typed + names[1] and not offered(either)


@pytest.mark.parametrize("what", ["start", "attribute", "value"])
def test_rename_keeps_the_grammar_working_and_is_one_step_to_undo(either, what):
    roles = ("rules", "lexicon", "templates", "toml")
    before = [either.text(role) for role in roles]
    role, marked = {
        "start": ("rules", "\n¦S -"),
        "attribute": ("rules", pick(either, "$$ su¦bj", "^ SU¦BJ")),
        "value": ("lexicon", "s¦g") if pick(either, False, True) else ("templates", "s¦g"),
    }[what]
    edit = either.point_at(role, marked)
    either.run("rename")
    either.answer("Fresh")
    either.settle()
    assert "Fresh" in either.line and not either.area.grammar.diagnostics
    either.driver.parse("a cat sees the bird")
    assert either.driver.session.result.status == "ok"
    either.qtbot.keyClick(edit, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert [either.text(role) for role in roles] == before
    assert not either.area.unsaved_texts()
    either.run("redo")
    assert len(either.area.unsaved_texts()) >= (1 if what == "value" else 2)


def test_rename_refuses_clashes_bad_names_and_broken_grammars(xlfg):
    xlfg.point_at("rules", "\nN¦P -")
    xlfg.run("rename")
    for answer, reason in (("VP", "exists already"), ("N P", "letters")):
        xlfg.answer(answer)
        assert reason in xlfg.prompt.status.text()
    xlfg.driver.replace("rules", "v (NP);", "v (NP;")
    xlfg.settle()
    xlfg.answer("DP")
    assert "errors first" in xlfg.prompt.status.text() and "DP" not in xlfg.text("rules")


def test_rename_takes_sublexical_categories_along_but_not_pred(driver, tmp_path):
    xle = Writer(driver, tmp_path / "mine", "xle")
    driver.replace("rules.lfg", "NP --> (D) N.", "NP --> (D) N.\nN --> N_BASE.")
    xle.settle()
    xle.point_at("templates", "PR¦ED")
    xle.run("rename")
    xle.answer("HEAD")
    assert "belongs to the notation" in xle.prompt.status.text()
    xle.point_at("lexicon", "¦N *")
    xle.run("rename")
    xle.answer("Noun")
    assert "Noun --> Noun_BASE." in xle.text("rules")


def test_an_unknown_word_gets_an_entry_like_another(either):
    either.driver.parse("the dogs sleep")
    either.driver.click_link("like")
    assert either.prompt.isVisible()
    either.answer("nothing")
    assert "No entry" in either.prompt.status.text()
    either.answer("cats")
    assert either.line.split() == pick(
        either,
        ["dogs", "n", '[pred="dog",', "@Plural];"],
        ["dogs", "N", "*", "@(NOUN", "dog", "pl)."],
    )
    either.settle()
    assert either.driver.session.result.status == "ok"


def test_a_new_word_is_quoted_as_its_notation_needs(either):
    either.tools.add_entry_like("sea lion", "bird")
    either.settle()
    either.driver.parse("the sea lion sleeps")
    assert either.driver.session.result.status == "ok"


def test_a_new_entry_does_not_land_in_a_comment(xlfg):
    xlfg.open("lexicon").appendPlainText('owl n [pred="owl"]; /* hunts\nat night */')
    xlfg.settle()
    xlfg.tools.add_entry_like("bat", "owl")
    xlfg.settle()
    assert [entry.category for entry in xlfg.area.grammar.lexicon.lookup("bat")] == ["n"]


def test_an_inflected_model_gives_a_new_lemma(xlfg):
    xlfg.open("templates").appendPlainText("TABLE noun;\n  - [@Singular];\n  -s [@Plural];")
    xlfg.open("lexicon").appendPlainText('owl n:noun [pred="owl"];')
    xlfg.settle()
    xlfg.tools.add_entry_like("bats", "owls")
    assert xlfg.line == 'bat n:noun [pred="bat"];'
