"""From a derivation to the analysis that a person sees."""

from __future__ import annotations

from engine.budget import Budget
from engine.fstructure.compiler import Compiler
from engine.fstructure.derivations import Derivation
from engine.fstructure.explanations import explain
from engine.fstructure.readout import Readout
from engine.fstructure.tree_solver import Replay, TreeSolver, recorded
from engine.lexing.lattice import LexemeLattice
from engine.results import Analysis, Repair, Tree


def replays(derivation: Derivation) -> list[Replay]:
    return [(edge.step, recorded(edge.transition.choices)) for edge in derivation]


def analyse(
    compiler: Compiler,
    lattice: LexemeLattice,
    derivation: Derivation,
    budget: Budget,
    first_id: int = 1,
) -> Analysis:
    solver = TreeSolver(compiler, lattice)
    try:
        solver.solve(replays(derivation), budget)
        return read_out(solver, first_id)
    finally:
        solver.forget()


def read_out(solver: TreeSolver, first_id: int = 1) -> Analysis:
    readout = Readout(solver, solver.root, first_id)
    tree, problems = readout.tree(), explain(readout)
    tokens = solver.lattice.tokens
    repairs = tuple(_repair(node, solver) for node in tree.walk() if node.kind != "plain")
    return Analysis(tree, readout.fstructure(), tokens, problems, repairs, tuple(solver.marks))


def skipping(words: str, first: int, last: int) -> Repair:
    return Repair("skipped", words, first, last, f'skipped "{words}"')


def _repair(node: Tree, solver: TreeSolver) -> Repair:
    if node.kind == "skipped":
        return skipping(node.word or "", node.first, node.last)
    if node.kind == "absorbed":
        words = solver.text(node.first, node.last)
        message = f'absorbed "{words}" into the phrase beside it'
        return Repair("absorbed", words, node.first, node.last, message)
    where = f'after "{solver.text(node.first - 1, node.first)}"' if node.first else "at the start"
    message = f"inserted an empty {node.category} {where}"
    return Repair("inserted", node.category, node.first, node.first, message)
