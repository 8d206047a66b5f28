"""A log-linear ranker: a preference rule that charges minus the learnt weights of features."""

from __future__ import annotations

from abc import ABC, abstractmethod
from bisect import bisect_right

from engine.grammar.settings import LEARNED
from engine.ranking.model import Feature, Model
from engine.ranking.preferences import Head, PreferenceRule

STEM = 6  # letters; stands in for the lemma, which entries do not name
_VALUE = "value"
_SIZES = (1, 2, 3, 4, 6, 9, 14, 22)


def _size(tokens: int) -> str:
    """The start of the range that it falls in."""
    return str((0, *_SIZES)[bisect_right(_SIZES, tokens)])


class FeatureRule(PreferenceRule, ABC):
    """Turns each fact about an analysis into features."""

    name = LEARNED

    @abstractmethod
    def charge(self, *features: Feature) -> float: ...

    def word(self, form: str, category: str, weight: int, tokens: int) -> float:
        return self.charge(
            ("word", category, form.lower()),
            ("ending", category, form[-2:].lower()),
            ("entry", category, str(weight), _size(tokens)),
        )

    def daughter(self, mother: str, category: str, tokens: int, embedded: bool) -> float:
        role = "embedded" if embedded else "head"
        return self.charge(
            ("daughter", mother, category, role), ("length", mother, category, _size(tokens))
        )

    def feature(self, attribute: str, atoms: frozenset[str]) -> float:
        return self.charge((_VALUE, attribute, "/".join(sorted(atoms))))

    def member(self, attribute: str) -> float:
        return self.charge(("member", attribute))

    def selection(self, attribute: str) -> float:
        return self.charge(("selection", attribute))

    def argument(self, function: str) -> float:
        return self.charge(("argument", function))

    def dependency(self, head: Head, function: str, governed: bool, dependent: Head) -> float:
        offset = dependent.token - head.token
        side = "before" if offset < 0 else "after"
        distance = f"{_size(abs(offset))} {side}"
        upper, lower = head.form[:STEM].lower(), dependent.form[:STEM].lower()
        return self.charge(
            ("distance", function, distance),
            ("link", head.category, function, dependent.category, side),
            ("link distance", head.category, function, dependent.category, distance),
            ("head", upper, function, dependent.category),
            ("dependent", head.category, function, lower, side),
            ("pair", upper, function, lower),
        )


class LogLinear(FeatureRule):
    def __init__(self, model: Model) -> None:
        self.attributes = tuple({x[1] for x in model.weights if x[:1] == (_VALUE,) and x[1:]})
        self._weights = model.weights

    def charge(self, *features: Feature) -> float:
        return -sum([self._weights.get(feature, 0.0) for feature in features])
