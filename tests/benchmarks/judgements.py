"""The wide samples against published test suites: judgements, and ambiguity left by ranking."""

import time
from statistics import mean, median

from engine.budget import Budget
from engine.fstructure.derivations import count
from engine.notations.loading import load_grammar
from engine.options import Options
from engine.pipeline import Parser
from tests.support.benchmarking import Figure, shared_data

SUITES = {"english": "csli-english.txt", "french": "tsnlp-french.txt"}
NO_RECOVERY = Options(strict=True, relaxed=False, best=1, timeout=60)


def figures(sample, items):
    """An item that starts with `*` is ungrammatical; running out of time is a wrong answer."""
    parser = Parser(load_grammar(sample))
    accepted, rejected, analyses, preferred, seconds = [], [], [], [], []
    for item in items:
        start = time.process_time()
        parse = parser.open(item.lstrip("*"), NO_RECOVERY, Budget())
        seconds.append(time.process_time() - start)
        result = parse.result
        if item.startswith("*"):
            rejected.append(result.status in ("none", "ill-formed"))
            continue
        accepted.append(result.status == "ok")
        if accepted[-1]:
            analyses.append(result.solutions + result.unoptimal)
            preferred.append(count(parse.answer.ranking.preferred(Budget()), Budget()))
    yield Figure(f"{sample}: accepted, of {len(accepted)} good", 100 * mean(accepted), "%", 92)
    yield Figure(f"{sample}: rejected, of {len(rejected)} starred", 100 * mean(rejected), "%", 90)
    yield Figure(f"{sample}: mean analyses", float(mean(analyses)))
    yield Figure(f"{sample}: mean analyses after ranking", float(mean(preferred)), at_most=1.29)
    yield Figure(f"{sample}: median time", 1000 * median(seconds), "ms")
    yield Figure(f"{sample}: longest time", max(seconds), "s")


def run():
    for sample, name in SUITES.items():
        text = shared_data("judgements", name).read_text(encoding="utf-8")
        yield from figures(sample, text.splitlines())
