"""A two-level list that can be refilled while it is in use, and the bar that goes over it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction, QFont, QKeyEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QProgressBar,
    QToolButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from engine.export.scripts import elided, embedded, printable
from workbench.testing.batch import Batch
from workbench.theme import MARKS, theme_of
from workbench.widgets import plain_tip, restyled, status_label

MOST_ROWS = 500  # in a section
LONGEST_TEXT = 400
FIRST_COLUMN = 0.35  # of the width


@dataclass(frozen=True, slots=True)
class Row:
    text: str
    remark: str = ""
    kind: str = ""  # a key of the theme's marks
    target: object = field(default=None, compare=False)


@dataclass(frozen=True, slots=True)
class Section:
    title: str
    rows: Sequence[Row]
    kind: str = "ink"
    figures: Sequence[str] = ()  # one for each column after the second; else the rows are counted
    expanded: bool = True


class Listing(QTreeWidget):
    """Sections keep their state, and rows are made only when their section is opened."""

    opened = Signal(object)  # a row's target

    def __init__(self, name: str, titles: Sequence[str] = ()) -> None:
        super().__init__()
        self.sections: Sequence[Section] = ()
        self.empty_text = ""
        self._expanded: dict[str, bool] = {}
        self.setAccessibleName(name)
        self.setFrameShape(QTreeWidget.Shape.NoFrame)
        self.setUniformRowHeights(True)
        self.setIndentation(16)
        self.setExpandsOnDoubleClick(False)
        self._lay_out_header(titles)
        self.itemExpanded.connect(self._note_state)
        self.itemCollapsed.connect(self._note_state)
        self.itemClicked.connect(self._open)

    def _lay_out_header(self, titles: Sequence[str]) -> None:
        self.setHeaderLabels(list(titles or ("", "")))
        self.setHeaderHidden(not titles)
        header = self.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        for column, title in enumerate(titles[2:], 2):
            self.headerItem().setTextAlignment(column, _RIGHT)
            self.setColumnWidth(column, self.fontMetrics().horizontalAdvance(f"{title:_<9}___"))

    @property
    def target(self) -> object:
        row = self._row(self.currentItem())
        return row.target if row else None

    def show_sections(self, sections: Sequence[Section], empty_text: str) -> None:
        sections = [section for section in sections if section.rows]
        same, row = sections == self.sections, self._row(self.currentItem())
        self.sections, self.empty_text = sections, empty_text
        if not same:
            self._fill(row.text if row else None)
        self.viewport().update()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if restyled(event) and self.topLevelItemCount():
            self._fill(None)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.setColumnWidth(0, round(event.size().width() * FIRST_COLUMN))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and (item := self.currentItem()):
            self._open(item)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.sections:
            with QPainter(self.viewport()) as painter:
                painter.setPen(theme_of(self).colour("muted"))
                room = self.viewport().rect().adjusted(9, 9, -9, -9)
                painter.drawText(room, Qt.TextFlag.TextWordWrap, self.empty_text)

    def _fill(self, current: str | None) -> None:
        scrolled = self.verticalScrollBar().value()
        self.clear()
        for section in self.sections:
            self._add_section(section)
        for at, section in enumerate(self.sections):
            texts, top = [row.text for row in section.rows], self.topLevelItem(at)
            if top and current in texts and (item := top.child(texts.index(current))):
                self.setCurrentItem(item)
                break
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    def _add_section(self, section: Section) -> None:
        title = _shown(section.title) + ("" if section.figures else f" ({len(section.rows):,})")
        item = QTreeWidgetItem(self, [title, "", *section.figures])
        item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
        item.setForeground(0, theme_of(self).colour(section.kind))
        item.setToolTip(0, plain_tip(title))
        item.setFirstColumnSpanned(not section.figures)
        for column in range(2, self.columnCount()):
            item.setTextAlignment(column, _RIGHT)
        bold = QFont()
        bold.setBold(True)
        item.setFont(0, bold)
        if self._expanded.get(section.title, section.expanded):
            self._add_rows(item, section)
            with QSignalBlocker(self):  # only the user's own folding is remembered
                item.setExpanded(True)

    def _note_state(self, item: QTreeWidgetItem) -> None:
        section = self.sections[self.indexOfTopLevelItem(item)]
        self._expanded[section.title] = item.isExpanded()
        if item.isExpanded() and not item.childCount():
            self._add_rows(item, section)

    def _add_rows(self, item: QTreeWidgetItem, section: Section) -> None:
        item.addChildren([self._item(row) for row in section.rows[:MOST_ROWS]])
        if (more := len(section.rows) - MOST_ROWS) > 0:
            QTreeWidgetItem(item, [f"and {more:,} more"]).setDisabled(True)

    def _item(self, row: Row) -> QTreeWidgetItem:
        text, remark = _shown(row.text), f"{MARKS.get(row.kind, '')} {_shown(row.remark)}".strip()
        item = QTreeWidgetItem([embedded(text), remark])
        item.setForeground(1, theme_of(self).colour(row.kind or "muted"))
        for column, tip in enumerate((text, remark)):
            item.setToolTip(column, plain_tip(tip))
        return item

    def _row(self, item: QTreeWidgetItem | None) -> Row | None:
        if item is None or (parent := item.parent()) is None or item.isDisabled():
            return None
        return self.sections[self.indexOfTopLevelItem(parent)].rows[parent.indexOfChild(item)]

    def _open(self, item: QTreeWidgetItem) -> None:
        if (row := self._row(item)) and (section := item.parent()):
            self._note_state(section)
            self.opened.emit(row.target)
        else:
            item.setExpanded(not item.isExpanded())


_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def _shown(text: str) -> str:
    return printable(elided(text, LONGEST_TEXT))


class RunPanel(QWidget):
    """A bar with a summary, a batch's progress and some buttons, over the content."""

    def lay_out(
        self,
        batch: Batch,
        content: QWidget,
        actions: Sequence[QAction],
        first: Sequence[QWidget] = (),
    ) -> None:
        self._batch = batch
        self.summary = status_label()
        self.summary.setAccessibleName("Summary")
        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedSize(110, 8)
        self.progress.setAccessibleName("Progress")
        row = QHBoxLayout()
        row.setContentsMargins(6, 3, 6, 3)
        row.setSpacing(4)
        for widget in first:
            row.addWidget(widget)
        row.addSpacing(6 if first else 3)
        row.addWidget(self.summary, 1)
        row.addWidget(self.progress)
        for action in actions:
            button = QToolButton()
            button.setDefaultAction(action)
            button.setAccessibleName(action.iconText())
            row.addWidget(button)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(row)
        column.addWidget(content, 1)
        self.setFocusProxy(content)

    def show_summary(self, parts: Sequence[str]) -> None:
        self.summary.setText(" · ".join(filter(None, parts)))
        self.summary.setToolTip(plain_tip(self.summary.text()))
        self.progress.setVisible(self._batch.running)
        self.progress.setRange(0, max(1, self._batch.total))
        self.progress.setValue(self._batch.done)
