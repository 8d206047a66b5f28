import multiprocessing
import shutil
from contextlib import closing
from itertools import count, islice

import pytest

from engine.errors import LFGError
from engine.evaluation.corpus import pool
from engine.evaluation.corpus.job import Item, Job
from engine.evaluation.corpus.running import run_job
from engine.notations.loading import load_grammar
from engine.options import Options
from engine.pipeline import Parser
from tests.support.corpus import outcome, write_grammar


@pytest.fixture
def run(tmp_path):
    folder = write_grammar(tmp_path / "g")
    parser = Parser(load_grammar(folder))

    def run(sentences, jobs, timeout=None):
        job = Job(folder, outcome, Options(strict=True, timeout=timeout))
        return run_job(job, parser, sentences, jobs)

    return run


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_failure_costs_one_sentence_and_order_is_kept(run, jobs):
    good = [("le chat dort", "ok"), ("les chats dort", "ill-formed"), ("dort", "none")] * 10
    bad = [("memory", "out of memory"), ("bug", "KeyError"), ("a " * 3000, "more than 2,000")]
    bad += [("die", "worker died")] * (jobs - 1)
    expected = good + bad + good
    results = list(run([sentence for sentence, _ in expected], jobs))
    assert [sentence for sentence, _ in results] == [sentence for sentence, _ in expected]
    assert all(want in got for (_, want), (_, got) in zip(expected, results, strict=True))


def test_an_item_may_name_its_root(run):
    assert list(run([Item("le chat", "NP"), "le chat"], 1)) == [
        ("le chat", "ok"),
        ("le chat", "none"),
    ]


def test_an_endless_corpus_streams_and_closing_stops_the_workers(run):
    numbers = count()
    with closing(run((f"chat {n}" for n in numbers), 2)) as results:
        assert len(list(islice(results, 50))) == 50
    assert next(numbers) < 1100
    assert not multiprocessing.active_children()


def test_a_hung_worker_is_replaced(run, monkeypatch):
    monkeypatch.setattr(pool, "_GRACE", 0.0)
    (_, reason), after = run(["hang", "le chat dort"], 2, timeout=1.0)
    assert "stopped answering" in reason
    assert after == ("le chat dort", "ok")


def test_workers_that_cannot_load_the_grammar_end_the_run(run, tmp_path):
    shutil.rmtree(tmp_path / "g")
    with pytest.raises(LFGError, match="cannot load the grammar"):
        list(run(["le chat dort"], 2))
