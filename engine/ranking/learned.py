"""What a parse does with a trained model, as the manifest and the options decide between them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from engine.budget import Budget
from engine.cstructure.forest import Forest
from engine.cstructure.pruning import Pruner
from engine.grammar.model import Grammar
from engine.grammar.settings import LearningSettings
from engine.options import Options
from engine.ranking.model import Model, ModelError, load_model

WIDER = 4.0  # added to the cutoff for a second try, which is cheaper than giving up pruning
RETRIED = "Pruning lost every analysis, so the sentence was parsed again with more trees."


def no_model(method: str) -> ModelError:
    return ModelError(
        f"{method} needs a model: make one with `lfg train`, and name it with --model "
        "or as `model` under [learning] in the manifest"
    )


def chosen_settings(manifest: LearningSettings, options: Options) -> LearningSettings:
    chosen = {name: getattr(options, name) for name in ("model", "ranker", "prune", "cutoff")}
    if options.cutoff is not None and options.prune is None:
        chosen["prune"] = True
    return replace(manifest, **{name: x for name, x in chosen.items() if x is not None})


@dataclass(frozen=True)
class Learned:
    settings: LearningSettings = field(default_factory=LearningSettings)

    @staticmethod
    def of(grammar: Grammar, options: Options) -> Learned:
        """Raises ModelError if a method is asked for and there is no model for it."""
        settings = chosen_settings(grammar.settings.learning, options)
        if not settings.model and (settings.prune or options.ranker):
            raise no_model("pruning" if settings.prune else "the learned ranker")
        if settings.prune:
            load_model(settings.model)  # a damaged file is reported whatever the sentence
        return Learned(settings)

    @cached_property
    def model(self) -> Model | None:
        """Raises ModelError if its file is missing or damaged."""
        return load_model(self.settings.model) if self.settings.model else None

    @property
    def ranker(self) -> Model | None:
        """The model, if it is to rank."""
        return self.model if self.settings.ranker and self.model and self.model.weights else None

    def pruned(self, forest: Forest, budget: Budget, wider: float = 0) -> Forest:
        """The same forest if pruning is off or finds nothing to drop."""
        if not self.settings.prune or self.model is None:
            return forest
        pruner = Pruner(forest, self.model.grammar, self.settings, budget)
        return pruner.cut(self.settings.cutoff + wider, budget)

    def retries(self, forest: Forest, budget: Budget) -> Iterator[Forest]:
        """What to unify next, for as long as nothing is well-formed: more trees, then all."""
        if self.settings.retry:
            if (more := self.pruned(forest, budget, WIDER)) is not forest:
                yield more
            yield forest
