import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtGui import QImage

from engine.errors import LFGError
from tests.support.files import PROJECT
from workbench import app
from workbench.main_window import MainWindow
from workbench.preferences import Preferences

DISPLAYS = ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY")


def run_until_idle(qapp, **arguments):
    """Start the application, close it once it has answered, and give its session's state."""
    seen = []

    def close_when_idle():
        for window in qapp.topLevelWidgets():
            if (
                isinstance(window, MainWindow)
                and window.isVisible()
                and not window.session.activity
            ):
                seen.extend([window.session.spec, window.session.result])
                window.close()
                window.deleteLater()

    timer = QTimer(interval=10, timeout=close_when_idle)
    timer.start()
    assert app.run(**arguments) == 0
    timer.stop()
    return seen


def test_the_first_start_shows_a_parsed_sample_and_the_next_resumes(qapp):
    spec, result = run_until_idle(qapp)
    assert (spec, result.status) == ("french", "ok")
    run_until_idle(qapp, grammar="french", sentence="Les chiens aboie")
    spec, result = run_until_idle(qapp)
    assert (spec, result.sentence) == ("french", "Les chiens aboie")


def test_a_screenshot_needs_no_display_and_stores_no_settings(qapp, tmp_path):
    environment = {name: value for name, value in os.environ.items() if name not in DISPLAYS}
    program = "import sys; from workbench.app import run; run('french', None, sys.argv[1])"
    command = [sys.executable, "-c", program, str(tmp_path / "shot.png")]
    subprocess.run(command, env=environment, cwd=PROJECT, check=True, timeout=60)
    assert QImage(str(tmp_path / "shot.png")).width() >= 1366
    assert Preferences.load() == Preferences()


def test_a_screenshot_of_no_grammar_is_an_error(qapp, tmp_path):
    with pytest.raises(LFGError, match="nowhere"):
        app.run(str(tmp_path / "nowhere"), None, tmp_path / "shot.png")
    assert not (tmp_path / "shot.png").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_the_window_says_so(monkeypatch, capsys):
    for name in DISPLAYS:
        monkeypatch.delenv(name, raising=False)
    assert app.main() == 2
    assert "no display" in capsys.readouterr().err
