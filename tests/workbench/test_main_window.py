import json
from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QSettings, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QPalette
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QCommandLinkButton,
    QFileDialog,
    QHeaderView,
    QLabel,
    QLineEdit,
    QMessageBox,
    QTextEdit,
)

from engine.debugging.diagnostics import diagnose
from engine.notations.loading import GrammarLoader
from tests.support.files import write_files
from tests.support.toy import with_attachments, write_toy_grammar
from tests.support.window import Driver
from workbench.editor.document import LARGE_FILE
from workbench.editor.starter import StarterDialog
from workbench.preferences import Preferences
from workbench.theme import DARK, LIGHT, theme_of
from workbench.views.formats import FORMATS


@pytest.mark.parametrize(
    ("sentence", "verdict", "problems", "words"),
    [
        ("Le chien aboie", "well-formed", [], []),
        ("Le chien aboie le lapin", "ill-formed", [("incoherent", ("obj",))], ["aboie"]),
        ("La nourriture provient", "ill-formed", [("incomplete", None)], ["provient"]),
        (
            "Les chiens aboie",
            "ill-formed",
            [("inconsistent", ("subj", "number"))],
            ["chiens", "aboie"],
        ),
    ],
)
def test_french_sentences_get_their_verdict_drawing_and_explanation(
    driver, sentence, verdict, problems, words
):
    driver.open("french", sentence)
    assert driver.verdict.endswith(verdict)
    drawn = driver.pane.view.analysis.problems
    assert [problem.kind for problem in drawn] == [kind for kind, _ in problems]
    for problem, (kind, path) in zip(drawn, problems, strict=True):
        assert path in (None, problem.path)
        assert all(word in driver.problems.toPlainText() for word in [kind, *words])


def test_fixing_the_entry_turns_the_sentence_green_without_saving(driver):
    driver.open("french", "Les chiens aboie")
    edit = driver.edit_of(".lexicon")
    saved = Path(edit.source.path).read_bytes()
    driver.replace(".lexicon", '"aboyer<subj>", @Ps3', '"aboyer<subj>", @Pp3')
    driver.settle()
    assert driver.verdict == "✓ well-formed"
    assert driver.pane.status.verdict.kind == "ok"
    assert driver.window.isWindowModified()
    assert Path(edit.source.path).read_bytes() == saved


def test_the_last_good_parse_stays_marked_stale_while_the_text_is_broken(toy):
    good = toy.pane.view.analysis
    toy.replace(".lexicon", "[def=yes]", "[def=")
    toy.settle()
    assert toy.pane.view.analysis is good
    assert toy.pane.status.stale.isVisible()
    assert toy.pane.status.verdict.kind == "muted"
    assert "toy.lexicon:1" in toy.problems.toPlainText()
    assert QApplication.activeModalWidget() is None

    toy.parse("the owls hoot")
    assert toy.session.result.sentence == "the owls hoot"
    assert toy.pane.status.stale.isVisible()

    toy.replace(".lexicon", "[def=", "[def=no]")
    toy.settle()
    assert not toy.pane.status.stale.isVisible()
    assert toy.pane.view.analysis.fstructure.get("subj", "def").text == "no"


def test_the_links_of_a_stale_result_follow_lines_that_have_moved(toy):
    toy.parse("the owls hoots")
    toy.replace(".lexicon", "the det", "a det [;\n\nthe det")
    toy.replace(".lexicon", "near p", "\nnear p")
    toy.settle()
    toy.click_link("toy.lexicon:3")
    assert toy.cursor_place == ("toy.lexicon", 5)
    toy.click_link("toy.lexicon:1")
    assert toy.cursor_place == ("toy.lexicon", 1)


def test_a_broken_grammar_has_the_diagnostics_of_lfg_check(driver, tmp_path):
    folder = write_toy_grammar(tmp_path / "toy")
    (folder / "toy.lexicon").write_text("a det [;\nowl n [number=sg, number=pl];")
    driver.open(folder)
    assert [each.severity for each in driver.session.diagnostics] == ["error", "warning"]
    assert list(driver.session.diagnostics) == diagnose(GrammarLoader(folder).load())


