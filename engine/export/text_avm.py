"""An f-structure as an aligned attribute-value matrix in plain text."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from engine.results import Clash, FStructure, Predicate, Problem, Ref, Structure, Symbol, Value
from engine.values import by_value

_MEMBER = "∋"


@by_value
class _Row:
    name: str
    value: Value
    remark: str = ""


def avm_lines(fstructure: FStructure, problems: Iterable[Problem] = ()) -> Iterator[str]:
    """A structure met twice is tagged `#1` and written out only the first time."""
    rows = _all_rows(fstructure, problems)
    uses = Counter(r.value.id for rs in rows.values() for r in rs if isinstance(r.value, Ref))
    uses[fstructure.root] += 1
    tags: dict[int, str] = {}
    # Each row comes with what is left of it on its own line, and on the lines that it goes on to.
    stack = [(_Row("", Ref(fstructure.root)), "", "", "")]
    while stack:
        row, left, margin, remark = stack.pop()
        remark += row.remark
        value = row.value
        if not isinstance(value, Ref) or value.id in tags:
            yield left + (tags[value.id] if isinstance(value, Ref) else _atom(value)) + remark
            continue
        if uses[value.id] > 1:
            tags[value.id] = f"#{len(tags) + 1}"
            left += tags[value.id] + " "
            margin += " " * len(tags[value.id] + " ")
        inner = rows[value.id]
        if not inner:
            yield f"{left}[ ]{remark}"
        width = max((len(child.name) for child in inner), default=0) + 2
        for index, child in reversed(list(enumerate(inner))):
            edge, below = _edges(index, len(inner))
            start = f"{margin if index else left}{edge} {child.name:{width}}"
            stack.append((child, start, f"{margin}{below} {'':{width}}", "" if index else remark))


def _edges(index: int, count: int) -> tuple[str, str]:
    """The left bracket at a row, and on the further lines of that row."""
    if index == count - 1:
        return ("└" if index else "["), " "
    return ("│" if index else "┌"), "│"


def _all_rows(fstructure: FStructure, problems: Iterable[Problem]) -> dict[int, list[_Row]]:
    """The rows of each structure that the root reaches."""
    faults: dict[int | None, dict[str, str]] = defaultdict(dict)
    for problem in problems:
        if problem.attribute:
            faults[problem.structure][problem.attribute] = f"   <- {problem.kind}"
    rows: dict[int, list[_Row]] = {}
    agenda = [fstructure.root]
    while agenda:
        if (id := agenda.pop()) not in rows:
            rows[id] = list(_rows(fstructure.structures[id], faults[id]))
            agenda += (row.value.id for row in rows[id] if isinstance(row.value, Ref))
    return rows


def _rows(structure: Structure, faults: dict[str, str]) -> Iterator[_Row]:
    values = [
        *structure.attributes.items(),
        *((name, Symbol("(missing)")) for name in faults if name not in structure.attributes),
        *((_MEMBER, member) for member in structure.members),
        *((f"{name}::", value) for name, value in structure.projections.items()),
    ]
    for name, value in values:
        parts = value.values if isinstance(value, Clash) else ()
        if any(isinstance(part, Ref) for part in parts):
            yield _Row(name, parts[0], faults.get(name, ""))
            yield from (_Row("≠", part) for part in parts[1:])
        else:
            yield _Row(name, value, faults.get(name, ""))


def _atom(value: Symbol | Predicate | Clash) -> str:
    if isinstance(value, Clash):
        return " ≠ ".join(_atom(part) for part in value.values if not isinstance(part, Ref))
    return f"'{value.text}'" if isinstance(value, Predicate) else value.text
