"""Figures as SVG 1.1: text stays text, and there is no style sheet to leak into a page."""

from __future__ import annotations

from html import escape

from engine.export.drawing import DASHES, FONT_FAMILIES, FRAME_WEIGHT, Frame, Line, Run, Shape, Text
from engine.export.figure import draw_figure
from engine.export.metrics import measure
from engine.export.options import DEFAULT_OPTIONS, FigureOptions
from engine.export.palette import LIGHT, TINT
from engine.export.scripts import embedded, printable, sentence_of
from engine.results import Analysis

_FAMILIES = ", ".join([*(f"'{family}'" for family in FONT_FAMILIES), "serif"])


def svg(analysis: Analysis, options: FigureOptions = DEFAULT_OPTIONS) -> str:
    drawing = draw_figure(analysis, measure, options)
    width, height = _number(drawing.width), _number(drawing.height)
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width}" height="{height}"'
            f' viewBox="0 0 {width} {height}" font-family="{_FAMILIES}" direction="ltr"'
            ' text-rendering="geometricPrecision" stroke-linejoin="round">',
            f"<title>{escape(sentence_of(analysis.tokens))}</title>",
            f'<rect width="{width}" height="{height}" fill="{LIGHT["paper"]}"/>',
            *map(_element, drawing.shapes),
            "</svg>\n",
        ]
    )


def _element(shape: Shape) -> str:
    if isinstance(shape, Text):
        return _text(shape)
    return _line(shape) if isinstance(shape, Line) else _frame(shape)


def _text(text: Text) -> str:
    """Runs flow on from one another, so a font with other widths leaves no gaps between them."""
    x = text.x + text.width / 2 if text.centred else text.x
    anchor = ' text-anchor="middle"' if text.centred else ""
    spans = "".join(map(_span, text.runs))
    return (
        f'<text x="{_number(x)}" y="{_number(text.y)}"{anchor} xml:space="preserve">{spans}</text>'
    )


def _span(run: Run) -> str:
    style = ' font-style="italic"' if run.font.italic else ""
    content = escape(embedded(printable(run.text)), quote=False)
    return f'<tspan font-size="{run.font.size}"{style} fill="{LIGHT[run.ink]}">{content}</tspan>'


def _line(line: Line) -> str:
    start, *rest = (f"{_number(x)},{_number(y)}" for x, y in line.points)
    path = f"M{start} {'C' if line.curved else 'L'}{' '.join(rest)}"
    colour = LIGHT[line.ink]
    fill = colour if line.filled else "none"
    return f'<path d="{path}" fill="{fill}" {_stroke(colour, line.weight, line.dashed)}/>'


def _frame(frame: Frame) -> str:
    colour = LIGHT[frame.ink]
    if frame.style == "tint":
        style = f'fill="{colour}" fill-opacity="{TINT}"'
    else:
        style = f'fill="none" {_stroke(colour, FRAME_WEIGHT, frame.style == "dashed")}'
    x, y, width, height, radius = map(_number, (*frame[:4], frame.radius))
    return f'<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{radius}" {style}/>'


def _stroke(colour: str, weight: float, dashed: bool) -> str:
    ends = 'stroke-dasharray="{} {}"'.format(*DASHES) if dashed else 'stroke-linecap="round"'
    return f'stroke="{colour}" stroke-width="{weight}" {ends}'


def _number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")
