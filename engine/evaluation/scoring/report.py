"""An evaluation as one HTML page, in the subset that both browsers and Qt's text view draw."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Iterator, Sequence
from html import escape

from engine.budget import Budget
from engine.evaluation.scoring import tables
from engine.evaluation.scoring.evaluation import Evaluation
from engine.evaluation.scoring.plots import HEIGHT, WIDTH, plots
from engine.export.palette import LIGHT, Palette
from engine.export.scripts import printable

_STYLE = """
body {{ color: {text}; background-color: {paper}; }}
h1, h2 {{ font-weight: 600; }}
h1 {{ margin-bottom: 4px; }}
h2 {{ margin-top: 26px; margin-bottom: 6px; }}
p {{ margin-top: 4px; margin-bottom: 8px; }}
.note {{ color: {faint}; }}
table {{ border-collapse: collapse; }}
td, th {{ padding: 3px 10px; white-space: nowrap; }}
th {{ font-weight: 600; }}
.ruled {{ border-top: 1px solid {faint}; }}
.part {{ padding-left: 28px; color: {faint}; }}
"""
_BROWSER_STYLE = f"""
body {{ font: 15px/1.45 system-ui, sans-serif; font-variant-numeric: tabular-nums;
        max-width: {2 * WIDTH + 40}px; margin: 32px auto; padding: 0 16px; }}
"""
_SHARP = 2.0  # image pixels to a CSS pixel; browsers scale down well, and Qt does not
_MEASURES = ("Precision", "Recall", "F-score")


def report(
    evaluation: Evaluation,
    palette: Palette = LIGHT,
    budget: Budget | None = None,
    *,
    pixel_ratio: float | None = None,
) -> str:
    """It needs no other file. With its screen's `pixel_ratio` it is for the window's own use."""
    title = _text(f"{evaluation.grammar} on {evaluation.corpus}")
    style = _STYLE.format(**{str(ink): colour for ink, colour in palette.items()}) + (
        "" if pixel_ratio else _BROWSER_STYLE
    )
    parts = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        f"<title>{title}</title><style>{style}</style></head><body>",
        f"<h1>{title}</h1>",
        f'<p class="note">{_text(" ".join(tables.remarks(evaluation)))}</p>',
        *_accuracy(evaluation),
        *_coverage(evaluation),
        *_figures(evaluation, palette, pixel_ratio or _SHARP, budget or Budget()),
        "</body></html>\n",
    ]
    return "\n".join(parts)


def _text(text: str) -> str:
    return escape(printable(text))


def _row(cells: Sequence[str], tag: str = "td", *, ruled: bool = False) -> str:
    name, *figures = cells
    rule = ' class="ruled"' if ruled else ""
    first = ' class="part"' if name.startswith(tables.INDENT) else rule
    rest = "".join(f'<{tag} align="right"{rule}>{_text(cell)}</{tag}>' for cell in figures)
    return f'<tr><{tag} align="left"{first}>{_text(name.strip())}</{tag}>{rest}</tr>'


def _spanning(names: Sequence[str], columns: int) -> str:
    cells = "".join(f'<th colspan="{columns}" align="center">{name}</th>' for name in names)
    return f"<tr><th></th>{cells}</tr>"


def _accuracy(evaluation: Evaluation) -> Iterator[str]:
    yield "<h2>Dependencies</h2>\n<table>"
    yield _spanning(("Labelled", "Unlabelled"), len(_MEASURES))
    for name, rows in tables.accuracy(evaluation).items():
        yield _row((name, *_MEASURES, *_MEASURES), "th", ruled=True)
        yield from map(_row, rows)
    yield (
        '</table>\n<p class="note">Best is the analysis ranked first, oracle the closest to the '
        f"gold one that was found, and random one drawn uniformly (seed {evaluation.seed}).</p>"
    )


def _coverage(evaluation: Evaluation) -> Iterator[str]:
    yield "<h2>Coverage</h2>\n<table>"
    if evaluation.unranked:
        yield _spanning([f"{x} internal<br>disambiguation" for x in ("With", "Without")], 2)
    for section in tables.coverage(evaluation):
        yield from (_row(row, ruled=at == 0) for at, row in enumerate(section))
    yield "</table>"


def _figures(
    evaluation: Evaluation, palette: Palette, ratio: float, budget: Budget
) -> Iterator[str]:
    yield "<h2>Length, ambiguity and time</h2>"
    yield '<p class="note">Each dot is a sentence; the line joins the medians of classes.</p><p>'
    for plot in plots(evaluation.measurements, palette, ratio):
        budget.poll()
        source = f"data:image/png;base64,{b64encode(plot.png).decode()}"
        yield f'<img alt="{plot.title}" width="{WIDTH}" height="{HEIGHT}" src="{source}">'
    yield "</p>"
