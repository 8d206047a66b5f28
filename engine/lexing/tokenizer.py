"""From text to a word lattice, guided by the forms that the grammar knows."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from engine.budget import Budget
from engine.grammar.model import Grammar
from engine.lexing.characters import composed, plain, shape
from engine.lexing.lattice import Word, WordLattice
from engine.lexing.limits import MOST_CHARACTERS, MOST_TOKENS, check_limit
from engine.lexing.multiwords import multiwords
from engine.lexing.splitting import CLITIC, Stretch, split
from engine.lexing.vocabulary import Vocabulary
from engine.results import Token

_CHUNK = re.compile(r"\S+")
_BEFORE_A_SENTENCE = frozenset(".!?…:«“\"'‘([-–—•*¿¡")


def tokenize(text: str, grammar: Grammar, budget: Budget | None = None) -> WordLattice:
    """Raises LFGError if the sentence is longer than the limits allow."""
    check_limit(len(text), MOST_CHARACTERS, "characters")
    chunks = [match.span() for match in _CHUNK.finditer(shape(text))]
    check_limit(len(chunks), MOST_TOKENS, "tokens")
    vocabulary = Vocabulary(grammar)
    likely = (form for start, end in chunks for form in vocabulary.likely_forms(text[start:end]))
    grammar.lexicon.prefetch(likely, budget or Budget())
    if grammar.settings.tokenizer.spaces_only:
        tokens = tuple(Token(text[start:end], start, end) for start, end in chunks)
        words = (Word(i, i + 1, composed(t.text), i, i + 1) for i, t in enumerate(tokens))
        return WordLattice(tokens, tuple(words), len(tokens))
    stretches = list(_stretches(text, chunks, vocabulary, budget or Budget()))
    tokens = _tokens(text, stretches)
    check_limit(len(tokens), MOST_TOKENS, "tokens")
    return _Builder(text, tokens, vocabulary).lattice(stretches)


def _stretches(
    text: str, chunks: list[Stretch], vocabulary: Vocabulary, budget: Budget
) -> Iterator[Stretch]:
    for start, end in chunks:
        for a, b in split(text[start:end], vocabulary, end == chunks[-1][1], budget):
            yield start + a, start + b


def _tokens(text: str, stretches: list[Stretch]) -> tuple[Token, ...]:
    """The finest pieces, of which each word is a whole number."""
    starts = {start for start, _ in stretches}
    cuts = sorted(starts | {end for _, end in stretches})
    return tuple(Token(text[a:b], a, b) for a, b in pairwise(cuts) if a in starts)


class _Builder:
    """Numbers the positions in order: each token boundary, then those inside its amalgams."""

    def __init__(self, text: str, tokens: tuple[Token, ...], vocabulary: Vocabulary) -> None:
        self._text = text
        self._tokens = tokens
        self._vocabulary = vocabulary
        self._lexicon = vocabulary.grammar.lexicon
        self._opening = next((i for i, t in enumerate(tokens) if t.text[0].isalpha()), 0)

    def lattice(self, stretches: list[Stretch]) -> WordLattice:
        firsts = {token.start: index for index, token in enumerate(self._tokens)}
        lasts = {token.end: index + 1 for index, token in enumerate(self._tokens)}
        spans = [(firsts[start], lasts[end]) for start, end in stretches]
        readings = [(*span, forms) for span in spans for forms in self._readings(*span)]
        inner = [0] * (len(self._tokens) + 1)
        for first, _, forms in readings:
            inner[first] += len(forms) - 1
        positions = [0]
        for count in inner[:-1]:
            positions.append(positions[-1] + count + 1)
        free = [position + 1 for position in positions]
        words = []
        for first, last, forms in readings:
            stops = range(free[first], free[first] + len(forms) - 1)
            free[first] = stops.stop
            edges = pairwise([positions[first], *stops, positions[last]])
            words += [Word(*e, form, first, last) for e, form in zip(edges, forms, strict=True)]
        # A word of a multi-word form need not be in the lexicon under any spelling.
        variants = [
            Word(positions[first], positions[last], form, first, last)
            for first, last in spans
            for form in self._cases(first, last)
        ]
        words += multiwords([*words, *variants], self._lexicon)
        ordered = sorted(dict.fromkeys(words), key=lambda word: (word.start, word.end))
        return WordLattice(self._tokens, tuple(ordered), positions[-1])

    def _written(self, first: int, last: int) -> str:
        return self._text[self._tokens[first].start : self._tokens[last - 1].end]

    def _cases(self, first: int, last: int) -> list[str]:
        """The word as written, then in lower case where its capital may mean nothing."""
        text = composed(self._written(first, last))
        if (
            first <= self._opening
            or self._vocabulary.grammar.settings.tokenizer.lowercase == "all"
            or _BEFORE_A_SENTENCE.issuperset(self._tokens[first - 1].text)
        ):
            return [text, *self._vocabulary.lowered(text)]
        return [text]

    def _readings(self, first: int, last: int) -> list[tuple[str, ...]]:
        """Each sequence of forms that these tokens may stand for."""
        find = self._vocabulary.find
        written, *lowered = self._cases(first, last)
        forms = [form for case in (written, *lowered) if (form := find(case))]
        if not forms:
            return [self._clitic(first, plain(written)) or (plain(written),)]
        if not find(written) and first > self._opening:
            forms.append(plain(written))  # it may be a name, which the lexer can guess
        readings: list[tuple[str, ...]] = []
        for form in forms:
            readings += [(form,), *filter(None, self._lexicon.amalgams(form))]
        return list(dict.fromkeys(readings))

    def _clitic(self, first: int, text: str) -> tuple[str, ...]:
        """`-t-il` as the lexicon has it: `-il` or `il`."""
        attached = first > 0 and self._tokens[first - 1].end == self._tokens[first].start
        if attached and (match := CLITIC.fullmatch(text)):
            for form in filter(None, map(self._vocabulary.find, ("-" + match[1], match[1]))):
                return (form,)
        return ()