def test_enter_during_the_pause_parses_with_the_latest_text(toy):
    toy.window.editing.pause.setInterval(60_000)
    toy.replace(".lexicon", "barn n", "shed n")
    toy.parse("the shed hoots")
    assert toy.verdict == "✓ well-formed"


def test_a_grammar_that_is_broken_from_the_start_opens_for_mending(driver, tmp_path):
    folder = write_toy_grammar(tmp_path / "toy")
    (folder / "toy.templates").write_text("@Present3 = [tense=", encoding="utf-8")
    driver.open(folder)
    assert "grammar error" in driver.verdict
    driver.replace(".templates", "tense=", "tense=present];")
    driver.settle()
    assert driver.verdict == "✓ well-formed"


def test_the_file_list_opens_files_and_counts_their_errors(toy, qtbot):
    files = toy.window.registry.docks["files"].content()
    [item] = files.findItems("toy.templates", Qt.MatchFlag.MatchExactly)
    place = files.visualItemRect(item).center()
    qtbot.mouseClick(files.viewport(), Qt.MouseButton.LeftButton, pos=place)
    assert toy.cursor_place[0] == "toy.templates"
    toy.replace(".templates", "@Sg];", "@Sig];")
    toy.settle()
    assert item.text(1).startswith("✗")


def welcome_buttons(window):
    return {b.text(): b for b in window.welcome.widget().findChildren(QCommandLinkButton)}


def test_the_welcome_screen_offers_samples_and_recent_grammars(toy, qtbot):
    toy.trigger("close-grammar")
    assert toy.window.welcome.isVisible()
    assert not toy.window.registry.docks["problems"].isVisible()
    buttons = welcome_buttons(toy.window)
    assert {"french", "toy", "New Grammar"} <= {text.rstrip("….") for text in buttons}
    qtbot.keyClick(buttons["toy"], Qt.Key.Key_Return)
    toy.settle()
    assert toy.verdict == "✓ well-formed"
    assert toy.window.registry.docks["problems"].isVisible()


def test_a_new_grammar_opens_with_a_sentence_that_it_accepts(driver, tmp_path):
    driver.window.open_grammar(None)
    welcome_buttons(driver.window)["New Grammar"].click()
    dialog = driver.window.findChild(StarterDialog)
    dialog.place.setText(str(tmp_path))
    driver.qtbot.keyClick(dialog.place, Qt.Key.Key_Return)
    driver.settle()
    assert driver.session.spec.startswith(str(tmp_path))
    assert driver.verdict == "✓ well-formed"


def test_a_missing_grammar_leaves_the_open_one_alone(toy, tmp_path):
    toy.open(tmp_path / "gone <b>.lfg")
    assert "gone <b>.lfg" in toy.window.welcome.findChild(QLabel, "error").text()
    welcome_buttons(toy.window)["Back to toy"].click()
    assert toy.pane.isVisible()
    assert toy.verdict == "✓ well-formed"


@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent")  # older Qt has no other constructor
def test_a_grammar_dropped_on_the_editor_is_opened_not_pasted(toy, tmp_path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(write_toy_grammar(tmp_path / "é x") / "grammar.toml")])
    place = toy.window.editor.mapTo(toy.window, toy.window.editor.rect().center())
    buttons = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    for kind in (QDragEnterEvent, QDropEvent):
        event = kind(place, Qt.DropAction.CopyAction, data, *buttons)
        QApplication.sendEvent(toy.window.windowHandle(), event)
    toy.qtbot.waitUntil(lambda: "é x" in toy.session.spec)
    toy.settle()
    assert toy.verdict == "✓ well-formed"
    assert toy.window.windowTitle().startswith("é x")


def test_docks_history_and_the_grammar_are_remembered(toy, qtbot):
    toy.parse("the owls hoots")
    toy.window.registry.docks["files"].close()
    toy.trigger("present")
    toy.window.close()
    toy.window.preferences.save()

    again = Driver(qtbot, Preferences.load())
    try:
        docks = again.window.registry.docks
        assert not docks["files"].isVisible()
        assert docks["outline"].isVisible()
        assert again.pane.box.history == ["the owls hoots"]
        assert again.window.preferences.recent == [toy.session.spec]
    finally:
        again.close()


