from collections import Counter

from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication

from tests.support.editing import press
from workbench.editor.starter import StarterDialog

CONTROL = Qt.KeyboardModifier.ControlModifier


def click(qtbot, view, rectangle):
    qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=rectangle.center())


def test_no_shortcut_is_taken_twice(driver):
    keys = Counter(
        key.toString() for action in driver.window.registry for key in action.shortcuts()
    )
    assert [key for key, count in keys.items() if count > 1] == []


def test_every_editor_action_is_harmless_without_a_grammar(driver):
    registry = driver.window.registry
    for menu in ("edit", "go"):
        for action in registry.menu(menu).actions():
            action.trigger()
    for name in ("save", "close-tab", "split", "show-rule-graph", "show-lexicon", "show-outline"):
        registry[name].trigger()
    assert driver.window.editor.current() is None


def test_keys_comment_save_and_resize(xlfg):
    edit = xlfg.point_at("lexicon", "¦cats")
    size = edit.font().pointSize()
    for key in (Qt.Key.Key_Slash, Qt.Key.Key_S, Qt.Key.Key_Equal):
        xlfg.qtbot.keyClick(edit, key, CONTROL)
    assert "\n// cats" in xlfg.path("lexicon").read_text()
    assert edit.font().pointSize() == size + 1


def test_the_context_menu_acts_on_the_name_clicked(xlfg):
    edit = xlfg.point_at("rules", "NP V¦P;")
    point = edit.cursorRect().center()
    xlfg.point_at("rules", "¦//")
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, edit.mapToGlobal(point))
    QApplication.sendEvent(edit.viewport(), event)
    menu = QApplication.activePopupWidget()
    menu.actions()[1].trigger()
    menu.close()
    assert xlfg.line.startswith("VP ->")


def test_find_and_replace_in_one_file(xlfg):
    edit, bar = xlfg.open("lexicon"), xlfg.tools.find_bar
    xlfg.run("replace")
    xlfg.qtbot.keyClicks(bar.form.sought, "BIRD")
    assert (edit.selected_text(), bar.form.status.text()) == ("bird", "1 of 4")
    xlfg.run("find-previous")
    assert bar.form.status.text() == "4 of 4"
    bar.form.replacement.setText(r"o\1")
    press(bar, "Replace")
    assert r'birds  n [pred="o\1"' in edit.source.text
    press(bar, ".*")
    bar.form.sought.setText("bir(d")
    assert "Bad pattern" in bar.form.status.text()
    bar.form.sought.setText("bir(d)")
    press(bar, "All")
    assert bar.form.status.text() == "Replaced 3 matches" and "\nods " in edit.source.text
    xlfg.qtbot.keyClick(edit, Qt.Key.Key_Escape)
    assert bar.isHidden()


def test_a_runaway_pattern_is_given_up(xlfg):
    xlfg.open("rules").insertPlainText("// " + "a" * 60 + "\n")
    xlfg.run("find")
    bar = xlfg.tools.find_bar
    press(bar, ".*")
    bar.form.sought.setText(r"(a|aa)+\1\d")
    assert "too long" in bar.form.status.text()


def test_replace_in_all_files_reaches_closed_ones_and_is_undone_at_once(xlfg):
    xlfg.run("find-in-files")
    panel = xlfg.dock("search")
    press(panel, "|ab|")
    xlfg.qtbot.keyClicks(panel.form.sought, "cats\r")
    assert panel.results.topLevelItemCount() == 3
    panel.form.replacement.setText("mice")
    press(panel, "Replace All")
    assert "mice see" in xlfg.text("toml") and "\nmice " in xlfg.text("lexicon")
    xlfg.area.current().undo()
    assert not xlfg.area.unsaved_texts()


def test_the_outline_follows_edits_filters_and_opens(either):
    outline = either.dock("outline")
    rules = outline.tree.topLevelItem(0)
    assert [rules.child(at).text(0) for at in range(rules.childCount())] == ["S", "NP", "VP"]
    click(either.qtbot, outline.tree, outline.tree.visualItemRect(rules.child(2)))
    assert either.line.startswith("VP -")
    either.driver.replace(
        "lexicon" + ".lfg" * (either.area.grammar.notation == "xle"), "birds", "emus"
    )
    either.settle()
    either.qtbot.keyClicks(outline.filter, "emu\r")
    assert either.line.startswith("emus")


def test_the_lexicon_table_searches_entries_and_opens_them(either):
    panel = either.dock("lexicon")
    model = panel.table.model()
    either.qtbot.waitUntil(lambda: model.rowCount() == 10)
    either.qtbot.keyClicks(panel.filter, "bird pl")
    either.qtbot.waitUntil(lambda: model.rowCount() == 1)
    word, category, entry, place = (model.index(0, column).data() for column in range(4))
    assert (word, category.lower()) == ("birds", "n") and "bird" in entry
    click(either.qtbot, panel.table, panel.table.visualRect(model.index(0, 0)))
    assert either.line.startswith("birds") and place.endswith(
        f":{either.area.current().place()[0] + 1}"
    )


def test_the_rule_graph_shows_unreachable_rules_and_opens_them(xlfg):
    xlfg.open("rules").appendPlainText("PP -> NP PP;")
    xlfg.settle()
    graph = xlfg.dock("rule-graph")
    xlfg.qtbot.waitUntil(lambda: set(graph.nodes) == {"S", "NP", "VP", "PP"})
    assert graph.nodes["PP"].pen().style() == Qt.PenStyle.DashLine
    graph.view.ensureVisible(graph.nodes["NP"])
    click(xlfg.qtbot, graph.view, graph.view.mapFromScene(graph.nodes["NP"].box).boundingRect())
    assert xlfg.line.startswith("NP ->")
    graph.root.setText("NP")
    graph.lexical.click()
    xlfg.qtbot.waitUntil(lambda: set(graph.nodes) == {"NP", "det", "n"})


def test_starters_are_clean_and_their_samples_behave(either):
    assert not either.driver.session.diagnostics
    statuses = []
    for sentence in either.area.grammar.samples:
        either.driver.parse(sentence)
        statuses.append(either.driver.session.result.status)
    assert statuses == ["ok", "ok", "ill-formed"]


def test_a_new_grammar_is_made_and_opened_but_never_over_a_folder(driver, tmp_path):
    driver.window.registry["new-grammar"].trigger()
    dialog = driver.window.findChild(StarterDialog)
    dialog.place.setText(str(tmp_path.parent))
    dialog.name.setText(tmp_path.name)
    press(dialog, "Create")
    assert "exists already" in dialog.note.text()
    dialog.place.setText(str(tmp_path))
    dialog.name.setText("ma première")
    dialog.notation.setCurrentIndex(1)
    driver.qtbot.keyClick(dialog.name, Qt.Key.Key_Return)
    driver.settle()
    assert driver.session.grammar.notation == "xle"
    assert driver.window.editor.current().source.path == str(tmp_path / "ma première" / "rules.lfg")
