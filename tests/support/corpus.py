"""A small grammar on disk, and digests that worker processes can import."""

import os
import time

from tests.support.files import write_files

RULES = """\
S -> NP VP (punct);
  $$ subj = $1;
  $$ = $2;
NP -> det n (PP);
  $$ = $1;
  $$ = $2;
  $3 < ($$ adjunct);
PP -> prep NP;
  $$ = $1;
  $$ obj = $2;
VP -> v (NP) (PP);
  $$ = $1;
  $$ obj = $2;
  $3 < ($$ adjunct);
"""
LEXICON = """\
le det [number=sg];
les det [number=pl];
chat n [pred="chat", number=sg];
chats n [pred="chat", number=pl];
pré n [pred="pré", number=sg];
dans prep [pred="dans<obj>"];
dort v [pred="dormir<subj>", subj=[number=sg]];
voit v [pred="voir<subj,obj>", subj=[number=sg]];
"." punct [];
"""


def write_grammar(folder, manifest=None):
    write_files(folder, {"cats.rules": RULES, "cats.lexicon": LEXICON})
    if manifest is not None:
        write_files(folder, {"grammar.toml": manifest})
    return str(folder)


def outcome(result):
    """Stands for the engine failing in the way that the sentence names."""
    if not result.error:
        if result.sentence == "die":
            os._exit(9)
        if result.sentence == "memory":
            raise MemoryError
        if result.sentence == "bug":
            raise KeyError("x")
        if result.sentence == "hang":
            time.sleep(60)
    return result.sentence, result.error or result.status


def slow_sources(result):
    time.sleep(0.02)
    problems = [problem for analysis in result.analyses for problem in analysis.problems]
    files = {origin.span.file for problem in problems for origin in problem.sources}
    return result.sentence, result.status, files, os.getpid()
