"""Drives the window at random, and checks what it shows against a fresh engine."""

import gc
import random

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QAbstractScrollArea

from engine.notations.loading import GrammarLoader
from engine.pipeline import Parser
from tests.support.small_grammars import SMALL_FRENCH
from tests.support.toy import with_attachments

SENTENCES = [
    "the owl hoots",
    "the owls hoots",
    "the the owl",
    "NP: the owl",
    "Le chien aboie",
    "<b>zzz</b> & ؟",
    "",
    with_attachments(2),
    with_attachments(4),
]


def count_live(*kinds):
    """The engine must be idle: a reference to a tuple that it is still building breaks it."""
    gc.collect()
    return sum(type(each) in kinds for each in gc.get_objects())


class RandomDrive:
    """Starts from a driver that has the toy grammar open."""

    def __init__(self, driver, seed):
        self.driver, self.window, self.session = driver, driver.window, driver.session
        self.rng = rng = random.Random(seed)
        self.specs = [driver.session.spec] * 3 + [str(SMALL_FRENCH)]
        registry = driver.window.registry
        self.moves = [
            *[self.edit] * 4,
            *[lambda: driver.enter(rng.choice(SENTENCES))] * 4,
            lambda: registry[rng.choice(["repair", "rank", "relaxed", "reload"])].trigger(),
            lambda: registry[rng.choice(["next-analysis", "next-problem"])].trigger(),
            registry["stop"].trigger,
            lambda: self.switch_to(rng.choice(self.specs)),
            *[lambda: rng.choice(list(registry.docks.values())).reveal()] * 3,
            *[self.click_in_a_dock] * 3,
            self.choose,
        ]

    def run(self, rounds):
        for _ in range(rounds):
            for _ in range(12):
                self.rng.choice(self.moves)()
                self.driver.qtbot.wait(self.rng.choice([0, 1, 8]))
            self.driver.settle()
            self.assert_current()

    def switch_to(self, spec):
        self.window.editor.close_all()
        self.window.open_grammar(spec)

    def edit(self):
        if self.session.grammar is None:
            return
        rng = self.rng
        edit = self.window.editor.open_file(rng.choice(self.session.grammar.files).path)
        if edit.document().isUndoAvailable() and rng.random() < 0.6:
            edit.undo()
            return
        cursor = edit.textCursor()
        cursor.setPosition(rng.randrange(edit.document().characterCount()))
        cursor.movePosition(
            QTextCursor.MoveOperation.Right, QTextCursor.MoveMode.KeepAnchor, rng.randrange(3)
        )
        cursor.insertText(rng.choice(["", " ", "x", ";", "[", "$2", "\n", "@"]))

    def click_in_a_dock(self):
        """On a row, a cell or a drawing, which may belong to a parse that is gone."""
        docks, rng = self.window.registry.docks.values(), self.rng
        views = [view for dock in docks for view in dock.findChildren(QAbstractScrollArea)]
        if shown := [view.viewport() for view in views if not view.visibleRegion().isEmpty()]:
            view = rng.choice(shown)
            place = QPoint(rng.randint(0, view.width()), rng.randint(0, min(view.height(), 80)))
            self.driver.qtbot.mouseClick(view, Qt.MouseButton.LeftButton, pos=place)

    def choose(self):
        """Keep or reject a discriminant, which a click at random seldom does."""
        dock = self.window.registry.docks["choices"]
        dock.reveal()
        table = dock.content().table
        if table.rows:
            table.selectRow(self.rng.randrange(len(table.rows)))
            self.driver.qtbot.keyClicks(table, self.rng.choice("+-"))

    def assert_current(self):
        """What the window shows is what a fresh engine makes of the editor's text."""
        session = self.session
        assert session.failure is None or not session.failure.traceback, session.failure.traceback
        assert self.driver.pane.view.analysis is session.analysis
        if session.result is None:
            return
        assert session.result.sentence == session.sentence
        if session.stale:
            assert session.failure or session.grammar.errors
            return
        grammar = GrammarLoader(session.spec).load(self.window.editor.unsaved_texts())
        fresh = Parser(grammar).open(session.sentence, session.options)
        for field in ("status", "trees", "solutions", "available"):
            assert getattr(session.result, field) == getattr(fresh.result, field)
        if session.analysis is not None:
            assert session.analysis.tree == (session.subset or fresh).analysis(session.index).tree
