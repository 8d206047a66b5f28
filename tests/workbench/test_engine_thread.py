import gc
import sys
import threading
import weakref

import pytest

from engine.errors import LFGError
from workbench import responsiveness
from workbench.engine_thread import EngineThread, Priority
from workbench.responsiveness import SLICE_OBJECTS, free_some


@pytest.fixture
def engine(qapp):
    thread = EngineThread()
    yield thread
    thread.close()


class Spinner:
    """Work that polls its budget until it is released."""

    def __init__(self, value):
        self.value = value
        self.starts = 0
        self.released = threading.Event()

    def __call__(self, budget):
        self.starts += 1
        while not self.released.wait(0.001):
            budget.poll()
        return self.value


def test_work_runs_in_another_thread_and_the_answer_comes_back_to_this_one(qtbot, engine):
    threads = []
    engine.submit(
        "a",
        lambda budget: threading.get_ident(),
        lambda worker: threads.extend([worker, threading.get_ident()]),
        pytest.fail,
    )
    qtbot.waitUntil(lambda: bool(threads))
    assert threads[0] != threads[1] == threading.get_ident()


def test_a_newer_request_cancels_the_older(qtbot, engine):
    answers, older = [], Spinner("older")
    engine.submit("a", older, answers.append, answers.append)
    qtbot.waitUntil(lambda: older.starts == 1)
    engine.submit("a", lambda budget: "newer", answers.append, answers.append)
    qtbot.waitUntil(lambda: not engine.pending())
    assert answers == ["newer"]


def test_an_answer_already_on_its_way_is_dropped_when_superseded(qtbot, engine):
    answers, older_is_done = [], threading.Event()
    engine.submit("a", lambda budget: "older", answers.append, pytest.fail)
    engine.submit("b", lambda budget: older_is_done.set(), lambda _: None, pytest.fail)
    assert older_is_done.wait(5)
    engine.submit("a", lambda budget: "newer", answers.append, pytest.fail)
    qtbot.waitUntil(lambda: not engine.pending())
    assert answers == ["newer"]


def test_background_work_gives_way_and_starts_again(qtbot, engine):
    answers, suite = [], Spinner("suite")
    engine.submit("suite", suite, answers.append, pytest.fail, Priority.BACKGROUND)
    qtbot.waitUntil(lambda: suite.starts == 1)
    engine.submit("parse", lambda budget: "parse", answers.append, pytest.fail, Priority.SENTENCE)
    qtbot.waitUntil(lambda: suite.starts == 2)
    suite.released.set()
    qtbot.waitUntil(lambda: not engine.pending())
    assert answers == ["parse", "suite"]


def test_interrupted_work_that_returns_what_it_had_is_run_again(qtbot, engine):
    answers, spinner = [], Spinner("whole")

    def lenient(budget):
        try:
            return spinner(budget)
        except LFGError:
            spinner.released.set()
            return "half"

    engine.submit("suite", lenient, answers.append, pytest.fail, Priority.BACKGROUND)
    qtbot.waitUntil(lambda: spinner.starts == 1)
    engine.submit("parse", lambda budget: None, lambda _: None, pytest.fail)
    qtbot.waitUntil(lambda: not engine.pending())
    assert answers == ["whole"]


def test_cancelled_work_stops_and_is_never_answered(qtbot, engine):
    answers, work = [], Spinner("late")
    engine.submit("a", work, answers.append, answers.append)
    qtbot.waitUntil(lambda: engine.working)
    engine.cancel("a")
    qtbot.waitUntil(lambda: not engine.working)
    qtbot.wait(10)
    assert answers == []


@pytest.mark.parametrize(
    ("error", "message", "has_traceback"),
    [(LFGError("no such root"), "no such root", False), (KeyError(3), "KeyError: 3", True)],
)
def test_a_failure_is_reported_and_the_thread_lives_on(
    qtbot, engine, error, message, has_traceback
):
    def fail(budget):
        raise error

    failures, answers = [], []
    engine.submit("a", fail, pytest.fail, failures.append)
    engine.submit("b", lambda budget: 10**5000, answers.append, pytest.fail)
    qtbot.waitUntil(lambda: not engine.pending())
    assert [(f.message, bool(f.traceback)) for f in failures] == [(message, has_traceback)]
    assert answers == [10**5000]


def test_cyclic_garbage_is_collected_and_only_in_the_main_thread(qtbot, engine):
    finalised_in = set()

    class Cycle:
        def __init__(self):
            self.itself = self

        def __del__(self):
            finalised_in.add(threading.get_ident())

    def litter(budget):
        for _ in range(20_000):
            Cycle()

    engine.submit("a", litter, lambda _: None, pytest.fail)
    qtbot.waitUntil(lambda: bool(finalised_in) and not engine.pending())
    assert finalised_in == {threading.get_ident()}


def test_closing_ends_running_work_and_restores_the_interpreter(qtbot):
    before = (sys.getswitchinterval(), gc.isenabled())
    engine = EngineThread()
    engine.submit("a", Spinner(None), pytest.fail, pytest.fail)
    qtbot.waitUntil(lambda: engine.working)
    engine.close()
    assert not engine.working
    assert (sys.getswitchinterval(), gc.isenabled()) == pytest.approx(before)


def test_garbage_is_freed_in_slices_and_what_is_shared_survives():
    class Node:
        pass

    shared = {"kept": [1, 2]}
    table = {number: [Node(), shared] for number in range(3 * SLICE_OBJECTS)}
    nodes = weakref.WeakSet(row[0] for row in table.values())
    garbage = [table]
    del table
    free_some(garbage)
    assert 2 * SLICE_OBJECTS < len(nodes) < 3 * SLICE_OBJECTS
    while garbage:
        free_some(garbage)
    assert len(nodes) == 0
    assert shared == {"kept": [1, 2]}


def test_a_full_collection_waits_until_many_requests_could_have_left_cycles(
    qtbot, engine, monkeypatch
):
    monkeypatch.setattr(responsiveness, "REST_SECONDS", 0)
    monkeypatch.setattr(sys, "getallocatedblocks", lambda: 17 * responsiveness.MOST_STRANDED)
    monkeypatch.setattr(responsiveness, "MIDDLE_OBJECTS", 0)

    class Cycle(list):
        pass

    def strand():
        """A request with many survivors, which are then dropped in a cycle."""
        kept = []
        engine.submit("a", lambda _: Cycle([] for _ in range(50_000)), kept.append, pytest.fail)
        qtbot.waitUntil(lambda: bool(kept) and gc.get_count()[0] < responsiveness.YOUNG_OBJECTS)
        kept[0].append(kept[0])
        return weakref.ref(kept.pop())

    gc.collect()
    first = strand()
    strand()
    qtbot.wait(3 * responsiveness.BUSY_TICK_MS)
    assert first() is not None
    strand()
    qtbot.waitUntil(lambda: first() is None)


def test_an_answer_that_nobody_wants_is_freed_in_the_engines_thread(qtbot, engine):
    freed_in, answered = [], threading.Event()

    class Large:
        def __del__(self):
            freed_in.append(threading.get_ident())

    engine.submit("a", lambda budget: Large(), pytest.fail, pytest.fail)
    engine.submit("b", lambda budget: answered.set(), lambda _: None, pytest.fail)
    assert answered.wait(5)
    engine.cancel("a")
    qtbot.waitUntil(lambda: bool(freed_in))
    assert freed_in != [threading.get_ident()]
