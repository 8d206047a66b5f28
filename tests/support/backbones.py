"""Small context-free grammars and lattices, built on the model so that no notation is involved."""

import itertools
import re
from functools import cache

from engine.budget import Budget
from engine.cstructure.backbone import Backbone
from engine.cstructure.earley import parse
from engine.cstructure.forest import Prefix, Repaired
from engine.grammar.descriptions import TRUE
from engine.grammar.lexicon import Entry, Lexicon
from engine.grammar.model import Grammar
from engine.grammar.rules import Concat, Daughter, Repeat, Rule, Union
from engine.grammar.source import Span
from engine.lexing.lattice import Lexeme, LexemeLattice, Word
from engine.results import Token

HERE = Span("test.rules", 1)


class NoWords(Lexicon):
    def lookup(self, form):
        return ()

    def forms(self):
        return ()


def daughter(category, description=TRUE):
    return Daughter(category, description, HERE)


def sequence(text):
    """`a b? c* d+ e|f`, as a right side."""
    parts = []
    for names, suffix in re.findall(r"([\w|]+)([?*+]?)", text):
        choices = tuple(map(daughter, names.split("|")))
        part = choices[0] if len(choices) == 1 else Union(choices)
        bounds = {"?": (0, 1), "*": (0, None), "+": (1, None)}.get(suffix)
        parts.append(Repeat(part, *bounds) if bounds else part)
    return Concat(tuple(parts))


def rules_of(text):
    """`S -> NP VP; NP -> d? n`; each rule counts as a line."""
    sides = [line.split("->") for line in text.split(";") if line.strip()]
    return tuple(
        Rule(left.strip(), sequence(right), Span(HERE.file, line))
        for line, (left, right) in enumerate(sides, 1)
    )


def backbone_of(rules, previous=None, **fields):
    rules = rules_of(rules) if isinstance(rules, str) else tuple(rules)
    return Backbone(Grammar("test", "cfg", "S", rules, NoWords(), **fields), previous)


@cache
def entry(category):
    return Entry(category, category, TRUE, HERE)


def lattice_of(text):
    """Each word is its own category, or several as in `n/v`; `?` is an unknown word."""
    forms = text.split()
    lexemes = [
        Lexeme(i, i + 1, Word(i, i + 1, form, i, i + 1), None if name == "?" else entry(name))
        for i, form in enumerate(forms)
        for name in form.split("/")
    ]
    return LexemeLattice(tuple(Token(form, 0, 0) for form in forms), tuple(lexemes), len(forms))


def chart_of(rules, words, root="S", **fields):
    lattice = lattice_of(words) if isinstance(words, str) else words
    return parse(backbone_of(rules, **fields), lattice, root, Budget(20))


def trees(forest):
    """Every tree in brackets, sorted; `+X` was inserted and `-w` skipped."""
    found = {}
    for node in forest.nodes:
        if isinstance(node, Prefix):
            pairs = (itertools.product(found[a], found[b]) for a, b in node.edges)
            found[node] = [f"{a} {b}" for a, b in itertools.chain(*pairs)] or [""]
        elif node.repaired is Repaired.INSERTED:
            found[node] = [f"+{node.category}"]
        elif node.repaired is Repaired.SKIPPED:
            found[node] = [" ".join(f"-{lexeme.word.form}" for lexeme in node.lexemes)]
        else:
            found[node] = [f"({node.category}{t})" for p in node.prefixes for t in found[p]]
            found[node] += [node.category] * len({lexeme.word.form for lexeme in node.lexemes})
    return sorted(tree for root in forest.roots for tree in found[root])
