"""Grammars that are only a word list, and lattices spelt out as their paths."""

from engine.budget import Budget
from engine.grammar.descriptions import TRUE
from engine.grammar.lexicon import Entry, Lexicon
from engine.grammar.model import Grammar
from engine.grammar.settings import Settings, TokenizerSettings
from engine.grammar.source import Span
from engine.lexing.lexer import lex
from engine.lexing.tokenizer import tokenize


def entries(form, categories):
    return [Entry(form, category, TRUE, Span("words", 1)) for category in categories.split()]


class WordList(Lexicon):
    """`words` is like `dog|New York/name`: the category after the slash, `w` by default."""

    def __init__(self, words, amalgams, guesses, analyses):
        pairs = (word.partition("/") for word in words.split("|"))
        self.words = {form: entries(form, categories or "w") for form, _, categories in pairs}
        self.parts, self.guesses, self.analyses = amalgams, guesses, analyses

    def lookup(self, form):
        return self.words.get(form, ())

    def forms(self):
        return self.words

    def multiwords(self, first):
        return [form for form in self.words if form.startswith(first + " ")]

    def amalgams(self, form):
        return [tuple(self.parts[form].split())] if form in self.parts else []

    def guess(self, form, kind):
        return entries(form, self.guesses.get(kind, ""))

    def token(self, form):
        return entries(form, self.guesses.get("token", ""))

    def morpheme(self, form):
        return () if form == "+Unlisted" else entries(form, "BASE")

    def analyse(self, token):
        return [tuple(analysis.split()) for analysis in self.analyses.get(token, ())]


def word_list(words, amalgams=(), guesses=(), analyses=(), notation="xlfg", **tokenizer):
    lexicon = WordList(words, dict(amalgams), dict(guesses), dict(analyses))
    settings = Settings(tokenizer=TokenizerSettings(**tokenizer))
    return Grammar("words", notation, "S", (), lexicon, morphology=lexicon, settings=settings)


def lexed(text, grammar):
    return lex(tokenize(text, grammar), grammar, Budget())


def paths(edges, end, label):
    """Every path, duplicates included; fails if an edge goes back or lies on none."""
    found = {0: [()]}
    for edge in sorted(edges, key=lambda edge: edge.start):
        assert edge.start < edge.end
        assert edge.end == end or any(other.start == edge.end for other in edges)
        found.setdefault(edge.end, []).extend((*path, label(edge)) for path in found[edge.start])
    return sorted("|".join(path) for path in found[end])


def readings(lattice, categories=False):
    """The paths of a lexeme lattice; `?` marks a word without an entry."""

    def label(lexeme):
        if lexeme.entry is None:
            return f"?{lexeme.word.form}"
        return lexeme.entry.form + (f"/{lexeme.entry.category}" if categories else "")

    return paths(lattice.lexemes, lattice.end, label)
