"""The optional tables of a manifest. A field's name is its key, its default the key's default."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field, replace
from typing import Any, Literal

from engine.values import by_value

LEARNED = "learned"  # the rule that needs a trained model
PREFERENCE_RULES = (
    "well-formedness",
    LEARNED,
    "weights",
    "determiners",
    "arguments",
    "closeness",
    "depth",
    "mood",
    "adverbs",
)


# The switches of RecoverySettings that Options can override, and those that `strict` turns off.
FALLBACKS = ("repair", "partial", "segment", "hybrid", "pcfg", "pacman", "bridging", "fragments")
SWITCHES = ("relaxed", "skim", "grandparents", "bridge_partial", *FALLBACKS)


@by_value
class TokenizerSettings:
    spaces_only: bool = False  # split on white space and change nothing
    lowercase: Literal["initial", "all", "none"] = "initial"  # capitals also read as lower case
    split_hyphens: bool = True  # whether a clitic such as `-il` may be split off its word


@by_value
class RankingSettings:
    """Attribute names are matched whatever their letter case."""

    rules: tuple[str, ...] = PREFERENCE_RULES
    internal: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # rules by category
    beam: int = 0  # the most classes of analyses on a node of a large forest; 0 is all of them
    determiners: tuple[str, ...] = ("det", "spec", "def")
    modifiers: tuple[str, ...] = ("adjunct", "adj", "mod")
    auxiliaries: tuple[str, ...] = ("aux",)  # attributes that an auxiliary reading adds
    mood: tuple[str, ...] = ("mode", "mood")
    moods: tuple[str, ...] = ("indicative", "subjunctive", "conditional", "imperative")
    idioms: tuple[str, ...] = ("fn", "form", "lemma")  # what an idiom constrains in its parts
    adverbs: tuple[str, ...] = ("adv",)  # lexical categories, here and in the next line
    adverb_governors: tuple[str, ...] = ("v", "adj", "a", "adv")


@by_value
class RecoverySettings:
    relaxed: bool = True
    repair: bool = True
    partial: bool = True
    segment: bool = True
    most_problems: int = 6  # an analysis with more gives way to partial analyses
    bridge_partial: bool = True  # and those to bridging, if that needs fewer pieces
    skim: bool = False
    skim_after: float = 2.0  # seconds of unification, if the time limit allows that many
    skim_width: int = 8  # the classes of analyses that a skimmed constituent keeps
    # Methods that are tried in this order, and before the four stages above.
    hybrid: bool = False
    pcfg: bool = False
    pacman: bool = False
    bridging: bool = False
    fragments: bool = False
    grandparents: bool = False  # the PCFG's probabilities also depend on the mother's mother
    hosts: tuple[str, ...] = ("NP", "VP")  # the categories that have Pacman rules
    absorbed_as: str = "adjunct"  # the host's set that an obstacle joins
    fragment_categories: tuple[str, ...] = ()  # none: any

    def without_fallbacks(self) -> RecoverySettings:
        off: dict[str, Any] = dict.fromkeys(FALLBACKS, False)
        return replace(self, **off)


@by_value
class SegmentationSettings:
    """The tokens at which levels 1 to 4 cut; level 5 cuts between all words."""

    sentences: tuple[str, ...] = (".", "…", "...", ";", "•", "。", "।", "؛")
    strong: tuple[str, ...] = (
        *(":", "!", "?", "-", "–", "—", '"', "«", "»", "“", "”", "(", ")", "[", "]"),
        *("؟", "！", "？"),
    )
    weak: tuple[str, ...] = (",", "،", "，", "、")
    coordinators: tuple[str, ...] = ("and", "or", "but", "et", "ou", "mais", "ni")


@by_value
class EvaluationSettings:
    """How analyses are compared with Universal Dependencies."""

    labels: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # relations by function
    function_words: tuple[str, ...] = (  # the relations of the words that are not scored
        *("aux", "case", "cc", "clf", "cop", "det", "fixed", "goeswith", "mark", "punct"),
    )


@by_value
class LearningSettings:
    """What is done with a model made by `lfg train`."""

    model: str = ""  # its file; loading makes the path absolute
    ranker: bool = True  # rank by the model's weights, if there is a model and it has any
    attributes: tuple[str, ...] = ()  # whose values the ranker learns from, beyond [ranking]'s
    prune: bool = False
    cutoff: float = 6.0  # a natural logarithm
    scope: Literal["constituent", "sentence"] = "sentence"  # whose best tree is compared with
    retry: bool = True  # parse again without pruning if it loses every well-formed analysis
    normalise: bool = True  # for the number of morphemes
    confidence: Mapping[str, float] = field(default_factory=dict)  # by lexical category, 0 to 1


@by_value
class Settings:
    tokenizer: TokenizerSettings = field(default_factory=TokenizerSettings)
    ranking: RankingSettings = field(default_factory=RankingSettings)
    recovery: RecoverySettings = field(default_factory=RecoverySettings)
    segmentation: SegmentationSettings = field(default_factory=SegmentationSettings)
    evaluation: EvaluationSettings = field(default_factory=EvaluationSettings)
    learning: LearningSettings = field(default_factory=LearningSettings)
