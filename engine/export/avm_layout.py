"""Attribute-value matrices as boxes, built from the innermost outwards."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from engine.export.avm_plan import Cell, Matrix, Plan, Row, Tag
from engine.export.differences import NO_DIFFERENCES, Differences
from engine.export.drawing import (
    BODY,
    ITALIC,
    SMALL_CAPS,
    SMALL_ITALIC,
    Box,
    Font,
    Frame,
    Line,
    Measure,
    Run,
    Target,
    Text,
    beside,
    framed,
    stacked,
    text_box,
)
from engine.export.marks import divider, marks, slot
from engine.export.palette import Ink
from engine.results import Predicate, Symbol

_COLUMN_GAP = 12.0
_ROW_GAP = 1.5
_SERIF = 4.0  # the length of a bracket's arms
_BRACE = 8.0  # the width of a brace
_APART = 28.0  # between separate matrices
_TAG_FONT = Font(11)
_REMARK_FONT = Font(14, italic=True)


def layout_avm(
    plan: Plan,
    measure: Measure,
    names: Mapping[int, str],
    changed: Differences = NO_DIFFERENCES,
) -> Box:
    """The main matrices side by side, and to their right the projections and unattached ones."""
    layout = _Layout(plan, measure, names, changed)
    for matrix in reversed(plan.matrices):
        layout.build(matrix)
    pieces = [layout.built[matrix] for matrix in plan.main]
    height = max(piece.height for piece in pieces)
    parts = [part for piece in pieces for part in (divider(0, height), piece)][1:]
    columns = [beside(parts, _APART / 2, tops=True)]
    column: list[Box] = []
    for caption, matrix in plan.aside:
        box = layout.built[matrix]
        if caption:
            box = beside((text_box(measure, Run(caption, ITALIC, "faint")), box), 6)
        if column and sum(b.height + 10 for b in column) + box.height > max(height, 300):
            columns.append(stacked(column, 10))
            column = []
        column.append(box)
    if column:
        columns.append(stacked(column, 10))
    return beside(columns, _APART, tops=True)


def name_box(measure: Measure, name: str) -> Box:
    """A structure's name, such as f3."""
    return text_box(measure, Run(name, SMALL_ITALIC, "accent"))


def _semantic_form(predicate: Predicate, ink: Ink) -> list[Run]:
    runs = [Run("‘", BODY, ink), Run(predicate.name, BODY, ink)]
    if predicate.thematic or predicate.nonthematic:
        runs += [
            Run("⟨", BODY, ink),
            Run(", ".join(predicate.thematic).upper() or " ", SMALL_CAPS, ink),
            Run("⟩", BODY, ink),
            Run(", ".join(predicate.nonthematic).upper(), SMALL_CAPS, ink),
        ]
    return [run for run in (*runs, Run("’", BODY, ink)) if run.text]


def _bracketed(content: Box) -> Box:
    top, bottom = -content.ascent - 0.5, content.descent
    width = content.width + 2 * (_SERIF + 2) + 1
    box = Box(width, 1.5 - top, bottom + 1.5)
    for edge, tip in (0.5, _SERIF), (width - 0.5, width - _SERIF):
        box.shapes.append(Line(((tip, top), (edge, top), (edge, bottom), (tip, bottom))))
    box.place(_SERIF + 2, 0, content)
    return box


def _braced(content: Box) -> Box:
    top, bottom = -content.ascent, content.descent
    width = content.width + 2 * (_BRACE + 2)
    box = Box(width, 1 - top, bottom + 1)
    box.shapes += [
        _brace(0.5, _BRACE, top, bottom),
        _brace(width - 0.5, width - _BRACE, top, bottom),
    ]
    box.place(_BRACE + 2, 0, content)
    return box


def _brace(point: float, tip: float, top: float, bottom: float) -> Line:
    spine, middle = (point + tip) / 2, (top + bottom) / 2
    curl = min(7.0, (bottom - top) / 4)
    upper = [
        (tip, top),
        *((spine, top), (spine, top + curl / 2), (spine, top + curl)),
        *((spine, top + curl), (spine, middle - curl), (spine, middle - curl)),
        *((spine, middle - curl / 2), (spine, middle), (point, middle)),
    ]
    lower = [(x, 2 * middle - y) for x, y in reversed(upper[:-1])]
    return Line((*upper, *lower), curved=True)


