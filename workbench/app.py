"""Starts the window, or takes a screenshot of it. Qt is imported only once it has a platform."""

from __future__ import annotations

import ctypes
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from engine.collector import long_lived
from engine.errors import LFGError
from workbench.qt_libraries import check_qt

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

    from workbench.main_window import MainWindow

FIRST_GRAMMAR = "french"
TURN_MS = 50
MOST_LINT_TURNS = 40  # a screenshot does not wait for the warnings of a very large lexicon


def main() -> int:
    """The `lfg-workbench` launcher, which has no console; its one argument is a grammar."""
    try:
        return run(sys.argv[1] if len(sys.argv) > 1 else None)
    except LFGError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2


def run(
    grammar: str | None = None, sentence: str | None = None, screenshot: str | Path | None = None
) -> int:
    """Run until the window closes. With `screenshot`, parse, save a picture and return.

    Raises LFGError if there is no display, Qt lacks a library, or the picture cannot be made.
    """
    with long_lived():
        application = _application(headless=screenshot is not None)
        from workbench.grammar_menu import lasting_name
        from workbench.main_window import MainWindow
        from workbench.preferences import Preferences

    if screenshot is not None:
        grammar = lasting_name(grammar or FIRST_GRAMMAR)
        _photograph(MainWindow(Preferences()), grammar, sentence, Path(screenshot))
        return 0
    preferences = Preferences.load()
    if grammar is None:
        grammar = preferences.grammar or (None if preferences.recent else FIRST_GRAMMAR)
        sentence = sentence or preferences.sentence
    window = MainWindow(preferences)
    # Saved at once, so that after a crash the next start finds the grammar and its unsaved text.
    window.opened.connect(lambda: preferences.save())
    window.open_grammar(grammar, sentence)
    window.show()
    with _guarded(window):
        status = application.exec()
    preferences.save()
    return status


def _application(headless: bool) -> QApplication:
    if not os.environ.get("QT_QPA_PLATFORM") and sys.platform not in ("win32", "darwin"):
        if headless:
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
            # That platform warns of every hint that it has no window manager to pass on to.
            os.environ.setdefault("QT_LOGGING_RULES", "default.warning=false")
        elif not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
            raise LFGError(
                "there is no display to open the window on; "
                "“lfg parse” and “lfg open --screenshot” work without one"
            )
    check_qt(headless)
    from PySide6.QtWidgets import QApplication

    from workbench.icon_set import icon
    from workbench.preferences import locate_settings

    if sys.platform == "win32":  # or the taskbar files the window under Python, with that icon
        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID("LFG.Workbench")
    locate_settings()
    running = QApplication.instance()
    application = running if isinstance(running, QApplication) else QApplication(sys.argv[:1])
    application.setStyle("Fusion")  # the one style that honours our palette on every system
    application.setWindowIcon(icon("application"))  # for dialogs, and for the Dock of macOS
    return application


@contextmanager
def _guarded(window: MainWindow) -> Iterator[None]:
    """Show uncaught exceptions in the window, and let Ctrl+C in the terminal close it properly."""
    from PySide6.QtCore import QTimer

    from workbench.engine_thread import Failure

    previous_hook = sys.excepthook

    def report(kind: type[BaseException], error: BaseException, trace: object) -> None:
        if sys.stderr is not None:
            previous_hook(kind, error, error.__traceback__)
        # Showing a failure may itself fail; the same one is not shown twice.
        if window.session.failure is None:
            window.session.report(Failure.of(error))

    sys.excepthook = report
    previous_handler = signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
    try:
        yield
    finally:
        sys.excepthook = previous_hook
        signal.signal(signal.SIGINT, previous_handler)


def _photograph(window: MainWindow, grammar: str, sentence: str | None, path: Path) -> None:
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    from workbench.arrangement import USUAL_SIZE

    window.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    window.resize(*USUAL_SIZE)
    window.open_grammar(grammar, sentence)
    window.show()
    loop = QEventLoop()

    def turn() -> None:
        QTimer.singleShot(TURN_MS, loop.quit)
        loop.exec()

    while window.session.activity or window.pane.view.busy:
        turn()
    for _ in range(MOST_LINT_TURNS):
        if window.session.engine.pending():
            turn()
    turn()
    picture = window.grab()
    window.shut_down()
    if not picture.save(str(path), None if path.suffix else "PNG"):
        raise LFGError(f"{path}: cannot write the screenshot")
