import codecs
import errno
import os
import shutil
import sys

import pytest
from PySide6.QtWidgets import QFileDialog

from engine.notations.finding import sample_folder
from tests.support.editing import answer_prompts, press

posix = pytest.mark.skipif(sys.platform == "win32", reason="POSIX permissions and links")


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "cp1252"),
    ],
)
def test_a_file_keeps_its_format(area, opened, mark, encoding, newline):
    text = f"été\u00a0n;{newline}{newline}no final line end"
    path, edit = opened(mark + text.encode(encoding))
    edit.insertPlainText("e\u0300")
    assert area.save_all()
    assert path.read_bytes() == mark + f"è{text}".encode(encoding)
    assert area.unsaved_texts() == {}


def test_unicode_separators_are_not_line_ends(area, opened):
    path, edit = opened("a\u2029b\u2028c\n")
    edit.insertPlainText("x")
    area.save()
    assert path.read_bytes().decode() == "xa\u2029b\u2028c\n"


@posix
def test_links_and_permissions_survive(area, tmp_path):
    real, link = tmp_path / "real", tmp_path / "link.rules"
    real.write_text("a")
    real.chmod(0o640)
    link.symlink_to(real)
    area.open_file(str(link)).insertPlainText("b")
    assert area.save()
    assert link.is_symlink() and real.read_text() == "ba"
    assert real.stat().st_mode & 0o777 == 0o640


def test_text_that_the_encoding_lacks_offers_utf8(area, opened):
    path, edit = opened("é\r\nb".encode("cp1252"))
    edit.appendPlainText("x ↑")
    assert not area.save()
    assert "“↑” (line 3)" in edit.source.notice.text
    press(area, "Show Me")
    assert edit.selected_text() == "↑"
    press(area, "Save as UTF-8")
    assert path.read_bytes() == "é\r\nb\r\nx ↑".encode()
    assert edit.source.notice is None


def test_a_full_disk_leaves_the_old_file_and_the_new_text(area, opened, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path, edit = opened("old")
    edit.insertPlainText("new ")
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        assert not area.save()
    assert "the disk is full" in edit.source.notice.text
    assert path.read_text() == "old" and not list(path.parent.glob(".*"))
    press(area, "Try Again")
    assert path.read_text() == "new old"


def test_a_read_only_file_offers_a_copy(area, opened, monkeypatch, tmp_path):
    path, edit = opened("old")
    path.chmod(0o444)
    edit.insertPlainText("new ")
    answer_prompts(monkeypatch, "Save")
    assert not area.confirm_close()
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "copy"), ""))
    press(area, "Save a Copy…")
    assert (path.read_text(), (tmp_path / "copy").read_text()) == ("old", "new old")


@pytest.mark.parametrize(
    ("button", "closes", "on_disk"),
    [("Save", True, "ba"), ("Discard", True, "a"), ("Cancel", False, "a")],
)
def test_closing_asks(area, opened, monkeypatch, button, closes, on_disk):
    asked = answer_prompts(monkeypatch, button)
    path, edit = opened("a")
    assert area.confirm_close() and not asked
    edit.insertPlainText("b")
    area.close_tab()
    assert (area.current() is None, path.read_text()) == (closes, on_disk)
    assert asked == ["Save your changes to a.lexicon?"]


def test_a_change_on_disk_is_followed_each_time(qtbot, area, opened):
    path, edit = opened("one")
    for text in ("two", "three"):
        with qtbot.waitSignal(area.edited):
            path.with_suffix(".new").write_text(text)
            path.with_suffix(".new").replace(path)
        assert (edit.source.text, edit.source.modified) == (text, False)


@pytest.mark.parametrize(
    ("choice", "kept"), [("Keep My Text", "my a"), ("Load from Disk", "theirs")]
)
def test_saving_never_erases_another_programs_work_unasked(area, opened, choice, kept):
    path, edit = opened("a")
    edit.insertPlainText("my ")
    path.write_text("theirs")
    assert not area.save()
    assert path.read_text() == "theirs"
    press(area, choice)
    assert area.save() and path.read_text() == kept
    if kept == "theirs":
        edit.undo()
        assert edit.source.text == "my a"


def test_a_deleted_file_is_kept_and_saved_again(qtbot, area, opened, tmp_path):
    (tmp_path / "folder").mkdir()
    path, _ = opened("precious", "folder/a.rules")
    shutil.rmtree(path.parent)
    qtbot.waitUntil(lambda: area.unsaved_texts() == {str(path): "precious"})
    assert area.save() and path.read_text() == "precious"


def test_an_unopened_file_changed_on_disk_reloads_the_grammar(xlfg):
    manifest = xlfg.path("toml")
    manifest.write_text(manifest.read_text().replace('"S"', '"NP"'))
    xlfg.qtbot.waitUntil(lambda: xlfg.area.grammar.start == "NP")


def test_saving_a_sample_makes_and_opens_the_users_copy(driver, qtbot, monkeypatch, tmp_path):
    def shipped():
        return {p: p.read_bytes() for p in (sample_folder() / "french").rglob("*") if p.is_file()}

    before, area = shipped(), driver.window.editor
    driver.open("french")
    edit = area.current()
    name = edit.source.name
    edit.insertPlainText("// mine\n")
    assert not area.save()
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(tmp_path))
    with qtbot.waitSignal(area.grammar_requested):
        press(area, "Save My Own Copy…")
    driver.settle()
    assert shipped() == before
    assert area.current().source.path == str(tmp_path / "my-french" / name)
    assert area.current().source.text.startswith("// mine\n")
    assert not area.grammar.errors and not area.unsaved_texts()
