import sys

import pytest

from engine.errors import LFGError
from workbench import qt_libraries


def test_advice_names_the_packages_of_each_distribution():
    advice = qt_libraries.advice(["libEGL.so.1", "libxcb-cursor.so.0", "libxcb-shape.so.0"])
    assert "apt install libegl1 libxcb-cursor0 libxcb-shape0" in advice
    assert "dnf install mesa-libEGL xcb-util-cursor libxcb" in advice


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere Qt brings all its libraries")
def test_a_library_that_the_loader_misses_is_named(monkeypatch):
    def refuse(path):
        raise OSError("libEGL.so.1: cannot open shared object file: No such file or directory")

    qt_libraries.check_qt()
    monkeypatch.setattr(qt_libraries.ctypes, "CDLL", refuse)
    with pytest.raises(LFGError, match=r"missing here: libEGL\.so\.1\n.* libegl1"):
        qt_libraries.check_qt()
