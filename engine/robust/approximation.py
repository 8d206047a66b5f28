"""PCFG approximation (Zhang and Krieger), and the hybrid of it with the precise grammar.

A stochastic grammar picks one tree without looking at any equation, and the tree is replayed with
robust unification, which keeps every clash as a problem. The hybrid solves the whole chart
instead, and tolerates a clash only where that tree's constituents are built or attached.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from engine.budget import Budget
from engine.cstructure import earley
from engine.cstructure.extraction import make_forest
from engine.cstructure.forest import Constituent, Forest, Prefix
from engine.cstructure.stochastic import StochasticGrammar
from engine.cstructure.viterbi import Viterbi
from engine.fstructure.operations import Operation
from engine.fstructure.plan import Step
from engine.lexing.lattice import LexemeLattice
from engine.ranking.evaluator import Evaluator
from engine.ranking.ranking import Ranking
from engine.robust.answers import Answer, Piece
from engine.robust.covers import TokenRange, by_tokens, cheapest_cover, token_range
from engine.robust.stages import ANY_NUMBER, Stages

# The smoothing that gives any string a tree, as negative natural logarithms.
GLUE, LEFT_OUT = 12.0, 1000.0


class _Guess(NamedTuple):
    span: TokenRange
    chart: Constituent | None = None  # with all its trees; None for a word that is left out
    tree: Forest | None = None


class Approximation:
    """The most probable tree or, if `forest` has none, the most probable row of phrases."""

    def __init__(
        self,
        lattice: LexemeLattice,
        forest: Forest | None,
        grammar: StochasticGrammar,
        stages: Stages,
        budget: Budget,
    ) -> None:
        self._lattice = lattice
        self._evaluator = stages.evaluator
        self._spanning = bool(forest and forest.roots)
        if not (forest and forest.roots):
            nodes = earley.all_constituents(stages.backbone, lattice, budget)
            forest = make_forest(lattice, nodes, budget)
        viterbi = Viterbi(forest, grammar, budget, grandparents=stages.switches.grandparents)
        whole = token_range(lattice)
        rivals = {whole: list(forest.roots)} if self._spanning else by_tokens(forest.roots, lattice)
        best = {span: max(nodes, key=viterbi.score) for span, nodes in rivals.items()}
        costs = {span: GLUE - viterbi.score(node) for span, node in best.items()}
        self._guesses = [
            _Guess(span, best[span], viterbi.tree(best[span], budget))
            if span in best
            else _Guess(span)
            for span in ([whole] if self._spanning else cheapest_cover(costs, whole, LEFT_OUT))
        ]

    def replayed(self, budget: Budget) -> Answer | None:
        rankings = [
            self._evaluator.relaxed(guess.tree, ANY_NUMBER, budget) if guess.tree else None
            for guess in self._guesses
        ]
        return self._answer("PCFG approximation", "pcfg", rankings)

    def hybrid(self, twins: StrictTwins, budget: Budget) -> Answer | None:
        rankings = [
            _solve_around(tree, chart, self._evaluator, twins, budget) if tree and chart else None
            for _, chart, tree in self._guesses
        ]
        return self._answer("hybrid of PCFG and grammar", "hybrid", rankings)

    def _answer(self, stage: str, method: str, rankings: list[Ranking | None]) -> Answer | None:
        pieces = [
            Piece(*guess.span, ranking if ranking and ranking.count else None)
            for guess, ranking in zip(self._guesses, rankings, strict=True)
        ]
        if not any(piece.ranking for piece in pieces):
            return None
        answer = Answer("partial", stage, method, pieces, self._lattice.tokens)
        return replace(answer, status="ill-formed", spanning=True) if self._spanning else answer


class StrictTwins(dict[Operation, Operation]):
    """Each operation as it is in the precise grammar. Kept, since solvers memoise on them."""

    def __missing__(self, operation: Operation) -> Operation:
        self[operation] = twin = replace(operation, strict=True)
        return twin


def _solve_around(
    tree: Forest, chart: Constituent, evaluator: Evaluator, twins: StrictTwins, budget: Budget
) -> Ranking:
    forest = make_forest(tree.lattice, [chart], budget)
    built = {node.identity for node in tree.nodes if isinstance(node, Constituent)}
    attached = {
        (node.automaton.category, daughter.identity)
        for node in tree.nodes
        if isinstance(node, Prefix)
        for _, daughter in node.edges
    }

    def is_precise(step: Step) -> bool:
        if step.arc and step.daughter:
            return (step.arc.rule.category, step.daughter.identity) not in attached
        return step.finishes is not None and step.finishes.identity not in built

    plan = evaluator.planner.plan(forest, budget)
    for cell in plan.cells:
        budget.poll()
        cell.steps = [
            Step(twins[step.operation], *step[1:]) if is_precise(step) else step
            for step in cell.steps
        ]
    root = evaluator.solver(ANY_NUMBER, packed=True).solve(plan, budget)
    return Ranking(root, evaluator.compiler, forest.lattice, evaluator.criteria, budget)
