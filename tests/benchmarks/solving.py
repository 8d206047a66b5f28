"""F-structures on the packed forest: growth with ambiguity, and a course grammar's sentences."""

import math
import re
import statistics
import tempfile
from functools import partial
from pathlib import Path

from engine import Options, Parser, load_grammar
from tests.support.benchmarking import Figure, cpu_seconds, interleaved, shared_data
from tests.support.grammars import ATTACHMENT_RULES, ATTACHMENT_WORDS, with_pps, xlfg_parser


def attachments():
    with tempfile.TemporaryDirectory() as folder:
        grammar = xlfg_parser(Path(folder), ATTACHMENT_RULES, ATTACHMENT_WORDS).grammar

    def best(count, rank):
        result = Parser(grammar).parse(with_pps(count), Options(rank=rank, timeout=None))
        assert result.solutions == math.comb(2 * count + 2, count + 1) // (count + 2)

    for rank, name in ((False, "counted"), (True, "ranked")):
        short, long = interleaved(partial(best, 20, rank), partial(best, 40, rank))
        yield Figure(f"40 PPs, {name}, with a fresh parser", long, "s")
        yield Figure(f"40 PPs over 20, {name}", long / short, "x", at_most=12)
    parse = Parser(grammar).open(with_pps(40), Options(timeout=None))
    yield Figure("40 PPs, analysis number 10^20", cpu_seconds(lambda: parse.analysis(10**20)), "s")


def course_grammar():
    folder = shared_data("xle", "frgramm")
    text = "".join(path.read_text(encoding="utf-8") for path in sorted(folder.glob("*.new")))
    sentences = re.findall(r"^([^#\n].*\S)\s+\([\d+]+ [\d.]+ \d+\)\s*$", text, re.M)
    grammar = load_grammar(folder / "basic-french.lfg")
    modes = {"counts": Options(strict=True, best=0), "best analysis or explanation": Options()}
    for name, options in modes.items():
        parser = Parser(grammar)
        times = [parser.parse(sentence, options).seconds for sentence in sentences]
        yield Figure(
            f"frgramm, median of {len(times)}: {name}", 1000 * statistics.median(times), "ms"
        )


def run():
    yield from attachments()
    yield from course_grammar()
