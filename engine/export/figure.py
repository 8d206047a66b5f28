"""A whole figure: the tree, the f-structure beside it, and the legend below."""

from __future__ import annotations

from engine.export.avm_layout import layout_avm
from engine.export.avm_plan import plan_avm, structure_names
from engine.export.drawing import Drawing, Measure, beside, flatten, stacked
from engine.export.marks import legend
from engine.export.options import FigureOptions
from engine.export.tree_layout import layout_tree
from engine.export.tree_plan import plan_tree
from engine.results import Analysis

_MARGIN = 6.0
_GAP = 40.0
_LEAST_LEGEND_WIDTH = 260.0


def draw_figure(analysis: Analysis, measure: Measure, options: FigureOptions) -> Drawing:
    names = structure_names(analysis.tree) if options.names else {}
    parts = []
    if options.part != "fstructure":
        parts.append(layout_tree(plan_tree(analysis, options), measure, names))
    if options.part != "tree":
        plan = plan_avm(analysis.fstructure, analysis.problems, options, analysis.tree)
        parts.append(layout_avm(plan, measure, names))
    figure = beside(parts, _GAP, tops=True)
    key = options.legend and legend(analysis, measure, max(figure.width, _LEAST_LEGEND_WIDTH))
    return flatten(stacked([figure, key], 14) if key else figure, _MARGIN)
