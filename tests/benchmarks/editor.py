"""Scrolling and typing in a lexicon of 23,000 entries, against one of 200."""

import os
import statistics
import tempfile
import time
from pathlib import Path

from tests.support.benchmarking import Figure, shared_data


def turns(application, jobs):
    """The processor time, in ms, of each job with the drawing that follows it."""
    times = []
    for job in jobs:
        start = time.thread_time()
        job()
        for _ in range(3):  # colouring and painting are queued
            application.processEvents()
        times.append(1000 * (time.thread_time() - start))
    return times


def run():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    from engine.grammar.source import Span
    from workbench.editor.area import EditorArea
    from workbench.preferences import Preferences

    def typing(path, line):
        area.open_span(Span(str(path), line))
        edit = area.current()
        edit.source.finish_loading()
        application.processEvents()
        keys = "word V * @(TENSE past).\r" * 3
        return turns(application, (lambda key=key: QTest.keyClicks(edit, key) for key in keys))

    large = shared_data("xle", "sinhala", "all_verb_new.lfg")
    application = QApplication.instance() or QApplication([])
    area = EditorArea(Preferences())
    area.resize(700, 600)
    area.show()
    with tempfile.TemporaryDirectory() as folder:
        small = Path(folder, "small.lfg")
        small.write_bytes(b"\n".join(large.read_bytes().split(b"\n")[:200]))
        in_small, in_large = typing(small, 100), typing(large, 12_000)
        bar = area.current().verticalScrollBar()
        jumps = turns(application, (lambda n=n: bar.setValue(n) for n in range(23_000, 0, -700)))
        area.close_all()
    area.close()
    median = statistics.median(in_large)
    yield Figure("keystroke to repaint, median", median, "ms")
    yield Figure("keystroke to repaint, longest", max(in_large), "ms")
    yield Figure("jump to an unseen page, longest", max(jumps), "ms")
    yield Figure(
        "keystroke, large lexicon to small", median / statistics.median(in_small), "x", at_most=2
    )
