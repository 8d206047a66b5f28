"""Laying out and showing an analysis."""

import os

from tests.support.benchmarking import Figure, interleaved
from tests.support.figures import FORTY_WORDS, analyse, chain, figure


def run():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtWidgets import QApplication

    from workbench.views.analysis_view import AnalysisView

    application = QApplication.instance() or QApplication([])
    view, analysis = AnalysisView(), analyse(FORTY_WORDS)
    view.resize(1300, 700)
    view.show()
    application.processEvents()
    build, paint = interleaved(lambda: view.show_analysis(analysis), view.grab, rounds=9)
    yield Figure("40 words: build the tree and the matrix", build * 1000, "ms")
    yield Figure("40 words: paint them", paint * 1000, "ms")
    view.close()

    small, large = chain(500), chain(5000)
    short, long = interleaved(lambda: figure(small), lambda: figure(large))
    yield Figure("ten times the depth: time to lay out", long / short, "x", at_most=30)
