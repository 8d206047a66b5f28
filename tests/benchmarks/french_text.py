"""The French sample with Lefff on raw Sequoia text, with and without internal disambiguation."""

import gzip
import re
import time
from dataclasses import replace
from statistics import mean, median

from engine import Options, Parser, load_grammar
from tests.support.benchmarking import Figure, shared_data

SATURATED = ("NP", "PP", "CP", "REL")
INTERNAL_RULES = ("weights", "determiners", "arguments", "mood")


def with_internal_disambiguation(grammar):
    internal = dict.fromkeys(SATURATED, INTERNAL_RULES)
    ranking = replace(grammar.settings.ranking, internal=internal)
    return replace(grammar, settings=replace(grammar.settings, ranking=ranking))


def figures(name, grammar, sentences):
    parser = Parser(grammar)
    results, seconds = [], []
    for sentence in sentences:
        start = time.process_time()
        results.append(parser.parse(sentence, Options(timeout=20)))
        seconds.append(time.process_time() - start)

    def share(test):
        return 100 * mean(bool(test(result)) for result in results)

    yield Figure(f"{name}: has a tree, of {len(results)}", share(lambda r: r.trees), "%")
    yield Figure(f"{name}: well-formed", share(lambda r: r.status == "ok"), "%", 58)
    for status in ("ill-formed", "repaired", "partial", "segmented"):
        yield Figure(f"{name}: {status}", share(lambda r, wanted=status: r.status == wanted), "%")
    yield Figure(f"{name}: some analysis", share(lambda r: r.analyses), "%", 100)
    yield Figure(f"{name}: timed out", share(lambda r: r.timed_out), "%", at_most=1)
    yield Figure(f"{name}: mean time", mean(seconds), "s")
    yield Figure(f"{name}: median time", median(seconds), "s")


def run():
    text = gzip.decompress(shared_data("treebank", "sequoia-dev.conllu.gz").read_bytes()).decode()
    sentences = re.findall(r"(?m)^# text = (.*)$", text)
    grammar = load_grammar("french", [shared_data("lefff", "lefff-3.4.mlex.gz")])
    yield from figures("global ranking", grammar, sentences)
    yield from figures("internal disambiguation", with_internal_disambiguation(grammar), sentences)
