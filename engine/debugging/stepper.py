"""An analysis solved again one equation at a time, with the f-structure after any of them."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

from engine.budget import Budget
from engine.debugging.subsets import Subset
from engine.fstructure import goals as g
from engine.fstructure.analysis import replays
from engine.fstructure.derivations import Derivation
from engine.fstructure.equations import Scope
from engine.fstructure.explanations import explain
from engine.fstructure.plan import CLOSE, Step
from engine.fstructure.provenance import Draft, Said
from engine.fstructure.readout import Readout
from engine.fstructure.tree_solver import TreeSolver
from engine.grammar.source import Origin
from engine.ranking.ranking import Ranking
from engine.results import FStructure, Problem, Tree
from engine.walks import reached_from

FINAL_CHECK = "Check completeness, coherence and the remaining constraints"
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_XLE_VARIABLE = re.compile(r"`.|(?<![\w'])[\^↑!↓](?!\w)")
_XLFG_VARIABLE = re.compile(r"\$(\$|\d+)")
_XLFG_OPERATOR = re.compile(r"( [~!]?[=<>≠∈]\S* )")


@dataclass(frozen=True, slots=True)
class Instance:
    """One use of an equation. The last step, which only checks, has no origin."""

    text: str  # with variables for the metavariables: (f1 SUBJ) = f2
    origin: Origin | None
    node: int  # the word that it belongs to, or the daughter that it annotates
    owner: str  # that word, or that daughter and its mother
    fails: bool = False


@dataclass(frozen=True, slots=True)
class Stage:
    """The state of the solution. Node ids are the analysis's; structure ids are its own."""

    fstructure: FStructure
    problems: tuple[Problem, ...]
    tree: Tree
    names: Mapping[int, str]  # of structures: `f1`, or `f1, f3` once those are equated


class _Watcher(TreeSolver):
    """After `limit` equations it only finishes the tree."""

    def __init__(self, ranking: Ranking, limit: int | None) -> None:
        super().__init__(ranking.compiler, ranking.lattice)
        self.said: list[tuple[Said, Mapping[str, Draft]]] = []
        self.fault_counts: list[int] = []  # before each equation, and before the final check
        self.done: dict[Draft, int] = {}  # how many equations it took to finish each node
        self.stopped = False
        self._limit = limit
        self._sisters: dict[Draft, dict[str, Draft]] = defaultdict(dict)
        self._faults_so_far = 0

    def run(self, goal: g.Goal, scope: Scope) -> None:
        nested = g.FORM in scope or g.HOLDER in scope
        if not (self.stopped or nested or isinstance(goal, g.Sequence | g.Choice)):
            self.enter(goal, scope)
            if not self.said or self.said[-1][0] != self.source:
                self._begin()
                self.said.append((self.source, dict(self._sisters[self.source.node])))
        if not self.stopped:
            super().run(goal, scope)

    def _begin(self) -> None:
        self.fault_counts.append(len(self.faults))
        self.stopped = len(self.said) == self._limit

    def settle(self) -> None:
        if not self.stopped:
            super().settle()

    def finished(self, step: Step, draft: Draft) -> None:
        if step.arc is not None and step.right is not None and step.arc.daughter.label is not None:
            self._sisters[draft][str(step.arc.daughter.label)] = draft.children[-1]
        if step.finishes is not None:
            self.done[draft] = len(self.said)
        if step.operation is CLOSE and not self.stopped:
            self.fault_counts.append(self._faults_so_far)
            self.stopped = len(self.said) == self._limit
        self._faults_so_far = len(self.faults)


