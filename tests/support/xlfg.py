"""Small XLFG grammars written into a folder."""

from engine.notations.loading import GrammarLoader
from engine.notations.xlfg.printing import show_description
from tests.support.files import write_files

RULE = "S -> w;\n  $$ = $1;\n"


def write(folder, rules=RULE, lexicon="", templates=""):
    return write_files(folder, {"g.rules": rules, "g.lexicon": lexicon, "g.templates": templates})


def load(folder, rules=RULE, lexicon="", templates=""):
    return GrammarLoader(write(folder, rules, lexicon, templates)).load()


def readings(grammar, form):
    """Each entry of a form as its category and its equations."""
    assert not grammar.errors, grammar.errors
    entries = grammar.lexicon.lookup(form)
    return [f"{entry.category}: {show_description(entry.description, 999)}" for entry in entries]


def located(diagnostics):
    return [f"{d.span.file.rpartition('.')[2]}:{d.span.line}: {d.message}" for d in diagnostics]
