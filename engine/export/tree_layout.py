"""A tidy tree with its words on one baseline.

Every leaf reaches down to the words, so no subtree can tuck under another: each gets a vertical
band of its own, and a mother is centred over her daughters. That takes two linear passes, and
nothing overlaps.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from engine.export.avm_layout import name_box
from engine.export.differences import NO_DIFFERENCES, Differences
from engine.export.drawing import (
    ASCENT,
    BODY,
    DESCENT,
    ITALIC,
    SMALL,
    Box,
    Line,
    Measure,
    Run,
    Target,
    beside,
    framed,
    stacked,
    text_box,
)
from engine.export.marks import divider, marks, slot, struck
from engine.export.palette import Ink
from engine.export.scripts import elided, has_italics
from engine.export.tree_plan import Branch
from engine.grammar.source import Origin

_SISTER_GAP = 14.0
_PIECE_GAP = 36.0
_LEVEL_GAP = 18.0  # the least; a level with far-flung daughters gets up to twice that
_WORD_GAP = 14.0
_EQUATION_LENGTH = 44


@dataclass(slots=True)
class _Band:
    """A subtree's room. `centre`, where its label is, and `offsets` count from its left edge."""

    label: Box
    word: Box | None
    width: float = 0.0
    centre: float = 0.0
    offsets: list[float] = field(default_factory=list)
    left: float = 0.0

    @property
    def x(self) -> float:
        return self.left + self.centre


def layout_tree(
    branches: Sequence[Branch],
    measure: Measure,
    names: Mapping[int, str],
    changed: Differences = NO_DIFFERENCES,
) -> Box:
    """Lay out the branches that `plan_tree` gives."""
    bands: dict[Branch, _Band] = {}
    for branch in reversed(branches):
        label = _label(branch, measure, names, branch.node.id in changed.nodes)
        bands[branch] = _fit(_Band(label, _word(branch, measure)), branch, bands)
    for branch in branches:
        for child, offset in zip(branch.children, bands[branch].offsets, strict=True):
            bands[child].left = bands[branch].left + offset
    return _Painter(branches, bands).box


def _label(branch: Branch, measure: Measure, names: Mapping[int, str], changed: bool) -> Box:
    node = branch.node
    if node.kind in ("pieces", "skipped"):
        return Box()
    ink: Ink = "repair" if node.kind in ("inserted", "absorbed") else "text"
    if branch.problems:
        ink = branch.problems[0].kind
    font = SMALL if branch.morpheme else BODY
    category = text_box(measure, Run(node.category, font, ink), centred=True)
    category.ascent, category.descent = ASCENT, DESCENT - 1
    category = framed(category, ink, "tint") if branch.problems else framed(category, ink)
    if changed:
        category = framed(category, "changed", "tint", "solid", pad=0)
    if node.kind == "inserted":
        category = framed(category, "repair", "dashed", pad=0)
    category.target = Target("node", node.id, node.structure)
    name = names.get(node.structure) if node.structure is not None else None
    extras = [name_box(measure, name)] if name else []
    if branch.problems:
        extras.append(marks(branch.problems, node.id))
    if extras:
        # As much room on the left as they take on the right keeps the category centred.
        after = beside(extras, 2)
        category = beside((Box(after.width), category, after), 3)
    return _annotated(category, branch.equations, branch, measure)


def _word(branch: Branch, measure: Measure) -> Box | None:
    node = branch.node
    font = SMALL if branch.morpheme else ITALIC if has_italics(branch.word or "") else BODY
    if branch.word and node.kind == "skipped":
        box = struck(text_box(measure, Run(branch.word, font, "repair"), centred=True))
    elif branch.word:
        box = text_box(measure, Run(branch.word, font), centred=True)
    elif branch.children or node.kind == "pieces":
        return None
    elif node.kind == "inserted":
        box = slot("repair", 24)
    else:
        box = text_box(measure, Run("ε", ITALIC, "faint"), centred=True)
    box.target = Target("word", node.id, node.structure)
    return _annotated(box, branch.lexical, branch, measure)


def _annotated(head: Box, origins: Sequence[Origin], branch: Branch, measure: Measure) -> Box:
    lines = [head]
    for origin in origins:
        if origin.text:
            run = Run(elided(" ".join(origin.text.split()), _EQUATION_LENGTH), SMALL, "faint")
            target = Target("equation", branch.node.id, branch.node.structure, origin)
            lines.append(text_box(measure, run, target=target, centred=True))
    return stacked(lines, 0, centred=True) if len(lines) > 1 else head


