"""Sentences for the context-free benchmarks."""

import re

from engine.budget import Budget
from engine.lexing.lexer import lex
from engine.lexing.tokenizer import tokenize
from tests.support.benchmarking import shared_data


def counted_sentences(name):
    """The test sentences of `atis` or `commandtalk`, each with its number of trees."""
    text = shared_data("cfg", f"{name}_sentences.txt").read_text(encoding="latin-1")
    return [(s.strip(), int(trees)) for trees, s in re.findall(r"^(\d+) *:(.*)$", text, re.M)]


def lexemes_of(sentence, grammar):
    return lex(tokenize(sentence, grammar), grammar, Budget())
