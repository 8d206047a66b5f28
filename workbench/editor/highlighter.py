"""Pygments colours for the lines in view, and for no others.

Lexing starts a little above the view, after the comment mark that is open there, so the cost of
a keystroke does not depend on the size of the file.
"""

from __future__ import annotations

from functools import cache
from itertools import groupby

from pygments.lexer import Lexer
from pygments.token import Token, _TokenType
from PySide6.QtGui import QFont, QTextCharFormat, QTextLayout

from engine.notations.sources import plain_punctuation
from workbench.editor.document import Document
from workbench.editor.positions import units
from workbench.editor.syntax import XLE
from workbench.theme import Theme

_CONTEXT = 20  # lines lexed on either side of the view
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


def highlight(document: Document, first: int, last: int, theme: Theme) -> None:
    """Colour lines `first` to `last`, leaving alone those that are right already."""
    start = max(first - _CONTEXT, 0)
    runs = _runs(document, start, last + 1 + _CONTEXT)
    block = document.qt.findBlockByNumber(first)
    stale = []
    for line in range(first, last + 1):
        text, styled = document.lines[line], runs[line - start]
        state = hash((text, tuple(styled), theme.dark)) & 0x7FFFFFFF
        layout = block.layout()
        if block.userState() != state or (styled and not layout.formats()):
            block.setUserState(state)
            layout.setFormats([_range(text, run, theme) for run in styled])
            stale.append(block)
        block = block.next()
    if stale:
        begin = stale[0].position()
        document.qt.markContentsDirty(begin, stale[-1].position() + stale[-1].length() - begin)


def _runs(document: Document, first: int, end: int) -> list[list[Run]]:
    before = document.comments.opener(first)
    # Closing the last comment spares the lexer from knowing that it sees only a part.
    lines = [line[:_LONGEST_LINE] for line in document.lines[first:end]]
    after = document.syntax.block_comment[1] if document.comments.opener(first + len(lines)) else ""
    text = "\n".join([before, *lines, after, ""])
    if document.syntax is XLE:  # whose reader takes curly quotes for comment marks too
        text = plain_punctuation(text)
    runs: list[list[Run]] = [[]]
    column = 0
    tokens = _lexer(document.syntax.name).get_tokens_unprocessed(text)
    for style, group in groupby(tokens, key=lambda token: _style(token[1])):
        for number, piece in enumerate("".join(token[2] for token in group).split("\n")):
            if number:
                runs.append([])
                column = 0
            if piece and style:
                runs[-1].append((column, column + len(piece), style))
            column += len(piece)
    return runs[1:]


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
