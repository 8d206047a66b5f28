"""The optional robust methods, tried in order before SxLFG's stages until one of them answers."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

from engine.budget import Budget, Exhausted
from engine.cstructure.backbone import Backbone
from engine.cstructure.forest import Forest
from engine.grammar.model import Grammar
from engine.lexing.lattice import LexemeLattice
from engine.ranking.learned import no_model
from engine.robust.answers import Answer
from engine.robust.approximation import Approximation, StrictTwins
from engine.robust.fragments import bridged, fragments
from engine.robust.pacman import Pacman
from engine.robust.phrases import Phrases
from engine.robust.stages import Stages

SHARE = 0.75  # of the time that is left, for each method


class Resources:
    """What the methods keep from one sentence to the next."""

    def __init__(self, grammar: Grammar, backbone: Backbone) -> None:
        self._grammar = grammar
        self._backbone = backbone
        self.twins = StrictTwins()

    @cached_property
    def pacman(self) -> Pacman:
        return Pacman(self._grammar, self._backbone, self._grammar.settings.recovery)


class Methods:
    """For one sentence. Raises ModelError if a method is on and there is no model for it."""

    def __init__(self, resources: Resources, stages: Stages) -> None:
        if (stages.switches.pcfg or stages.switches.hybrid) and stages.learned.model is None:
            raise no_model("the hybrid" if stages.switches.hybrid else "PCFG approximation")
        self._resources = resources
        self._stages = stages
        self._tried: set[str] = set()

    @property
    def untried(self) -> list[str]:
        switches = self._stages.switches
        return [name for name in _METHODS if getattr(switches, name) and name not in self._tried]

    def answer(
        self, lattice: LexemeLattice, forest: Forest | None, budget: Budget
    ) -> Answer | None:
        """`forest` holds the sentence's trees, if the parser got that far."""
        attempt = _Attempt(self._resources, self._stages, lattice, forest)
        for name in self.untried:
            self._tried.add(name)
            title, method = _METHODS[name]
            try:
                if answer := method(attempt, budget.share(SHARE)):
                    return answer
            except Exhausted as reason:
                self._stages.gave_up(title, reason)
        return None

    def instead_of(self, partial: Answer, lattice: LexemeLattice, budget: Budget) -> Answer | None:
        """Bridging, if it needs fewer pieces: it also has the phrases that no whole tree uses."""
        if partial.method != "partial" or not self._stages.switches.bridge_partial:
            return None
        share = budget.share(SHARE)
        try:
            answer = bridged(Phrases(lattice, self._stages, share), share)
        except Exhausted as reason:
            self._stages.gave_up("Bridging", reason)
            return None
        return answer if answer and len(answer.pieces) < len(partial.pieces) else None


class _Attempt:
    """The methods, which share the phrases and the most probable tree once they are found."""

    def __init__(
        self, resources: Resources, stages: Stages, lattice: LexemeLattice, forest: Forest | None
    ) -> None:
        self._resources = resources
        self._stages = stages
        self._lattice = lattice
        self._forest = forest
        self._found: Phrases | None = None
        self._guessed: Approximation | None = None

    def _phrases(self, budget: Budget) -> Phrases:
        if self._found is None:
            self._found = Phrases(self._lattice, self._stages, budget)
        return self._found

    def _approximation(self, budget: Budget) -> Approximation:
        if self._guessed is None:
            model = self._stages.learned.model
            assert model is not None
            self._guessed = Approximation(
                self._lattice, self._forest, model.grammar, self._stages, budget
            )
        return self._guessed

    def hybrid(self, budget: Budget) -> Answer | None:
        """The PCFG's own tree is one of the hybrid's, and stands in if the chart takes too long."""
        approximation = self._approximation(budget)
        try:
            answer = approximation.hybrid(self._resources.twins, budget.share(SHARE))
        except Exhausted as reason:
            self._stages.gave_up("The hybrid", reason)
            answer = None
        return answer or approximation.replayed(budget)

    def pcfg(self, budget: Budget) -> Answer | None:
        return self._approximation(budget).replayed(budget)

    def pacman(self, budget: Budget) -> Answer | None:
        pacman = self._resources.pacman
        if not pacman.hosts:
            self._stages.notes.append(
                "Pacman rules need a category with rules: name it in `hosts` under [recovery]."
            )
            return None
        return pacman.parse(self._phrases(budget), self._stages, budget)

    def bridging(self, budget: Budget) -> Answer | None:
        return bridged(self._phrases(budget), budget)

    def fragments(self, budget: Budget) -> Answer | None:
        categories = self._stages.switches.fragment_categories
        own = self._stages.reparsed(self._lattice, budget)
        return own or fragments(self._phrases(budget), categories, budget)


_METHODS: dict[str, tuple[str, Callable[[_Attempt, Budget], Answer | None]]] = {
    "hybrid": ("The hybrid", _Attempt.hybrid),
    "pcfg": ("PCFG approximation", _Attempt.pcfg),
    "pacman": ("Parsing with Pacman rules", _Attempt.pacman),
    "bridging": ("Bridging", _Attempt.bridging),
    "fragments": ("The search for fragments", _Attempt.fragments),
}
