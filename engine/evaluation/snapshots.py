"""An analysis as flat rows of plain values: enough to draw it again, and to tell if it changed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from typing import Any, get_args, get_type_hints

from engine.evaluation.records import Record, Rows
from engine.results import (
    Analysis,
    Clash,
    FStructure,
    Predicate,
    Problem,
    ProblemKind,
    Ref,
    Structure,
    Symbol,
    Token,
    Tree,
    Value,
)
from engine.walks import alternatives, named_values

MEMBER = "∈"

Row = tuple[Any, ...]

_NODE_KINDS = get_args(get_type_hints(Tree)["kind"])


@dataclass(frozen=True, slots=True)
class Snapshot:
    """Structures are numbered from 1 in a fixed order, so that equal analyses give equal rows.

    - tokens: text, start, end.
    - tree: depth, category, first and last token, structure or 0, then any word and kind.
    - fstructure: structure, attribute, and each value: an atom, a structure's number, or a
      semantic form as name, thematic functions, other functions and token.
    - problems: kind, message, structure or 0, attribute, what was required, node or 0.
    """

    tokens: tuple[Row, ...]
    tree: tuple[Row, ...]
    fstructure: tuple[Row, ...]
    problems: tuple[Row, ...] = ()

    @staticmethod
    def of(analysis: Analysis) -> Snapshot:
        numbers = _numbering(analysis)
        nodes = {node.id: at for at, node in enumerate(analysis.tree.walk(), 1)}
        structures = analysis.fstructure.structures
        return Snapshot(
            tuple((token.text, token.start, token.end) for token in analysis.tokens),
            tuple(_tree_rows(analysis.tree, numbers)),
            tuple(
                (number, attribute, *(_written(part, numbers) for part in alternatives(value)))
                for key, number in numbers.items()
                for attribute, value in _features(structures[key])
            ),
            tuple(_problem_row(problem, numbers, nodes) for problem in analysis.problems),
        )

    def same_as(self, other: Snapshot) -> bool:
        """The order of attributes and the wording of problems do not count."""
        ours, theirs = self.fstructure, other.fstructure
        return self.tree == other.tree and (ours == theirs or set(ours) == set(theirs))

    def analysis(self) -> Analysis:
        """It has no sources: the grammar that it came from may be gone."""
        tokens = tuple(Token(*row) for row in self.tokens)
        problems = tuple(
            Problem(kind, (), message, (), structure or None, name or None, required, node or None)
            for kind, message, structure, name, required, node in self.problems
        )
        named = {row[4] for row in self.tree} | {row[2] for row in self.problems}
        return Analysis(_tree(self.tree), _fstructure(self.fstructure, named), tokens, problems)

    def fields(self) -> dict[str, object]:
        rows = {name: Rows(getattr(self, name)) for name in ("tree", "fstructure", "problems")}
        return {"tokens": self.tokens, **rows}

    @staticmethod
    def read(record: Record) -> Snapshot | None:
        if "tree" not in record.fields:
            return None
        lists = [record.get(field.name, list[Any]()) for field in fields(Snapshot)]
        snapshot = Snapshot(*(_frozen(rows, 4) for rows in lists))
        if damaged := _damage(snapshot):
            raise record.error(f"the {damaged} of this item's analysis cannot be read")
        return snapshot


def _features(structure: Structure) -> Iterator[tuple[str, Value]]:
    yield from named_values(structure).items()
    yield from ((MEMBER, member) for member in structure.members)


def _numbering(analysis: Analysis) -> dict[int, int]:
    structures = analysis.fstructure.structures
    named = [node.structure for node in analysis.tree.walk()]
    named += [problem.structure for problem in analysis.problems]
    numbers: dict[int, int] = {}
    stack = [*reversed(named), analysis.fstructure.root]
    while stack:
        key = stack.pop()
        if key is not None and key in structures and key not in numbers:
            numbers[key] = len(numbers) + 1
            features = sorted(_features(structures[key]), key=lambda feature: feature[0])
            parts = [part for _, value in features for part in alternatives(value)]
            stack += [part.id for part in reversed(parts) if isinstance(part, Ref)]
    return numbers


def _tree_rows(tree: Tree, numbers: Mapping[int, int]) -> Iterator[Row]:
    stack = [(tree, 0)]
    while stack:
        node, depth = stack.pop()
        row: Row = depth, node.category, node.first, node.last, numbers.get(node.structure or 0, 0)
        if node.kind != "plain":
            yield *row, node.word or "", node.kind
        else:
            yield (*row, node.word) if node.word else row
        stack += [(child, depth + 1) for child in reversed(node.children)]


def _problem_row(problem: Problem, numbers: Mapping[int, int], nodes: Mapping[int, int]) -> Row:
    place = numbers.get(problem.structure or 0, 0), problem.attribute or ""
    return problem.kind, problem.message, *place, problem.required, nodes.get(problem.node or 0, 0)


def _written(value: Symbol | Predicate | Ref, numbers: Mapping[int, int]) -> object:
    if isinstance(value, Predicate):
        token = -1 if value.token is None else value.token
        return value.name, value.thematic, value.nonthematic, token
    return numbers[value.id] if isinstance(value, Ref) else value.text


def _value(written: Any) -> Symbol | Predicate | Ref:
    if isinstance(written, tuple):
        name, thematic, nonthematic, token = written
        return Predicate(name, thematic, nonthematic, None if token < 0 else token)
    return Ref(written) if isinstance(written, int) else Symbol(written)


def _tree(rows: tuple[Row, ...]) -> Tree:
    waiting: dict[int, list[Tree]] = defaultdict(list)  # by depth, right to left
    for number, (depth, category, first, last, structure, *rest) in reversed([*enumerate(rows, 1)]):
        word = rest[0] if rest else None
        kind: Any = rest[1] if rest[1:] else "plain"
        children = tuple(reversed(waiting.pop(depth + 1, [])))
        node = Tree(number, category, first, last, children, word or None, kind, structure or None)
        waiting[depth].append(node)
    return waiting[0][0]


def _fstructure(rows: tuple[Row, ...], named: set[int]) -> FStructure:
    features: dict[int, list[tuple[str, Value]]] = {key: [] for key in (named | {1}) - {0}}
    for number, attribute, *written in rows:
        values = tuple(map(_value, written))
        value = Clash(values) if len(values) > 1 else values[0]
        features.setdefault(number, []).append((attribute, value))
        for inner in written:
            if isinstance(inner, int):
                features.setdefault(inner, [])
    return FStructure(1, {key: _structure(key, own) for key, own in features.items()})


def _structure(number: int, features: list[tuple[str, Value]]) -> Structure:
    return Structure(
        number,
        {name: value for name, value in features if name != MEMBER and not name.endswith("::")},
        tuple(value for name, value in features if name == MEMBER),
        {name[:-2]: value for name, value in features if name.endswith("::")},
    )


def _frozen(value: Any, depth: int) -> Any:
    is_list = isinstance(value, list) and depth
    return tuple(_frozen(part, depth - 1) for part in value) if is_list else value


def _shaped(row: object, *types: type) -> bool:
    return isinstance(row, tuple) and tuple(map(type, row)) == types


def _is_value(value: Any) -> bool:
    if _shaped(value, str, tuple, tuple, int):
        return all(isinstance(function, str) for function in value[1] + value[2])
    return type(value) is str or (type(value) is int and value > 0)


def _is_node(row: Any, deepest: int, tokens: int) -> bool:
    return (
        any(_shaped(row, int, str, int, int, int, *[str] * extra) for extra in range(3))
        and min(deepest, 1) <= row[0] <= deepest
        and 0 <= row[2] <= row[3] <= tokens
        and all(kind in _NODE_KINDS for kind in row[6:])
    )


def _is_feature(row: Any) -> bool:
    shaped = isinstance(row, tuple) and len(row) > 2 and _shaped(row[:2], int, str)
    return shaped and all(map(_is_value, row[2:]))


def _damage(snapshot: Snapshot) -> str:
    """The name of a part that an edit or a merge has spoilt, if there is one."""
    if not all(_shaped(row, str, int, int) for row in snapshot.tokens):
        return "tokens"
    deepest = 0
    for row in snapshot.tree or [()]:
        if not _is_node(row, deepest, len(snapshot.tokens)):
            return "tree"
        deepest = row[0] + 1
    if not all(map(_is_feature, snapshot.fstructure)):
        return "fstructure"
    for row in snapshot.problems:
        if not _shaped(row, str, str, int, str, str, int) or row[0] not in get_args(ProblemKind):
            return "problems"
    return ""
