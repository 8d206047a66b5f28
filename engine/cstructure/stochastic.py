"""A stochastic context-free grammar for rules whose right sides are automata.

A right side stands for endlessly many productions, so a rule has no probability of its own. Each
daughter is drawn given its mother and its left sister, and so is the end of the rule (a Markov
grammar), optionally given the grandmother too. Contexts back off by Witten-Bell interpolation.
Nothing names a rule or a state, so the counts still apply after the grammar is edited.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Mapping
from functools import cached_property
from typing import NamedTuple, TypeAlias

EDGE = ""  # before the first daughter, after the last, and above the root
_WORD = " "  # the "daughter" of a category that comes from the lexicon

# The sizes of the uniform distributions under the counts: shapes of words, and words of a shape.
SHAPES, WORDS_OF_A_SHAPE = 300, 300
NEW_STEP = 0.5  # the probability of a step that the grammar lacked when it was counted
LEAST = 1e-30  # keeps logarithms finite when smoothing is 0


class Expansion(NamedTuple):
    """`daughter` follows `sister` under `mother`."""

    grandmother: str
    mother: str
    sister: str
    daughter: str


class Emission(NamedTuple):
    category: str
    form: str  # in lower case


Event: TypeAlias = Expansion | Emission


class _Counts:
    """What followed one context. Counts are fractions, and so is the number of kinds."""

    __slots__ = ("counts", "kinds", "total")

    def __init__(self) -> None:
        self.counts: dict[str, float] = {}
        self.total = self.kinds = 0.0

    def add(self, outcome: str, count: float) -> None:
        before = self.counts.get(outcome, 0.0)
        self.counts[outcome] = before + count
        self.total += count
        self.kinds += min(1.0, before + count) - min(1.0, before)


class StochasticGrammar:
    """Every method gives a natural logarithm, and none gives minus infinity.

    `daughters` is what each category's rules named when the counts were made. A daughter that was
    added since is taken to be likely, as its lack of counts says nothing against it.
    """

    def __init__(
        self,
        counts: Mapping[Event, float],
        daughters: Mapping[str, Collection[str]],
        smoothing: float = 1.0,
    ) -> None:
        self.counts = counts
        self.daughters = daughters
        self.smoothing = smoothing
        self._rules: dict[tuple[str | None, ...], _Counts] = defaultdict(_Counts)
        self._words: dict[str, _Counts] = defaultdict(_Counts)
        self._shapes: dict[str, _Counts] = defaultdict(_Counts)
        self._known: dict[tuple[str | None, str, str, str], float] = {}
        for event, count in counts.items():
            if isinstance(event, Expansion):
                above, mother, sister, daughter = event
                for context in ((mother,), (mother, sister), (mother, sister, above)):
                    self._rules[context].add(daughter, count)
            else:
                self._words[event.category].add(event.form, count)
                self._shapes[event.category].add(_shape(event.form), min(1.0, count))
        for category, words in self._words.items():
            self._rules[category, EDGE].add(_WORD, words.total)

    def daughter(
        self, mother: str, sister: str, daughter: str, grandmother: str | None = None
    ) -> float:
        """That this daughter comes next; EDGE as the daughter ends the rule."""
        key = grandmother, mother, sister, daughter
        known = self._known.get(key)
        if known is None:
            named = self.daughters.get(mother, ())
            chance = NEW_STEP
            if named and all(name in named or name == EDGE for name in (sister, daughter)):
                chance = 1 / (len(named) + 1)
                for context in ((mother,), (mother, sister), (mother, sister, grandmother)):
                    chance = self._interpolated(self._rules.get(context), daughter, chance)
            known = self._known[key] = math.log(max(chance, LEAST))
        return known

    def word(self, category: str, form: str) -> float:
        """That the category is this word. One without counts is as good as the word's best."""
        form = form.lower()
        if category not in self._words:
            seen = (name for name, words in self._words.items() if form in words.counts)
            unseen = -math.log(SHAPES * WORDS_OF_A_SHAPE)
            return max((self.word(name, form) for name in seen), default=unseen)
        chance = self._interpolated(self._shapes[category], _shape(form), 1 / SHAPES)
        chance = self._interpolated(self._words[category], form, chance / WORDS_OF_A_SHAPE)
        chance *= self._interpolated(self._rules[category, EDGE], _WORD, 1.0)
        return math.log(max(chance, LEAST))

    def score(self, event: Event, *, grandparents: bool) -> float:
        if isinstance(event, Emission):
            return self.word(*event)
        return self.daughter(*event[1:], event.grandmother if grandparents else None)

    def followers(self, mother: str, sister: str) -> Mapping[str, float]:
        """How often each daughter, or EDGE, was seen after this sister."""
        seen = self._rules.get((mother, sister), _Counts()).counts
        return {daughter: count for daughter, count in seen.items() if daughter != _WORD}

    @cached_property
    def morpheme_cost(self) -> float:
        """What one more word or morpheme takes off a tree's log probability, on average."""
        leaves = sum(words.total for words in self._words.values())
        total = sum(n * self.score(event, grandparents=False) for event, n in self.counts.items())
        return -total / leaves if leaves else 0.0

    def _interpolated(self, seen: _Counts | None, outcome: str, otherwise: float) -> float:
        if seen is None or not seen.total:
            return otherwise
        unseen = self.smoothing * max(seen.kinds, 1.0)
        return (seen.counts.get(outcome, 0.0) + unseen * otherwise) / (seen.total + unseen)


def _shape(form: str) -> str:
    """What an unseen word shares with the seen ones of its category: its ending."""
    return "0" if form[-1:].isdigit() else form[-2:]
