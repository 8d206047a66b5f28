"""The parts of the window that the Test menu works with."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow

from engine.errors import LFGError
from engine.evaluation.snapshots import Snapshot
from workbench.actions import Registry
from workbench.editor.area import EditorArea
from workbench.parsing.pane import ParsePane
from workbench.session import Session
from workbench.testing.batch import can_parse
from workbench.testing.change_window import ChangeWindow


class Desk(QObject):
    """What the commands for suites and for treebanks both need of the window."""

    message = Signal(str)
    source_requested = Signal(object)  # a Span

    def __init__(
        self,
        window: QMainWindow,
        session: Session,
        registry: Registry,
        editor: EditorArea,
        pane: ParsePane,
    ) -> None:
        super().__init__(window)
        self.window, self.session, self.registry = window, session, registry
        self.editor, self.pane = editor, pane
        self.comparison: ChangeWindow | None = None
        self._conditions: dict[QAction, Callable[[], object]] = {}
        session.grammar_changed.connect(self._follow_grammar)
        session.result_changed.connect(self.enable_actions)

    def add(
        self,
        name: str,
        text: str,
        run: Callable[[], object],
        group: str,
        *,
        key: str = "",
        short: str = "",
        when: Callable[[], object] = lambda: True,
    ) -> QAction:
        """An action that needs a usable grammar; `short` is the text of its button."""
        action = self.registry.add(name, text, partial(self.attempt, run), f"test/{group}", key)
        action.setToolTip(action.iconText())
        action.setIconText(short)
        action.setEnabled(False)
        self._conditions[action] = when
        return action

    def attempt(self, run: Callable[[], object]) -> None:
        try:
            run()
        except LFGError as error:
            self.message.emit(str(error))

    def enable_actions(self) -> None:
        for action, condition in self._conditions.items():
            action.setEnabled(can_parse(self.session) and bool(condition()))

    def compare(self, sentence: str, remark: str, sides: dict[str, Snapshot | None]) -> None:
        if any(sides.values()):
            self.comparison = self.comparison or ChangeWindow(self.window)
            self.comparison.compare(sentence, remark, sides)

    def open_sentence(self, sentence: str) -> None:
        if self.comparison is not None:
            self.comparison.hide()
        self.pane.box.submit_text(sentence)

    def _follow_grammar(self) -> None:
        if self.session.grammar is None and self.comparison is not None:
            self.comparison.hide()
        self.enable_actions()
