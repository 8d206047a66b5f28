import shutil

from engine import Parser, load_grammar
from engine.evaluation.corpus.job import Job
from engine.evaluation.corpus.shipping import pack
from tests.support.figures import XLE
from tests.support.files import write_files


def test_an_xle_grammar_travels_with_its_transducers(tmp_path):
    home = write_files(tmp_path / "home", XLE)
    shipment = pack(load_grammar(home), Job(str(home), str))
    shutil.rmtree(home)
    assert Parser(shipment.unpack(tmp_path / "abroad")).parse("oxen low").status == "ok"
