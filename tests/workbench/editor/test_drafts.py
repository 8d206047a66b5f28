import json
import subprocess
import sys
from pathlib import Path

from tests.support.editing import answer_prompts, press
from tests.support.fuzzing import mutations
from workbench.editor.area import EditorArea
from workbench.editor.drafts import Drafts
from workbench.editor.storage import digest
from workbench.preferences import Preferences

CRASH = """
import os, sys, time
from pathlib import Path
from PySide6.QtWidgets import QApplication
from workbench.editor.area import EditorArea
from workbench.preferences import Preferences
application, area = QApplication([]), EditorArea(Preferences())
area.open_file(sys.argv[1]).insertPlainText("unsaved \\u00e9 ")
while not list(Path(os.environ["LFG_CACHE_DIR"]).glob("recovery/*.json")):
    application.processEvents()
    time.sleep(0.02)
os._exit(9)
"""


def drafts_in(tmp_path):
    return list((tmp_path / "cache" / "recovery").glob("*.json"))


def abandon(path, text, base):
    drafts = Drafts()
    drafts.keep(str(path), text, digest(base)).result()
    drafts._lock.unlock()


def test_text_comes_back_after_a_crash(area, tmp_path):
    path = tmp_path / "a.rules"
    path.write_text("saved")
    subprocess.run([sys.executable, "-c", CRASH, path], cwd=Path(__file__).parents[3], timeout=60)
    edit = area.open_file(str(path))
    assert area.unsaved_texts() == {str(path): "unsaved é saved"}
    press(area, "Discard")
    assert edit.source.text == "saved"
    assert area.confirm_close() and not drafts_in(tmp_path)


def test_a_running_programs_draft_is_left_alone(area, opened, tmp_path):
    running = Drafts()
    running.keep(str(tmp_path / "a.lexicon"), "theirs", "").result()
    _, edit = opened("saved")
    assert edit.source.text == "saved" and len(drafts_in(tmp_path)) == 1


def test_recovered_text_does_not_overwrite_a_newer_file(area, opened, tmp_path):
    abandon(tmp_path / "a.lexicon", "draft", b"old")
    path, edit = opened("newer")
    assert edit.source.text == "draft" and "changed since" in edit.source.notice.text
    assert not area.save() and path.read_text() == "newer"


def test_a_draft_outlives_its_file(qtbot, tmp_path):
    path = tmp_path / "gone.rules"
    abandon(path, "draft", b"old")
    qtbot.addWidget(area := EditorArea(Preferences()))
    assert area.open_file(str(path)).source.text == "draft"
    assert area.save() and path.read_text() == "draft"


def test_damaged_and_later_drafts_are_kept_but_not_used(opened, tmp_path):
    for _ in range(2):
        abandon(tmp_path / "a.lexicon", "draft", b"saved")
    damaged, later = drafts_in(tmp_path)
    damaged.write_text('{"format": 1, "te')
    later.write_text(json.dumps(json.loads(later.read_text()) | {"format": 2}))
    assert opened("saved")[1].source.text == "saved"
    assert len(drafts_in(tmp_path)) == 2


def test_opening_a_grammar_parses_with_its_recovered_text(xlfg, monkeypatch, tmp_path):
    manifest = xlfg.path("toml")
    abandon(manifest, manifest.read_text().replace('"S"', '"VP"'), manifest.read_bytes())
    xlfg.driver.open(xlfg.folder)
    assert xlfg.area.grammar.start == "VP"
    answer_prompts(monkeypatch, "Discard")
    assert xlfg.area.confirm_close() and not drafts_in(tmp_path)


def test_a_draft_of_another_grammar_is_mentioned(xlfg, tmp_path):
    abandon(tmp_path / "other.rules", "draft", b"")
    xlfg.driver.open(xlfg.folder)
    assert "other.rules" in xlfg.messages[-1]


def test_a_mutated_draft_is_used_or_left_alone(area, opened, tmp_path):
    path = tmp_path / "a.lexicon"
    abandon(path, "draft", b"saved")
    (location,) = drafts_in(tmp_path)
    seen = set()
    for mutant in mutations(location.read_text(), "draft", ["\\u0000", "\\ud800", "[" * 5000]):
        location.write_text(mutant, encoding="utf-8")
        seen.add(opened("saved")[1].source.text)
        area.close_all()
        assert path.read_text() == "saved"
    assert {"saved", "draft"} <= seen
