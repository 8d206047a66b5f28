"""Drawing primitives, and the boxes from which layouts assemble them.

Lengths are CSS pixels and y grows downwards. A `Drawing` is all that a renderer needs: shapes to
paint in order, and regions that say which part of the analysis lies where.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from engine.export.palette import Ink
from engine.grammar.source import Origin
from engine.results import Predicate, Problem, Symbol

Point: TypeAlias = tuple[float, float]


class Font(NamedTuple):
    size: int
    italic: bool = False


BODY = Font(16)
ITALIC = Font(16, italic=True)
SMALL_CAPS = Font(13)  # set in capitals: few installed fonts have real small capitals
SMALL = Font(12)
SMALL_ITALIC = Font(12, italic=True)
FONT_FAMILIES = ("Times New Roman", "Liberation Serif", "Tinos", "Nimbus Roman", "Times")
ASCENT, DESCENT = 14.0, 6.0  # of a line of BODY
FRAME_WEIGHT = 0.8
DASHES = (3.0, 2.5)  # a dash and the gap after it

Measure: TypeAlias = Callable[[str, Font], float]


class Run(NamedTuple):
    text: str
    font: Font = BODY
    ink: Ink = "text"


class Text(NamedTuple):
    """Runs set left to right on the baseline `y`, in the room from `x` to `x + width`."""

    x: float
    y: float
    width: float
    runs: tuple[Run, ...]
    centred: bool = False


class Line(NamedTuple):
    """A polyline; if `curved`, a start and then three points for each cubic Bézier segment."""

    points: tuple[Point, ...]
    ink: Ink = "line"
    weight: float = 0.9
    dashed: bool = False
    curved: bool = False
    filled: bool = False


class Frame(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    ink: Ink = "line"
    style: Literal["solid", "dashed", "tint"] = "solid"
    radius: float = 0.0


Shape: TypeAlias = Text | Line | Frame


class Target(NamedTuple):
    """The part of an analysis that a region shows."""

    role: Literal["node", "word", "equation", "structure", "tag", "value", "problem"]
    node: int | None = None
    structure: int | None = None
    detail: Symbol | Predicate | Origin | Problem | None = None
    attribute: str = ""


class Region(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    target: Target


@dataclass(frozen=True, slots=True)
class Drawing:
    """Regions are in reading order, and each comes after those that enclose it."""

    width: float
    height: float
    shapes: Sequence[Shape] = ()
    regions: Sequence[Region] = ()

    def region_at(self, x: float, y: float) -> Region | None:
        """The innermost region at a point."""
        for region in reversed(self.regions):
            if 0 <= x - region.x <= region.width and 0 <= y - region.y <= region.height:
                return region
        return None


@dataclass(slots=True)
class Box:
    """Part of a drawing whose origin is the left end of its baseline, as in TeX."""

    width: float = 0.0
    ascent: float = 0.0
    descent: float = 0.0
    shapes: list[Shape] = field(default_factory=list)
    children: list[tuple[float, float, Box]] = field(default_factory=list)
    target: Target | None = None

    @property
    def height(self) -> float:
        return self.ascent + self.descent

    def place(self, x: float, y: float, child: Box) -> None:
        """Put a box inside this one, which grows to the right, up and down to hold it."""
        self.children.append((x, y, child))
        self.width = max(self.width, x + child.width)
        self.ascent = max(self.ascent, child.ascent - y)
        self.descent = max(self.descent, child.descent + y)


def text_box(
    measure: Measure, *runs: Run, target: Target | None = None, centred: bool = False
) -> Box:
    width = sum(measure(run.text, run.font) for run in runs)
    scale = max(run.font.size for run in runs) / BODY.size
    shape = Text(0, 0, width, runs, centred)
    return Box(width, ASCENT * scale, DESCENT * scale, [shape], target=target)


def beside(boxes: Iterable[Box], gap: float, *, tops: bool = False) -> Box:
    """Boxes from left to right, on one baseline or hanging from one line."""
    row, x = Box(), 0.0
    for box in boxes:
        row.place(x, box.ascent if tops else 0, box)
        x += box.width + gap
    return row


def stacked(boxes: Sequence[Box], gap: float, *, centred: bool = False) -> Box:
    """Boxes from top to bottom, on the baseline of the first."""
    column = Box(max((box.width for box in boxes), default=0))
    for box in boxes:
        y = column.descent + gap + box.ascent if column.children else 0
        column.place((column.width - box.width) / 2 if centred else 0, y, box)
    return column


def framed(box: Box, ink: Ink, *styles: Literal["solid", "dashed", "tint"], pad: float = 3) -> Box:
    """A box in a rounded frame, or on a tinted ground."""
    outer = Box(box.width + 2 * pad)
    outer.place(pad, 0, box)
    outer.shapes += [Frame(0, -box.ascent, outer.width, box.height, ink, s, 3) for s in styles]
    return outer


def flatten(root: Box, margin: float = 0.0) -> Drawing:
    """The drawing of a box, with its top left corner at `(margin, margin)`."""
    shapes: list[Shape] = []
    regions: list[Region] = []
    stack = [(margin, margin + root.ascent, root)]
    while stack:
        x, y, box = stack.pop()
        for shape in box.shapes:
            shapes.append(_moved(shape, x, y))
        if box.target:
            regions.append(Region(x, y - box.ascent, box.width, box.height, box.target))
        for dx, dy, child in reversed(box.children):
            stack.append((x + dx, y + dy, child))
    return Drawing(root.width + 2 * margin, root.height + 2 * margin, shapes, regions)


def _moved(shape: Shape, dx: float, dy: float) -> Shape:
    if isinstance(shape, Text):
        return Text(shape.x + dx, shape.y + dy, *shape[2:])
    if isinstance(shape, Frame):
        return Frame(shape.x + dx, shape.y + dy, *shape[2:])
    return Line(tuple([(x + dx, y + dy) for x, y in shape.points]), *shape[1:])