def _fit(band: _Band, branch: Branch, bands: Mapping[Branch, _Band]) -> _Band:
    gap = _PIECE_GAP if branch.node.kind == "pieces" else _SISTER_GAP
    offsets, centres, width = [], [], -gap
    for child in branch.children:
        offsets.append(width + gap)
        width += gap + bands[child].width
        if child.node.kind != "skipped":
            centres.append(offsets[-1] + bands[child].centre)
    width = max(width, 0)
    centre = _between(centres) if centres else width / 2
    half = max(band.label.width, band.word.width if band.word else 0) / 2
    shift = max(0.0, half - centre)
    band.centre = centre + shift
    band.width = max(width + shift, band.centre + half)
    band.offsets = [offset + shift for offset in offsets]
    return band


def _between(centres: Sequence[float]) -> float:
    """The midpoint, or a daughter near it: an edge that is almost upright looks like a slip."""
    middle = (centres[0] + centres[-1]) / 2
    nearest = min(centres, key=lambda centre: abs(centre - middle))
    return nearest if abs(nearest - middle) < (centres[-1] - centres[0]) / 6 else middle


class _Painter:
    """Gives each level its height, then places labels and words and joins them."""

    def __init__(self, branches: Sequence[Branch], bands: Mapping[Branch, _Band]) -> None:
        self._bands = bands
        self._tops = self._level_tops(branches)
        morphemes = [w.height for b in branches if b.morpheme and (w := bands[b].word)]
        self._morpheme_top = self._tops[-1] - _LEVEL_GAP + _WORD_GAP
        self._word_top = self._morpheme_top + (max(morphemes) + 12 if morphemes else 0)
        self.box = Box(bands[branches[0]].width)
        for branch in branches:
            self._paint(branch, bands[branch])

    def _level_tops(self, branches: Sequence[Branch]) -> list[float]:
        levels = max(branch.depth for branch in branches) + 1
        heights, gaps = [0.0] * levels, [_LEVEL_GAP] * levels
        for branch in branches:
            band, depth = self._bands[branch], branch.depth
            heights[depth] = max(heights[depth], band.label.height)
            if branch.children and branch.node.kind != "pieces":
                reach = max(abs(self._bands[child].x - band.x) for child in branch.children)
                gaps[depth] = max(gaps[depth], min(reach / 5, 2 * _LEVEL_GAP))
        self._heights = heights
        return [0.0, *accumulate(map(sum, zip(heights, gaps, strict=True)))]

    def _paint(self, branch: Branch, band: _Band) -> None:
        top = self._tops[branch.depth]
        if branch.node.kind == "pieces":
            self._divide(branch, top)
            return
        self.box.place(band.x - band.label.width / 2, top + band.label.ascent, band.label)
        bottom = top + band.label.height + 1
        self._join(branch, band, bottom)
        if band.word:
            word_top = self._morpheme_top if branch.morpheme else self._word_top
            self.box.place(band.x - band.word.width / 2, word_top + ASCENT, band.word)
            if branch.node.kind != "skipped":
                self.box.shapes.append(self._stem(branch, band, bottom, word_top))

    def _join(self, branch: Branch, band: _Band, bottom: float) -> None:
        daughters = [child for child in branch.children if child.node.kind != "skipped"]
        # Edges fan out below the level's tallest label, or they could cut a neighbour's equations.
        fork = self._tops[branch.depth] + self._heights[branch.depth] + 1
        for child in daughters:
            end = self._bands[child].x, self._tops[child.depth] - 1
            added = child.node.kind in ("inserted", "absorbed")
            ink: Ink = "repair" if added else "line"
            self.box.shapes.append(Line(((band.x, fork), end), ink, dashed=added))
        if daughters and fork > bottom + 1:
            self.box.shapes.append(Line(((band.x, bottom), (band.x, fork))))

    def _stem(self, branch: Branch, band: _Band, bottom: float, word_top: float) -> Line:
        x, foot = band.x, word_top - 1
        if branch.folded:
            half = band.width / 2
            return Line(((x, bottom), (x - half, foot), (x + half, foot), (x, bottom)))
        if branch.children:
            left, right = band.left, band.left + band.width
            corners = (left, foot - 7), (left, foot - 3), (right, foot - 3), (right, foot - 7)
            return Line(corners, "faint", 0.7)
        if branch.node.kind == "inserted":
            return Line(((x, bottom), (x, foot)), "repair", dashed=True)
        return Line(((x, bottom), (x, foot)), "faint", 0.6)

    def _divide(self, branch: Branch, top: float) -> None:
        for before, _ in pairwise(branch.children):
            x = self._bands[before].left + self._bands[before].width + _PIECE_GAP / 2
            self.box.place(x - 1, top, divider(0, self._word_top + ASCENT + DESCENT - top))