class Stepper:
    """Words come before their phrases, left to right. It belongs to its parser's thread."""

    def __init__(self, subset: Subset, number: int, budget: Budget) -> None:
        self._derivation: Derivation = subset.derivation(number, budget)
        assert subset.answer.ranking is not None
        self._ranking = subset.answer.ranking
        solver, readout = self._solve(None, budget)
        self._variables = _variables(readout.tree())
        self._done = {draft.id: count for draft, count in solver.done.items()}
        failing = self._failing(solver, budget)
        steps: list[Instance] = []
        self._limits: list[int | None] = []  # for each number of steps, that of equations
        for at, (said, sisters) in enumerate(solver.said):
            if at in failing or not self._is_inside_a_word(said):
                steps.append(self._instance(solver, said, sisters, at in failing))
                self._limits.append(at)
        self._limits.append(len(solver.said))
        if not subset.phrase:
            steps.append(
                Instance(FINAL_CHECK, None, solver.root.id, "", len(solver.said) in failing)
            )
            self._limits.append(None)
        self.steps = tuple(steps)

    def after(self, count: int, budget: Budget) -> Stage:
        """The state after so many steps, from 0 to all of them."""
        solver, readout = self._solve(self._limits[count], budget)
        tree, problems = readout.tree(), explain(readout)
        used = solver.said[: self._limits[count]]
        met = {draft.id for said, _ in used for draft in (said.node, said.daughter) if draft}
        numbers: dict[int, set[int]] = defaultdict(set)
        for node in tree.walk():
            if node.structure is not None and node.id in (met or {tree.id}):
                numbers[node.structure].add(self._variables[node.id])
        names = {key: _variable_list(sorted(own)) for key, own in numbers.items()}
        fstructure = readout.fstructure()
        # The root's structure is left out until some equation is about it.
        root = next(iter(names), fstructure.root)
        return Stage(replace(fstructure, root=root), problems, self._numbered(tree), names)

    def at_node(self, node: int, budget: Budget) -> Stage | None:
        """A node's f-structure when it was finished, before anything above it had its say."""
        if node not in self._done:
            return None
        _, readout = self._solve(self._done[node], budget)
        tree, problems = readout.tree(), explain(readout)
        root = next(each.structure for each in tree.walk() if each.id == node)
        if root is None:
            return None
        everything = readout.fstructure().structures
        structures = {key: everything[key] for key in reached_from([root], everything)}
        inside = tuple(problem for problem in problems if problem.structure in structures)
        return Stage(FStructure(root, structures), inside, tree, {})

    def _solve(self, limit: int | None, budget: Budget) -> tuple[_Watcher, Readout]:
        solver = _Watcher(self._ranking, limit)
        solver.solve(replays(self._derivation), budget)
        if solver.stopped:
            del solver.faults[solver.fault_counts[-1] :]
        return solver, Readout(solver, solver.root)

    def _failing(self, solver: _Watcher, budget: Budget) -> set[int]:
        """The equations that bring a new problem, rather than meet an old one again."""
        counts, last = [*solver.fault_counts, len(solver.faults)], len(solver.said)
        failing, known = set(), 0
        for at in range(last + 1):
            if counts[at + 1] > counts[at]:
                problems = len(explain(self._solve(at + 1 if at < last else None, budget)[1]))
                if problems > known:
                    failing.add(at)
                known = problems
        return failing

    def _is_inside_a_word(self, said: Said) -> bool:
        """The head equations that merely join a word's morphemes are not worth a step."""
        daughter, variables = said.daughter, self._variables
        return bool(
            daughter and said.origin.implicit and variables[daughter.id] == variables[said.node.id]
        )

    def _instance(
        self, solver: TreeSolver, said: Said, sisters: Mapping[str, Draft], fails: bool
    ) -> Instance:
        origin, mother, daughter = said

        def variable(draft: Draft | None) -> str:
            return f"f{self._variables[draft.id]}" if draft else "↓"

        def in_xlfg(found: re.Match[str]) -> str:
            return variable(mother if found[1] == "$" else sisters.get(found[1], daughter))

        def in_xle(found: re.Match[str]) -> str:
            escaped = len(found[0]) > 1
            return found[0] if escaped else variable(mother if found[0] in "^↑" else daughter)

        text = " ".join(origin.text.split())
        if _XLFG_VARIABLE.search(text):
            sides = _XLFG_OPERATOR.split(_XLFG_VARIABLE.sub(in_xlfg, text))
            text = "".join(f"({side})" if re.match(r"f\d+ ", side) else side for side in sides)
        else:
            text = re.sub(r"(?<=[\w)])=(?=f\d)", " = ", _XLE_VARIABLE.sub(in_xle, text))
        if mother.lexeme:
            owner = solver.spelling(mother.lexeme.word)
        else:
            owner = f"{daughter.category} in {mother.category}" if daughter else mother.category
        return Instance(text, origin, (daughter or mother).id, owner, fails)

    def _numbered(self, tree: Tree) -> Tree:
        """Each category with the number of its variable."""
        built: dict[int, Tree] = {}
        for node in reversed(list(tree.walk())):
            number = str(self._variables[node.id]).translate(_SUBSCRIPTS) * bool(node.category)
            children = tuple(built[child.id] for child in node.children)
            built[node.id] = replace(node, category=node.category + number, children=children)
        return built[tree.id]


def _variables(tree: Tree) -> dict[int, int]:
    """Numbers the nodes from the top, as textbooks do; the morphemes of a word share its number."""
    numbers: dict[int, int] = {}
    count = 0
    for node in tree.walk():
        if node.id not in numbers:
            count += 1
            numbers.update({each.id: count for each in (node.walk() if node.word else [node])})
    return numbers


def _variable_list(numbers: list[int]) -> str:
    return ", ".join(f"f{number}" for number in numbers)
