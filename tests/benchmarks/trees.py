"""Context-free parsing of ATIS and CommandTalk, against NLTK's fastest parser."""

import contextlib
import importlib.util
import subprocess
import sys
from functools import partial
from pathlib import Path

from engine.notations.loading import load_grammar
from engine.options import Options
from engine.pipeline import Parser
from tests.support.benchmarking import Figure, Unavailable, interleaved, shared_data
from tests.support.files import PROJECT
from tests.support.sentences import counted_sentences

COUNT_ONLY = Options(best=0, strict=True, rank=False)
OUR_PROCESS = ("-m", "workbench.cli", "parse", "--strict", "--best=0", "--input=-")
NLTK_PROCESS = """
import sys
from tests.benchmarks.trees import nltk_parser, parse_with_nltk
parse_with_nltk(nltk_parser(sys.argv[1]), sys.stdin)
"""


def nltk_parser(path):
    import nltk

    grammar = nltk.CFG.fromstring(Path(path).read_text(encoding="latin-1"))
    return nltk.parse.LeftCornerChartParser(grammar, max_time=None)


def parse_with_nltk(parser, sentences):
    """NLTK only fills its chart, whereas we also build the forest and count its trees."""
    for sentence in sentences:
        with contextlib.suppress(ValueError):  # an unknown word
            parser.chart_parse(sentence.split())


def parse_with_ours(parsers, items):
    parser = parsers.pop()
    for sentence, trees in items:
        assert parser.parse(sentence, COUNT_ONLY).trees == trees, sentence


def process(arguments, sentences):
    command, text = [sys.executable, *arguments], "\n".join(sentences)
    done = subprocess.run(command, input=text, text=True, capture_output=True, cwd=PROJECT)
    assert done.returncode in (0, 1) and "Traceback" not in done.stderr, done.stderr


def run():
    if not importlib.util.find_spec("nltk"):
        raise Unavailable("NLTK is not installed")
    for name in ("atis", "commandtalk"):
        path, items = shared_data("cfg", f"{name}.cfg"), counted_sentences(name)
        sentences = [sentence for sentence, _ in items]
        grammar = load_grammar(path)
        unused = [Parser(grammar) for _ in range(3)]  # no round gains from an earlier one's tables
        ours, theirs = interleaved(
            partial(parse_with_ours, unused, items),
            partial(parse_with_nltk, nltk_parser(path), sentences),
            rounds=len(unused),
        )
        yield Figure(f"{name}: {len(items)} sentences", ours, "s")
        yield Figure(f"{name}: speed over NLTK's", theirs / ours, "x", at_least=15)
    path, sentences = shared_data("cfg", "atis.cfg"), [s for s, _ in counted_sentences("atis")]
    ours, theirs = interleaved(
        partial(process, (*OUR_PROCESS, path), sentences),
        partial(process, ("-c", NLTK_PROCESS, path), sentences),
    )
    yield Figure("atis: whole process", ours, "s")
    yield Figure("atis: whole process, speed over NLTK's", theirs / ours, "x", at_least=10)
