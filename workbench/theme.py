"""Colours for the light and dark themes, and the mark of each kind of failure.

The theme is read off a widget's palette, so there is no global state: a widget calls
`theme_of(self)` when it draws, and draws again on `QEvent.Type.PaletteChange`.
"""

from __future__ import annotations

from dataclasses import dataclass

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QWidget

from engine.export import palette as inks

# Colour is never the only sign of a failure. Lists use the same marks and inks as drawings.
MARKS: dict[str, str] = {
    **{kind: failure.mark for kind, failure in inks.FAILURES.items()},
    "repair": "±",
    "ok": "✓",
    "error": "✗",
    "warning": "!",
    "muted": "i",
}


@dataclass(frozen=True, slots=True)
class Theme:
    """Colours as `#rrggbb`. Those for text have a contrast of at least 4.5 on `paper`."""

    dark: bool
    window: str  # bars and frames
    paper: str  # behind text and drawings
    ink: str
    muted: str  # secondary text
    line: str  # borders and rules
    accent: str  # links and focus
    hover: str  # a fill
    selection: str  # a fill
    ok: str
    warning: str
    error: str
    inconsistent: str
    incomplete: str
    incoherent: str
    constraint: str
    repair: str  # inserted nodes, skipped words, segments

    def colour(self, kind: str) -> QColor:
        """The colour of a key of `MARKS`, or of any field."""
        return QColor(getattr(self, kind))

    def tint(self, kind: str, strength: float = 0.14) -> QColor:
        """An opaque wash of a colour over the paper, to go behind text."""
        paper, colour = self.colour("paper"), self.colour(kind)
        return QColor(
            round(paper.red() + (colour.red() - paper.red()) * strength),
            round(paper.green() + (colour.green() - paper.green()) * strength),
            round(paper.blue() + (colour.blue() - paper.blue()) * strength),
        )

    def palette(self) -> QPalette:
        role = QPalette.ColorRole
        palette = QPalette(QColor(self.window), QColor(self.window))
        for colour, roles in (
            (self.ink, (role.WindowText, role.Text, role.ButtonText, role.HighlightedText)),
            (self.ink, (role.ToolTipText,)),
            (self.paper, (role.Base, role.ToolTipBase)),
            (self.window, (role.AlternateBase,)),
            (self.muted, (role.PlaceholderText,)),
            (self.line, (role.Mid,)),
            (self.accent, (role.Link, role.LinkVisited, role.Accent)),
            (self.selection, (role.Highlight,)),
        ):
            for each in roles:
                palette.setColor(each, QColor(colour))
        for each in (role.WindowText, role.Text, role.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, each, self.tint("ink", 0.4))
        return palette


LIGHT = Theme(
    dark=False,
    window="#f3f4f6",
    paper=inks.LIGHT["paper"],
    ink="#1c2128",
    muted="#5c6672",
    line="#d3d8de",
    accent="#1f5fbf",
    hover="#eaf1fc",
    selection="#cfe1fb",
    ok="#17752f",
    warning="#8a6100",
    error="#c4222e",
    inconsistent=inks.LIGHT["inconsistent"],
    incomplete=inks.LIGHT["incomplete"],
    incoherent=inks.LIGHT["incoherent"],
    constraint=inks.LIGHT["constraint"],
    repair=inks.LIGHT["repair"],
)

DARK = Theme(
    dark=True,
    window="#272b32",
    paper=inks.DARK["paper"],
    ink="#e4e7eb",
    muted="#9ba5b1",
    line="#3d434d",
    accent="#79b0ff",
    hover="#232f40",
    selection="#2b466e",
    ok="#62cf7d",
    warning="#e3bb4e",
    error="#ff8585",
    inconsistent=inks.DARK["inconsistent"],
    incomplete=inks.DARK["incomplete"],
    incoherent=inks.DARK["incoherent"],
    constraint=inks.DARK["constraint"],
    repair=inks.DARK["repair"],
)


def theme_for(palette: QPalette) -> Theme:
    return DARK if palette.color(QPalette.ColorRole.Window).lightness() < 128 else LIGHT


def theme_of(widget: QWidget) -> Theme:
    return theme_for(widget.palette())
