"""SxLFG's figures 3 to 6: lengths, ambiguity and time. A dot is a sentence, a line the medians."""

from __future__ import annotations

import io
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from engine.evaluation.scoring.evaluation import Measurement
from engine.export.palette import Palette

WIDTH, HEIGHT = 440, 300  # in CSS pixels
_MOST_CLASSES = 14
_SHORTEST = 1e-4  # seconds
_LENGTH = "Sentence length (tokens)"
_TREES = "Trees in the forest"
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Plot(NamedTuple):
    title: str
    png: bytes


def plots(measurements: Sequence[Measurement], palette: Palette, ratio: float) -> Iterator[Plot]:
    """`ratio` is the number of image pixels to a CSS pixel."""
    for title, axes in _charts(measurements, palette):
        axes.set_title(title, color=palette["text"], fontsize=10, fontweight="bold", loc="left")
        image, figure = io.BytesIO(), axes.get_figure(root=True)
        assert figure is not None
        figure.savefig(image, format="png", dpi=100 * ratio, metadata={"Software": None})
        yield Plot(title, image.getvalue())


def _charts(measurements: Sequence[Measurement], palette: Palette) -> Iterator[tuple[str, Axes]]:
    """Counts of trees are plotted as their logarithms, since they outgrow a float."""
    parsed = [x for x in measurements if x.trees]
    lengths, times = [x.tokens for x in measurements], _times(measurements)
    magnitudes = [math.log10(x.trees) for x in parsed]

    axes = _axes(palette, _LENGTH, "Sentences")
    width = _class_width(lengths)
    edges = [at - 0.5 for at in range(0, max(lengths) + width + 1, width)]
    axes.hist(lengths, edges, color=palette["accent"], rwidth=0.86)
    yield "Sentences by length", axes

    axes = _axes(palette, _LENGTH, _TREES)
    _scatter(axes, [x.tokens for x in parsed], magnitudes, palette)
    axes.yaxis.set_major_formatter(FuncFormatter(_power))
    axes.set_ylim(-0.05 * max([1, *magnitudes]), 1.05 * max([1, *magnitudes]))
    yield "Ambiguity of the backbone by length", axes

    axes = _axes(palette, _LENGTH, "Parsing time")
    _scatter(axes, lengths, times, palette)
    _time_scale(axes, times)
    yield "Time by length", axes

    axes = _axes(palette, _TREES, "Parsing time")
    _scatter(axes, magnitudes, _times(parsed), palette)
    _time_scale(axes, times)
    axes.xaxis.set_major_formatter(FuncFormatter(_power))
    axes.set_xlim(-0.05 * max([1, *magnitudes]), 1.05 * max([1, *magnitudes]))
    yield "Time by number of trees", axes


def _times(measurements: Sequence[Measurement]) -> list[float]:
    return [max(x.seconds, _SHORTEST) for x in measurements]


def _class_width(values: Sequence[float]) -> int:
    widths: Iterator[int] = (step * 10**power for power in range(9) for step in (1, 2, 5))
    return next(width for width in widths if max(values, default=0) <= width * _MOST_CLASSES)


def _power(exponent: float, position: object) -> str:
    whole = round(exponent)
    return f"{10**whole:,}" if 0 <= whole < 3 else "10" + str(whole).translate(_RAISED)


def _time_scale(axes: Axes, times: Sequence[float]) -> None:
    def label(seconds: float, position: object) -> str:
        return f"{seconds:g} s" if seconds >= 1 else f"{seconds * 1000:g} ms"

    axes.set_yscale("log")
    axes.set_ylim(
        10 ** math.floor(math.log10(min(times))), 10 ** math.ceil(math.log10(max(times) * 1.1))
    )
    axes.yaxis.set_major_formatter(FuncFormatter(label))
    axes.minorticks_off()


def _axes(palette: Palette, across: str, up: str) -> Axes:
    figure = Figure((WIDTH / 100, HEIGHT / 100), facecolor=palette["paper"])
    figure.subplots_adjust(left=0.17, right=0.97, bottom=0.17, top=0.87)
    axes = figure.add_subplot(facecolor=palette["paper"])
    axes.set_xlabel(across, color=palette["faint"], fontsize=9)
    axes.set_ylabel(up, color=palette["faint"], fontsize=9)
    axes.tick_params(colors=palette["faint"], labelsize=8.5, length=0)
    axes.grid(axis="y", color=palette["faint"], alpha=0.2, linewidth=0.6)
    axes.set_axisbelow(True)
    for side, spine in axes.spines.items():
        spine.set(visible=side == "bottom", color=palette["faint"])
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    return axes


def _scatter(axes: Axes, xs: Sequence[float], ys: Sequence[float], palette: Palette) -> None:
    width, classes = _class_width(xs), defaultdict(list)
    for x, y in zip(xs, ys, strict=True):
        classes[x // width].append((x, y))
    points = [[median(each) for each in zip(*classes[key], strict=True)] for key in sorted(classes)]
    axes.scatter(xs, ys, s=9, color=palette["faint"], alpha=0.5, linewidths=0)
    axes.plot(*zip(*points, strict=True), color=palette["accent"], marker="o", markersize=4)
