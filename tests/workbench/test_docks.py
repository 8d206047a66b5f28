from pathlib import Path

import pytest
from PySide6.QtWidgets import QTabBar

from tests.support.toy import write_toy_grammar


def open_panels(driver):
    return {name for name, dock in driver.window.registry.docks.items() if not dock.isHidden()}


def test_the_first_start_shows_the_rules_every_file_and_few_panels(driver):
    driver.open("french")
    assert Path(driver.window.editor.current().source.path).name == "french.rules"
    assert sum(tabs.count() for tabs in driver.window.editor.findChildren(QTabBar)) == 3
    assert driver.window.registry.docks["files"].content().verticalScrollBar().maximum() == 0
    assert len(open_panels(driver)) <= 8


def test_a_sample_points_to_the_first_lesson(driver, tmp_path, monkeypatch):
    monkeypatch.setenv("LFG_LESSONS_DIR", str(tmp_path))
    driver.open("french")
    driver.click_link("Take the first lesson")
    assert open_panels(driver) == {"lesson", "problems"}
    assert "first lesson" not in driver.problems.toPlainText()


def test_a_panel_behind_a_tab_is_not_started_by_a_change_of_layout(driver, tmp_path):
    folder = write_toy_grammar(tmp_path / "toy")
    (folder / "toy.suite").write_text("the owl hoots\n")
    driver.open(folder)
    for name in ("present", "present", "welcome", "reset-layout"):
        driver.trigger(name)
    driver.open(folder)
    docks = driver.window.registry.docks
    assert {name for name, x in docks.items() if x.widget()} == {"files", "outline", "problems"}
    assert driver.window.suites.run.verdicts == []


def test_a_tab_can_be_closed_and_reset_layout_restores_the_first_start(toy):
    docks = toy.window.registry.docks
    first, height = open_panels(toy), docks["files"].height()
    toy.trigger("show-forest")
    toy.trigger("close-panel")
    assert open_panels(toy) == first
    toy.trigger("show-files")
    toy.trigger("close-panel")
    assert open_panels(toy) == first - {"files"}
    toy.trigger("reset-layout")
    assert open_panels(toy) == first
    assert docks["files"].height() == pytest.approx(height, abs=20)


@pytest.mark.parametrize("name", ["report", "lexicon"])
def test_a_page_or_a_table_opens_with_room_to_read_it(toy, name):
    toy.trigger(f"show-{name}")
    dock = toy.window.registry.docks[name]
    assert dock.width() > 350 and dock.height() > 230