@pytest.mark.parametrize(
    "stored", ["{", "[]", '{"format": 99, "grammar": "x"}', json.dumps({"format": 1, "recent": 3})]
)
def test_damaged_settings_read_as_none(qapp, stored):
    QSettings().setValue("window/state", stored)
    assert Preferences.load() == Preferences()


def test_presentation_mode_enlarges_the_text_and_is_undone(toy):
    def sizes():
        return [
            w.fontInfo().pixelSize() for w in (toy.pane.box, toy.problems, toy.edit_of(".rules"))
        ]

    usual = sizes()
    toy.trigger("present")
    assert all(large >= 1.3 * small for large, small in zip(sizes(), usual, strict=True))
    assert not toy.window.registry.docks["files"].isVisible()
    assert toy.window.minimumSizeHint().width() <= 1024
    toy.trigger("present")
    assert sizes() == usual
    assert toy.window.registry.docks["files"].isVisible()


def test_the_theme_reaches_the_panels(toy):
    toy.parse("the owls hoots")
    for name, theme in (("theme-dark", DARK), ("theme-light", LIGHT)):
        toy.trigger(name)
        assert theme_of(toy.pane.view) is theme
        assert toy.pane.box.palette().color(QPalette.ColorRole.Base).name() == theme.paper
        assert theme.inconsistent in toy.problems.toHtml()


def test_the_main_loop_works_by_keyboard_alone(toy, qtbot):
    with qtbot.waitActive(toy.window):
        toy.window.activateWindow()

    def press(keys):
        qtbot.keySequence(QApplication.focusWidget(), keys)
        toy.settle()

    press("Ctrl+J")
    assert QApplication.focusWidget() is toy.window.editor.current()
    press("Ctrl+L")
    qtbot.keyClicks(QApplication.focusWidget(), with_attachments(2))
    press("Return")
    press("F8")
    assert toy.session.index == 1
    press("Ctrl+2")
    assert QApplication.focusWidget() is toy.problems


def test_every_control_has_an_accessible_name(toy):
    toy.parse(with_attachments(2))
    toy.trigger("look-up")
    controls = [
        control
        for kind in (QLineEdit, QTextEdit, QAbstractItemView, QAbstractButton)
        for control in toy.window.findChildren(kind)
        if control.isVisible()
        and control.focusPolicy() & Qt.FocusPolicy.TabFocus
        and not isinstance(control, QHeaderView)
    ]
    unnamed = [
        control
        for control in controls
        if not (
            control.accessibleName() or (isinstance(control, QAbstractButton) and control.text())
        )
    ]
    assert len(controls) > 10
    assert unnamed == []


def test_every_format_is_exported_from_the_menu(toy, tmp_path, monkeypatch):
    for name, each in FORMATS.items():
        monkeypatch.setattr(
            QFileDialog, "getSaveFileName", lambda *_, to=tmp_path / name: (str(to), "")
        )
        toy.trigger(f"export-{name}")
        data = (tmp_path / f"{name}{each.suffix}").read_bytes()
        assert data[1:4] in (b"PNG", b"PDF") if each.binary else len(data) > 40
    toy.trigger("copy-as-conllu")
    assert "hoots" in QApplication.clipboard().text()


def test_an_export_that_cannot_be_written_says_so(toy, tmp_path, monkeypatch):
    target = tmp_path / "toy" / "toy.rules" / "figure.svg"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(target), ""))
    toy.trigger("export-svg")
    box = toy.window.findChild(QMessageBox)
    assert str(target) in box.text()
    box.close()


def test_a_folder_with_a_large_xle_file_is_searched_in_the_engines_thread(driver, tmp_path):
    main = (
        "A B CONFIG (1.0) ROOTCAT S. FILES big.lfg. RULES (A B). LEXENTRIES (A B).\n----\n"
        "A B RULES (1.0)\nS --> V.\n----\n"
    )
    big = f"A B LEXICON (1.0)\n\"{' ' * LARGE_FILE}\"\nrains V * (^ PRED)='rain'.\n----\n"
    folder = write_files(tmp_path / "xle", {"main.lfg": main, "big.lfg": big})
    driver.open(folder, "rains")
    assert (driver.session.spec, driver.session.result.status) == (str(folder), "ok")
