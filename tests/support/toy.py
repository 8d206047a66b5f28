"""A small XLFG grammar with agreement, a constraint and attachment ambiguity."""

from tests.support.files import write_files

FILES = {
    "grammar.toml": """\
format = 1
notation = "xlfg"
start = "S"
templates = ["toy.templates"]
lexicon = ["toy.lexicon"]
rules = ["toy.rules"]
samples = ["the owl hoots", "the owls hoot"]
""",
    "toy.templates": """\
@Sg = [subj=[number=sg]];
@Present3 = [tense=present, @Sg];
""",
    "toy.lexicon": """\
the det [def=yes];
owl n [pred="owl", number=sg];
owls n [pred="owl", number=pl];
barn n [pred="barn", number=sg];
it n [form=it, number=sg];
hoots v [pred="hoot<subj>", @Present3];
hoot v [pred="hoot<subj>", subj=[number=pl]];
sees v [pred="see<subj,obj>", @Present3];
blinks v [pred="blink<subj>", @Present3] ($$ subj awake =c yes);
near p [pred="near<obj>"];
""",
    "toy.rules": """\
S -> NP VP;
  ($$ subj = $1)
  ($$ = $2);
NP -> (det) n;
  ($$ = $1)
  ($$ = $2);
NP -> NP PP;
  ($$ = $1)
  ($2 < $$ adjunct);
VP -> v (NP);
  ($$ = $1)
  ($$ obj = $2);
PP -> p NP;
  ($$ = $1)
  ($$ obj = $2);
""",
}


def write_toy_grammar(folder):
    return write_files(folder, FILES)


def with_attachments(count):
    """A sentence of the toy grammar with Catalan(count) analyses."""
    return "the owl sees the barn" + " near the barn" * count
