import os
import re
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from engine.errors import LFGError
from engine.evaluation import treebanks
from engine.evaluation.corpus.job import Job
from engine.evaluation.corpus.running import run_job
from engine.notations.loading import load_grammar
from engine.options import Options
from engine.pipeline import Parser
from engine.ranking.model import Model
from tests.support.cli import lfg
from tests.support.corpus import slow_sources, write_grammar
from tests.support.files import PROJECT
from tests.support.stochastic import counted
from tests.support.training import saved

distributed = pytest.importorskip("distributed", reason="the `cluster` extra is not installed")

LOOPBACK = "127.0.0.1"


@pytest.fixture
def cluster(tmp_path):
    """A scheduler's address, and its two worker processes by id."""
    settings = {"host": LOOPBACK, "dashboard_address": f"{LOOPBACK}:0", "protocol": "tcp"}
    with distributed.LocalCluster(n_workers=0, scheduler_port=0, **settings) as local:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", local.scheduler_address]
        command += ["--no-nanny", "--no-dashboard", "--nthreads=1", f"--host={LOOPBACK}"]
        command += [f"--dashboard-address={LOOPBACK}:0", f"--local-directory={tmp_path}"]
        variables = {**os.environ, "PYTHONPATH": str(PROJECT), "TMPDIR": str(tmp_path)}
        workers = [subprocess.Popen(command, cwd=tmp_path, env=variables) for _ in range(2)]
        try:
            with distributed.Client(local, set_as_default=False) as client:
                client.wait_for_workers(2, timeout=120)
            yield local.scheduler_address, {worker.pid: worker for worker in workers}
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_grammar_and_model_are_shipped_and_a_killed_worker_costs_nothing(cluster, tmp_path):
    address, workers = cluster
    manifest = 'lexicon = ["cats.lexicon", "../a.mlex"]\nrules = ["cats.rules"]'
    folder = write_grammar(tmp_path / "g", manifest)
    (tmp_path / "a.mlex").write_text("ronfle\tv\tronfler\tP3s\n", encoding="utf-8")
    options = Options(model=saved(Path(folder), Model(counted({"S NP VP": 1}, {"n chat": 1}))))
    job, parser = Job(folder, slow_sources, options), Parser(load_grammar(folder))
    sentences = ["le chat ronfle", "les chats dort", "le chat voit le pré"] * 20
    expected = [result[:3] for result in run_job(job, parser, sentences[:3])] * 20

    def corpus():
        shutil.rmtree(folder)  # by now it is packed, and no worker can read it from here
        yield from sentences

    results = run_job(job, parser, corpus(), cluster=address)
    first = next(results)
    workers[first[3]].kill()
    rest = list(results)
    assert [result[:3] for result in [first, *rest]] == expected
    assert expected[1][2]
    assert {result[3] for result in rest} - {first[3]}


@pytest.mark.parametrize("scheme", ["tcp", "unheard-of"])
def test_an_address_with_no_scheduler_is_an_error(tmp_path, monkeypatch, scheme):
    monkeypatch.setattr("engine.evaluation.corpus.cluster._CONNECT_SECONDS", 0.3)
    folder = write_grammar(tmp_path)
    job, parser = Job(folder, slow_sources), Parser(load_grammar(folder))
    with socket.socket() as reserved:
        reserved.bind((LOOPBACK, 0))
        address = f"{scheme}://{LOOPBACK}:{reserved.getsockname()[1]}"
        with pytest.raises(LFGError, match="cannot reach"):
            list(run_job(job, parser, ["le chat dort"], cluster=address))


def test_suites_and_treebanks_give_the_same_on_a_cluster(cluster, tmp_path, capsys):
    folder = write_grammar(tmp_path / "g")
    suite, gold = tmp_path / "a.suite", tmp_path / "gold.treebank"
    suite.write_text("le chat dort\nles chats dort\nNP: le chat", encoding="utf-8")
    parse = Parser(load_grammar(folder)).open("le chat dort")
    gold.write_text(treebanks.dumps([treebanks.annotate(parse, ())]), encoding="utf-8")
    for code, wanted, *command in (
        (1, "2 passed, 1 failed", "test", folder, suite, "--unused"),
        (0, "1 kept", "replay", folder, gold),
        (0, "100.0", "evaluate", folder, gold),
    ):
        runs = [lfg(capsys, *command, *flags) for flags in ((), ("--cluster", cluster[0]))]
        here, there = ((run[0], re.sub(r"[\d.]+ m?s\b", "", run[1]).split()) for run in runs)
        assert here == there
        assert (here[0], wanted in runs[0][1]) == (code, True)
