import threading

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from engine.notations.loading import load_grammar
from engine.notations.remote.client import Client
from engine.pipeline import Parser
from tests.support.servers import serving, write_student
from tests.support.toy import write_toy_grammar


def test_links_lead_through_the_chain_of_template_calls(toy):
    toy.parse("the owls hoots")
    for name, line in [
        ("toy.templates", 1),
        ("toy.templates", 2),
        ("toy.lexicon", 6),
        ("toy.lexicon", 3),
        ("toy.rules", 2),
    ]:
        toy.click_link(f"{name}:{line}")
        assert toy.cursor_place == (name, line)


def test_links_work_by_keyboard(toy, qtbot):
    toy.parse("the owls hoots")
    toy.edit_of("grammar.toml")
    toy.trigger("show-problems")
    for key in (Qt.Key.Key_Tab, Qt.Key.Key_Tab, Qt.Key.Key_Return):
        qtbot.keyClick(toy.problems, key)
    assert toy.cursor_place[0] in ("toy.lexicon", "toy.templates")


def test_a_link_brings_back_a_hidden_editor(toy):
    toy.parse("the owls hoots")
    toy.trigger("show-editor")
    assert not toy.window.editor.isVisible()
    toy.click_link("toy.lexicon:3")
    assert toy.window.editor.isVisible()


def test_a_suggested_spelling_is_one_click_away(toy):
    toy.parse("the owl sees the barnn")
    assert '"barnn" is not in the lexicon' in toy.problems.toPlainText()
    toy.click_link("barn")
    assert toy.pane.box.text() == "the owl sees the barn"
    assert toy.verdict == "✓ well-formed"


def test_an_unknown_word_gets_an_entry_like_another(toy, qtbot):
    toy.parse("the lark hoots")
    toy.click_link("Add an entry like")
    answer = toy.window.tools.assistant.prompt.answer
    qtbot.waitUntil(answer.isVisible)
    answer.setText("owl")
    qtbot.keyClick(answer, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: toy.verdict == "✓ well-formed")
    assert toy.session.analysis.fstructure.get("subj", "pred").name == "lark"


def test_warnings_arrive_after_the_parse_and_link_to_their_line(toy):
    events = []
    toy.session.result_changed.connect(lambda: events.append("result"))
    toy.session.diagnostics_changed.connect(
        lambda: any("Idle" in d.message for d in toy.session.diagnostics) and events.append("lint")
    )
    toy.replace(".templates", "@Present3 =", "@Idle = [a=b];\n@Present3 =")
    toy.settle()
    assert events == ["result", "lint"]
    toy.edit_of(".rules")
    toy.click_link("toy.templates:2")
    assert toy.cursor_place == ("toy.templates", 2)


def test_an_engine_exception_is_reported_and_the_next_parse_works(toy, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Parser, "open", lambda *_: [][0])
        toy.parse("the owls hoot")
    assert "IndexError" in toy.problems.toPlainText()
    assert toy.pane.view.analysis is None
    toy.click_link("Copy the details")
    assert QApplication.clipboard().text().startswith("Traceback")
    toy.parse("the owls hoot")
    assert toy.verdict == "✓ well-formed"
    assert "IndexError" not in toy.problems.toPlainText()


def test_the_users_text_stays_text(toy):
    toy.replace(".lexicon", 'pred="hoot<subj>", @', 'pred="hoot<subj,b>", @')
    toy.parse("the owl hoots")
    assert "hoot<subj,b>" in toy.problems.toPlainText()


def test_an_unknown_word_puts_no_blame_on_the_rules(toy):
    def marked():
        path = toy.edit_of(".rules").source.path
        return [x for x in toy.window.editor.marks.on_lines(path, 1, 99) if x.kind == "problem"]

    toy.parse("the owls hoots")
    assert marked()
    toy.parse("the heron hoots")
    assert toy.session.analysis.problems and not marked()


def test_cuts_of_one_kind_share_a_row(toy):
    toy.trigger("repair")
    toy.trigger("partial")
    toy.parse("hoots the the near hoots")
    cuts = [each for each in toy.session.analysis.repairs if each.kind == "cut"]
    [row] = [each for each in toy.problems.findings if each.label == "cut"]
    assert len(cuts) > 1 and row.sentence[0].count('"') == 2 * len(cuts)


def test_a_rule_that_is_cited_already_is_not_offered_again(toy):
    toy.replace(".rules", "(det) n", "det n")
    toy.parse("owl the hoots")
    text = toy.problems.toPlainText()
    assert "has a place only in NP (toy.rules:4)" in text
    assert "See also the rules for NP (toy.rules:4)" not in text


def test_a_lexicon_server_is_never_asked_from_the_windows_thread(driver, tmp_path, monkeypatch):
    askers, words = set(), Client.words

    def noting_the_thread(*arguments):
        askers.add(threading.get_ident())
        return words(*arguments)

    monkeypatch.setattr(Client, "words", noting_the_thread)
    with serving(load_grammar(write_toy_grammar(tmp_path / "teacher"))) as server:
        driver.open(write_student(tmp_path / "student", server.url))
        driver.window.server_question.allow_button.click()
        driver.parse("the barnn hoots")
        assert "Did you mean barn" in driver.problems.toPlainText()
    assert askers and threading.get_ident() not in askers
