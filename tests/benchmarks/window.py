"""The window's latency, in real time: edit to redraw, gaps in the event loop, Stop, start."""

import itertools
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QApplication

from engine.options import Options
from tests.support.benchmarking import Figure, shared_data
from tests.support.files import PROJECT
from tests.support.toy import with_attachments, write_toy_grammar
from workbench.main_window import MainWindow
from workbench.preferences import Preferences, locate_settings

EDITS = 9
BUSY_SECONDS = 3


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
    window.editor.close_all()
    window.open_grammar(str(spec), sentence)
    wait_until(lambda: not session.engine.pending())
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


def while_busy(window, folder):
    session = window.session
    window.editor.close_all()
    window.open_grammar(str(write_toy_grammar(folder)))
    wait_until(lambda: not session.engine.pending())
    window.pane.box.submit_text(with_attachments(200))
    yield Figure("longest gap in the event loop while parsing", 1000 * wait(BUSY_SECONDS), "ms")
    assert session.activity == "parsing"
    start = time.perf_counter()
    window.registry["stop"].trigger()
    QApplication.processEvents()
    yield Figure("Stop, until the window shows it", 1000 * (time.perf_counter() - start), "ms")
    gap = wait_until(lambda: not session.engine.working)
    yield Figure("Stop, until the engine is free", 1000 * (time.perf_counter() - start), "ms")
    yield Figure("longest gap while the stopped parse is freed", 1000 * max(gap, wait(2)), "ms")
    session.parse(session.sentence, Options(timeout=2 * BUSY_SECONDS))
    gap = wait_until(lambda: not session.activity)
    yield Figure("longest gap in a parse that runs out of time", 1000 * gap, "ms")


def start_to_picture(folder):
    program = "import sys; from workbench.app import run; run('french', None, sys.argv[1])"
    times = []
    for _ in range(3):
        start = time.perf_counter()
        subprocess.run([sys.executable, "-c", program, folder / "a.png"], cwd=PROJECT, check=True)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def run():
    with tempfile.TemporaryDirectory() as name:
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        os.environ["LFG_CONFIG_DIR"] = name
        yield Figure("start, parse, screenshot and exit", start_to_picture(Path(name)), "s")
        application = QApplication.instance() or QApplication([])
        application.setStyle("Fusion")
        locate_settings()
        window = MainWindow(Preferences())
        window.resize(1366, 768)
        window.show()
        try:
            yield from while_busy(window, Path(name) / "toy")
            for sample in ("french", "english"):
                yield from edit_to_redraw(window, sample, sample)
            for grammar, sentence in (("frgramm", "la fée chante"), ("sinhala", "මම යමි")):
                yield from edit_to_redraw(window, grammar, shared_data("xle", grammar), sentence)
        finally:
            window.shut_down()
            window.editor.close_all()
