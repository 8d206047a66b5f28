"""A log-linear ranker: a preference rule that charges minus the learnt weights of features.

It adds them to a sum of what the built-in rules charge, so a small treebank need only teach it
where those are wrong.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from bisect import bisect_right

from engine.grammar.settings import LEARNED, RankingSettings
from engine.ranking.model import Feature, Model
from engine.ranking.preferences import Head, PreferenceRule, built_in, overrides, watches

STEM = 6  # letters; stands in for the lemma, which entries do not name
# Summed with these factors, the built-in rules rank as well as they do one after the other. The
# factors are small where a rule counts tokens. Saved models were fitted on top of them.
_FACTORS = {
    "weights": 3.0,
    "determiners": 2.0,
    "arguments": 1.5,
    "mood": 0.75,
    "closeness": 0.15,
    "adverbs": 0.15,
    "depth": 0.03,
}
_FACTS = ("word", "daughter", "feature", "member", "selection", "argument", "dependency")
_VALUE = "value"
_SIZES = (1, 2, 3, 4, 6, 9, 14, 22)


def _size(tokens: int) -> str:
    """The start of the range that it falls in."""
    return str((0, *_SIZES)[bisect_right(_SIZES, tokens)])


def _scaled(rule: PreferenceRule, cost: float) -> float:
    if rule.name == "weights":  # entries differ by anything from one to hundreds
        cost = math.copysign(math.log2(1 + abs(cost)), cost)
    return _FACTORS[rule.name] * cost


class FeatureRule(PreferenceRule, ABC):
    """Turns each fact about an analysis into features."""

    name = LEARNED

    def __init__(self, settings: RankingSettings) -> None:
        rules = built_in(settings.rules, settings)
        self._rules = {fact: [x for x in rules if overrides(x, fact)] for fact in _FACTS}
        self.attributes = tuple(name for rule in rules for name in rule.attributes)

    @abstractmethod
    def charge(self, base: float, *features: Feature) -> float:
        """For one fact; `base` is the built-in rules' charge for it."""

    def _ask(self, fact: str, *details: object) -> float:
        return sum([_scaled(rule, getattr(rule, fact)(*details)) for rule in self._rules[fact]])

    def word(self, form: str, category: str, weight: int, tokens: int) -> float:
        return self.charge(
            self._ask("word", form, category, weight, tokens),
            ("word", category, form.lower()),
            ("ending", category, form[-2:].lower()),
            ("entry", category, str(weight), _size(tokens)),
        )

    def daughter(self, mother: str, category: str, tokens: int, embedded: bool) -> float:
        role = "embedded" if embedded else "head"
        return self.charge(
            self._ask("daughter", mother, category, tokens, embedded),
            ("daughter", mother, category, role),
            ("length", mother, category, _size(tokens)),
        )

    def feature(self, attribute: str, atoms: frozenset[str]) -> float:
        rules = [rule for rule in self._rules["feature"] if watches(rule, attribute)]
        cost = sum([_scaled(rule, rule.feature(attribute, atoms)) for rule in rules])
        return self.charge(cost, (_VALUE, attribute, "/".join(sorted(atoms))))

    def member(self, attribute: str) -> float:
        return self.charge(self._ask("member", attribute), ("member", attribute))

    def selection(self, attribute: str) -> float:
        return self.charge(self._ask("selection", attribute), ("selection", attribute))

    def argument(self, function: str) -> float:
        return self.charge(self._ask("argument", function), ("argument", function))

    def dependency(self, head: Head, function: str, governed: bool, dependent: Head) -> float:
        offset = dependent.token - head.token
        side = "before" if offset < 0 else "after"
        distance = f"{_size(abs(offset))} {side}"
        upper, lower = head.form[:STEM].lower(), dependent.form[:STEM].lower()
        return self.charge(
            self._ask("dependency", head, function, governed, dependent),
            ("distance", function, distance),
            ("link", head.category, function, dependent.category, side),
            ("link distance", head.category, function, dependent.category, distance),
            ("head", upper, function, dependent.category),
            ("dependent", head.category, function, lower, side),
            ("pair", upper, function, lower),
        )


class LogLinear(FeatureRule):
    def __init__(self, model: Model, settings: RankingSettings) -> None:
        super().__init__(settings)
        self.attributes += tuple({x[1] for x in model.weights if x[:1] == (_VALUE,) and x[1:]})
        self._weights = model.weights

    def charge(self, base: float, *features: Feature) -> float:
        return base - sum([self._weights.get(feature, 0.0) for feature in features])
