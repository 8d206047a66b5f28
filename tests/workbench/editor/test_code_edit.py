import random

import pytest
from PySide6.QtCore import QPoint, QSettings, Qt
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QApplication

from engine.grammar.source import Diagnostic, Span
from tests.support.editing import tooltip
from workbench.editor.document import plain_text
from workbench.preferences import Preferences
from workbench.theme import DARK, LIGHT


def colour_at(edit, line, unit):
    formats = edit.document().findBlockByNumber(line).layout().formats()
    inside = (each for each in formats if each.start <= unit < each.start + each.length)
    return next((each.format.foreground().color().name() for each in inside), None)


def decorated(edit):
    return [each.cursor.selectedText() for each in edit.extraSelections()[1:]]


@pytest.mark.parametrize(
    ("span", "selected"),
    [((1, 5, 1, 8), "cat"), ((1, 1, 1, 3), "𐌰𐌱"), ((2, 2, 2, 3), "b"), ((99, 9, 99, 12), "")],
)
def test_spans_count_code_points(area, opened, span, selected):
    path, edit = opened("𐌰𐌱  cat\n😀b")
    area.open_span(Span(str(path), *span))
    assert edit.selected_text() == selected


def test_spans_count_composed_accents_though_typed_apart(area, opened):
    path, edit = opened("")
    edit.insertPlainText("e\u0301te\u0301 noun")
    area.open_span(Span(str(path), 1, 5, 1, 9))
    assert edit.selected_text() == "noun"


def test_lines_mirror_qt_through_random_edits(opened):
    _, edit = opened("one\ntwo 😀\n\nthree")
    document, chance = edit.source, random.Random(5)

    def somewhere():
        line = chance.randrange(len(document.lines))
        return line, chance.randint(0, len(document.lines[line]))

    def some_text(most):
        return "".join(chance.choices("ab\n\n😀\u00a0", k=chance.randint(0, most)))

    for _ in range(600):
        match chance.randrange(5):
            case 0:
                edit.undo()
            case 1:
                edit.redo()
            case 2:
                document.set_text(wanted := some_text(12))
                assert document.text == wanted
            case _:
                document.select(somewhere(), somewhere()).insertText(some_text(4))
        assert document.text == plain_text(document.qt.toRawText())


@pytest.mark.parametrize(
    ("name", "opener", "closer"), [("a.rules", "/*", "*/"), ("a.lfg", '"', '"')]
)
def test_a_long_comment_is_coloured_far_from_its_start(qtbot, area, opened, name, opener, closer):
    path, edit = opened(f"{opener}\n" + "S --> NP VP\n" * 3000 + f"{closer}\nS --> NP VP", name)
    area.open_span(Span(str(path), 3000))
    qtbot.waitUntil(lambda: not edit.source.loading and colour_at(edit, 2999, 0) == LIGHT.muted)
    assert colour_at(edit, 3002, 0) != LIGHT.muted
    assert colour_at(edit, 1500, 0) is None  # never in view
    edit.source.select((0, 0), (0, len(opener))).removeSelectedText()
    qtbot.waitUntil(lambda: colour_at(edit, 2999, 0) != LIGHT.muted)


def test_colours_follow_the_theme_and_are_not_edits(qtbot, area, opened):
    with qtbot.assertNotEmitted(area.edited):
        _, edit = opened('𐌰𐌱 n; // note "x"')
        qtbot.waitUntil(lambda: colour_at(edit, 0, 18) == LIGHT.muted)
        area.setPalette(DARK.palette())
        qtbot.waitUntil(lambda: colour_at(edit, 0, 18) == DARK.muted)
    assert not edit.source.modified
    assert not edit.document().isUndoAvailable()


