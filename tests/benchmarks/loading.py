"""Loading an XLFG grammar with a large lexicon, and loading it again after an edit."""

import tempfile
from itertools import count
from pathlib import Path

from engine.notations.loading import GrammarLoader
from tests.support.benchmarking import Figure, interleaved
from tests.support.xlfg import RULE, write

ENTRIES = 20_000


def _grammar(folder, entries):
    folder.mkdir()
    lexicon = "".join(f'mot{n} w [pred="mot{n}<subj>", @T{n % 50}];\n' for n in range(entries))
    templates = "".join(f"@T{n} = [number=sg, class=c{n}];\n" for n in range(50))
    return write(folder, RULE, lexicon, templates), lexicon


def run():
    with tempfile.TemporaryDirectory() as scratch:
        small, _ = _grammar(Path(scratch, "small"), ENTRIES // 10)
        large, lexicon = _grammar(Path(scratch, "large"), ENTRIES)
        loader, edits = GrammarLoader(large), count()
        loader.load()

        def edit():
            loader.load({str(large / "g.lexicon"): f"{lexicon}new{next(edits)} w;"})

        tenth, first, again = interleaved(
            lambda: GrammarLoader(small).load(), lambda: GrammarLoader(large).load(), edit
        )
    yield Figure(f"XLFG, {ENTRIES:,} entries: first load", first * 1000, "ms")
    yield Figure("  after an edit to the lexicon", again * 1000, "ms")
    yield Figure("  first load against reload", first / again, "x", at_least=2)
    yield Figure("  first load against a tenth of the entries", first / tenth, "x", at_most=15)
