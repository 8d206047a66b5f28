"""Small grammars whose analyses have everything that a figure can show, and ways to read one."""

import tempfile
from functools import cache
from pathlib import Path

from engine.export.drawing import Text
from engine.export.figure import draw_figure
from engine.export.metrics import measure
from engine.export.options import FigureOptions
from engine.notations.loading import load_grammar
from engine.options import Options
from engine.pipeline import Parser
from engine.results import Analysis, FStructure, Predicate, Ref, Structure, Token, Tree
from tests.support.files import write_files

XLFG = {
    "g.templates": "@Sg = [subj=[number=sg]];\n",
    "g.lexicon": """\
the det [def=yes];
owl n [pred="owl", number=sg];
owls n [pred="owl", number=pl];
mole n [pred="mole", number=sg];
barn n [pred="barn", number=sg];
"field mouse" n [pred="field_mouse", number=sg];
hoots v [pred="hoot<subj>", tense=present, @Sg];
sees v [pred="see<subj,obj>", @Sg];
blinks v [pred="blink<subj>"] ($$ subj awake =c yes);
tries v [pred="try<subj,xcomp>", @Sg] ($$ xcomp subj = $$ subj);
echoes v [pred="echo<subj>"] ($$ subj source = $$);
llueve v [pred="llover<subj>", subj=[pred="pro"]];
hoot vinf [pred="hoot<subj>"];
to to [inf=yes];
near p [pred="near<obj>"];
nearthe = near the;
and conj [form=and];
"." stop [];
ينام v [pred="نام<subj>"];
الولد n [pred="ولد"];
הינשוף n [pred="ינשוף"];
猫头鹰 n [pred="猫头鹰"];
γλαύκα n [pred="γλαύκα"];
उल्लू n [pred="उल्लू"];
""",
    "g.rules": """\
S -> (NP) VP (stop);
  ($$ subj = $1)
  ($$ = $2)
  ($$ = $3);
NP -> (det) n (PP);
  ($$ = $1)
  ($$ = $2)
  ($3 < $$ adjunct);
NP -> NP conj NP;
  ($1 < $$)
  ($$ = $2)
  ($3 < $$);
VP -> v (NP) (PP);
  ($$ = $1)
  ($$ obj = $2)
  ($3 < $$ adjunct);
VP -> v to INF;
  ($$ = $1)
  ($$ xcomp = $2)
  ($$ xcomp = $3);
INF -> vinf;
  ($$ = $1);
PP -> p NP;
  ($$ = $1)
  ($$ obj = $2);
""",
}
XLE = {
    "g.lfg": """\
FIG TEST CONFIG (1.0)
  ROOTCAT S.
  LEXENTRIES (FIG TEST).
  RULES (FIG TEST).
  MORPHOLOGY (FIG TEST).
  GOVERNABLERELATIONS SUBJ OBJ.
----
FIG TEST MORPHOLOGY (1.0)
ANALYZE:
nouns.att
----
FIG TEST RULES (1.0)
S --> (N: (^ TOPIC)=! (^ OBJ)=!) N: (^ SUBJ)=!; V.
N --> N_BASE NUM_BASE.
----
FIG TEST LEXICON (1.0)
ox N XLE (^ PRED)='ox'.
+Pl NUM XLE (^ NUM)=pl.
hay N * (^ PRED)='hay'.
low V * (^ PRED)='low<(^ SUBJ)>' (s::^ REL)=sound.
eat V * (^ PRED)='eat<(^ SUBJ)(^ OBJ)>'.
----
""",
    "nouns.att": "0\t1\to\to\n1\t2\tx\tx\n2\t3\t+Pl\te\n3\t4\t@0@\tn\n4\n",
}
FAILURES = {
    "inconsistent": "the owls hoots",
    "incomplete": "the owl sees",
    "incoherent": "the owl hoots the mole",
    "constraint": "the owl blinks",
}
AMBIGUOUS = "the owl sees the mole near the barn"
FORTY_WORDS = "the owl sees the mole" + " near the barn" * 11 + " and owls"
SPECIAL = r"""a_b&c%d$e#f{g}~h^i\j<k>[l](m)!n|o"p'q`r--s,t=u*"""


@cache
def _parser(notation):
    folder = Path(tempfile.mkdtemp(prefix="lfg-figures-", dir=_home().name))
    write_files(folder, XLE if notation == "xle" else XLFG)
    return Parser(load_grammar(str(folder / "g.lfg" if notation == "xle" else folder)))


@cache
def _home():
    return tempfile.TemporaryDirectory()


def parse(sentence, notation="xlfg", **options):
    return _parser(notation).parse(sentence, Options(**options))


@cache
def analyse(sentence, notation="xlfg"):
    return parse(sentence, notation).analyses[0]


def figure(analysis, **options):
    return draw_figure(analysis, measure, FigureOptions(**options))


def lines_of(drawing):
    """Each line of text in a drawing, with its shape."""
    shapes = (shape for shape in drawing.shapes if isinstance(shape, Text))
    return [("".join(run.text for run in shape.runs), shape) for shape in shapes]


def texts(drawing):
    return [text for text, _ in lines_of(drawing)]


def node(analysis, category, index=0):
    return [each for each in analysis.tree.walk() if each.category == category][index]


def chain(depth, word="w", category="X", attribute="next"):
    """An analysis of any depth and with any text in it, which no tokenizer need accept."""
    tree = Tree(0, category, 0, 1, word=word, structure=0)
    structures = {0: Structure(0, {"pred": Predicate(word, token=0)})}
    for level in range(1, depth):
        tree = Tree(level, category, 0, 1, (tree,), structure=level)
        structures[level] = Structure(level, {attribute: Ref(level - 1)})
    return Analysis(tree, FStructure(depth - 1, structures), (Token(word, 0, len(word)),))
