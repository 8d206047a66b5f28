import gc
import random

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QAbstractScrollArea

from engine.notations.loading import GrammarLoader
from engine.pipeline import Parse, Parser
from tests.support.small_grammars import SMALL_FRENCH
from tests.support.toy import with_attachments, write_toy_grammar
from workbench.engine_thread import Priority

SENTENCES = [
    "the owl hoots",
    "the owls hoots",
    "the the owl",
    "NP: the owl",
    "Le chien aboie",
    "<b>zzz</b> & ؟",
    "",
    with_attachments(4),
]


def test_a_panel_can_run_a_function_on_the_current_parse(toy):
    answers = []
    toy.session.ask("panel", lambda parse, budget: parse.result.sentence, answers.append)
    toy.settle()
    assert answers == ["the owl hoots"]


def test_a_request_about_a_parse_ends_with_it_but_one_about_the_grammar_does_not(toy):
    answers = []
    toy.session.ask("panel", lambda parse, budget: "old parse", answers.append)
    toy.session.ask_parser(
        "suite",
        lambda parser, budget: parser.parse("owls hoot", budget=budget).status,
        answers.append,
        Priority.BACKGROUND,
    )
    toy.parse("the owls hoot")
    assert answers == ["ok"]


def test_an_edit_drops_requests_about_the_old_grammar(toy):
    answers = []
    toy.session.ask_parser("suite", lambda parser, budget: "old", answers.append)
    toy.trigger("reload")
    assert answers == []


def test_parsing_after_a_stopped_load_loads_again(driver, tmp_path):
    driver.window.open_grammar(str(write_toy_grammar(tmp_path)))
    driver.trigger("stop")
    assert driver.session.grammar is None
    driver.parse("owls hoot")
    assert driver.verdict == "✓ well-formed"


def random_edit(toy, rng):
    if toy.session.grammar is None or toy.session.spec == "french":
        return
    edit = toy.window.editor.open_file(rng.choice(toy.session.grammar.files).path)
    if edit.document().isUndoAvailable() and rng.random() < 0.6:
        edit.undo()
        return
    cursor = edit.textCursor()
    cursor.setPosition(rng.randrange(edit.document().characterCount()))
    cursor.movePosition(
        QTextCursor.MoveOperation.Right, QTextCursor.MoveMode.KeepAnchor, rng.randrange(3)
    )
    cursor.insertText(rng.choice(["", " ", "x", ";", "[", "$2", "\n", "@"]))


def click_in_a_dock(toy, rng):
    """On a row, a cell or a drawing, which may belong to a parse that is gone."""
    docks = toy.window.registry.docks.values()
    views = [view for dock in docks for view in dock.findChildren(QAbstractScrollArea)]
    if shown := [view.viewport() for view in views if not view.visibleRegion().isEmpty()]:
        view = rng.choice(shown)
        place = QPoint(rng.randint(0, view.width()), rng.randint(0, min(view.height(), 80)))
        toy.qtbot.mouseClick(view, Qt.MouseButton.LeftButton, pos=place)


def assert_current(toy):
    """What the window shows is what a fresh engine makes of the editor's text."""
    session = toy.session
    assert session.failure is None or not session.failure.traceback, session.failure.traceback
    assert toy.pane.view.analysis is session.analysis
    if session.result is None:
        return
    assert session.result.sentence == session.sentence
    if session.stale:
        assert session.failure or session.grammar.errors
        return
    grammar = GrammarLoader(session.spec).load(toy.window.editor.unsaved_texts())
    fresh = Parser(grammar).open(session.sentence, session.options)
    for field in ("status", "trees", "solutions", "available"):
        assert getattr(session.result, field) == getattr(fresh.result, field)
    if session.analysis is not None:
        assert session.analysis.tree == fresh.analysis(session.index).tree


@pytest.mark.parametrize("seed", range(2))
def test_random_edits_parses_stops_and_switches(toy, qtbot, seed):
    rng, registry = random.Random(seed), toy.window.registry
    specs = [toy.session.spec] * 3 + [str(SMALL_FRENCH)]

    def switch_grammar():
        toy.window.editor.close_all()
        toy.window.open_grammar(rng.choice(specs))

    moves = [
        *[lambda: random_edit(toy, rng)] * 4,
        *[lambda: toy.enter(rng.choice(SENTENCES))] * 4,
        lambda: registry[rng.choice(["repair", "rank", "relaxed", "reload"])].trigger(),
        registry["next-analysis"].trigger,
        registry["stop"].trigger,
        switch_grammar,
        *[lambda: rng.choice(list(registry.docks.values())).reveal()] * 3,
        *[lambda: click_in_a_dock(toy, rng)] * 3,
    ]
    for _ in range(8):
        for _ in range(12):
            rng.choice(moves)()
            qtbot.wait(rng.choice([0, 1, 8]))
        toy.settle()
        assert_current(toy)


def test_old_parses_and_parsers_are_let_go(toy):
    def alive():
        gc.collect()
        return sum(type(each) in (Parse, Parser) for each in gc.get_objects())

    before = alive()
    for name in ("choices", "steps", "chart", "forest", "lattice"):
        toy.window.registry.docks[name].reveal()
        toy.replace(".lexicon", "owl n", "owl n ")
        toy.parse(with_attachments(2))
    toy.qtbot.waitUntil(lambda: alive() <= before)  # they are freed once the engine is idle
