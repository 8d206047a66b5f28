"""The editor as the window sees it: tabs of open files, in one pane or two."""

from __future__ import annotations

from collections.abc import Iterable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from engine.errors import LFGError
from engine.grammar.model import Grammar
from engine.grammar.source import Diagnostic, Span
from engine.notations.sources import absolute
from workbench.editor import storage
from workbench.editor.code_edit import CodeEdit
from workbench.editor.document import Document, is_large
from workbench.editor.documents import Documents
from workbench.editor.marks import Mark, Marks
from workbench.editor.page import Page
from workbench.editor.saving import Saver
from workbench.editor.tabs import Tabs
from workbench.preferences import Preferences
from workbench.widgets import plain_label

FONT_SIZES = range(6, 49)
_LAYER_TEXTS = {
    "problem": "Involved in the selected problem",
    "unused": "Never used by the test suite",
}


class EditorArea(QWidget):
    edited = Signal()
    modified_changed = Signal(bool)
    message = Signal(str)
    grammar_requested = Signal(str)  # a grammar that the editor has just written
    grammar_changed = Signal()
    edit_added = Signal(object)  # each new CodeEdit
    current_changed = Signal()
    leaving = Signal(object)  # the Span of the cursor, before a jump

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences = preferences
        self.grammar: Grammar | None = None
        self.documents = Documents(self)
        self.marks = Marks(self)
        self._saver = Saver(self.documents, self)
        self._scale = 1.0
        self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._panes = (self._add_pane(), self._add_pane())
        self._pane = self._panes[0]
        self._hint = plain_label("Choose a file of the grammar to edit it.", muted=True, wrap=True)
        self._hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(0)
        self._layout.addWidget(self._splitter, 1)
        self._layout.addWidget(self._hint, 1)
        self.documents.edited.connect(self.edited)
        self.documents.message.connect(self.message)
        self.documents.lines_moved.connect(self.marks.shift)
        self.documents.state_changed.connect(self._show_state)
        self._saver.message.connect(self.message)
        self._saver.grammar_requested.connect(self.grammar_requested)
        self._saver.span_requested.connect(self.open_span)
        self._saver.attention_needed.connect(self.show_document)
        self._arrange()

    def set_grammar(self, grammar: Grammar) -> None:
        """Call after each load. The first opens the main files, and any left unsaved."""
        known = {file.path for file in self.grammar.files} if self.grammar else None
        self.grammar = grammar
        self.documents.notation = grammar.notation
        self.documents.watch(file.path for file in grammar.files)
        if known is None:
            self._open_main_files(grammar)
        for file in grammar.files:
            if file.path not in (known or ()) and self.documents.has_draft(file.path):
                self.open_file(file.path, focus=False)
        if known is None and (waiting := self.documents.unrecovered()):
            self.message.emit(
                f"Unsaved changes to {waiting[0]} are kept; open its grammar for them"
            )
        self.grammar_changed.emit()

    def set_diagnostics(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.marks.set("diagnostics", (Mark(d.severity, d.span, d.message) for d in diagnostics))

    def set_marks(self, layer: str, spans: Iterable[Span]) -> None:
        """Mark lines in the margin; `layer` is `problem` or `unused`."""
        self.marks.set(layer, (Mark(layer, span, _LAYER_TEXTS[layer]) for span in spans))

    def unsaved_texts(self) -> dict[str, str]:
        return {document.path: document.text for document in self.documents.modified()}

    def current(self) -> CodeEdit | None:
        page = self._pane.currentWidget()
        return page.edit if isinstance(page, Page) else None

    def open_file(self, path: str, focus: bool = True) -> CodeEdit | None:
        """Show a file, or say in `message` why it cannot be read."""
        try:
            document = self.documents.open(str(absolute(path)))
        except LFGError as error:
            self.message.emit(str(error))
            return None
        edit = self.show_document(document)
        if focus:
            edit.setFocus()
        return edit

    def open_span(self, span: Span, focus: bool = True) -> None:
        if (edit := self.current()) and not edit.source.loading:
            self.leaving.emit(edit.source.span_at(edit.textCursor().position()))
        if edit := self.open_file(span.file, focus):
            edit.show_span(span)

    def show_document(self, document: Document) -> CodeEdit:
        page = self._pane.page_of(document) or self._add_page(document)
        self._pane.setCurrentWidget(page)
        return page.edit

    def set_texts(self, texts: dict[str, str]) -> None:
        """Change files as one step to undo, in tabs and unsaved; raises LFGError, changing none."""
        changes = {self.documents.open(path): text for path, text in texts.items()}
        for document in changes:
            if not self._pages_of(document):
                self._add_page(document)
        Document.set_texts(changes)
        if changes and not ((edit := self.current()) and edit.source in changes):
            self.show_document(next(iter(changes)))

    def add_bar(self, bar: QWidget) -> None:
        self._layout.addWidget(bar)

    def save(self) -> bool:
        edit = self.current()
        return edit is None or self._saver.save(edit.source)

    def save_all(self) -> bool:
        saved = [self._saver.save(document) for document in self.documents.modified()]
        return all(saved)

    def confirm_close(self) -> bool:
        """Ask about unsaved changes; true if it is safe to close the window or the grammar."""
        if not self._saver.confirm_closing(self.documents.modified()):
            return False
        self.documents.forget_drafts()
        return True

    def close_all(self) -> None:
        """Close every tab without asking, and forget the grammar."""
        for pane in self._panes:
            for page in pane.pages():
                pane.remove(page)
        self.documents.close_all()
        self.marks.clear()
        self.grammar = None
        self._arrange()
        self.grammar_changed.emit()

    def close_tab(self) -> None:
        self._close_tab(self._pane, self._pane.currentIndex())

    def cycle_tabs(self, step: int) -> None:
        if self._pane.count():
            self._pane.setCurrentIndex((self._pane.currentIndex() + step) % self._pane.count())

    def toggle_split(self) -> None:
        edit, (upper, lower) = self.current(), self._panes
        if edit is None:
            return
        if lower.count():
            self._pane = upper
            for page in lower.pages():
                if upper.page_of(page.document) is None:
                    self._add_page(page.document)
                lower.remove(page)
            self._arrange()
            self.setFocus()
        else:
            self._pane = lower
            twin = self.show_document(edit.source)
            self._splitter.setSizes([self.height()] * 2)
            twin.setTextCursor(edit.textCursor())
            twin.setFocus()

    @property
    def font_size(self) -> int:
        """In points, before the presentation scale."""
        chosen = self.preferences.font_size
        usual = max(QFontDatabase.systemFont(QFontDatabase.SystemFont.GeneralFont).pointSize(), 10)
        return chosen if chosen in FONT_SIZES else usual

    def set_font_size(self, points: int) -> None:
        """0 goes back to the usual size."""
        if points == 0 or points in FONT_SIZES:
            self.preferences.font_size = points
        self.set_scale(self._scale)

    def set_scale(self, factor: float) -> None:
        self._scale = factor
        for pane in self._panes:
            for page in pane.pages():
                self._style(page.edit)

    def toggle_wrapping(self) -> None:
        self.preferences.wrap = not self.preferences.wrap
        self.set_scale(self._scale)

    def _style(self, edit: CodeEdit) -> None:
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setFamilies(["Menlo", "Consolas", "DejaVu Sans Mono", font.family()])
        font.setPointSizeF(self.font_size * self._scale)
        edit.set_font(font)
        edit.setLineWrapMode(edit.LineWrapMode(self.preferences.wrap))

    def _open_main_files(self, grammar: Grammar) -> None:
        """One file of each kind, with the rules in front."""
        small = [x for x in grammar.files if storage.stamp(x.path) and not is_large(x.path)]
        first_of_role = {file.role: file for file in reversed(small) if file.role != "manifest"}
        files = [file for file in small if file in first_of_role.values()] or small
        shown = self.current()
        for file in files + [file for file in files if file.role in ("rules", "mixed")][:1]:
            self.open_file(file.path, focus=False)
        if shown:
            self.show_document(shown.source)

    def _add_pane(self) -> Tabs:
        pane = Tabs()
        pane.tabCloseRequested.connect(lambda at: self._close_tab(pane, at))
        pane.tabBarClicked.connect(lambda: self._activate(pane))
        pane.currentChanged.connect(self._note_current)
        self._splitter.addWidget(pane)
        return pane

    def _add_page(self, document: Document) -> Page:
        page, pane = Page(document, self.marks), self._pane
        self._style(page.edit)
        page.edit.focused.connect(self._follow_focus)
        pane.add(page)
        self.edit_added.emit(page.edit)
        self._arrange()
        return page

    def _pages_of(self, document: Document) -> list[Page]:
        return [page for pane in self._panes if (page := pane.page_of(document))]

    def _close_tab(self, pane: Tabs, at: int) -> None:
        page = pane.widget(at)
        if not isinstance(page, Page):
            return
        last = len(self._pages_of(page.document)) == 1
        if last and not self._saver.confirm_closing([page.document]):
            return
        pane.remove(page)
        if last:
            self.documents.close(page.document)
        self._arrange()

    def _follow_focus(self) -> None:
        for pane in self._panes:
            if any(page.edit is self.sender() for page in pane.pages()):
                self._activate(pane)

    def _activate(self, pane: Tabs) -> None:
        self._pane = pane
        self._note_current()

    def _note_current(self) -> None:
        self.setFocusProxy(self.current() or self._hint)
        self.current_changed.emit()

    def _arrange(self) -> None:
        upper, lower = self._panes
        if not upper.count() and lower.count():
            self._splitter.insertWidget(0, lower)
            self._panes = lower, upper
        for pane in self._panes:
            pane.setHidden(not pane.count())
        self._splitter.setHidden(not self._panes[0].count())
        self._hint.setHidden(bool(self._panes[0].count()))
        self._activate(self._pane if self._pane.count() else self._panes[0])

    def _show_state(self) -> None:
        for pane in self._panes:
            pane.show_titles()
        self.modified_changed.emit(bool(self.documents.modified()))
