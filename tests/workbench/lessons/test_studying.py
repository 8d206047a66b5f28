import pytest
from PySide6.QtWidgets import QCommandLinkButton, QLabel, QTabBar

from engine.errors import LFGError
from tests.support.lessons import solve
from tests.support.toy import write_toy_grammar
from workbench.cli import main
from workbench.lessons.catalogue import find_lesson


def lfg(*arguments):
    with pytest.raises(SystemExit) as exit:
        main(["lesson", *arguments])
    return exit.value.code


def test_a_lesson_is_found_by_number_or_topic():
    assert find_lesson("2") == find_lesson("Agreement") == find_lesson("2-agreement")
    with pytest.raises(LFGError, match="did you mean 'agreement'"):
        find_lesson("agrement")


def test_earlier_work_is_reopened_and_never_overwritten():
    lesson = find_lesson("1")
    first = lesson.own_copy()
    (first / "lesson.rules").write_text("mine")
    assert lesson.own_copy() == first
    second = lesson.own_copy(fresh=True)
    assert lesson.own_copy() == second != first
    assert (first / "lesson.rules").read_text() == "mine"
    assert (second / "lesson.rules").read_bytes() == (lesson.folder / "lesson.rules").read_bytes()


def test_a_folder_that_is_in_the_way_is_left_alone(work):
    (taken := work / "2-agreement").mkdir(parents=True)
    (taken / "lesson.rules").write_text("mine")
    assert find_lesson("2").own_copy().name == "2-agreement-2"
    assert [path.name for path in taken.iterdir()] == ["lesson.rules"]


def test_the_command_line_lists_prints_and_checks(capsys):
    lesson = find_lesson("2")
    assert lfg("2", "--check") == 2
    assert lfg("2", "--read") == 0
    assert "“*the geese swims”" in capsys.readouterr().out
    assert lfg() == 0
    assert "unify (started)" in capsys.readouterr().out
    assert lfg("2", "--check") == 1
    assert "*these goose swims\n    Wrongly accepted" in capsys.readouterr().out
    solve(lesson, lesson.own_copy())
    assert lfg("2", "--check") == 0


def test_the_welcome_screen_opens_a_copy_beside_its_page(driver, work):
    driver.window.show_welcome()
    buttons = driver.window.welcome.findChildren(QCommandLinkButton)
    next(button for button in buttons if button.text() == "2. Agreement").click()
    driver.settle()
    page = driver.window.lessons.panel.page
    assert driver.session.spec == str(work / "2-agreement" / "grammar.toml")
    assert page.isVisible()
    driver.click_link("geese swims", page)
    assert (driver.session.sentence, driver.session.result.solutions) == ("the geese swims", 0)


def test_the_check_follows_unsaved_edits_until_the_exercise_is_solved(driver):
    driver.trigger("lesson-2")
    panel = driver.window.lessons.panel
    panel.check_button.click()
    driver.settle()
    assert panel.score.text() == "10 of 16 right"
    assert panel.report.verticalScrollBar().value() == 0
    driver.click_link("I dive", panel.report)
    assert driver.session.sentence == "I dive"
    for old, new, score in (
        ("this  det [", "this det [number=sg, ", "12 of 16 right"),
        ("these det [", "these det [number=pl, [[", "not checked"),
        ("[[", "", "14 of 16 right"),
    ):
        driver.replace(".lexicon", old, new)
        driver.settle()
        assert panel.score.text() == score
    assert not panel.next_button.isVisible()
    driver.replace(".templates", "[subj=[number=pl]]", "[subj=[{number=pl | number=sg, person=1}]]")
    driver.settle()
    assert panel.score.text() == "solved"
    driver.window.editor.save_all()
    panel.next_button.click()
    driver.settle()
    assert panel.page.toPlainText().startswith("Subcategorisation")
    assert not panel.score.isVisible()


def test_the_usual_docks_come_back_after_a_lesson(driver, tmp_path):
    docks = driver.window.registry.docks
    driver.trigger("lesson-1")
    assert docks["lesson"].isVisible() and not docks["files"].isVisible()
    driver.open(write_toy_grammar(tmp_path / "toy"))
    assert docks["files"].isVisible() and not docks["lesson"].isVisible()
    bars = (bar for bar in driver.window.findChildren(QTabBar) if bar.isVisible())
    assert "Files" not in [bar.tabText(0) for bar in bars]


def test_a_teacher_s_own_page_is_shown_as_text(driver, tmp_path):
    folder = write_toy_grammar(tmp_path / "toy")
    (folder / "lesson.md").write_text("# Owls\n\n<b>Try</b> [the owls hoot](parse:).")
    driver.open(folder)
    panel = driver.window.lessons.panel
    assert "<b>Try</b>" in panel.page.toPlainText()
    driver.click_link("owls hoot", panel.page)
    assert driver.session.sentence == "the owls hoot"
    panel.check_button.click()
    driver.settle()
    assert "nothing to check" in panel.report.toPlainText()


def test_a_copy_that_cannot_be_made_is_explained(driver, work):
    work.write_text("a file is in the way")
    driver.trigger("lesson-1")
    label = driver.window.welcome.findChild(QLabel, "error")
    assert "cannot copy the lesson" in label.text()
