"""The editor's actions and docks, as entries in the window's registry."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu, QPlainTextEdit, QTextEdit

from engine.grammar.source import Span
from workbench.actions import Registry
from workbench.editor.area import EditorArea
from workbench.editor.assistant import Assistant
from workbench.editor.bars import FindBar
from workbench.editor.code_edit import CodeEdit
from workbench.editor.lexicon_table import LexiconTable
from workbench.editor.outline import Outline
from workbench.editor.rule_graph import RuleGraph
from workbench.editor.search_panel import SearchPanel
from workbench.editor.starter import StarterDialog

_Key = QKeySequence.StandardKey
_CONTEXT_MENU = (
    ("go-to-definition", "find-uses", "rename", "toggle-comment"),
    ("undo", "redo"),
    ("cut", "copy", "paste"),
)


class EditorTools(QObject):
    """Make this before any file is opened."""

    def __init__(self, area: EditorArea, registry: Registry) -> None:
        super().__init__(area)
        self._area = area
        self._registry = registry
        self.assistant = Assistant(area)
        self.find_bar = FindBar(area)
        self.add_entry_like = self.assistant.add_entry_like
        self.assistant.uses_found.connect(self._show_uses)
        area.edit_added.connect(self._attach)
        self._add_file_actions()
        self._add_text_actions()
        self._add_search_actions()
        self._add_go_actions()
        self._add_view_actions()
        self._add_docks()

    def _add_file_actions(self) -> None:
        add, area = self._registry.add, self._area
        add("new-grammar", "&New Grammar…", self._start_grammar, "file/new", "Ctrl+N", "new")
        add("save", "&Save", area.save, "file/save", "Ctrl+S", "save")
        add("save-all", "Save &All", area.save_all, "file/save", "Ctrl+Shift+S")
        add("close-tab", "&Close Tab", area.close_tab, "file/save", "Ctrl+W")

    def _add_text_actions(self) -> None:
        add = self._registry.add
        for name, text, group, key in (
            ("undo", "&Undo", "undo", _Key.Undo),
            ("redo", "&Redo", "undo", _Key.Redo),
            ("cut", "Cu&t", "clipboard", _Key.Cut),
            ("copy", "&Copy", "clipboard", _Key.Copy),
            ("paste", "&Paste", "clipboard", _Key.Paste),
            ("selectAll", "Select &All", "clipboard", _Key.SelectAll),
        ):
            action = add(name, text, partial(self._in_focus, name), f"edit/{group}", key)
            if group == "clipboard":  # each widget answers these keys in its own way
                action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        comment = self._in_editor(CodeEdit.toggle_comment)
        add("toggle-comment", "Toggle Co&mment", comment, "edit/code", "Ctrl+/")
        add("complete", "Complete &Name", self.assistant.complete, "edit/code", "Ctrl+Space")
        add("explain-name", "E&xplain Name", self.assistant.explain, "edit/code", "Ctrl+I")
        add("rename", "R&ename…", self.assistant.rename, "edit/code", "F2")

    def _add_search_actions(self) -> None:
        add, bar, place = self._registry.add, self.find_bar, "edit/find"
        add("find", "&Find…", bar.start, place, "Ctrl+F", "search")
        add("find-next", "Find Next", bar.find_next, place, "F3")
        add("find-previous", "Find Previous", partial(bar.find_next, True), place, "Shift+F3")
        add("replace", "Rep&lace…", partial(bar.start, True), place, "Ctrl+H; Ctrl+Alt+F")
        add("find-in-files", "Find &in Files…", self._find_in_files, place, "Ctrl+Shift+F")

    def _add_go_actions(self) -> None:
        add, assistant, place = self._registry.add, self.assistant, "go/code"
        add("go-to-definition", "Go to &Definition", assistant.go_to_definition, place, "F12")
        add("find-uses", "Find &Uses", assistant.find_uses, place, "Shift+F12")
        add("go-to-line", "Go to &Line…", assistant.go_to_line, place, "Ctrl+G")
        bracket = self._in_editor(CodeEdit.go_to_bracket)
        add("go-to-bracket", "&Matching Bracket", bracket, place, "Ctrl+M")
        add("go-back", "&Back", assistant.navigator.back, "go/history", _Key.Back)
        add("go-forward", "&Forward", assistant.navigator.forward, "go/history", _Key.Forward)
        cycle = self._area.cycle_tabs
        add("next-tab", "Next &Tab", partial(cycle, 1), "go/tabs", _Key.NextChild)
        add("previous-tab", "Previous Tab", partial(cycle, -1), "go/tabs", "Ctrl+Shift+Tab")
        # Some platforms count Backspace, or another action's key, among the standard ones.
        for name in ("go-back", "go-forward", "next-tab"):
            self._registry[name].setShortcut(self._registry[name].shortcut())

    def _add_view_actions(self) -> None:
        add, area, place = self._registry.add, self._area, "view/editor"
        add("split", "&Split or Join Editor", area.toggle_split, place, "Ctrl+\\")
        wrap = area.preferences.wrap
        add("wrap", "&Wrap Long Lines", area.toggle_wrapping, place, "Alt+Z", checked=wrap)
        add("larger-text", "&Larger Text", partial(self._resize, 1), place, "Ctrl++; Ctrl+=")
        add("smaller-text", "S&maller Text", partial(self._resize, -1), place, "Ctrl+-")
        add("usual-text", "&Usual Text Size", partial(area.set_font_size, 0), place, "Ctrl+0")

    def _add_docks(self) -> None:
        add, area = self._registry.add_dock, self._area
        assistant, indexer = self.assistant, self.assistant.indexer
        add("outline", partial(Outline, area, assistant))
        add("lexicon", partial(LexiconTable, area, indexer))
        add("rule-graph", partial(RuleGraph, area, assistant))
        add("search", partial(SearchPanel, area))

    def _attach(self, edit: CodeEdit) -> None:
        edit.escaped.connect(self.find_bar.dismiss)
        edit.menu_opening.connect(self._fill_menu)

    def _fill_menu(self, menu: QMenu) -> None:
        for group in _CONTEXT_MENU:
            menu.addSeparator()
            menu.addActions([self._registry[name] for name in group])

    def _in_editor(self, command: Callable[[CodeEdit], None]) -> Callable[[], None]:
        def run() -> None:
            if (edit := self._area.current()) and edit.isVisible() and not edit.isReadOnly():
                edit.setFocus()
                command(edit)

        return run

    def _in_focus(self, command: str) -> None:
        """The Edit menu serves whichever text has the keyboard, and otherwise the editor."""
        widget = QApplication.focusWidget()
        if isinstance(widget, QLineEdit | QPlainTextEdit | QTextEdit):
            getattr(widget, command)()
        else:
            self._in_editor(lambda edit: getattr(edit, command)())()

    def _resize(self, step: int) -> None:
        self._area.set_font_size(self._area.font_size + step)

    def _start_grammar(self) -> None:
        dialog = StarterDialog(self._area.window())
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.created.connect(self._area.grammar_requested)
        dialog.open()

    def _search_panel(self) -> SearchPanel:
        dock = self._registry.docks["search"]
        dock.reveal()
        return dock.content_as(SearchPanel)

    def _find_in_files(self) -> None:
        edit = self._area.current()
        self._search_panel().form.start(edit.selected_text() if edit else "")

    def _show_uses(self, caption: str, spans: Iterable[Span]) -> None:
        self._search_panel().show_uses(caption, spans)
