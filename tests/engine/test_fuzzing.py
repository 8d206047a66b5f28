"""Mutated lexicons, models, lattices and sentences are used or refused; nothing else happens."""

from contextlib import suppress
from itertools import count

import pytest

from engine import Options, Parser, load_grammar
from engine.errors import LFGError
from engine.export import json, text
from engine.ranking.model import dumps, load_model
from tests.support.corpus import write_grammar
from tests.support.fuzzing import mutations, survivors
from tests.support.grammars import with_pps
from tests.support.training import HIGH, attachment_parser, train

MLEX = "loir\tnc\tloir\tms\nloirs\tnc\tloir\tmp\nronfle\tv\tronfler\tPS13s\n"
ELEX = (
    'loir\t100\tnc\t[pred="loir_____1<Objde:(de-sn)>",@ms]\tloir_____1\tDefault\tms\t%x\n'
    'ronfle\t90\tv\t[pred="ronfler_____1<Suj:cln|sn,Obj:(sn)>",@pers,@P3s]\tronfler_____1\tD\tP3s\n'
)
UDAG = "##DAG BEGIN\n1\t{le} le\t2\n2\t{<F id='a'>chat</F>} chat\t3\n3 dort 4\n2 pré 3\n##DAG END"


@pytest.mark.parametrize(("name", "rows"), [("a.mlex", MLEX), ("a.elex", ELEX)], ids=["m", "e"])
def test_lefff(tmp_path, name, rows):
    folder = write_grammar(tmp_path / "grammar")

    def status(path):
        return Parser(load_grammar(folder, [path])).parse("le loir ronfle").status

    assert "ok" in survivors(tmp_path / name, rows, status)


def test_models(tmp_path):
    parser, numbers = attachment_parser(tmp_path), count()

    def status(path):
        own = path.rename(path.with_name(f"{path.name}{next(numbers)}"))  # models are cached
        load_model(own)
        return parser.parse(with_pps(1), Options(model=str(own), cutoff=2)).status

    assert set(survivors(tmp_path / "model", dumps(train(parser, HIGH)), status)) == {"ok"}


@pytest.mark.parametrize(
    ("form", "sentence"),
    [
        ("dag", "{le} le ({chat} chat | {pré} pré) voit [le] le {le chat} chat"),
        ("udag", UDAG),
        ("text", "S: [NP le chat] [VP voit [_ le chat] [PP dans [NP le pré]]]."),
    ],
    ids=["dag", "udag", "brackets"],
)
def test_sentences(tmp_path, form, sentence):
    parser, statuses = Parser(load_grammar(write_grammar(tmp_path))), set()
    for mutant in mutations(sentence, form, [*"{}|:’\u0301\ud800", "[NP ", "[" * 300, "(" * 300]):
        with suppress(LFGError):
            result = parser.parse(mutant, Options(input_format=form))
            assert text.dumps(result) and json.dumps(result)
            statuses.add(result.status)
    assert "ok" in statuses and len(statuses) > 1
