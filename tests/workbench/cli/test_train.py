import json
from itertools import islice

import pytest

from engine.training.experiment import trial
from tests.support import cli
from tests.support.training import HIGH, LOW, PAIRS, attachment_parser, conllu


@pytest.fixture
def lfg(capsys, tmp_path, monkeypatch):
    attachment_parser(tmp_path)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "marked.txt").write_text("\n".join([*HIGH, *LOW, "in in"]), encoding="utf-8")
    (tmp_path / "gold.conllu").write_text(conllu(), encoding="utf-8")
    (tmp_path / "test.conllu").write_text(conllu([("barns", "barns")]), encoding="utf-8")

    def run(line, *more):
        code, output, errors = cli.lfg(capsys, *line.split(), *more)
        return code, output + errors

    return run


def rows(printed):
    """The figures of each row of the tables, by its name."""
    cells = (line.rsplit(maxsplit=8) for line in printed.splitlines() if "%" in line)
    return {name: figures for name, *figures in cells}


def test_train_then_prune(lfg):
    code, printed = lfg("train . marked.txt -o m.json --unused")
    assert code == 0 and "Wrote m.json" in printed
    assert "in in no tree Sentences 19 Used 18" in " ".join(printed.split())
    code, printed = lfg(
        "parse . --model m.json --cutoff 0 -f json", "cats chase mice of dogs of cats"
    )
    result = json.loads(printed)
    assert (code, result["trees"], result["exact"]) == (0, 5, False) and result["solutions"] < 5


def test_the_manifest_names_the_model_before_there_is_one(lfg, tmp_path):
    attachment_parser(tmp_path, '[learning]\nmodel = "own.json"\nprune = true\n')
    code, printed = lfg("parse . cats")
    assert code == 2 and "own.json: error: cannot read the model" in printed
    assert lfg("train . gold.conllu")[0] == 0
    assert lfg("parse .", "cats chase mice")[0] == 0


def test_suites_count_without_pruning(lfg, tmp_path):
    attachment_parser(tmp_path, '[learning]\nmodel = "own.json"\nprune = true\ncutoff = 0\n')
    (tmp_path / "g.suite").write_text("cats chase mice of dogs of cats (5!)\n", encoding="utf-8")
    assert lfg("train . marked.txt")[0] == lfg("test .")[0] == 0


def test_workers_learn_the_same_model(lfg, tmp_path):
    assert (
        lfg("train . gold.conllu -o a.json")[0] == lfg("train . gold.conllu -o b.json -j 2")[0] == 0
    )
    assert (tmp_path / "a.json").read_bytes() == (tmp_path / "b.json").read_bytes()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("train . marked.txt", "--output FILE"),
        ("train . marked.txt -o marked.txt", "would overwrite"),
        ("train . marked.txt -o g.rules", "would overwrite"),
        ("train . marked.txt -o no/m.json", "there is no folder"),
        ("train . g.lexicon -o m.json", "nothing to learn from"),
        ("train . marked.txt -o m.json --smoothing nan", "not a number"),
        ("parse . cats --prune", "needs a model"),
        ("parse . cats --model marked.txt", "marked.txt:1:1: error: the model is not valid JSON"),
        ("experiment pruning . gold.conllu", "either --test FILE or --folds K"),
        ("experiment pruning . gold.conllu --folds 99", "at least 99 different sentences"),
        ("experiment pruning . marked.txt --folds 2", "needs a treebank or CoNLL-U"),
        ("experiment pruning . gold.conllu --folds 2 --cutoffs 1,x", "expected numbers"),
    ],
)
def test_mistakes_are_named(lfg, line, message):
    code, printed = lfg(line)
    assert code == 2 and message in printed


def test_an_experiment_on_held_out_sentences(lfg):
    line = "experiment pruning . marked.txt --test test.conllu --cutoffs 0,9 --variants 0 --curve 1"
    code, printed = lfg(line)
    found = {name: [float(x) for x in figures[-3:-1]] for name, figures in rows(printed).items()}
    assert code == 0 and "Tested on 2 sentences" in printed
    assert found["built-in rules"] == [87.5, 100] and found["no pruning"] == [100, 100]
    assert found["cutoff 9"] == [100, 100] and found["1 sentence"] == [87.5, 87.5]
    assert {"cutoff 0, no retry", "cutoff 0, by constituent", "all"} < set(found)


def test_cross_validation_tests_each_sentence_once(lfg):
    code, printed = lfg("experiment pruning . gold.conllu --folds 3 --cutoffs 4")
    assert code == 0 and f"Tested on {2 * len(PAIRS)} sentences" in printed
    assert rows(printed)["no pruning"][-3] == "100.0"


def test_an_interrupted_experiment_prints_what_it_has(lfg, monkeypatch):
    def interrupted(*arguments):
        yield from islice(trial(*arguments), 3)
        raise KeyboardInterrupt

    monkeypatch.setattr("workbench.cli.experiment.trial", interrupted)
    code, printed = lfg("experiment pruning . marked.txt --test gold.conllu --cutoffs 4")
    assert code == 130 and "Tested on 3 sentences" in printed and "cutoff 4" in rows(printed)


def test_an_experiment_may_set_the_beam(lfg, monkeypatch):
    beams = []

    def noted(grammar, *arguments):
        beams.append(grammar.settings.ranking.beam)
        return trial(grammar, *arguments)

    monkeypatch.setattr("workbench.cli.experiment.trial", noted)
    assert lfg("experiment pruning . marked.txt --test test.conllu --cutoffs 4 --beam 3")[0] == 0
    assert beams == [3]
