"""The window in real time: start, memory, edit to redraw, gaps in the event loop, Stop."""

import gc
import itertools
import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QEventLoop, QObject, Qt, QTimer
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QApplication
from pytestqt.qt_compat import qt_api
from pytestqt.qtbot import QtBot

from engine.options import Options
from tests.support.benchmarking import Figure, shared_data
from tests.support.files import PROJECT
from tests.support.random_drive import RandomDrive
from tests.support.toy import with_attachments, write_toy_grammar
from tests.support.window import Driver
from workbench.live_editing import PAUSE_MS
from workbench.preferences import locate_settings
from workbench.responsiveness import REST_SECONDS

EDITS = 9
BUSY_SECONDS = 3
REST = REST_SECONDS + 1  # long enough for a full collection, if one is due
STARTS = 5
WARMING_ROUNDS, ROUNDS = 150, 300  # of the random drive, with twelve moves in each
SINHALA = "මම යමි"

# Runs `lfg`, and prints the time at which the window is first painted, then the first analysis.
START = """
import os, time
from workbench import app, cli

def guarded(window, guard=app._guarded):
    from PySide6.QtCore import QEvent, QObject, QTimer

    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Paint:
                watched.removeEventFilter(self)
                QTimer.singleShot(0, lambda: note(watched is not window))
            return False

    def note(last):
        print(time.time(), flush=True)
        if last:
            os._exit(0)

    for widget in (window, window.pane.view.tree_view.viewport()):
        widget.installEventFilter(Watcher(window))
    return guard(window)

app._guarded = guarded
cli.main([])
"""


def wait_until(condition):
    """Run the event loop, and return the longest time for which it did not turn."""
    loop, turns = QEventLoop(), [time.perf_counter()]

    def turn():
        turns.append(time.perf_counter())
        if condition():
            loop.quit()

    timer = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer, timeout=turn)
    timer.start()
    loop.exec()
    timer.stop()
    return max(later - earlier for earlier, later in itertools.pairwise(turns))


def wait(seconds):
    end = time.perf_counter() + seconds
    return wait_until(lambda: time.perf_counter() > end)


def edit_to_redraw(window, name, spec, sentence=None):
    """The median time from the end of the pause to the repaint, in the grammar's largest file."""
    session = window.session
    switch(window, spec, sentence)
    largest = max((file.path for file in session.grammar.files), key=os.path.getsize)
    edit = window.editor.open_file(largest)
    wait_until(lambda: not edit.source.loading)
    times, cpu_times = [], []
    for _ in range(EDITS):
        edit.moveCursor(QTextCursor.MoveOperation.Start)
        edit.insertPlainText("\n")  # the worst place: every line below it moves
        window.editing.pause.stop()
        wait(0.25)
        start, cpu_start = time.perf_counter(), time.process_time()
        window.editing.reload()
        wait_until(lambda: not session.activity)
        QApplication.processEvents()
        times.append(time.perf_counter() - start)
        cpu_times.append(time.process_time() - cpu_start)
        assert session.result is not None and not session.stale
    yield Figure(f"edit to redraw, {name}", 1000 * statistics.median(times), "ms")
    yield Figure("  of which processor time", 1000 * statistics.median(cpu_times), "ms")


def gap(name, *gaps):
    return Figure(f"longest gap {name}", 1000 * max(gaps), "ms")


def until_idle(window):
    engine, view = window.session.engine, window.pane.view
    return max(wait_until(lambda: not (engine.pending() or engine.working or view.busy)), wait(0.3))


def switch(window, spec, sentence=None):
    """From within the event loop, so that it counts towards a gap."""
    window.editor.close_all()
    QTimer.singleShot(0, lambda: window.open_grammar(str(spec), sentence))
    return max(wait(0.01), until_idle(window))


