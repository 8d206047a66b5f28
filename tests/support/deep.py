"""A grammar whose trees and f-structures are as deep as its sentences are long."""

from tests.support.xlfg import write

RULES = """\
S -> CLAUSE;
  $$ = $1;
CLAUSE -> v CLAUSE;
  $$ = $1;
  $$ comp = $2;
CLAUSE -> last;
  $$ = $1;
"""
UNCERTAIN = """\
S -> topic CLAUSE;
  $$ = $2;
  $$ comp* obj = $1;
S -> adv CLAUSE;
  $$ = $2;
  $$ comp* tense =c past;
  ~($$ comp* mood = odd);
"""
LEXICON = """\
what topic [pred="what"];
so adv [];
says v [pred="say<comp>", tense=present];
saw last [pred="see<obj>", tense=past];
slept last [pred="sleep", tense=past];
sleeps last [pred="sleep", tense=present];
"""


def write_deep_grammar(folder, uncertain=False):
    return write(folder, RULES + UNCERTAIN * uncertain, LEXICON)


def deep_sentence(depth, last="slept"):
    return "says " * depth + last
