"""Shows findings as a table of rich text whose links work by mouse and by keyboard."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from PySide6.QtCore import QEvent, QUrl, Signal
from PySide6.QtGui import QFontDatabase, QTextTable
from PySide6.QtWidgets import QFrame, QTextBrowser

from workbench.panels.findings import Code, Finding, Line, Link, Target
from workbench.theme import MARKS, theme_of
from workbench.widgets import restyled


class FindingsView(QTextBrowser):
    activated = Signal(object)  # a link's target

    def __init__(self, accessible_name: str) -> None:
        super().__init__()
        self.findings: Sequence[Finding] = ()
        self._empty_text: str | Line = ""
        self._targets: list[Target] = []
        self.setAccessibleName(accessible_name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setOpenLinks(False)
        self.document().setDocumentMargin(6)
        self.anchorClicked.connect(self._follow)

    def show_findings(self, findings: Sequence[Finding], empty_text: str | Line) -> None:
        if (findings, empty_text) != (self.findings, self._empty_text):
            self.findings, self._empty_text = findings, empty_text
            self._write()

    def finding_at(self, position: int) -> Finding | None:
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable) and (cell := table.cellAt(position)).isValid():
                return self.findings[cell.row()] if cell.row() < len(self.findings) else None
        return None

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if restyled(event):
            self._write()

    def _follow(self, url: QUrl) -> None:
        self.activated.emit(self._targets[int(url.path())])

    def _write(self) -> None:
        self._targets = []
        rows = "".join(map(self._row, self.findings))
        if not rows:
            colour, text = theme_of(self).muted, self._empty_text
            line = self._line((text,) if isinstance(text, str) else text)
            rows = f'<tr><td style="color: {colour}">{line}</td></tr>'
        self.setHtml(f'<table cellspacing="0" cellpadding="3">{rows}</table>')

    def _row(self, finding: Finding) -> str:
        theme = theme_of(self)
        colour = theme.colour(finding.kind).name()
        mark = MARKS.get(finding.kind, "")
        label = escape(finding.label)
        if finding.problem is not None:
            label = self._anchor(Link(finding.label, finding.problem), colour)
        details = "".join(
            f'<tr><td style="padding-right: 16px">{self._line(line[:1])}</td>'
            f'<td style="color: {theme.muted}">{self._line(line[1:])}</td></tr>'
            for line in finding.details
        )
        if details:
            details = f'<table cellspacing="0" style="margin: 4px 0 0 12px">{details}</table>'
        style = f"color: {colour}; font-weight: bold; white-space: nowrap"
        return (
            f'<tr><td align="center" style="{style}">{mark}</td>'
            f'<td style="{style}; padding-right: 10px">{label}</td>'
            f"<td><div>{self._line(finding.sentence)}</div>{details}</td></tr>"
        )

    def _line(self, line: Line) -> str:
        theme = theme_of(self)
        family = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()
        code = f"font-family: '{family}'; color: {theme.ink}"
        parts = []
        for part in line:
            if isinstance(part, Link):
                parts.append(self._anchor(part, theme.accent))
            elif isinstance(part, Code):
                parts.append(f'<span style="{code}">{escape(part.text)}</span>')
            else:
                parts.append(escape(part).replace("\n", "<br>"))
        return "".join(parts)

    def _anchor(self, link: Link, colour: str) -> str:
        self._targets.append(link.target)
        style = f"color: {colour}; text-decoration: none"
        return f'<a href="link:{len(self._targets) - 1}" style="{style}">{escape(link.text)}</a>'
