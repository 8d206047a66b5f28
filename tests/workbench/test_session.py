import threading
import weakref

import pytest

from engine.debugging.packing import PackedForest
from engine.debugging.subsets import everything
from engine.pipeline import Parse, Parser
from tests.support.random_drive import RandomDrive, count_live
from tests.support.toy import with_attachments, write_toy_grammar
from workbench.engine_thread import Priority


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


@pytest.mark.parametrize("seed", range(2))
def test_random_edits_parses_stops_and_switches(toy, seed):
    RandomDrive(toy, seed).run(8)


@pytest.mark.parametrize("interruption", ["stop", "error"])
def test_a_subset_whose_analysis_never_came_is_not_claimed_to_be_on_show(toy, interruption):
    session = toy.session
    toy.parse(with_attachments(3))
    session.select(3)
    toy.settle()
    subsets = []
    session.ask("all", lambda parse, budget: everything(parse), subsets.append)
    toy.settle()
    shown = session.analysis
    session.show_subset(subsets[0])
    if interruption == "stop":
        session.stop()
    else:
        toy.replace(".rules", "S ->", "S - >")
        toy.window.editing.flush()
    toy.settle()
    assert (session.subset, session.index, session.analysis) == (None, 3, shown)


def test_old_parses_and_parsers_are_let_go_even_by_hidden_panels(toy):
    def alive():
        toy.settle()
        return count_live(Parse, Parser, PackedForest)

    before = alive()
    for name in ("choices", "steps", "chart", "forest", "lattice"):
        toy.window.registry.docks[name].reveal()
        toy.replace(".lexicon", "owl n", "owl n ")
        toy.parse(with_attachments(2))
    toy.qtbot.waitUntil(lambda: alive() <= before)  # they are freed once the engine is idle


def test_a_replaced_grammar_is_freed_in_the_engines_thread(toy, qtbot):
    freed_in = []
    weakref.finalize(toy.session.grammar.lexicon, lambda: freed_in.append(threading.get_ident()))
    toy.window.open_grammar(None)
    qtbot.waitUntil(lambda: bool(freed_in))
    assert freed_in != [threading.get_ident()]
