"""A small grammar for the robust methods, and ways to look at their answers."""

from engine.ranking.model import Model, dumps
from tests.support.grammars import xlfg_parser
from tests.support.stochastic import counted

RULES = """
    S -> NP VP;
      $$ subj = $1; $$ = $2;
    VP -> v (NP) PP*;
      $$ = $1; $$ obj = $2; $3 < $$ adjunct;
    NP -> det n (PP);
      $$ = $1; $$ = $2; $3 < $$ adjunct;
    NP -> NP conj NP;
      $1 < $$; $3 < $$;
    PP -> p NP;
      $$ = $1; $$ obj = $2;
"""
WORDS = """
    a det [number=sg];
    two det [number=pl];
    owl n [pred="owl", number=sg];
    barn n [pred="barn", number=sg];
    voles n [pred="vole", number=pl];
    hoots v [pred="hoot<subj>", subj=[number=sg]];
    hunts v [pred="hunt<subj,obj>", subj=[number=sg]];
    near p [pred="near<obj>"];
    or conj;
    du = near a;
    "barn owl" n [pred="barn_owl", number=sg];
"""
CLAUSES = {"S NP VP": 20, "NP det n": 40, "PP p NP": 10, "VP v": 10}
VERB_ATTACHMENT = {**CLAUSES, "VP v NP PP": 20}
NOUN_ATTACHMENT = {**CLAUSES, "VP v NP": 20, "NP det n PP": 20}


def owls(folder, productions=VERB_ATTACHMENT, recovery="", rules=RULES, words=WORDS):
    """A parser whose manifest names a model with these counts."""
    grammar = counted(productions, {"n owl": 5, "det a": 5, "v hunts": 5, "p near": 5})
    (folder / "model.json").write_text(dumps(Model(grammar)), encoding="utf-8")
    manifest = f'[learning]\nmodel = "model.json"\n[recovery]\n{recovery}'
    return xlfg_parser(folder, rules, words, manifest)


def pieces(result):
    return [(x.category, x.first, x.last) for x in result.analyses[0].tree.children]


def covered_tokens(tree):
    """The parts of an amalgam share their token, so they count as one leaf."""
    leaves = [(x.first, x.last) for x in tree.walk() if not x.children]
    return [token for span in dict.fromkeys(leaves) for token in range(*span)]
