"""A small XLE grammar with attachments and disjunctions, and ways to vary it."""

from engine import Options, Parser, load_grammar

GRAMMAR = """\
T E CONFIG (1.0)
  ROOTCAT S.
  LEXENTRIES (T E).
  RULES (T E).
  TEMPLATES (T E).
  GOVERNABLERELATIONS SUBJ OBJ OBL.
  SEMANTICFUNCTIONS ADJUNCT.
  OPTIMALITYORDER NOGOOD Clumsy.
----
T E RULES (1.0)
S --> NP: (^ SUBJ)=!; VP.
VP --> V (NP: (^ OBJ)=!) PP*: { ! $ (^ ADJUNCT) | (^ OBL)=! }.
NP --> (D) N PP*: ! $ (^ ADJUNCT).
PP --> P NP: (^ OBJ)=!.
X --> D D.
----
T E TEMPLATES (1.0)
NOUN(P) = (^ PRED)='P' (^ NUM)=sg.
----
T E LEXICON (1.0)
a D * (^ NUM)=sg.
owl N * @(NOUN owl).
barn N * @(NOUN barn).
owls N * (^ PRED)='owl' (^ NUM)=pl.
sheep N * (^ PRED)='sheep' { (^ NUM)=sg | (^ NUM)=pl }.
fish N * (^ PRED)='fish' { (^ NUM)=sg | (^ NUM)=sg (^ PRED) }.
hoots V * (^ PRED)='hoot<(^ SUBJ)>' (^ SUBJ NUM)=sg.
blinks V * (^ PRED)='blink<(^ SUBJ)>' (^ SUBJ AWAKE)=c +.
sees V * (^ PRED)='see<(^ SUBJ)(^ OBJ)>'.
waits V * { (^ PRED)='wait<(^ SUBJ)>' | (^ PRED)='wait<(^ SUBJ)(^ OBL)>' }.
near P * (^ PRED)='near<(^ OBJ)>'.
----
"""


def parser_in(folder, *changes):
    text = GRAMMAR
    for old, new in changes:
        assert old in text, old
        text = text.replace(old, new)
    (folder / "g.lfg").write_text(text, encoding="utf-8")
    return Parser(load_grammar(folder / "g.lfg"))


def parse_in(folder, sentence, *changes, **options):
    return parser_in(folder, *changes).open(sentence, Options(**options))


def line_of(text):
    """How messages cite the grammar's line that holds this text."""
    return f"g.lfg:{GRAMMAR[: GRAMMAR.index(text)].count(chr(10)) + 1}"


def phrases(analysis):
    return {(node.category, node.first, node.last) for node in analysis.tree.walk()}
