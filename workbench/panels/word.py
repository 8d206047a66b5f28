"""Look up one word: every entry that the lexer would give it, with templates expanded."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import islice

from PySide6.QtWidgets import QLineEdit, QVBoxLayout, QWidget

from engine.budget import Budget
from engine.grammar.descriptions import Description
from engine.lexing.lattice import Lexeme
from engine.lexing.lexer import lex
from engine.lexing.spelling import suggest
from engine.lexing.tokenizer import tokenize
from engine.pipeline import Parser
from workbench.engine_thread import Failure
from workbench.equation_lines import equation_lines
from workbench.panels.findings import Code, Finding, Line, LookUp, cite, failed, trail, unknown_word
from workbench.panels.findings_view import FindingsView
from workbench.session import Session

MOST_ENTRIES = 30
MOST_LINES = 40
INDENT = "\N{NO-BREAK SPACE}" * 2


class WordPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.box = QLineEdit(placeholderText="A word", clearButtonEnabled=True)
        self.box.setAccessibleName("Word to look up")
        self.entries = FindingsView("Entries")
        column = QVBoxLayout(self)
        column.setContentsMargins(4, 4, 4, 0)
        column.setSpacing(2)
        column.addWidget(self.box)
        column.addWidget(self.entries)
        self.setFocusProxy(self.box)
        self.box.textChanged.connect(self._ask)
        session.grammar_changed.connect(self._ask)
        self._ask()

    def _ask(self) -> None:
        if self._session.grammar is None:
            self._show([])
        work = partial(look_up, self.box.text().strip())
        self._session.ask_parser("word", work, self._show, failed=self._show_failure)

    def _show(self, findings: list[Finding]) -> None:
        self.entries.show_findings(findings, "Type a word to see what the grammar makes of it.")

    def _show_failure(self, failure: Failure) -> None:
        self._show([failed(failure)])


def look_up(text: str, parser: Parser, budget: Budget) -> list[Finding]:
    grammar = parser.grammar
    lattice = lex(tokenize(text, grammar, budget), grammar, budget)
    guessed = all(each.entry for each in lattice.lexemes)
    found = [
        unknown_word(word, suggest(word, grammar.lexicon), LookUp, guessed, grammar)
        for word in lattice.unknown[:MOST_ENTRIES]
    ]
    lexemes = {(each.word.form, each.entry): each for each in lattice.lexemes}
    entries = [finding for each in lexemes.values() for finding in entry_findings(each)]
    if len(entries) > MOST_ENTRIES:
        more = f"{len(entries) - MOST_ENTRIES} more entries are not listed."
        entries[MOST_ENTRIES:] = [Finding("muted", "note", (more,))]
    return found + entries


def entry_findings(lexeme: Lexeme) -> Iterator[Finding]:
    if (entry := lexeme.entry) is not None:
        name = f"{entry.form}, in {lexeme.word.form}" if lexeme.morpheme else lexeme.word.form
        lines = list(islice(_lines(entry.description), MOST_LINES + 1))
        if len(lines) > MOST_LINES:
            lines[-1] = ("…",)
        yield Finding("ink", entry.category, (f"{name} ", cite(entry.span)), tuple(lines))


def _lines(description: Description) -> Iterator[Line]:
    for depth, part in equation_lines(description):
        indent = INDENT * depth
        yield (Code(indent + part),) if isinstance(part, str) else trail(part, indent)
