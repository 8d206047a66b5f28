"""The main window: puts the editor, the parse pane and the docks around one session."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QCloseEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QSplitter, QStackedWidget

from engine.errors import LFGError
from engine.grammar.source import Span
from engine.results import Problem
from workbench.actions import Registry
from workbench.appearance import Appearance
from workbench.arrangement import Arrangement
from workbench.dropping import FileDrops
from workbench.editor import highlighter
from workbench.editor.area import EditorArea
from workbench.editor.tools import EditorTools
from workbench.exporting import Exporter
from workbench.grammar_menu import GrammarMenu, grammar_title, lasting_name
from workbench.help_menu import HelpMenu
from workbench.icon_set import icon
from workbench.lessons.tools import LessonTools
from workbench.live_editing import LiveEditing
from workbench.panels.debugging.tools import DebuggingTools
from workbench.panels.files import FilesPanel
from workbench.panels.findings import AddEntry, Command, CopyText, LookUp, Respell, Target
from workbench.panels.problems import ProblemsPanel
from workbench.panels.word import WordPanel
from workbench.parsing.pane import ParsePane
from workbench.preferences import Preferences
from workbench.server_question import ServerQuestion
from workbench.session import Session
from workbench.testing.desk import Desk
from workbench.testing.suite_commands import SuiteCommands
from workbench.testing.treebank_commands import TreebankCommands
from workbench.welcome import Choice, Welcome
from workbench.widgets import plain_label
from workbench.worker import Worker

MESSAGE_MS = 8000


class MainWindow(QMainWindow):
    """Changes `preferences` as the user works; storing them is up to the caller."""

    opened = Signal()  # another grammar, or none

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences = preferences
        self.setWindowIcon(icon("application"))
        self.session = Session(self, highlighter.prepare)
        self.registry = registry = Registry(self)
        Appearance(registry, preferences, self)
        self.editor = EditorArea(preferences)
        self.editing = LiveEditing(self.editor, self.session)
        self.pane = ParsePane(self.session, registry)
        self.server_question = ServerQuestion(self.session)
        self.pane.add_bar(self.server_question)
        self.welcome = Welcome()
        self._splitter = QSplitter(childrenCollapsible=False)
        self._splitter.addWidget(self.editor)
        self._splitter.addWidget(self.pane)
        self._pages = QStackedWidget()
        self._pages.addWidget(self._splitter)
        self._pages.addWidget(self.welcome)
        self.setCentralWidget(self._pages)
        self._add_docks()
        self._add_testing()
        self.tools = EditorTools(self.editor, registry)
        self._grammars = GrammarMenu(self, registry, preferences)
        self.lessons = LessonTools(self.session, self.editor, registry)
        self._arrangement = Arrangement(self, registry, self._splitter)
        self._add_actions()
        self._connect()
        self._arrangement.restore(preferences)
        self.pane.box.history = preferences.history
        self._about_grammar = plain_label(muted=True)
        self.statusBar().addPermanentWidget(self._about_grammar)
        self._describe_grammar()

    def open_grammar(self, spec: str | None, sentence: str | None = None) -> None:
        """Open a grammar, or with None the welcome screen, unless unsaved work holds it back."""
        try:
            spec = lasting_name(spec) if spec else None
        except LFGError as error:
            self.show_welcome(str(error))
            return
        if not self.editor.confirm_close():
            return
        self.editor.close_all()
        self.editing.pause.stop()
        self.pane.box.clear()
        self.session.open(spec, sentence)
        self.preferences.remember_grammar(spec)
        self._arrangement.set_teaching(self.lessons.follow_grammar())
        self.opened.emit()
        if spec is None:
            self.show_welcome()
        else:
            self._show_workspace()
            self.pane.box.setFocus()

    def show_welcome(self, error: str = "") -> None:
        ways_back = [
            Choice(f"Back to {grammar_title(spec)}", "", icon("previous"), self._show_workspace)
            for spec in filter(None, [self.session.spec])
        ]
        sections = self._grammars.welcome_sections(ways_back, self.lessons.welcome_section())
        self.welcome.fill(sections, error)
        self._pages.setCurrentWidget(self.welcome)
        self._arrangement.set_welcoming(True)
        self.welcome.setFocus()

    def follow(self, target: Target) -> None:
        """Do what a link in a panel or a drawing stands for."""
        match target:
            case Span():
                self._arrangement.reveal_editor()
                self.editor.open_span(self.editing.present_place(target))
            case Problem():
                self.pane.view.select_problem(target)
                self.editing.mark_problem(target)
            case Respell(sentence):
                self.pane.box.submit_text(sentence)
            case LookUp(word):
                self._look_up(word)
            case AddEntry(word):
                self._arrangement.reveal_editor()
                self.tools.add_entry_like(word)
            case Command(name):
                self.registry[name].trigger()
            case CopyText(text):
                QApplication.clipboard().setText(text)
                self.say("Copied.")
            case _:
                self.debugging.follow(target)

    def say(self, message: str) -> None:
        self.statusBar().showMessage(message, MESSAGE_MS)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.editor.confirm_close():
            event.ignore()
            return
        self._arrangement.save(self.preferences)
        self.preferences.history = self.pane.box.history
        self.preferences.sentence = self.session.sentence
        self.shut_down()

    def shut_down(self) -> None:
        """Stop the threads, asking nothing."""
        self.hide()
        self.editing.pause.stop()
        self.tools.assistant.indexer.stop()
        for worker in self.findChildren(Worker):
            worker.shut_down()
        self.session.engine.close()

    def _open_dropped(self, path: str) -> None:
        grammar = self.session.grammar
        if grammar is not None and any(Path(file.path) == Path(path) for file in grammar.files):
            self._show_workspace()
            self.editor.open_file(path)
        else:
            self.open_grammar(path)

    def _add_docks(self) -> None:
        self.registry.add_dock("files", self._build_files)
        self.registry.add_dock("problems", self._build_problems).content()
        self.debugging = DebuggingTools(self, self.session, self.registry, self.pane)
        self.debugging.activated.connect(self.follow)
        self.debugging.cited.connect(self.editing.point_at)
        self.registry.add_dock("word", self._build_word)

    def _add_testing(self) -> None:
        self.desk = Desk(self, self.session, self.registry, self.editor, self.pane)
        self.desk.message.connect(self.say)
        self.desk.source_requested.connect(self.follow)
        self.suites = SuiteCommands(self.desk)
        self.treebanking = TreebankCommands(self.desk, self.suites)

    def _build_files(self) -> FilesPanel:
        panel = FilesPanel(self.session)
        panel.file_requested.connect(self.editor.open_file)
        return panel

    def _build_problems(self) -> ProblemsPanel:
        panel = ProblemsPanel(self.session)
        panel.activated.connect(self.follow)
        panel.windowTitleChanged.connect(self.registry.docks["problems"].setWindowTitle)
        return panel

    def _build_word(self) -> WordPanel:
        panel = WordPanel(self.session)
        panel.entries.activated.connect(self.follow)
        return panel

    def _add_actions(self) -> None:
        registry = self.registry
        view = self.pane.view
        registry.adopt([*view.switches.values(), self.debugging.at_node], "drawing/switches")
        registry.adopt(view.zooms, "drawing/zoom")
        view.switches["equations"].setShortcut("Ctrl+Shift+E")
        view.switches["preds_only"].setShortcut("Ctrl+Shift+P")
        exporter = Exporter(self.session, view, registry)
        exporter.message.connect(self.say)
        self.pane.add_menu_button(exporter.menu, "export")
        registry.add("go-to-editor", "&Editor", self._go_to_editor, "go/panes", "Ctrl+J")
        registry.add(
            "look-up", "Look Up a &Word", self._look_up, "parse/questions", "Ctrl+K", "search"
        )
        registry.add("reload", "&Reload Grammar", self.editing.reload, "parse/run", "Ctrl+R")
        registry.add(
            "close-grammar", "Close &Grammar", lambda: self.open_grammar(None), "file/quit"
        )
        leave = registry.add("quit", "&Quit", self.close, "file/quit", "Ctrl+Q")
        leave.setMenuRole(QAction.MenuRole.QuitRole)
        registry.add("welcome", "&Welcome", self.show_welcome, "help/start")
        HelpMenu(self, registry)

    def _connect(self) -> None:
        # Queued, so that a question about unsaved work does not hold up the file manager's drag.
        FileDrops(self).dropped.connect(self._open_dropped, Qt.ConnectionType.QueuedConnection)
        self._grammars.chosen.connect(self.open_grammar)
        self.lessons.chosen.connect(self.open_grammar)
        self.lessons.failed.connect(self.show_welcome)
        self.lessons.sentence_chosen.connect(self.pane.box.submit_text)
        self.editor.grammar_requested.connect(self.open_grammar)
        self.editor.message.connect(self.say)
        self.editor.modified_changed.connect(self.setWindowModified)
        self.pane.box.submitted.connect(self.editing.flush)
        self.pane.box.submitted.connect(self.server_question.ask_again)
        self.server_question.allowed.connect(self.editing.reload)
        self.pane.view.source_requested.connect(self.follow)
        self.pane.view.problem_selected.connect(self.editing.mark_problem)
        self._arrangement.scaled.connect(self.editor.set_scale)
        self._arrangement.scaled.connect(self.pane.view.set_scale)
        self._arrangement.scaled.connect(self.debugging.set_scale)
        self.session.grammar_changed.connect(self._describe_grammar)

    def _show_workspace(self) -> None:
        self._pages.setCurrentWidget(self._splitter)
        self._arrangement.set_welcoming(False)

    def _describe_grammar(self) -> None:
        spec = self.session.spec
        self.setWindowTitle(
            f"{grammar_title(spec)}[*] — LFG Workbench" if spec else "LFG Workbench[*]"
        )
        grammar = self.session.grammar
        self._about_grammar.setText(
            f"{grammar.notation.upper()} notation · start category {grammar.start}"
            if grammar and grammar.start
            else ""
        )

    def _go_to_editor(self) -> None:
        self._arrangement.reveal_editor()
        self.editor.setFocus()

    def _look_up(self, word: str = "") -> None:
        dock = self.registry.docks["word"]
        box = dock.content_as(WordPanel).box
        box.setText(word or self.pane.box.selectedText() or box.text())
        box.selectAll()
        dock.reveal()
