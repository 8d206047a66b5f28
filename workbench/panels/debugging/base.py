"""What the debugging docks share: they ask the engine only while they can be seen."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QVBoxLayout, QWidget

from engine.debugging.why_not import Verdict
from engine.export.scripts import embedded, is_right_to_left, sentence_of
from engine.results import Analysis, Token
from workbench.engine_thread import Failure
from workbench.panels.findings import (
    Finding,
    Line,
    Link,
    Respell,
    failed,
    linked_note,
    problem_finding,
)
from workbench.panels.findings_view import FindingsView
from workbench.session import Session

NO_SENTENCE = "Parse a sentence first."
MOST_WORDS = 8
MOST_PIECES = 20


class ParsePanel(QWidget):
    """Subclasses build their widgets, then `refresh` is called for each new parse."""

    activated = Signal(object)  # a link's target
    pointed = Signal(object)  # a Bracket, to be selected in the tree if it is there
    cited = Signal(object)  # a Span, to be shown in the editor while the panel keeps the keyboard

    def __init__(self, session: Session, notes_name: str) -> None:
        super().__init__()
        self.session = session
        self.notes = FindingsView(notes_name)
        self.notes.activated.connect(self.activated)
        self.in_sight = False
        self._outdated = True
        session.result_changed.connect(self.outdate)

    @property
    def tokens(self) -> Sequence[Token]:
        return self.session.result.tokens if self.session.result else ()

    @property
    def direction(self) -> Qt.LayoutDirection:
        backwards = is_right_to_left(" ".join(token.text for token in self.tokens))
        return Qt.LayoutDirection.RightToLeft if backwards else Qt.LayoutDirection.LeftToRight

    def refresh(self) -> None:
        raise NotImplementedError

    def forget(self) -> None:
        """Let go of whatever holds the old parse, which a hidden panel would keep alive."""

    def outdate(self) -> None:
        self.forget()
        self._outdated = not self.in_sight
        if self.in_sight:
            self.refresh()

    def set_in_sight(self, in_sight: bool) -> None:
        self.in_sight = in_sight
        if self._outdated:
            self.outdate()

    def say(self, text: str) -> None:
        self.notes.show_findings([], text)

    def offer_pieces(self, analysis: Analysis, purpose: str) -> bool:
        """If the analysis is in separate pieces, say so, with a link to parse each."""
        if analysis.tree.kind != "pieces":
            return False
        wholes = (node for node in analysis.tree.walk() if node.kind == "pieces")
        phrases = [x for node in wholes for x in node.children if x.kind == "plain" and not x.word]
        line: Line = ("This analysis is made of separate pieces. ",)
        line += (f"To {purpose}, parse one on its own:" if phrases else "None is a phrase.",)
        for node in sorted(phrases, key=lambda x: x.first - x.last)[:MOST_PIECES]:
            alone = f"{node.category}: {sentence_of(self.tokens[node.first : node.last])}"
            words = words_of(self.tokens, node.first, node.last)
            line += ("\n", Link(f"{node.category}: {words}", Respell(alone)))
        self.notes.show_findings([], line)
        return True

    def show_failure(self, failure: Failure) -> None:
        self.notes.show_findings([failed(failure)], "")

    def verdict_findings(self, verdict: Verdict) -> list[Finding]:
        grammar, (first, *rest) = self.session.grammar, verdict.notes
        kind, label = ("ok", "yes") if verdict.possible else ("error", "no")
        return [
            Finding(kind, label, linked_note(first, grammar)),
            *(Finding("muted", "", linked_note(note, grammar)) for note in rest),
            *map(problem_finding, verdict.problems),
        ]

    def lay_out(self, *parts: tuple[QWidget, int], bar: Sequence[QWidget] = ()) -> None:
        """A row of controls, over widgets side by side with their shares of the width."""
        splitter = QSplitter(childrenCollapsible=False)
        for widget, _ in parts:
            splitter.addWidget(widget)
        splitter.setSizes([1000 * share for _, share in parts])
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        if bar:
            row = QHBoxLayout()
            row.setContentsMargins(6, 3, 6, 3)
            row.setSpacing(6)
            for widget in bar:
                row.addWidget(widget)
            column.addLayout(row)
        column.addWidget(splitter, 1)
        self.setFocusProxy(parts[0][0])


def words_of(tokens: Sequence[Token], first: int, last: int) -> str:
    """Some words, isolated so that a right-to-left script does not reorder the text around."""
    words = tokens[first:last]
    ends = (words[:4], words[-3:]) if len(words) > MOST_WORDS else (words,)
    return embedded(" … ".join(map(sentence_of, ends)))
