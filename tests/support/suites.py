"""A suite and a CoNLL-U corpus for the toy grammar, and ways to edit that grammar."""

from engine.notations.loading import load_grammar
from engine.pipeline import Parser
from tests.support.toy import write_toy_grammar

SUITE = """\
# Agreement
the owl hoots
the owls hoot
*the owls hoots
*the owl hoot

# Objects
the owl sees the barn
the owl sees the barn near the barn near the owls (2!)
*the owl sees
NP: the owls near the barn
"""
AMBIGUOUS = "the owl sees the barn near the barn near the owls"


def toy_with_suite(folder, suite=SUITE):
    (write_toy_grammar(folder) / "toy.suite").write_text(suite, encoding="utf-8")
    return folder


def edit(folder, name, old, new):
    path = folder / name
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def parser_of(folder):
    return Parser(load_grammar(folder))


def conllu(*sentences):
    """Each sentence is words written `form/head/relation`; `du=2` opens an amalgam of two."""
    lines = []
    for sentence in sentences:
        number = 1
        for word in sentence.split():
            if "=" in word:
                form, size = word.split("=")
                lines.append("\t".join([f"{number}-{number + int(size) - 1}", form, *"_" * 8]))
            else:
                form, head, relation = word.split("/")
                lines.append("\t".join([str(number), form, *"____", head, relation, "_", "_"]))
                number += 1
        lines.append("")
    return "\n".join(lines) + "\n"


def low_attachment(count):
    """The owl sees a barn, and each `near the barn` modifies the barn before it."""
    words = "the/2/det owl/3/nsubj sees/0/root the/5/det barn/3/obj"
    for at in range(8, 8 + 3 * count, 3):
        words += f" near/{at}/case the/{at}/det barn/{at - 3}/nmod"
    return words


def listed(listing):
    """The sections of a listing in the window, each with its rows' texts."""
    return {section.title: [row.text for row in section.rows] for section in listing.sections}
