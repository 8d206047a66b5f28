"""`lfg parse` as a whole process: start-up, Lefff's index, two jobs against one, and memory."""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from engine.notations.loading import load_grammar
from tests.support.benchmarking import Figure, Unavailable, shared_data
from tests.support.files import PROJECT

# A child's peak memory starts from its parent's, so a small process stands in between.
METER = """
import resource, subprocess, sys
assert subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL) in (0, 1)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""


class Usage(NamedTuple):
    cpu: float
    real: float
    megabytes: float


def lfg_parse(folder, *arguments):
    """One run, with bytecode cached as it is after an installation."""
    command = [sys.executable, "-c", METER, sys.executable, "-m", "workbench.cli", "parse"]
    caches = dict.fromkeys(("LFG_CACHE_DIR", "PYTHONPYCACHEPREFIX"), str(folder))
    variables = os.environ | caches | {"PYTHONDONTWRITEBYTECODE": ""}
    start = time.perf_counter()
    report = subprocess.check_output([*command, "french", *arguments], cwd=PROJECT, env=variables)
    seconds, memory = map(float, report.split())
    megabytes = memory / (2**20 if sys.platform == "darwin" else 2**10)
    return Usage(seconds, time.perf_counter() - start, megabytes)


def write_corpus(path, size):
    """The sample's sentences, most with a word changed, so that few come twice."""
    samples = [sentence.split() for sentence in load_grammar("french").samples]
    vocabulary, rng = [word for words in samples for word in words], random.Random(0)
    with path.open("w", encoding="utf-8") as file:
        for _ in range(size):
            words = list(rng.choice(samples))
            words[rng.randrange(len(words))] = rng.choice(vocabulary)
            print(*words, file=file)


def parse_corpus(folder, size, jobs):
    corpus, output = folder / "corpus.txt", folder / "results.json"
    write_corpus(corpus, size)
    flags = ["--strict", "--no-relaxed", "--jobs", str(jobs)]
    usage = lfg_parse(folder, "-i", corpus, "-o", output, *flags)
    with output.open(encoding="utf-8") as lines:
        return usage, [hash(json.dumps(json.loads(line) | {"seconds": 0})) for line in lines]


def corpora(folder):
    small, _ = parse_corpus(folder, 1_000, jobs=1)
    one, expected = parse_corpus(folder, 10_000, jobs=1)
    two, results = parse_corpus(folder, 10_000, jobs=2)
    differences = sum(a != b for a, b in zip(expected, results, strict=True))
    yield Figure("10,000 sentences, one job", one.cpu, "s")
    yield Figure("speed of two jobs over one (needs two idle cores)", one.real / two.real, "x", 1.7)
    yield Figure("processor time of two jobs over one", two.cpu / one.cpu, "x")
    yield Figure("results that differ", differences, at_most=0)
    yield Figure("peak memory on 1,000 sentences", small.megabytes, "MB")
    growth = one.megabytes / small.megabytes
    yield Figure("peak memory on 10,000 over that on 1,000", growth, "x", at_most=1.25)


def run():
    if os.name != "posix":
        raise Unavailable("this system does not report the memory of a child process")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        start_up = min(lfg_parse(folder, "Le chien aboie").cpu for _ in range(5))
        yield Figure("one sentence, start-up included", start_up, "s")
        yield from corpora(folder)
        lefff = ["--lexicon", shared_data("lefff", "lefff-3.4.mlex.gz"), "Le hérisson dort"]
        yield Figure("Lefff: first indexing", lfg_parse(folder, *lefff).cpu - start_up, "s")
        seconds, _, megabytes = min(lfg_parse(folder, *lefff) for _ in range(5))
        yield Figure("Lefff: added to start-up afterwards", seconds - start_up, "s")
        yield Figure("Lefff: peak memory of the process", megabytes, "MB")
