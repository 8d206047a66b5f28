"""Pygments colours for the lines in view, and for no others.

Only a comment carries over from one line to the next, so each line is lexed alone, after the
comment mark that is open at its start. A keystroke costs the same in a file of any size.
"""

from __future__ import annotations

from functools import cache, lru_cache
from itertools import groupby

from pygments.lexer import Lexer
from pygments.token import Token, _TokenType
from PySide6.QtGui import QFont, QTextCharFormat, QTextLayout

from engine.grammar.model import Grammar
from engine.notations.sources import plain_punctuation
from workbench.editor.document import Document
from workbench.editor.positions import units
from workbench.editor.syntax import XLE, Syntax, syntax_for
from workbench.theme import Theme

_LONGEST_LINE = 2000  # characters coloured on one line

# A colour of the theme, and the font's style. Red is kept for what is wrong.
_STYLES = {
    Token.Comment: ("muted", "italic"),
    Token.Generic: ("incoherent", "bold"),
    Token.Keyword: ("incoherent", "bold"),
    Token.Name.Class: ("accent", "bold"),
    Token.Name.Function: ("incoherent", ""),
    Token.Name.Attribute: ("constraint", ""),
    Token.Name.Builtin: ("incomplete", ""),
    Token.Name.Variable: ("incomplete", ""),
    Token.Name.Entity: ("ink", "bold"),
    Token.Literal.String: ("ok", ""),
    Token.Literal.Number: ("warning", ""),
    Token.Operator: ("muted", ""),
    Token.Punctuation: ("muted", ""),
}

Run = tuple[int, int, tuple[str, str]]  # start, end and style within a line


def prepare(grammar: Grammar) -> None:
    """Compile the lexer of a grammar's notation, in any thread: it takes a noticeable time."""
    _lexer(syntax_for("", grammar.notation).name)


def highlight(document: Document, first: int, last: int, theme: Theme) -> None:
    """Colour lines `first` to `last`, leaving alone those that are right already."""
    block = document.qt.findBlockByNumber(first)
    stale = []
    for opener, text in document.comments.with_openers(first, last + 1):
        styled = _runs(document.syntax, opener, text[:_LONGEST_LINE])
        state = hash((text, styled, theme.dark)) & 0x7FFFFFFF
        layout = block.layout()
        if block.userState() != state or (styled and not layout.formats()):
            block.setUserState(state)
            layout.setFormats([_range(text, run, theme) for run in styled])
            stale.append(block)
        block = block.next()
    if stale:
        begin = stale[0].position()
        document.qt.markContentsDirty(begin, stale[-1].position() + stale[-1].length() - begin)


@lru_cache(maxsize=2000)
def _runs(syntax: Syntax, opener: str, line: str) -> tuple[Run, ...]:
    text = f"{opener}\n{line}\n"
    if syntax is XLE:  # whose reader takes curly quotes for comment marks too
        text = plain_punctuation(text)
    runs = []
    end = -len(opener) - 1
    tokens = _lexer(syntax.name).get_tokens_unprocessed(text)
    for style, group in groupby(tokens, key=lambda token: _style(token[1])):
        start, end = max(end, 0), end + sum(len(token[2]) for token in group)
        if style and start < min(end, len(line)):
            runs.append((start, end, style))
    return tuple(runs)


@cache
def _lexer(name: str) -> Lexer:
    from pygments.lexers import get_lexer_by_name

    from engine.notations.highlighting import CfgLexer, XleLexer, XlfgLexer

    ours = {"xlfg": XlfgLexer, "xle": XleLexer, "cfg": CfgLexer}
    return ours[name]() if name in ours else get_lexer_by_name(name)


@cache
def _style(token: _TokenType) -> tuple[str, str] | None:
    return next((_STYLES[kind] for kind in reversed(token.split()) if kind in _STYLES), None)


def _range(text: str, run: Run, theme: Theme) -> QTextLayout.FormatRange:
    start, end, style = run
    styled = QTextLayout.FormatRange()
    styled.start = units(text, start)
    styled.length = units(text[start:end])
    styled.format = _format(*style, theme)
    return styled


@cache
def _format(colour: str, font: str, theme: Theme) -> QTextCharFormat:
    look = QTextCharFormat()
    look.setForeground(theme.colour(colour))
    if font == "italic":
        look.setFontItalic(True)
    if font == "bold":
        look.setFontWeight(QFont.Weight.DemiBold)
    return look
