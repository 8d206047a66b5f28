"""Qt sets Markdown without any air: this adds margins, shades code and rules tables."""

from __future__ import annotations

from collections.abc import Iterator

from PySide6.QtGui import QTextBlock, QTextCursor, QTextDocument, QTextFrameFormat, QTextTable

from workbench.theme import Theme


def blocks(document: QTextDocument) -> Iterator[QTextBlock]:
    block = document.begin()
    while block.isValid():
        yield block
        block = block.next()


def typeset(document: QTextDocument, theme: Theme, margin: int) -> None:
    document.setDocumentMargin(margin)
    for frame in document.rootFrame().childFrames():
        if isinstance(frame, QTextTable):
            table = frame.format()
            table.setCellPadding(5)
            table.setBottomMargin(10)
            table.setBorderCollapse(True)
            table.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
            table.setBorderBrush(theme.colour("line"))
            frame.setFormat(table)
    for block in blocks(document):
        layout = block.blockFormat()
        if layout.headingLevel():
            layout.setTopMargin(20)
            layout.setBottomMargin(8)
        elif layout.hasProperty(layout.Property.BlockCodeLanguage):
            layout.setBackground(theme.colour("window"))
            layout.setNonBreakableLines(False)
        QTextCursor(block).setBlockFormat(layout)
