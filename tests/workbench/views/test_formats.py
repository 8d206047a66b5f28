import os
import subprocess
import sys

import pytest
from PySide6.QtGui import QImage

from engine.errors import LFGError
from engine.export.options import FigureOptions
from tests.support.figures import analyse, chain
from workbench.views.formats import FORMATS


@pytest.mark.parametrize("name", [name for name, each in FORMATS.items() if not each.binary])
def test_text_formats_are_utf8(name):
    assert "γλαύκα" in FORMATS[name].dump(analyse("γλαύκα hoots")).decode()


def test_a_png_has_ink_and_a_resolution_for_print(qapp):
    whole, tree = (
        QImage.fromData(FORMATS["png"].dump(analyse("the owl hoots"), FigureOptions(part=part)))
        for part in ("both", "tree")
    )
    assert whole.width() > tree.width()
    assert round(whole.dotsPerMeterX() * 0.0254) == 288
    assert min(tree.pixelColor(x, 50).lightness() for x in range(tree.width())) < 60


def test_a_figure_too_large_for_a_png_is_refused_but_fits_a_pdf(qapp):
    with pytest.raises(LFGError, match="SVG or PDF"):
        FORMATS["png"].dump(chain(1500))
    assert b"/Count 1\n" in FORMATS["pdf"].dump(chain(1500))


def test_pictures_need_no_display_and_the_table_needs_no_qt():
    script = (
        "import sys; from workbench.views.formats import FORMATS\n"
        "from tests.support.figures import chain\n"
        "FORMATS['svg'].dump(chain(2)); print('PySide6' in sys.modules)\n"
        "print(FORMATS['pdf'].dump(chain(2))[:4], FORMATS['png'].dump(chain(2))[1:4])"
    )
    hidden = "DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    environment["PYTHONPATH"] = os.pathsep.join(sys.path)
    command = [sys.executable, "-c", script]
    run = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=60)
    assert (run.returncode, run.stdout.split()) == (0, ["False", "b'%PDF'", "b'PNG'"])
