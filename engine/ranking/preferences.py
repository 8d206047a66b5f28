"""The preference rules of SxLFG, and the base class for a program's own.

A rule charges for facts about an analysis, and its score is the sum. Being sums, scores can be
compared on the packed forest without listing the analyses.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from engine.grammar.lexicon import DEFAULT_WEIGHT
from engine.grammar.settings import LEARNED, RankingSettings

WELL_FORMEDNESS = "well-formedness"  # counts faults, and always comes first
AUXILIARY_BONUS = 3  # outweighs the main verb's subject, complement and controlled subject


class Head(NamedTuple):
    """The word that gives a structure its PRED."""

    form: str
    category: str
    token: int


class PreferenceRule:
    """Subclass it, name it, and override what it charges for. The lowest total is preferred."""

    name = "custom"
    attributes: tuple[str, ...] = ()  # those that `feature` is told about, in any letter case

    def word(self, form: str, category: str, weight: int, tokens: int) -> float:
        """For each lexical entry used, with the number of tokens that it covers."""
        return 0

    def daughter(self, mother: str, category: str, tokens: int, embedded: bool) -> float:
        """For each daughter; it is embedded if its f-structure is not its mother's."""
        return 0

    def feature(self, attribute: str, atoms: frozenset[str]) -> float:
        """For each of `attributes` in the f-structure; a structure as value has no atoms."""
        return 0

    def member(self, attribute: str) -> float:
        """For each member of a set under an attribute."""
        return 0

    def selection(self, attribute: str) -> float:
        """For each constraint on the value of this attribute in a dependent."""
        return 0

    def argument(self, function: str) -> float:
        """For each thematic argument."""
        return 0

    def dependency(self, head: Head, function: str, governed: bool, dependent: Head) -> float:
        """For each argument and each member of a set of modifiers, when both ends are words."""
        return 0


def _folded(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(name.casefold() for name in names)


class _Configured(PreferenceRule):
    def __init__(self, settings: RankingSettings) -> None:
        self.settings = settings


class _Weights(_Configured):
    """Measured from the default weight, or three plain words would outweigh any unit of them."""

    name = "weights"

    def word(self, form: str, category: str, weight: int, tokens: int) -> float:
        return DEFAULT_WEIGHT - weight - (tokens - 1)

    def selection(self, attribute: str) -> float:
        return -(attribute.casefold() in _folded(self.settings.idioms))


class _Determiners(_Configured):
    name = "determiners"

    def __init__(self, settings: RankingSettings) -> None:
        self.attributes = settings.determiners

    def feature(self, attribute: str, atoms: frozenset[str]) -> float:
        return -1


class _Arguments(_Configured):
    name = "arguments"

    def __init__(self, settings: RankingSettings) -> None:
        super().__init__(settings)
        self.attributes = settings.auxiliaries

    def feature(self, attribute: str, atoms: frozenset[str]) -> float:
        return -AUXILIARY_BONUS

    def member(self, attribute: str) -> float:
        return attribute.casefold() in _folded(self.settings.modifiers)

    def argument(self, function: str) -> float:
        return -1


class _Closeness(_Configured):
    name = "closeness"

    def dependency(self, head: Head, function: str, governed: bool, dependent: Head) -> float:
        return abs(head.token - dependent.token) if governed else 0


class _Depth(_Configured):
    """The sum over the tokens of how deep each is in the f-structure."""

    name = "depth"

    def daughter(self, mother: str, category: str, tokens: int, embedded: bool) -> float:
        return -tokens if embedded else 0


class _Mood(_Configured):
    name = "mood"

    def __init__(self, settings: RankingSettings) -> None:
        self.attributes = settings.mood
        self._order = _folded(settings.moods)

    def feature(self, attribute: str, atoms: frozenset[str]) -> float:
        return min((_rank(self._order, atom) for atom in atoms), default=0)


class _Adverbs(_Configured):
    name = "adverbs"

    def __init__(self, settings: RankingSettings) -> None:
        self._adverbs = _folded(settings.adverbs)
        self._governors = _folded(settings.adverb_governors)

    def dependency(self, head: Head, function: str, governed: bool, dependent: Head) -> float:
        adverb = dependent.category.casefold() in self._adverbs
        return _rank(self._governors, head.category) if adverb else 0


def _rank(order: tuple[str, ...], name: str) -> int:
    name = name.casefold()
    return order.index(name) if name in order else len(order)


_BUILT_IN = {
    rule.name: rule
    for rule in (_Weights, _Determiners, _Arguments, _Closeness, _Depth, _Mood, _Adverbs)
}


def built_in(
    names: Iterable[str], settings: RankingSettings, learned: PreferenceRule | None = None
) -> list[PreferenceRule]:
    named = (name for name in names if name != WELL_FORMEDNESS)
    rules = (learned if name == LEARNED else _BUILT_IN[name](settings) for name in named)
    return [rule for rule in rules if rule is not None]


def watches(rule: PreferenceRule, attribute: str) -> bool:
    return attribute.casefold() in _folded(rule.attributes)


def overrides(rule: PreferenceRule, method: str) -> bool:
    return getattr(type(rule), method) is not getattr(PreferenceRule, method)
