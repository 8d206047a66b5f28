"""Making a lexical entry for a new word by analogy with one that the grammar has."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from engine.errors import LFGError
from engine.grammar.descriptions import And, Description, Equation, Or, SemanticForm
from engine.grammar.model import Grammar
from engine.grammar.source import Span
from workbench.editor.document import Document
from workbench.editor.documents import Documents
from workbench.editor.names import spelt
from workbench.editor.positions import shared_start
from workbench.editor.symbols import Symbol, SymbolIndex

_SMALL = 5000  # forms


class NewEntry(NamedTuple):
    text: str
    model: Span  # the entry beside which it goes


def models(grammar: Grammar, index: SymbolIndex) -> list[str]:
    """The headwords, and in a small lexicon the forms inflected from them."""
    words = [word for file in index.files.values() for word in file.defined.get("word", ())]
    forms = list(islice(grammar.lexicon.forms(), _SMALL))
    return list(dict.fromkeys(words + forms if len(forms) < _SMALL else words))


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
    headword = next(
        (w for w in _headwords(model, grammar) if index.definitions(Symbol("word", w))), ""
    )
    if not headword:
        raise LFGError(f"No entry is written for “{model}”." if model else "Type a known word.")
    word, model = _lemma_of(word, model, headword), headword
    definitions = index.definitions(Symbol("word", model))
    last = definitions[-1].extent
    entries = grammar.lexicon.local.lookup(model) or grammar.lexicon.local.morpheme(model)
    if grammar.notation == "cfg":
        quoted = f"'{word}'" if '"' in word else f'"{word}"'
        texts = [f"{entry.category} -> {quoted}" for entry in entries]
    else:
        lemmas = {name for entry in entries for name in _predicates(entry.description)}
        texts = []
        for span, _, extent in definitions:
            head, rest = _around(span, extent, documents)
            for lemma in lemmas - {"pro", "PRO"}:
                new = _lemma_of(word, model, lemma).replace(" ", "_")
                rest = _with_lemma(rest, lemma, new, grammar.notation)
            if grammar.notation == "xle":  # an extent stops short of the period
                rest += "."
            texts.append(head + spelt(word, grammar.notation, quoted=head.endswith('"')) + rest)
    return NewEntry("\n".join(texts), last)


def inserted(entry: NewEntry, document: Document) -> tuple[str, int]:
    """The file with the entry added, and the line on which it starts."""
    lines = document.lines
    (first, start), (last, end) = document.ends(entry.model)
    rest = document.comments.code(last, last + 1)[0][end:]
    if not (rest.strip(" \t.") or document.comments.opener(last + 1)):
        return "\n".join([*lines[: last + 1], entry.text, *lines[last + 1 :]]), last + 2
    # Something else starts on the model's last line, so the new entry goes before the model.
    joined = f"{lines[first][:start]}{entry.text}\n{lines[first][start:]}"
    return "\n".join([*lines[:first], joined, *lines[first + 1 :]]), first + 1


def _headwords(form: str, grammar: Grammar) -> Iterator[str]:
    """Where the entry for a form may be written: under itself, its lemma or its stem."""
    yield form
    for entry in grammar.lexicon.local.lookup(form):
        yield from _predicates(entry.description)
    if form and grammar.morphology:
        yield from (stem for analysis in grammar.morphology.analyse(form) for stem in analysis[:1])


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
    return word.removesuffix(ending) + lemma[stem:] if regular else word


def _with_lemma(text: str, old: str, new: str, notation: str) -> str:
    """Replace a predicate where it opens a semantic form or is passed to a template."""
    opening = r"""["'‘“]|@\([\w-]+\s(?:[^()]*?\s)?|@[\w-]+\((?:[^()]*?,\s*)?"""
    found = rf"({opening}){re.escape(spelt(old, notation, quoted=True))}(?=[\s<>()\"'’”,])"
    return re.sub(found, lambda m: m[1] + spelt(new, notation, quoted=m[1][-1] in '"“'), text)
