"""The built-in manual: the Markdown pages under `docs/`, with a list of contents."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QImage,
    QKeySequence,
    QShortcut,
    QTextCursor,
    QTextDocument,
)
from PySide6.QtWidgets import (
    QFrame,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QSplitter,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from workbench.shipped import shipped_folder
from workbench.theme import theme_of
from workbench.typesetting import blocks, typeset
from workbench.widgets import relative_font

# In reading order. A page that is not listed goes at the end of the last part.
PARTS = {
    "Using the Workbench": "window lessons editor debugging export testing",
    "Writing Grammars": "grammars xlfg xle french english lexing lefff lexicon-server",
    "Parsing Corpora": "command-line python ranking robustness training evaluation limits",
    "Inside the Workbench": "architecture c-structure f-structure benchmarks",
}
WIDEST_IMAGE = 660
MARGIN = 24


def parts() -> dict[str, dict[Path, str]]:
    """Each part of the manual, with its files and their titles."""
    left = {path.stem: path for path in sorted(shipped_folder("docs").glob("*.md"))}
    paths = {
        part: [left.pop(name) for name in names.split() if name in left]
        for part, names in PARTS.items()
    }
    paths[next(reversed(PARTS))] += left.values()
    return {part: {path: _title(path) for path in own} for part, own in paths.items()}


def _title(path: Path) -> str:
    with path.open(encoding="utf-8") as file:
        return file.readline().strip("# \n").replace("`", "").partition(":")[0] or path.stem


class Manual(QSplitter):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowFlag(Qt.WindowType.Window)
        self.setWindowTitle("LFG Workbench Manual")
        self._rows: dict[Path, int] = {}
        self.contents = QListWidget()
        self.contents.setFrameShape(QFrame.Shape.NoFrame)
        self.contents.setSpacing(1)
        self.contents.setWordWrap(True)
        self.contents.setAccessibleName("Contents")
        self._list_contents()
        self.contents.currentRowChanged.connect(self._turn_to)
        self.search = QLineEdit(placeholderText="Find in this page", clearButtonEnabled=True)
        self.search.setAccessibleName("Find in this page")
        self.search.returnPressed.connect(self._find)
        self.text = QTextBrowser(openLinks=False)
        self.text.setFrameShape(QFrame.Shape.NoFrame)
        self.text.setAccessibleName("Page")
        self.text.anchorClicked.connect(self._follow)
        side = QWidget()
        column = QVBoxLayout(side)
        column.addWidget(self.search)
        column.addWidget(self.contents)
        self.addWidget(side)
        self.addWidget(self.text)
        self.setStretchFactor(1, 1)
        self.resize(1000, 680)
        self.setSizes([240, 760])
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        QShortcut(QKeySequence.StandardKey.Cancel, self, self.close)

    def open_page(self, path: Path) -> None:
        self.contents.setCurrentRow(self._rows[path])
        self.show()
        self.raise_()
        self.activateWindow()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._typeset()

    def _typeset(self) -> None:
        """The shade behind code is one of the theme's colours."""
        typeset(self.text.document(), theme_of(self), MARGIN)

    def _list_contents(self) -> None:
        for part, titles in parts().items():
            heading = QListWidgetItem(part, self.contents)
            heading.setFlags(Qt.ItemFlag.NoItemFlags)
            heading.setFont(relative_font(self, 1, bold=True))
            for path, title in titles.items():
                self._rows[path] = self.contents.count()
                self.contents.addItem(f"   {title}")

    def _turn_to(self, row: int) -> None:
        path = next(path for path, own in self._rows.items() if own == row)
        self.text.setSearchPaths([str(path.parent)])
        self.text.setMarkdown(path.read_text(encoding="utf-8"))
        self._typeset()
        for block in blocks(self.text.document()):
            _fit_image(QTextCursor(block), path.parent, self.devicePixelRatio())

    def _follow(self, url: QUrl) -> None:
        if url.scheme() in ("http", "https"):
            QDesktopServices.openUrl(url)
            return
        for path in self._rows:
            if path.name == url.fileName():
                self.open_page(path)
        if url.fragment():
            self._go_to_heading(url.fragment())

    def _go_to_heading(self, slug: str) -> None:
        for block in blocks(self.text.document()):
            letters = [*filter(str.isalnum, block.text().lower())]
            if block.blockFormat().headingLevel() and letters == [*filter(str.isalnum, slug)]:
                top = self.text.document().documentLayout().blockBoundingRect(block).top()
                self.text.verticalScrollBar().setValue(round(top))
                return

    def _find(self) -> None:
        if not self.text.find(self.search.text()):
            self.text.moveCursor(QTextCursor.MoveOperation.Start)
            self.text.find(self.search.text())


def _fit_image(cursor: QTextCursor, folder: Path, pixel_ratio: float) -> None:
    """Scaled here, because the text layout would do it without smoothing."""
    cursor.movePosition(QTextCursor.MoveOperation.NextCharacter, QTextCursor.MoveMode.KeepAnchor)
    placed = cursor.charFormat().toImageFormat()
    if placed.isValid() and (image := QImage(str(folder / placed.name()))).width() > WIDEST_IMAGE:
        smoothly = Qt.TransformationMode.SmoothTransformation
        image = image.scaledToWidth(round(WIDEST_IMAGE * pixel_ratio), smoothly)
        cursor.document().addResource(
            QTextDocument.ResourceType.ImageResource, placed.name(), image
        )
        placed.setWidth(WIDEST_IMAGE)
        cursor.setCharFormat(placed)