def test_marks_underline_explain_themselves_and_follow_their_line(qtbot, area, opened):
    path, edit = opened("good n;\nbad nn;\nrare n;")
    area.set_diagnostics([Diagnostic("error", "no <b>nn</b>", Span(str(path), 2, 5))])
    area.set_marks("unused", [Span(str(path), 3)])
    qtbot.waitUntil(lambda: decorated(edit) == ["nn"])
    qtbot.keyClick(edit, Qt.Key.Key_Return)
    tops = [QPoint(3, int(top) + 3) for _, top, _ in edit.rows_in_view()]
    assert tooltip(edit.margin, tops[2]) == "no <b>nn</b>"
    assert tooltip(edit.margin, tops[3]) == "Never used by the test suite"


def test_brackets_match_across_strings_and_comments(qtbot, opened):
    _, edit = opened('[pred="a]" /* ] */\n x=[y]] (')
    qtbot.waitUntil(lambda: decorated(edit) == ["[", "]"])
    edit.go_to_bracket()
    assert edit.place() == (1, 6)
    edit.moveCursor(QTextCursor.MoveOperation.End)
    qtbot.waitUntil(lambda: decorated(edit) == ["("])


@pytest.mark.parametrize(
    ("name", "text", "commented"),
    [
        ("a.rules", "  a // x\n\n    b", "  // a // x\n\n  //   b"),
        ("a.lfg", 'a "note" b.\n  `" P.', '"a ""note"" b."\n"  `"" P."'),
        ("a.cfg", "S -> A", "# S -> A"),
        ("a.toml", "format = 1", "# format = 1"),
    ],
)
def test_comment_toggle_is_reversible(opened, name, text, commented):
    _, edit = opened(text, name)
    edit.selectAll()
    edit.toggle_comment()
    assert edit.source.text == commented
    assert not "".join(edit.source.comments.code(0, 9)).strip()
    edit.toggle_comment()
    assert edit.source.text == text


def test_return_keeps_the_indent_and_tab_shifts_lines(qtbot, opened):
    _, edit = opened("  a")
    edit.moveCursor(QTextCursor.MoveOperation.End)
    qtbot.keyClick(edit, Qt.Key.Key_Return, Qt.KeyboardModifier.ShiftModifier)
    qtbot.keyClicks(edit, "b")
    edit.selectAll()
    qtbot.keyClick(edit, Qt.Key.Key_Tab)
    assert edit.source.text == "    a\n    b"
    qtbot.keyClick(edit, Qt.Key.Key_Backtab)
    assert edit.source.text == "  a\n  b"


def test_copying_keeps_non_breaking_spaces(opened):
    _, edit = opened("a\u00a0b\nc")
    edit.selectAll()
    edit.copy()
    assert QApplication.clipboard().text() == "a\u00a0b\nc"


def test_a_split_shows_one_text_twice(qtbot, area, opened):
    path, upper = opened("a")
    area.toggle_split()
    lower = area.current()
    qtbot.keyClicks(lower, "b")
    assert lower is not upper and upper.isVisible() and upper.toPlainText() == "ba"
    other, _ = opened("c", "b.rules")
    area.toggle_split()
    assert not lower.isVisible()
    assert area.unsaved_texts() == {str(path): "ba"}
    assert area.open_file(str(other)).isVisible()


def test_font_size_is_remembered_and_scaled(area, opened):
    _, edit = opened("a")
    area.set_font_size(14)
    area.set_scale(1.5)
    assert edit.font().pointSizeF() == 21
    area.preferences.save()
    assert Preferences.load().font_size == 14
    assert QSettings().allKeys() == ["window/state"]  # which carries the version


def test_long_lines_wrap_unless_that_is_switched_off(qtbot, area, opened):
    _, edit = opened("word " * 100)
    line = edit.fontMetrics().height()
    qtbot.waitUntil(lambda: edit.rows_in_view()[0][2] > 3 * line)
    area.toggle_wrapping()
    qtbot.waitUntil(lambda: edit.rows_in_view()[0][2] < 2 * line)


def test_an_unreadable_file_is_reported(qtbot, area, opened):
    with qtbot.waitSignal(area.message) as said:
        _, edit = opened(b"\x01\x00\x00\xff\x00binary", "a.fst")
    assert edit is None and "a.fst" in said.args[0]
