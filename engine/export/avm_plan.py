"""An f-structure graph unfolded into nested matrices, ready to draw or typeset.

The unfolding is breadth-first, so a shared structure is spelt out at its shallowest place and is
a numbered tag everywhere else, and a cycle ends at a tag.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from engine.export.options import FigureOptions
from engine.grammar.graphs import reachable
from engine.results import (
    FStructure,
    Predicate,
    Problem,
    Ref,
    Structure,
    Symbol,
    Tree,
    Value,
)
from engine.walks import alternatives, head_of, reached_from, references, roots_of


@dataclass(frozen=True, slots=True)
class Tag:
    """A further mention of a structure that is spelt out elsewhere."""

    structure: int


@dataclass(slots=True, eq=False)
class Matrix:
    structure: int
    rows: list[Row] = field(default_factory=list)
    members: list[tuple[int, list[Cell]]] = field(default_factory=list)  # by position in the set
    problems: list[Problem] = field(default_factory=list)  # of the whole, or hidden by folding
    folded: bool = False
    head: Predicate | None = None  # what a folded matrix still shows


Cell: TypeAlias = Symbol | Predicate | Tag | Matrix


@dataclass(frozen=True, slots=True)
class Row:
    """No cell means that the attribute is missing, and several that their values clash."""

    attribute: str
    cells: list[Cell]
    problems: Sequence[Problem] = ()
    projection: bool = False

    @property
    def requirements(self) -> str:
        """What constraints wanted here, in words."""
        wanted = (_in_words(problem.required) for problem in self.problems if problem.required)
        return ", ".join(dict.fromkeys(wanted))


@dataclass(slots=True)
class Plan:
    main: list[Matrix] = field(default_factory=list)  # the root, or each piece
    aside: list[tuple[str, Matrix]] = field(default_factory=list)  # with a caption, such as `s::`
    matrices: list[Matrix] = field(default_factory=list)  # each before those inside it
    numbers: dict[int, int] = field(default_factory=dict)  # the tags of shared structures


def plan_avm(
    fstructure: FStructure,
    problems: Sequence[Problem],
    options: FigureOptions,
    tree: Tree | None = None,
    named: Iterable[int] = (),
) -> Plan:
    """With a tree in pieces each piece stands alone. `named` structures show even if empty."""
    return _Planner(fstructure.structures, problems, options).plan(
        roots_of(fstructure, tree), fstructure.root, set(named)
    )


def structure_names(tree: Tree) -> dict[int, str]:
    """f1, f2... in the order in which the tree first maps to each structure."""
    ids = (node.structure for node in tree.walk() if node.kind != "pieces")
    return {s: f"f{n}" for n, s in enumerate(dict.fromkeys(s for s in ids if s is not None), 1)}


def _in_words(requirement: str) -> str:
    operator, _, value = requirement.partition(" ")
    wording = {"=c": "must be", "≠": "must not be"}.get(operator)
    return f"{wording} {value}" if wording else requirement


class _Planner:
    def __init__(
        self, structures: Mapping[int, Structure], problems: Sequence[Problem], shown: FigureOptions
    ) -> None:
        self._structures = structures
        self._options = shown
        self._problems: dict[int, list[Problem]] = defaultdict(list)
        for problem in problems:
            if problem.structure is not None:
                self._problems[problem.structure].append(problem)
        self._kept = self._leading_to_preds() if shown.preds_only else set(structures)
        self._plan = Plan()
        self._placed: set[int] = set()
        self._tagged: set[int] = set()
        self._unfilled: deque[Matrix] = deque()
        self._projected: deque[tuple[str, int]] = deque()

    def plan(self, roots: list[int], whole: int, named: set[int]) -> Plan:
        self._plan.main = [self._matrix(root) for root in roots]
        self._fill()
        reached = self._within(*roots) | {whole}
        inner = {key for structure in self._structures.values() for key in references(structure)}
        for key in sorted(self._kept - reached, key=lambda key: (key in inner, key)):
            structure = self._structures[key]
            shows = structure.attributes or structure.members or key in self._problems
            if key not in reached and (shows or key in named):
                reached |= self._within(key)
                self._plan.aside.append(("" if key in named else "unattached", self._matrix(key)))
                self._fill()
        self._mark_folded()
        self._number_tags()
        return self._plan

    def _within(self, *keys: int) -> set[int]:
        return set(reached_from(keys, self._structures))

    def _leading_to_preds(self) -> set[int]:
        above = defaultdict(list)
        for key, structure in self._structures.items():
            for inner in references(structure):
                above[inner].append(key)
        wanted = (k for k, s in self._structures.items() if head_of(s) or k in self._problems)
        return set(reachable(wanted, above.__getitem__))

    def _matrix(self, key: int) -> Matrix:
        matrix = Matrix(key)
        self._placed.add(key)
        self._plan.matrices.append(matrix)
        self._unfilled.append(matrix)
        return matrix

    def _fill(self) -> None:
        """Projections wait for the f-structure, which has first claim on what they share."""
        while self._unfilled or self._projected:
            if self._unfilled:
                self._fill_matrix(self._unfilled.popleft())
                continue
            caption, key = self._projected.popleft()
            if key not in self._placed:
                self._plan.aside.append((caption, self._matrix(key)))

    def _fill_matrix(self, matrix: Matrix) -> None:
        structure = self._structures[matrix.structure]
        problems = self._problems.get(matrix.structure, [])
        if matrix.structure in self._options.folded_structures:
            matrix.folded, matrix.head, matrix.problems = True, head_of(structure), list(problems)
            return
        matrix.problems = [problem for problem in problems if problem.attribute is None]
        for attribute in _attribute_order(structure, problems):
            value = structure.attributes.get(attribute)
            here = [problem for problem in problems if problem.attribute == attribute]
            if value is None:
                matrix.rows.append(Row(attribute, [], here))
            elif here or self._shows(value):
                matrix.rows.append(Row(attribute, self._cells(value), here))
        for position, member in enumerate(structure.members):
            if self._shows(member):
                matrix.members.append((position, self._cells(member)))
        for name, value in structure.projections.items():
            if self._shows(value):
                matrix.rows.append(self._projection(f"{name}::", value))

    def _projection(self, label: str, value: Value) -> Row:
        if not isinstance(value, Ref):
            return Row(label, self._cells(value), projection=True)
        self._projected.append((label, value.id))
        self._tagged.add(value.id)
        return Row(label, [Tag(value.id)], projection=True)

    def _shows(self, value: Value) -> bool:
        if isinstance(value, Symbol):
            return not self._options.preds_only
        return not isinstance(value, Ref) or value.id in self._kept

    def _cells(self, value: Value) -> list[Cell]:
        cells: list[Cell] = []
        for part in alternatives(value):
            if not isinstance(part, Ref):
                cells.append(part)
            elif part.id in self._placed:
                self._tagged.add(part.id)
                cells.append(Tag(part.id))
            else:
                cells.append(self._matrix(part.id))
        return cells

    def _mark_folded(self) -> None:
        """Folding never hides that something is wrong."""
        for matrix in self._plan.matrices:
            if matrix.folded and self._problems:
                for key in sorted(self._within(matrix.structure) - self._placed):
                    matrix.problems += self._problems.get(key, [])

    def _number_tags(self) -> None:
        """Tags are numbered in reading order."""
        numbers = self._plan.numbers
        stack: list[Cell] = [*self._plan.main, *(matrix for _, matrix in self._plan.aside)]
        stack.reverse()
        while stack:
            cell = stack.pop()
            if isinstance(cell, Tag | Matrix) and cell.structure in self._tagged:
                numbers.setdefault(cell.structure, len(numbers) + 1)
            if isinstance(cell, Matrix):
                groups = [row.cells for row in cell.rows] + [cells for _, cells in cell.members]
                stack.extend(reversed([inner for cells in groups for inner in cells]))


def _attribute_order(structure: Structure, problems: Sequence[Problem]) -> list[str]:
    """A missing function goes among those that the PRED governs; anything else missing, last."""
    order = list(structure.attributes)
    for problem in problems:
        if problem.attribute is None or problem.attribute in order:
            continue
        head = head_of(structure)
        slots = [*head.thematic, *head.nonthematic] if head else []
        if problem.attribute in slots:
            earlier = slots[: slots.index(problem.attribute)]
            order.insert(1 + sum(name in order for name in earlier), problem.attribute)
        elif problem.attribute.lower() == "pred":
            order.insert(0, problem.attribute)
        else:
            order.append(problem.attribute)
    return order
