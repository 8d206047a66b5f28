"""Making a lexical entry for a new word by analogy with one that the grammar has."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from engine.errors import LFGError
from engine.grammar.descriptions import And, Description, Equation, Or, SemanticForm
from engine.grammar.model import Grammar
from engine.grammar.source import Span
from workbench.editor.documents import Documents
from workbench.editor.names import spelt
from workbench.editor.positions import shared_start
from workbench.editor.symbols import Symbol, SymbolIndex


class NewEntry(NamedTuple):
    text: str
    file: str
    after: int  # the line that it follows


def models(index: SymbolIndex) -> list[str]:
    return [word for file in index.files.values() for word in file.defined.get("word", ())]


def likeliest_model(word: str, words: list[str]) -> str:
    """Words that end alike tend to inflect alike."""
    for start in range(len(word) + 1):
        if alike := [each for each in words if each.endswith(word[start:])]:
            return min(alike, key=lambda w: (w[:1].isupper() != word[:1].isupper(), len(w) < 4))
    return ""


def entry_like(
    word: str, model: str, grammar: Grammar, index: SymbolIndex, documents: Documents
) -> NewEntry:
    """The model's entries with their headword and predicates changed; raises LFGError."""
    definitions = index.definitions(Symbol("word", model))
    if not definitions:
        raise LFGError(f"No entry is written for “{model}”." if model else "Type a known word.")
    last = definitions[-1].extent
    entries = grammar.lexicon.lookup(model) or grammar.lexicon.morpheme(model)
    if grammar.notation == "cfg":
        quoted = f"'{word}'" if '"' in word else f'"{word}"'
        texts = [f"{entry.category} -> {quoted}" for entry in entries]
    else:
        lemmas = {name for entry in entries for name in _predicates(entry.description)}
        texts = []
        for span, _, extent in definitions:
            head, rest = _around(span, extent, documents)
            for lemma in lemmas - {"pro", "PRO"}:
                rest = _with_lemma(rest, lemma, _lemma_of(word, model, lemma), grammar.notation)
            texts.append(head + spelt(word, grammar.notation, quoted=head.endswith('"')) + rest)
    return NewEntry("\n".join(texts), last.file, max(last.line, last.end_line))


def _around(name: Span, extent: Span, documents: Documents) -> tuple[str, str]:
    """An entry's text before and after its headword."""
    head = Span(extent.file, extent.line, extent.column, name.line, name.column)
    rest = Span(extent.file, name.line, name.end_column, extent.end_line, extent.end_column)
    return documents.excerpt(head), documents.excerpt(rest)


def _predicates(description: Description) -> Iterator[str]:
    pending = [description]
    while pending:
        match pending.pop():
            case And(parts=parts) | Or(parts=parts):
                pending += parts
            case Equation(right=SemanticForm(name=name)):
                yield name


def _lemma_of(word: str, model: str, lemma: str) -> str:
    """As `dogs` is to `dog`, so is `cats` to `cat`; without such a pattern, the word itself."""
    stem = shared_start(model, lemma)
    ending = model[stem:]
    regular = stem and word.endswith(ending) and word != ending
    return (word.removesuffix(ending) + lemma[stem:] if regular else word).replace(" ", "_")


def _with_lemma(text: str, old: str, new: str, notation: str) -> str:
    """Replace a predicate where it opens a semantic form or is passed to a template."""
    opening = r"""["'‘“]|@\([\w-]+\s(?:[^()]*?\s)?|@[\w-]+\((?:[^()]*?,\s*)?"""
    found = rf"({opening}){re.escape(spelt(old, notation, quoted=True))}(?=[\s<>()\"'’”,])"
    return re.sub(found, lambda m: m[1] + spelt(new, notation, quoted=m[1][-1] in '"“'), text)
