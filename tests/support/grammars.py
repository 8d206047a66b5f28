"""Parsers for small grammars written inside a test."""

from textwrap import dedent

from engine import Parser, load_grammar
from tests.support.files import write_files


def xlfg_parser(folder, rules, lexicon, manifest="", preferences=()):
    header = (
        'format = 1\nnotation = "xlfg"\nstart = "S"\nrules = ["g.rules"]\nlexicon = ["g.lexicon"]\n'
    )
    texts = {"g.rules": rules, "g.lexicon": lexicon}
    write_files(folder, {name: dedent(text) for name, text in texts.items()})
    write_files(folder, {"grammar.toml": header + dedent(manifest)})
    return Parser(load_grammar(folder), rules=preferences)


def preds(analysis, *path):
    """The name of the pred at a path; a step into a set takes every member."""
    structures = analysis.fstructure.structures
    found = [structures[analysis.fstructure.root]]
    for attribute in path:
        values = [x.attributes[attribute] for x in found if attribute in x.attributes]
        found = [structures[value.id] for value in values]
        found = [y for x in found for y in [structures[m.id] for m in x.members] or [x]]
    return [x.attributes["pred"].name for x in found]


ATTACHMENT_RULES = """
    S -> NP v NP PP*;
      $$ subj = $1; $$ = $2; $$ obj = $3; $4 < $$ adjunct;
    NP -> n PP*;
      $$ = $1; $2 < $$ adjunct;
    PP -> p NP;
      $$ = $1; $$ obj = $2;
"""
ATTACHMENT_WORDS = """
    cats n [pred="cat"];
    mice n [pred="mouse"];
    barns n [pred="barn"];
    chase v [pred="chase<subj,obj>"];
    in p [pred="in<obj>"];
"""


def with_pps(count):
    return "cats chase mice" + " in barns" * count