class _Layout:
    def __init__(
        self, plan: Plan, measure: Measure, names: Mapping[int, str], changed: Differences
    ) -> None:
        self._numbers = plan.numbers
        self._measure = measure
        self._names = names
        self._changed = changed
        self.built: dict[Matrix, Box] = {}

    def build(self, matrix: Matrix) -> None:
        """Needs the matrices inside this one to be built already."""
        key = matrix.structure
        body = self._folded(matrix) if matrix.folded else self._open(matrix)
        body.target = Target("structure", structure=key)
        parts = [body]
        if key in self._numbers:
            parts.insert(0, self._tag(key))
        if key in self._names:
            parts.insert(0, name_box(self._measure, self._names[key]))
        if matrix.problems:
            parts.append(marks(matrix.problems))
        self.built[matrix] = beside(parts, 3) if len(parts) > 1 else body

    def _folded(self, matrix: Matrix) -> Box:
        runs = [Run("…", BODY, "faint")]
        if matrix.head:
            runs = [Run("‘"), Run(matrix.head.name), Run("’ "), *runs]
        return _bracketed(text_box(self._measure, *runs))

    def _open(self, matrix: Matrix) -> Box:
        parts = [self._table(matrix)] if matrix.rows else []
        if matrix.members:
            members = [self._member(matrix.structure, *member) for member in matrix.members]
            parts.append(_braced(stacked(members, 3)))
            if not matrix.rows:
                return parts[0]
        return _bracketed(stacked(parts, 2) if parts else Box(4, 12, 4))

    def _member(self, key: int, position: int, cells: Sequence[Cell]) -> Box:
        box = self._value(cells, key, "")
        return _difference(box) if (key, position) in self._changed.members else box

    def _table(self, matrix: Matrix) -> Box:
        labels = [self._label(row) for row in matrix.rows]
        column = max(label.width for label in labels) + _COLUMN_GAP
        rows = []
        for row, label in zip(matrix.rows, labels, strict=True):
            box = Box()
            box.place(0, 0, label)
            box.place(column, 0, self._row_value(matrix.structure, row))
            if row.problems:
                problem = row.problems[0]
                box.shapes.append(_ground(box, problem.kind))
                box.target = Target("problem", None, matrix.structure, problem, row.attribute)
            elif (matrix.structure, row.attribute) in self._changed.attributes:
                box = _difference(box)
            rows.append(box)
        return stacked(rows, _ROW_GAP)

    def _label(self, row: Row) -> Box:
        ink: Ink = row.problems[0].kind if row.problems else "text"
        if row.projection:
            return text_box(self._measure, Run(row.attribute, ITALIC, "faint"))
        return text_box(self._measure, Run(row.attribute.upper(), SMALL_CAPS, ink))

    def _row_value(self, key: int, row: Row) -> Box:
        if not row.problems:
            return self._value(row.cells, key, row.attribute)
        kind = row.problems[0].kind
        parts = [self._value(row.cells, key, row.attribute) if row.cells else slot(kind)]
        if row.requirements:
            parts.append(text_box(self._measure, Run(row.requirements, _REMARK_FONT, kind)))
        return beside((*parts, marks(row.problems)), 6)

    def _value(self, cells: Sequence[Cell], key: int, attribute: str) -> Box:
        if len(cells) == 1:
            return self._cell(cells[0], key, attribute, "text")
        parts = []
        for cell in cells:
            parts.append(text_box(self._measure, Run("≠", BODY, "inconsistent"), centred=True))
            parts.append(self._cell(cell, key, attribute, "inconsistent"))
        return beside(parts[1:], 5)

    def _cell(self, cell: Cell, key: int, attribute: str, ink: Ink) -> Box:
        if isinstance(cell, Matrix):
            return self.built[cell]
        if isinstance(cell, Tag):
            return self._tag(cell.structure)
        runs = (
            [Run(cell.text, BODY, ink)] if isinstance(cell, Symbol) else _semantic_form(cell, ink)
        )
        return text_box(self._measure, *runs, target=Target("value", None, key, cell, attribute))

    def _tag(self, key: int) -> Box:
        number = str(self._numbers[key])
        width = max(13.0, self._measure(number, _TAG_FONT) + 6)
        digits = Text(0, -1.2, width, (Run(number, _TAG_FONT),), centred=True)
        shapes = Frame(0, -11.5, width, 13), digits
        return Box(width, 14, 5, list(shapes), target=Target("tag", structure=key))


def _ground(box: Box, ink: Ink) -> Frame:
    return Frame(-2, -box.ascent, box.width + 4, box.height, ink, "tint", 3)


def _difference(box: Box) -> Box:
    outer = framed(box, "changed", pad=0)
    outer.shapes += [_ground(box, "changed"), _ground(box, "changed")._replace(style="solid")]
    return outer
