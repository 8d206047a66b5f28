import pytest

from tests.support.debugging import GRAMMAR
from tests.support.files import write_files
from tests.support.suites import SUITE, listed, toy_with_suite
from tests.support.toy import with_attachments, write_toy_grammar
from workbench.editor.starter import create_grammar


def run(driver):
    driver.trigger("run-tests")
    return driver.window.registry.docks["tests"].content()


def break_agreement(driver):
    driver.replace(".lexicon", "subj=[number=pl]", "subj=[number=sg]")
    driver.settle()


def unused_lines(driver, tmp_path):
    marks = driver.window.editor.marks.on_lines(str(tmp_path / "toy.lexicon"), 1, 99)
    return [mark.span.line for mark in marks if mark.kind == "unused"]


def test_an_edit_lists_what_it_broke_until_it_is_accepted(bench):
    panel = run(bench)
    assert panel.summary.text().startswith("8 of 8 items passed · coverage 100.0%")
    assert listed(panel.news) == {}
    break_agreement(bench)
    assert list(listed(panel.news).items()) == [
        ("Newly failing", ["the owls hoot", "*the owl hoot"]),
        ("Clashing attribute: number", ["the owls hoot"]),
        ("Overgeneration", ["*the owl hoot"]),
    ]
    assert bench.window.registry.docks["tests"].windowTitle() == "Tests (2 broken)"
    bench.trigger("accept-changes")
    assert "Newly failing" not in listed(panel.news)
    bench.replace(".lexicon", "subj=[number=sg]", "subj=[number=pl]")
    bench.settle()
    assert listed(panel.news) == {"Newly passing": ["the owls hoot", "*the owl hoot"]}


def test_edits_made_before_the_first_run_count_too(bench, click):
    break_agreement(bench)
    click(run(bench).news, "the owls hoot")
    assert (bench.session.sentence, bench.session.result.status) == ("the owls hoot", "ill-formed")
    comparison = bench.window.desk.comparison
    assert comparison.isVisible()
    assert [side.accessibleName() for side in comparison.view.sides] == [
        "Before: 1 solution",
        "Now: no solution",
    ]
    assert "the f-structures differ" in comparison.view.summary.text()


def test_an_item_that_lost_its_tree_still_shows_the_old_one(bench, click):
    bench.replace(".lexicon", "hoot v", "toot v")
    bench.settle()
    click(run(bench).news, "the owls hoot")
    assert 'Unknown: "hoot"' in bench.window.desk.comparison.remark.text()


def test_unused_entries_are_marked_and_listed(bench, click, tmp_path):
    panel = run(bench)
    assert unused_lines(bench, tmp_path) == [5, 9]
    panel.views.button(2).click()
    click(panel.unused, "blinks")
    assert bench.cursor_place == ("toy.lexicon", 9)
    bench.trigger("mark-unused")
    assert unused_lines(bench, tmp_path) == []


def test_the_current_sentence_is_answered_before_the_suite_ends(driver, tmp_path):
    suite = "\n".join(with_attachments(count) for count in range(20, 120))
    driver.open(toy_with_suite(tmp_path, suite))
    batch = driver.window.suites.run.batch
    driver.window.registry["run-tests"].trigger()
    driver.qtbot.waitUntil(lambda: batch.total == 100)
    driver.enter("owls hoot")
    driver.qtbot.waitUntil(lambda: driver.session.result.sentence == "owls hoot")
    assert batch.running
    driver.trigger("rerun-tests")
    assert not batch.running
    assert batch.done < 100


def test_without_reruns_results_are_called_out_of_date(bench, tmp_path):
    panel = run(bench)
    bench.trigger("rerun-tests")
    break_agreement(bench)
    assert panel.summary.text().startswith("Out of date · 8 of 8")
    assert unused_lines(bench, tmp_path) == []
    assert run(bench).summary.text().startswith("6 of 8")


def test_a_broken_grammar_pauses_the_suite(bench):
    panel = run(bench)
    bench.replace(".rules", "S ->", "S - - >")
    bench.settle()
    assert panel.summary.text().startswith("The grammar has errors")
    assert not bench.window.registry["run-tests"].isEnabled()


def test_one_key_adds_the_sentence_keeping_the_files_format(bench, tmp_path):
    (tmp_path / "toy.suite").write_bytes("# Été\r\nowls hoot".encode("cp1252"))
    panel = run(bench)
    bench.parse("owl hoot")
    bench.trigger("add-starred-test")
    expected = "# Été\r\nowls hoot\r\n*owl hoot\r\n".encode("cp1252")
    assert (tmp_path / "toy.suite").read_bytes() == expected
    assert panel.summary.text().startswith("2 of 2")


def test_the_first_sentence_makes_a_suite(toy, tmp_path):
    assert "no test sentences yet" in run(toy).news.empty_text
    toy.trigger("add-test")
    assert (tmp_path / "toy" / "tests.suite").read_text() == "the owl hoots\n"


def test_unsaved_edits_of_the_suite_are_run_and_never_overwritten(bench, tmp_path):
    panel = run(bench)
    bench.trigger("edit-suite")
    bench.window.editor.current().insertPlainText("owl owl\n")
    bench.settle()
    assert listed(panel.news) == {"No tree": ["owl owl"]}
    bench.parse("owls hoot")
    bench.trigger("add-test")
    assert "Save toy.suite first" in bench.window.statusBar().currentMessage()
    assert (tmp_path / "toy.suite").read_text() == SUITE


def test_a_saved_profile_serves_as_the_baseline(bench, choose, tmp_path):
    panel = run(bench)
    choose(tmp_path / "old.profile")
    bench.trigger("save-profile")
    break_agreement(bench)
    bench.trigger("accept-changes")
    bench.trigger("open-profile")
    assert listed(panel.news)["Newly failing"] == ["the owls hoot", "*the owl hoot"]


def test_a_bad_suite_says_why_and_another_grammar_starts_afresh(bench, choose, tmp_path):
    (tmp_path / "bad.txt").write_text("*\n")
    choose(tmp_path / "bad.txt")
    bench.trigger("open-suite")
    panel = run(bench)
    assert "bad.txt:1: error" in panel.news.empty_text
    bench.open(write_toy_grammar(tmp_path / "other"))
    assert "no test sentences yet" in panel.news.empty_text


def test_an_xle_grammar_runs_the_test_files_beside_it(driver, tmp_path):
    files = {
        "test-grammar.lfg": GRAMMAR,
        "Testfile.lfg": "owl hoots\n\nowl sees a barn\n",
        "negative-test.lfg": "owls hoots\n",
        "negative-test.lfg.new": "owls hoots (0 0.01 5)\n",
        "old-test-grammar.lfg": GRAMMAR,
        "notes.txt": "not a sentence",
    }
    write_files(tmp_path / "xle", files)
    driver.open(tmp_path / "xle" / "test-grammar.lfg")
    driver.trigger("run-tests")
    run = driver.window.suites.run
    driver.qtbot.waitUntil(lambda: run.current)
    assert {path.name for path in run.paths} == {"Testfile.lfg", "negative-test.lfg.new"}
    assert [verdict.passed for verdict in run.verdicts] == [True] * 3


@pytest.mark.parametrize("notation", ["xlfg", "xle"])
def test_a_new_grammar_has_a_suite_that_it_passes(driver, tmp_path, notation):
    driver.open(create_grammar(tmp_path / "new", notation))
    driver.trigger("run-tests")
    run = driver.window.suites.run
    driver.qtbot.waitUntil(lambda: run.current)
    assert [verdict.passed for verdict in run.verdicts] == [True] * 7
