"""Small XLE grammars written on the spot."""

from engine.budget import Budget
from engine.notations.loading import GrammarLoader
from engine.options import Options
from engine.pipeline import Parser

LETTERS = "a A * . b B * . c C * . d D * ."


def grammar_text(rules, lexicon=LETTERS, templates="", config="", more=""):
    return f"""T X CONFIG (1.0)
ROOTCAT S. RULES (T X). TEMPLATES (T X). LEXENTRIES (T X).
GOVERNABLERELATIONS SUBJ OBJ OBL-?+ COMP XCOMP. {config}
----
T X RULES (1.0)
{rules}
----
T X TEMPLATES (1.0)
{templates}
----
T X LEXICON (1.0)
{lexicon}
----
{more}"""


def load_text(folder, text):
    path = folder / "main.lfg"
    path.write_text(text, encoding="utf-8")
    return GrammarLoader(path).load()


def load(folder, *arguments, **parts):
    return load_text(folder, grammar_text(*arguments, **parts))


def findings(grammar):
    return [*grammar.diagnostics, *grammar.deferred(Budget())]


def parse(grammar, sentence, best=1):
    assert not grammar.errors
    return Parser(grammar).parse(sentence, Options(strict=True, rank=False, best=best))


def count(grammar, sentence):
    """As XLE prints it: a number, or `optimal+unoptimal`."""
    result = parse(grammar, sentence, best=0)
    return f"{result.solutions}+{result.unoptimal}" if result.unoptimal else result.solutions


def counts(grammar, sentences):
    return {sentence: count(grammar, sentence) for sentence in sentences}
