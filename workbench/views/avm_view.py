"""The f-structure on screen."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from engine.export.avm_layout import layout_avm
from engine.export.avm_plan import plan_avm
from engine.export.differences import NO_DIFFERENCES, Differences
from engine.export.drawing import Box, Measure, Region, Target
from engine.export.options import DEFAULT_OPTIONS, FigureOptions
from engine.results import FStructure, Predicate, Problem, Symbol, Tree
from engine.walks import head_of
from workbench.views.captions import Caption, problem_caption, quoted
from workbench.views.figure_view import FigureView
from workbench.views.painting import rectangle


@dataclass(frozen=True, slots=True)
class Shown:
    """An f-structure with what is marked on it. One that stands in for another has no tree."""

    fstructure: FStructure
    problems: Sequence[Problem] = ()
    tree: Tree | None = None
    names: Mapping[int, str] = field(default_factory=dict)
    changed: Differences = NO_DIFFERENCES


class AvmView(FigureView):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("F-structure", parent)
        self._shown: Shown | None = None
        self._options = DEFAULT_OPTIONS

    def show_avm(self, shown: Shown | None, options: FigureOptions) -> None:
        self._shown, self._options = shown, options
        self.redraw()

    def redraw(self) -> None:
        if (shown := self._shown) is None:
            self.clear()
            return
        options = replace(self._options, folded_structures=self.folded)

        def lay_out(measure: Measure) -> Box:
            named = () if shown.tree else shown.names
            plan = plan_avm(shown.fstructure, shown.problems, options, shown.tree, named)
            return layout_avm(plan, measure, shown.names, shown.changed)

        structures = shown.fstructure.structures.values()
        self.draw(lay_out, sum(len(each.attributes) + 1 for each in structures))

    def regions_of(self, structure: int | None) -> list[Region]:
        """A structure's matrix, and then the tags that stand for it."""
        regions = self.regions(
            lambda t: t.structure == structure and t.role in ("structure", "tag")
        )
        return sorted(regions, key=lambda region: region.target.role == "tag")

    def caption(self, target: Target) -> Caption:
        detail = target.detail
        if isinstance(detail, Problem):
            return problem_caption(detail)
        assert self._shown is not None and target.structure is not None
        if isinstance(detail, Symbol | Predicate):
            notes = [p.message for p in self._shown.problems if _is_at(p, target)]
            return Caption(f"{target.attribute} {detail.text}".strip(), detail.sources, notes=notes)
        structure = self._shown.fstructure.structures[target.structure]
        head = head_of(structure)
        title = "Set" if structure.members else "F-structure"
        if head:
            title += f" of {quoted(head.name)}"
        notes = ["Shared: the same structure wherever this number is."] * (target.role == "tag")
        return Caption(title, head.sources if head else (), notes=notes)

    def shows_problem(self, target: Target, problem: Problem | None) -> bool:
        if target.role != "problem" or problem is None:
            return False
        return target.detail == problem or _is_at(problem, target)

    def fold_key(self, target: Target) -> int | None:
        return target.structure

    def neighbour(self, region: Region, key: int) -> Region | None:
        """Up and down go in reading order, left goes out, and right goes in or follows a tag."""
        regions = self.drawing.regions
        index = regions.index(region)
        if key == Qt.Key.Key_Right and region.target.role == "tag":
            return self.regions_of(region.target.structure)[0]
        if key == Qt.Key.Key_Left:
            outer = (r for r in reversed(regions[:index]) if r.target.role == "structure")
            return next((r for r in outer if rectangle(r).contains(rectangle(region))), None)
        index += -1 if key == Qt.Key.Key_Up else 1
        return regions[index] if 0 <= index < len(regions) else None


def _is_at(problem: Problem, target: Target) -> bool:
    return (problem.structure, problem.attribute) == (target.structure, target.attribute)
