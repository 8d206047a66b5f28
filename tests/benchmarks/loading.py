"""Loading the samples and a large XLFG lexicon, and loading them again after an edit."""

import re
import tempfile
from itertools import count
from pathlib import Path

from engine.notations.loading import GrammarLoader
from engine.pipeline import Parser
from tests.support.benchmarking import Figure, cpu_seconds, interleaved
from tests.support.xlfg import RULE, write

ENTRIES = 20_000
# For each sample, a sentence and a template that much of the grammar depends on.
SAMPLES = {"english": ("The dog sleeps", "MARK"), "french": ("Le chien aboie", "@Agree")}


class _Session:
    """What the window does after each edit: load, compile and parse."""

    def __init__(self, name, sentence):
        self._loader, self._sentence, self._parser = GrammarLoader(name), sentence, None
        self.texts = {}
        self._analyse()
        files = self._parser.grammar.files
        self.texts = {file.path: Path(file.path).read_text(encoding="utf-8") for file in files}

    def _analyse(self):
        self._parser = Parser(self._loader.load(self.texts), previous=self._parser)
        assert self._parser.parse(self._sentence).status == "ok"

    def seconds_to_type(self, path, offset, key):
        def keystroke():
            self.texts[path] = self.texts[path][:offset] + key + self.texts[path][offset:]
            self._analyse()

        return min(cpu_seconds(keystroke) for _ in range(3))


def _sample(name, sentence, template):
    (first,) = interleaved(lambda: _Session(name, sentence))
    session = _Session(name, sentence)
    head = re.compile(rf"^{template}\b[^=\n]*=", re.MULTILINE)
    path, found = next((p, m) for p, text in session.texts.items() if (m := head.search(text)))
    inside = session.seconds_to_type(path, found.end(), " ")
    moved = session.seconds_to_type(path, 0, "\n")
    yield Figure(f"{name}: first load and parse", first * 1000, "ms")
    yield Figure(f"  after a keystroke in {template}", inside * 1000, "ms")
    yield Figure("  after a new first line in its file", moved * 1000, "ms")
    yield Figure("  first load against the keystroke", first / inside, "x", at_least=3)
    yield Figure("  first load against the new line", first / moved, "x", at_least=3)


def _grammar(folder, entries):
    folder.mkdir()
    lexicon = "".join(f'mot{n} w [pred="mot{n}<subj>", @T{n % 50}];\n' for n in range(entries))
    templates = "".join(f"@T{n} = [number=sg, class=c{n}];\n" for n in range(50))
    return write(folder, RULE, lexicon, templates), lexicon


def run():
    for name, (sentence, template) in SAMPLES.items():
        yield from _sample(name, sentence, template)
    with tempfile.TemporaryDirectory() as scratch:
        small, _ = _grammar(Path(scratch, "small"), ENTRIES // 10)
        large, lexicon = _grammar(Path(scratch, "large"), ENTRIES)
        loader, edits = GrammarLoader(large), count()
        loader.load()

        def edit():
            """Each moves every entry to another line."""
            added = "".join(f"new{n} w;\n" for n in range(next(edits) + 1))
            assert loader.load({str(large / "g.lexicon"): added + lexicon}).lexicon.lookup("mot9")

        tenth, first, again = interleaved(
            lambda: GrammarLoader(small).load(), lambda: GrammarLoader(large).load(), edit
        )
    yield Figure(f"XLFG, {ENTRIES:,} entries: first load", first * 1000, "ms")
    yield Figure("  after a new first entry", again * 1000, "ms")
    yield Figure("  first load against reload", first / again, "x", at_least=5)
    yield Figure("  first load against a tenth of the entries", first / tenth, "x", at_most=15)
