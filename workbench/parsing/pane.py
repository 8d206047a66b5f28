"""The right half of the window: a sentence, what became of it, and its drawings."""

from __future__ import annotations

from html import escape

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QMenu,
    QPushButton,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from engine.evaluation.suites.reading import default_suites
from workbench.actions import Registry
from workbench.icon_set import icon
from workbench.parsing import status
from workbench.parsing.sentence_box import SentenceBox
from workbench.parsing.status_line import StatusLine
from workbench.parsing.switches import Switches
from workbench.session import Session
from workbench.views.analysis_view import AnalysisView
from workbench.widgets import relative_font, tool_button

SENTENCE_SCALE = 1.25


class ParsePane(QWidget):
    def __init__(self, session: Session, registry: Registry) -> None:
        super().__init__()
        self._session, self._registry = session, registry
        self._asked = ""  # the session's sentence when the box last agreed with it
        self.box = SentenceBox()
        self.box.setFont(relative_font(self, SENTENCE_SCALE))
        self.button = QPushButton()
        self.view = AnalysisView()
        self.caption = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        registry.add(
            "parse", "&Parse", self.box.submit, "parse/run", "Ctrl+Return; Ctrl+Enter", "parse"
        )
        registry.add("stop", "&Stop", session.stop, "parse/run", "Ctrl+.", "stop")
        registry.add("go-to-sentence", "&Sentence", self.focus_sentence, "go/panes", "Ctrl+L")
        self.status = StatusLine(session, registry)
        self._lay_out(Switches(session, registry).menu)
        self.box.submitted.connect(session.parse)
        self.box.textChanged.connect(self._refresh)
        self.caption.linkActivated.connect(session.leave_subset)
        self.button.clicked.connect(self._parse_or_stop)
        session.grammar_changed.connect(self._take_samples)
        session.analysis_changed.connect(self._draw)
        session.state_changed.connect(self._refresh)
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self.box.setFont(relative_font(self, SENTENCE_SCALE))
        super().changeEvent(event)

    def focus_sentence(self) -> None:
        self.box.setFocus()
        self.box.selectAll()

    def add_menu_button(self, menu: QMenu, icon_name: str) -> None:
        """Offer a menu beside the Parse button."""
        menu.setIcon(icon(icon_name))
        button = tool_button(menu.menuAction())
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setIconSize(QSize(20, 20))
        self._top_row.addWidget(button)

    def add_bar(self, bar: QWidget) -> None:
        """Put a notice between the status and the drawings."""
        self._head.addWidget(bar)

    def _lay_out(self, options: QMenu) -> None:
        self._top_row = QHBoxLayout()
        self._top_row.addWidget(self.box, 1)
        self._top_row.addWidget(self.button)
        self.button.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Preferred)
        self.add_menu_button(options, "options")
        head = self._head = QVBoxLayout()
        head.setContentsMargins(8, 6, 8, 6)
        head.setSpacing(6)
        head.addLayout(self._top_row)
        head.addWidget(self.status)
        self.caption.setAccessibleName("About this analysis")
        self.caption.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)
        self.caption.setContentsMargins(8, 5, 8, 5)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(head)
        column.addWidget(self.view, 1)
        column.addWidget(self.caption)

    def _parse_or_stop(self) -> None:
        self._registry["stop" if self._session.waiting else "parse"].trigger()

    def _take_samples(self) -> None:
        grammar = self._session.grammar
        self.box.samples = () if grammar is None else grammar.samples

    def _refresh(self) -> None:
        session = self._session
        if session.sentence != self._asked:
            self._asked = session.sentence
            if self.box.text().strip() != session.sentence:
                self.box.setText(session.sentence)
        self._registry["stop"].setEnabled(bool(session.activity))
        action = self._registry["stop" if self._session.waiting else "parse"]
        if self.button.text() != action.iconText():
            self.button.setText(action.iconText())
            self.button.setIcon(action.icon())
        typed = self.box.text().strip() not in ("", session.sentence.strip())
        self.status.refresh(typed)
        self._draw()

    def _draw(self) -> None:
        session = self._session
        analysis = session.analysis
        if analysis is None:
            self.view.show_message(_what_next(session))
            self.caption.hide()
        elif analysis is not self.view.analysis:
            self.caption.setText(_caption_html(session))
            self.caption.setVisible(bool(self.caption.text()))
            self.view.show_analysis(analysis)


def _what_next(session: Session) -> str:
    if session.activity:
        return ""
    if session.stopped:
        return "Stopped. Press Parse to start again."
    if session.result is not None:
        return "There is no analysis to draw. The Problems list says why."
    if session.failure is not None or (session.grammar is not None and session.grammar.errors):
        return "Nothing could be parsed. The Problems list says why."
    if session.grammar is not None and default_suites(session.grammar):
        return "Type a sentence above and press Enter, or choose Test > Run Suite and click one."
    return "Type a sentence above and press Enter."


def _caption_html(session: Session) -> str:
    analysis, result = session.analysis, session.result
    if analysis is None or result is None:
        return ""
    lines = [escape(status.caption(analysis, result))]
    if session.subset is not None:
        shown = f"<b>Showing {escape(session.subset.title)}.</b>"
        lines.insert(0, f'{shown} <a href="all">Show all analyses</a>')
    elif others := status.other_costs(analysis, result.analyses[0]):
        lines.append(f"<small>{escape(others)}</small>")
    return "<br>".join(line for line in lines if line)
