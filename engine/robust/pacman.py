"""Pacman rules: a host phrase absorbs an obstacle to its left or right, and the parse goes on.

Each host category H gets the rules H → H OBSTACLE and H → OBSTACLE H. Letting every word and
phrase be an obstacle would fill the whole chart, so the obstacles are those where the trouble is:
the pieces of the fewest-fragments cover, and the words beside its seams.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from engine.budget import Budget
from engine.cstructure import earley
from engine.cstructure.backbone import Backbone
from engine.cstructure.extraction import make_forest
from engine.cstructure.forest import Constituent, Forest, Prefix, Repaired
from engine.cstructure.positions import TokenMap
from engine.cstructure.repairs import Steps, skipped
from engine.grammar import descriptions as d
from engine.grammar.automaton import Arc, RuleAutomaton
from engine.grammar.lexicon import Entry
from engine.grammar.model import Grammar
from engine.grammar.rules import Concat, Daughter, Rule, Union
from engine.grammar.settings import RecoverySettings
from engine.grammar.source import Origin, Span
from engine.lexing.lattice import Lexeme, LexemeLattice, Word
from engine.ranking.evaluator import shared_width
from engine.ranking.preferences import PreferenceRule
from engine.robust.answers import Answer
from engine.robust.covers import fewest_pieces, token_range
from engine.robust.partial import highest
from engine.robust.phrases import Phrases
from engine.robust.stages import Stages, whole

OBSTACLE = "*OBSTACLE*"


class _Obstacles(PreferenceRule):
    name = "obstacles"

    def daughter(self, mother: str, category: str, tokens: int, embedded: bool) -> float:
        return category == OBSTACLE


class _Absorbed(PreferenceRule):
    name = "absorbed words"

    def daughter(self, mother: str, category: str, tokens: int, embedded: bool) -> float:
        return tokens if category == OBSTACLE else 0


class Pacman:
    """A grammar's backbone with the Pacman rules added. They cite their host's first rule."""

    def __init__(self, grammar: Grammar, backbone: Backbone, settings: RecoverySettings) -> None:
        self.hosts = [host for host in settings.hosts if host in backbone.rules]
        rules = [_host_rule(host, backbone.rules[host][0].span) for host in self.hosts]
        self._backbone = Backbone(replace(grammar, rules=(*grammar.rules, *rules)), backbone)
        self._span = rules[0].span if rules else Span("", 1)
        upper = grammar.functions.pred.isupper()
        self._function = settings.absorbed_as.upper() if upper else settings.absorbed_as
        self._automata: dict[str, RuleAutomaton] = {}

    def parse(self, phrases: Phrases, stages: Stages, budget: Budget) -> Answer | None:
        """The well-formed analyses, those with the fewest obstacles first.

        The forest is not pruned, since no model has seen these rules.
        """
        forest = self._forest(phrases, stages.root, budget)
        ranking = stages.evaluator.strict(forest, budget, width=shared_width(forest))
        if not ranking.count:
            return None
        rules = (_Obstacles(), _Absorbed(), *ranking.criteria.preferences)
        ranking.criteria = replace(ranking.criteria, preferences=rules)
        return whole("repaired", "Pacman rules", "pacman", ranking)

    def _forest(self, phrases: Phrases, root: str, budget: Budget) -> Forest:
        """The parser takes each obstacle for one word, which is then replaced by its trees."""
        lattice, obstacles = phrases.lattice, _obstacles(phrases)
        tokens, entry = TokenMap(lattice), Entry("", OBSTACLE, d.TRUE, self._span)
        stand_ins = tuple(
            Lexeme(*place, Word(*place, "", *tokens.span(*place)), entry) for place in obstacles
        )
        extended = replace(lattice, lexemes=lattice.lexemes + stand_ins)
        forest = earley.parse(self._backbone, extended, root, budget).forest
        for node in forest.nodes:
            if isinstance(node, Constituent) and node.category == OBSTACLE:
                node.repaired, node.lexemes = Repaired.ABSORBED, []
                node.prefixes = [self._over(x) for x in obstacles[node.start, node.end]]
        return make_forest(lattice, forest.roots, budget)

    def _over(self, daughter: Constituent) -> Prefix:
        category = daughter.category
        if category not in self._automata:
            self._automata[category] = _obstacle_rule(category, self._function, self._span)
        rule = self._automata[category]
        prefix = Prefix(rule, daughter.start, daughter.end)
        prefix.edges.append((Prefix(rule, daughter.start, daughter.start), daughter))
        return prefix


def _host_rule(host: str, span: Span) -> Rule:
    def head(category: str) -> Daughter:
        origin = Origin(span, "↑ = ↓ (Pacman rule)", implicit=True)
        return Daughter(category, d.Equation(d.Meta.UP, d.Meta.DOWN, origin), span)

    orders = (host, OBSTACLE), (OBSTACLE, host)
    return Rule(host, Union(tuple(Concat(tuple(map(head, order))) for order in orders)), span)


def _obstacle_rule(category: str, function: str, span: Span) -> RuleAutomaton:
    """One phrase of this category, or else nothing but a skipped word."""
    origin = Origin(span, f"↓ ∈ (↑ {function}) (Pacman rule)", implicit=True)
    member = d.Membership(d.Meta.DOWN, d.Path(d.Meta.UP, (function,)), origin)
    daughter = Daughter(category, member, span)
    arc = Arc(daughter, 1, Rule(OBSTACLE, daughter, span))
    return RuleAutomaton(OBSTACLE, ((arc,), ()), frozenset({0, 1}))


def _obstacles(phrases: Phrases) -> dict[tuple[int, int], list[Constituent]]:
    """By positions in the lattice. A word that is no well-formed phrase is skipped."""
    lattice = phrases.lattice
    cover = fewest_pieces(phrases.well_formed, token_range(lattice))
    seams = [first for first, _ in cover[1:]]
    spans = {*cover, *((seam - 1, seam) for seam in seams), *((seam, seam + 1) for seam in seams)}
    found: dict[tuple[int, int], list[Constituent]] = {}
    for span in sorted(spans):
        for node in highest(phrases.well_formed.get(span, [])):
            found.setdefault((node.start, node.end), []).append(node)
    tokens = TokenMap(lattice)
    for words in _single_words(lattice):
        if tokens.span(words.start, words.end) in spans:
            found.setdefault((words.start, words.end), [words])
    return found


def _single_words(lattice: LexemeLattice) -> Iterable[Constituent]:
    steps = Steps(lattice)
    starts = filter(steps.between_tokens, range(lattice.end))
    return (skipped(path) for start in starts for path in steps.leaving(start))
