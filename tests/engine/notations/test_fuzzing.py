"""Mutated grammars give located diagnostics and nothing else. LFG_FUZZ sets how many are tried."""

import os
import random
import re
from itertools import islice
from pathlib import Path

import pytest

from engine.debugging.diagnostics import diagnose
from engine.notations.loading import GrammarLoader
from tests.support.xlfg import write

ROUNDS = int(os.environ.get("LFG_FUZZ", "60"))
PIECES = [
    *"()[]{}<>=,;|/*+-~@$&\"'!?#%:\\^↑↓→∈≠¬\n\t .0é\u0301\u00a0\x00²",
    *("$$", "$9", "->", "=c", "&lex", "/*", "//", "%x", "NULL", "pred", "@P", ":t", "9" * 5000),
    *("\nTABLE ", "\nGUESS ", "\nLEXRULE ", "\nATTRIBUTE ", "\nCOMPLETE ", "(" * 200, "~" * 200),
]
FILES = {
    "g.templates": """@A(%x, %y) = [a=%x, b=[%y=+], pred="%lemma<%y>"] { $$ c = d | - $$ e };
@B = ~($$ (a|b)* c =c x/y) [s={[pred="p"], @C}];
@C = (subj $$) k ~= v;
LEXRULE P = subj -> (by-obj), obj -> subj, NULL -> >x, [voice=passive];
TABLE t -er;
  -er;
  -é p :u @C;
TABLE u;
  - @P;
  -s [n=pl];
""",
    "g.lexicon": """aimer v:t [pred="%lemma<subj,(obj/comp)>x"] ($$ comp subj = $$ subj);
"a b" 200 w @A(1/2, obj) @B;
du = de "a b";
GUESS unknown -ment 5 w [pred="%form"];
""",
    "g.rules": """ATTRIBUTE subj = <[]>; *-obj = <[]>; n = {sg, pl}; s = {[]};
TERMINAL v; w;
COMPLETE S;
S -> w/v (T) { v | p [a=$1 b] } (w v)*;
  ($$ ($2 pcas)-obj) = $1; $5 < ($$ s)
  $2 = &lex $1, + $$ a
T -> ;
  @C
""",
    "grammar.toml": """format = 1
start = "S"
templates = ["g.templates"]
lexicon = ["g.lexicon"]
rules = ["g.rules"]
[ranking]
rules = ["depth"]
internal = { S = ["weights"] }
[recovery]
most_problems = 3
""",
    "g.cfg": "%start S\n# note\nS -> A 'b' | \\\n  S S\nA -> \"a\" |\n",
}


def mutate(text, chance):
    pieces = re.findall(r"\w+|\W", text)
    for _ in range(chance.randint(1, 3)):
        at, length = chance.randrange(len(pieces) + 1), chance.choice((0, 1, 1, 2, 8))
        source = chance.randrange(len(pieces) + 1)
        new = chance.choice(([], [chance.choice(PIECES)], pieces[source : source + length + 1]))
        pieces[at : at + length] = new
    return "".join(pieces)


def exercise(grammar, path):
    for occurrence in grammar.occurrences(path):
        grammar.expand_template(occurrence.name)
    for form in islice(grammar.lexicon.forms(), 20):
        grammar.lexicon.lookup(form)
    grammar.lexicon.guess("vraiment", "unknown")
    return diagnose(grammar)


@pytest.mark.parametrize("name", FILES)
def test_a_mutated_file_gives_only_located_diagnostics(tmp_path, name):
    write(tmp_path)
    for each, text in FILES.items():
        (tmp_path / each).write_text(text, encoding="utf-8")
    path = str(tmp_path / name)
    loader = GrammarLoader(path if name == "g.cfg" else tmp_path)
    assert not loader.load().errors
    chance, refused = random.Random(name), 0
    for _ in range(ROUNDS):
        text = mutate(FILES[name], chance)
        diagnostics = exercise(loader.load({path: text}), path)
        refused += any(found.severity == "error" for found in diagnostics)
        for found in diagnostics:
            file = found.span.file
            lines = (text if file == path else FILES[Path(file).name]).split("\n")
            assert 1 <= found.span.line <= len(lines) and found.span.column >= 1, text
    assert 0 < refused < ROUNDS
