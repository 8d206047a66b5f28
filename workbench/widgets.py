"""Small widgets and text helpers that several parts of the window use."""

from __future__ import annotations

import html

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction, QFont, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QLabel, QSizePolicy, QToolButton, QWidget

from workbench.theme import theme_of


def plain_tip(text: str) -> str:
    """A tooltip that shows `text` as it is, although Qt reads tooltips as HTML."""
    return f'<p style="white-space: pre-wrap">{html.escape(text)}</p>' if text else ""


def menu_text(text: str, longest: int = 80) -> str:
    """Someone's text as a menu entry, where `&` would mark a mnemonic and a tab a shortcut."""
    text = " ".join(text.split())
    return (text if len(text) <= longest else text[: longest - 1] + "…").replace("&", "&&")


def plain_label(text: str = "", *, muted: bool = False, wrap: bool = False) -> QLabel:
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    if muted:
        label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


def status_label() -> QLabel:
    """Quiet text that is cut short rather than widen its pane."""
    label = plain_label(muted=True)
    label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    return label


def paper_label(text: str) -> QLabel:
    """Quiet centred text on the paper of the drawings."""
    label = plain_label(text, muted=True, wrap=True)
    label.setAlignment(Qt.AlignmentFlag.AlignCenter)
    label.setMargin(5)
    label.setAutoFillBackground(True)
    label.setBackgroundRole(QPalette.ColorRole.Base)
    return label


def tool_button(action: QAction) -> QToolButton:
    button = QToolButton()
    button.setDefaultAction(action)
    button.setAutoRaise(True)
    button.setAccessibleName(action.iconText())
    return button


def relative_font(widget: QWidget, factor: float, *, bold: bool = False) -> QFont:
    font = QFont(widget.font())
    font.setPointSizeF(widget.fontInfo().pointSizeF() * factor)
    font.setBold(bold)
    return font


class Badge(QLabel):
    """A word or two on a rounded patch of one of the theme's colours."""

    def __init__(self, accessible_name: str) -> None:
        super().__init__()
        self.kind = "muted"
        self.setAccessibleName(accessible_name)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setContentsMargins(10, 3, 10, 3)
        bold = QFont()
        bold.setBold(True)
        self.setFont(bold)

    def show_text(self, text: str, kind: str, tip: str = "") -> None:
        self.kind = kind
        self.setText(text)
        self.setToolTip(plain_tip(tip))
        self.setAccessibleDescription(f"{text}. {tip}")
        self.setVisible(bool(text))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = theme_of(self)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.colour(self.kind))
            painter.drawRoundedRect(self.rect(), 5, 5)
            painter.setPen(theme.colour("paper"))
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self.text())


def restyled(event: QEvent) -> bool:
    """Whether rich text must be written again for a new theme or font."""
    return event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange)
