"""One row of tabs; a split editor has two."""

from __future__ import annotations

from html import escape

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QTabBar, QTabWidget, QToolButton

from workbench.editor.document import Document
from workbench.editor.page import Page
from workbench.icon_set import icon
from workbench.widgets import menu_text


class Tabs(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setDocumentMode(True)
        self.setMovable(True)
        self.setElideMode(Qt.TextElideMode.ElideNone)
        self.setUsesScrollButtons(True)
        self.setAccessibleName("Open files")
        self.tabBar().setAccessibleName("Open files")

    def pages(self) -> list[Page]:
        return [page for at in range(self.count()) if isinstance(page := self.widget(at), Page)]

    def page_of(self, document: Document) -> Page | None:
        return next((page for page in self.pages() if page.document is document), None)

    def add(self, page: Page) -> None:
        at = self.addTab(page, "")
        close = QToolButton(autoRaise=True)
        close.setIconSize(QSize(12, 12))
        close.setIcon(icon("close"))
        close.setFixedSize(18, 18)
        close.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        close.setAccessibleName(f"Close {page.document.name}")
        close.clicked.connect(lambda: self.tabCloseRequested.emit(self.indexOf(page)))
        self.tabBar().setTabButton(at, QTabBar.ButtonPosition.RightSide, close)
        self.setTabToolTip(at, f"<nobr>{escape(page.document.path)}</nobr>")
        self.show_titles()

    def remove(self, page: Page) -> None:
        self.removeTab(self.indexOf(page))
        page.edit.retire()
        page.deleteLater()

    def show_titles(self) -> None:
        for at, page in enumerate(self.pages()):
            self.setTabText(at, menu_text(page.document.name) + " •" * page.document.modified)
