import subprocess
import sys

from tests.support.files import PROJECT

PROGRAM = """
from PySide6.QtWidgets import QWidget
from engine import Parser, load_grammar
from workbench.views.formats import FORMATS

analysis = Parser(load_grammar("tests/grammars/small_french")).parse("Le chien aboie").analyses[0]
print(FORMATS["png"].dump(analysis)[1:4].decode(), QWidget().isVisible())
"""


def test_a_widget_can_be_made_after_a_figure_was_drawn_without_one():
    output = subprocess.check_output([sys.executable, "-c", PROGRAM], cwd=PROJECT, text=True)
    assert output.split() == ["PNG", "False"]