def while_busy(window, toy):
    session = window.session
    switch(window, toy)
    window.pane.box.submit_text(with_attachments(200))
    yield gap("in the event loop while parsing", wait(BUSY_SECONDS))
    assert session.activity == "parsing"

    start = time.perf_counter()
    window.registry["stop"].trigger()
    QApplication.processEvents()
    yield Figure("Stop, until the window shows it", 1000 * (time.perf_counter() - start), "ms")
    stopping = wait_until(lambda: not session.engine.working)
    yield Figure("Stop, until the engine is free", 1000 * (time.perf_counter() - start), "ms")
    yield gap("while the stopped parse is freed", stopping, wait(2))

    session.parse(session.sentence, Options(timeout=2 * BUSY_SECONDS))
    wait(BUSY_SECONDS)
    session.parse(with_attachments(201))
    yield gap("in a newer parse, which runs out of time", until_idle(window))
    assert session.result.timed_out

    session.parse(with_attachments(100), Options(timeout=None))
    yield gap("in a parse of 305 words, and its drawing", until_idle(window), wait(REST))
    session.select(1)
    yield gap("at its next analysis, and at rest", until_idle(window), wait(REST))
    yield gap("when another grammar is opened after it", switch(window, "french"), wait(REST))


def large_lexicon(window, folder):
    loading = switch(window, folder, SINHALA)
    indexing = wait_until(lambda: window.tools.assistant.indexer.fresh)
    yield gap("while sinhala is loaded, checked and indexed", loading, indexing, wait(REST))


def start(folder):
    """The first start compiles the modules, as an installation would have, and is left out."""
    environment = {**os.environ, "PYTHONPYCACHEPREFIX": str(folder), "PYTHONDONTWRITEBYTECODE": ""}
    times = []
    for _ in range(STARTS + 1):
        began = time.time()
        output = subprocess.check_output(
            [sys.executable, "-c", START], cwd=PROJECT, env=environment, timeout=120
        )
        times.append([float(line) - began for line in output.split()])
    painted, drawn = map(statistics.median, zip(*times[1:], strict=True))
    yield Figure("start, until the window is painted", painted, "s")
    yield Figure("start, until the sample's analysis is drawn", drawn, "s")


def census(drive):
    """What is alive in one and the same state, with no collection but the window's own."""
    drive.switch_to(drive.specs[0])
    drive.driver.settle()
    wait(REST)
    counts = {
        "Python objects": len(gc.get_objects()) + gc.get_freeze_count(),
        "Qt objects": len(drive.window.findChildren(QObject)) + len(QApplication.allWidgets()),
    }
    if sys.platform != "win32":
        import resource

        unit = 1024**2 if sys.platform == "darwin" else 1024
        counts["peak resident MB"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // unit
    return counts


def long_drive(driver, toy):
    driver.open(toy)
    drive = RandomDrive(driver, seed=0)
    drive.run(WARMING_ROUNDS)
    before = census(drive)
    drive.run(ROUNDS)
    for name, count in census(drive).items():
        yield Figure(f"random drive: {name} at the end", count)
        yield Figure("  against a third of the way", count / before[name], "x", at_most=1.25)


@contextmanager
def new_driver():
    driver = Driver(QtBot(None))
    try:
        yield driver
    finally:
        driver.close()


def run():
    with tempfile.TemporaryDirectory() as name:
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        os.environ.setdefault("QT_LOGGING_RULES", "default.warning=false;qt.text.font.db=false")
        os.environ["LFG_CONFIG_DIR"] = name
        yield from start(Path(name) / "compiled")
        application = QApplication.instance() or QApplication([])
        application.setStyle("Fusion")
        locate_settings()
        qt_api.set_qt_api("pyside6")
        toy = write_toy_grammar(Path(name) / "toy")
        with new_driver() as driver:  # first, or the large parses would hide any growth
            yield from long_drive(driver, toy)
        with new_driver() as driver:
            window = driver.window
            window.editing.pause.setInterval(PAUSE_MS)
            for sample in ("french", "english"):
                yield from edit_to_redraw(window, sample, sample)
            yield from while_busy(window, toy)
            frgramm, sinhala = shared_data("xle", "frgramm"), shared_data("xle", "sinhala")
            yield from edit_to_redraw(window, "frgramm", frgramm, "la fée chante")
            yield from large_lexicon(window, sinhala)
            yield from edit_to_redraw(window, "sinhala", sinhala, SINHALA)
