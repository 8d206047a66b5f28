"""Shows a lesson's page. A page may come from anyone, so it loads nothing and opens nothing."""

from __future__ import annotations

from PySide6.QtCore import QByteArray, QEvent, QUrl, Signal
from PySide6.QtGui import QTextBlock, QTextCharFormat, QTextCursor, QTextDocument
from PySide6.QtWidgets import QFrame, QTextBrowser

from workbench.lessons.pages import SCHEME, Page
from workbench.theme import theme_of
from workbench.typesetting import blocks, typeset
from workbench.widgets import restyled

_FEATURES = QTextDocument.MarkdownFeature
_WITHOUT_HTML = _FEATURES.MarkdownDialectGitHub | _FEATURES.MarkdownNoHTML
_HEADING_SIZES = {1: 2, 2: 1}  # steps above the body's size; Qt's own are too big for a dock
_INDENT = 22
_LEADING = 112  # per cent


class PageView(QTextBrowser):
    sentence_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.page = Page("")
        self.setAccessibleName("Lesson")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setOpenLinks(False)
        self.anchorClicked.connect(self._follow)

    def show_page(self, page: Page) -> None:
        self.page = page
        document, theme = self.document(), theme_of(self)
        document.setMarkdown(page.numbered(), _WITHOUT_HTML)
        document.setIndentWidth(_INDENT)
        typeset(document, theme, 14)
        for block in blocks(document):
            self._restyle(block)
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        return QByteArray()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if restyled(event):
            place = self.verticalScrollBar().value()
            self.show_page(self.page)
            self.verticalScrollBar().setValue(place)

    def _restyle(self, block: QTextBlock) -> None:
        layout = block.blockFormat()
        level = layout.headingLevel()
        if not layout.hasProperty(layout.Property.BlockCodeLanguage):
            layout.setLineHeight(_LEADING, layout.LineHeightTypes.ProportionalHeight.value)
            QTextCursor(block).setBlockFormat(layout)
        for run in block.textFormats():
            style = QTextCharFormat()
            if level:
                size = _HEADING_SIZES.get(level, 0)
                style.setProperty(QTextCharFormat.Property.FontSizeAdjustment, size)
            elif block.blockNumber() == 1 and block.previous().blockFormat().headingLevel():
                style.setForeground(theme_of(self).colour("muted"))  # the summary
            if run.format.isAnchor():
                style.setForeground(theme_of(self).colour("accent"))
                style.setFontUnderline(False)
            cursor = QTextCursor(block)
            cursor.setPosition(block.position() + run.start)
            cursor.setPosition(cursor.position() + run.length, QTextCursor.MoveMode.KeepAnchor)
            cursor.mergeCharFormat(style)

    def _follow(self, url: QUrl) -> None:
        examples = {f"{SCHEME}:{number}": each for number, each in enumerate(self.page.examples)}
        if example := examples.get(url.toString()):
            self.sentence_chosen.emit(example.sentence)
