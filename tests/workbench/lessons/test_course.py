import re

import pytest

from engine import Options, Parser, load_grammar
from engine.budget import Budget
from engine.debugging.diagnostics import diagnose
from tests.support.lessons import solve
from workbench.lessons import exercise
from workbench.lessons.catalogue import lessons

each_lesson = pytest.mark.parametrize("lesson", lessons(), ids=lambda lesson: lesson.folder.name)


def true_claims(result):
    if result.unknown_words:
        return {"unknown"}
    if result.solutions:
        return {str(result.solutions)}
    if not result.trees:
        return {"no-tree"}
    return {"failure", *(problem.kind for problem in result.analyses[0].problems)}


def failures(folder):
    verdicts = exercise.check(Parser(load_grammar(folder)), Budget())
    return [verdict for verdict in verdicts if not verdict.passed], verdicts


def test_the_lessons_are_numbered_without_a_gap():
    assert [lesson.number for lesson in lessons()] == list(range(1, 9))


@each_lesson
def test_each_sentence_on_the_page_does_what_the_page_claims(lesson):
    parser, examples = Parser(load_grammar(lesson.folder)), lesson.page.examples
    assert len(examples) == lesson.page.markdown.count("(parse:") > 5
    found = {each: true_claims(parser.parse(each.sentence, Options())) for each in examples}
    assert {each: claims for each, claims in found.items() if each.claim not in claims} == {}


@each_lesson
def test_the_page_quotes_the_grammar_as_it_is(lesson):
    files = (path for path in lesson.folder.glob("lesson.*") if path.suffix != ".md")
    grammar = "".join(path.read_text(encoding="utf-8") for path in files)
    for block in re.findall(r"```\n(.*?)```", lesson.page.markdown, re.DOTALL):
        assert [line for line in block.splitlines() if line not in grammar] == []


@each_lesson
def test_the_grammar_opens_without_a_warning_on_a_sentence_that_parses(lesson):
    grammar = load_grammar(lesson.folder)
    assert diagnose(grammar) == []
    assert Parser(grammar).parse(grammar.samples[0]).status == "ok"


@each_lesson
def test_every_task_fails_as_shipped_and_nothing_else_does(lesson):
    failed, verdicts = failures(lesson.folder)
    tasks = {verdict.case.group for verdict in verdicts} - {"What worked before"}
    assert {verdict.case.group for verdict in failed} == tasks != set()


@each_lesson
def test_the_model_solution_passes(lesson):
    folder = lesson.own_copy()
    solve(lesson, folder)
    assert [(v.case.text, v.message) for v in failures(folder)[0]] == []
    assert diagnose(load_grammar(folder)) == []
