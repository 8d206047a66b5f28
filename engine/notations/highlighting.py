"""Pygments lexers for the three notations.

Only a comment carries a state from one line to the next, so lexing can begin at any line.
"""

# The stubs of Pygments leave `bygroups` untyped.
# mypy: disable-error-code=no-untyped-call
from __future__ import annotations

import re
from typing import Any, ClassVar

from pygments.lexer import RegexLexer, bygroups
from pygments.token import (
    Comment,
    Generic,
    Keyword,
    Name,
    Number,
    Operator,
    Punctuation,
    String,
    Text,
    Whitespace,
)

from engine.notations.cfg import NONTERMINAL
from engine.notations.xlfg.scanner import CONSTRAINING, NODE, STRING, VARIABLE, WORD
from engine.notations.xlfg.statement_parser import KEYWORDS

_Rules = dict[str, list[Any]]

_SPACE = [(r"\n", Whitespace), (r"[^\S\n]+", Whitespace)]
_XLE_LETTER = r"""[^\s"`'()\[\]{}<>=~$^!|:;,.@%*&↑↓→∈≠¬-]|`.|-(?!-?>)|\.(?=\w)"""
_XLE_WORD = rf"(?:{_XLE_LETTER})(?:{_XLE_LETTER}|')*+"  # an apostrophe cannot start one
_XLE_FORM = r"""'(?:`.|[^'`"\n]|'(?=[\w']|<[\s(>]))*+'|‘(?:[^’"\n]|’(?=\w))*+’"""
_XLE_FIELDS = (
    "ROOTCAT|FILES|LEXENTRIES|RULES|TEMPLATES|FEATURES|MORPHOLOGY|GOVERNABLERELATIONS|EPSILON"
    "|SEMANTICFUNCTIONS|NONDISTRIBUTIVES|(?:GEN)?OPTIMALITY(?:ORDER|RANKING)|REPARSECAT"
    "|BASECONFIGFILE|CHARACTERENCODING|EXTERNALATTRIBUTES|PARAMETERS|PERFORMANCEVARSFILE"
)


class XlfgLexer(RegexLexer):
    """Template, lexicon and rule files in the XLFG notation."""

    name = "XLFG"
    aliases = ("xlfg", "sxlfg")
    filenames = ("*.templates", "*.lexicon", "*.rules")
    tokens: ClassVar[_Rules] = {
        "root": [
            (r"//.*", Comment.Single),
            (r"/\*", Comment.Multiline, "comment"),
            (rf"^(?:{'|'.join(KEYWORDS)})\b", Keyword),
            (rf"^{WORD}(?=[ \t]*(?:--?>|→).)", Name.Class),
            (
                rf"^({STRING}|[^\s@$(\[{{]\S*+|\()([ \t]+)(?:(\d+)([ \t]+))?({WORD})",
                bygroups(Name.Entity, Whitespace, Number, Whitespace, Name.Class),
            ),
            (
                r"(--?>|→)((?:[\w \t()|{}*+'-]|/(?![/*]))*+)",
                bygroups(Operator, Name.Class),
            ),
            *_SPACE,
            (rf'{STRING}|".*|“[^”\n]*”', String),
            (rf"@{WORD}", Name.Function),
            (NODE, Name.Builtin),
            (VARIABLE, Name.Variable),
            (r"&lex\b|NULL\b", Keyword),
            (
                rf"({CONSTRAINING}|[~!¬]?=|≠)([ \t]*)({WORD}(?:[/|]{WORD})*)?",
                bygroups(Operator, Whitespace, Name.Constant),
            ),
            (WORD, Name.Attribute),
            (r"[<>∈~¬+*?/|-]", Operator),
            (r"[()\[\]{},;:]", Punctuation),
            (r".", Text),
        ],
        "comment": [
            (r"\*/", Comment.Multiline, "#pop"),
            (r"[^*]+|\*", Comment.Multiline),
        ],
    }


class XleLexer(RegexLexer):
    """Grammars for the Xerox Linguistic Environment."""

    name = "XLE"
    aliases = ("xle", "lfg")
    filenames = ("*.lfg",)
    tokens: ClassVar[_Rules] = {
        "root": [
            (r'"', Comment.Multiline, "comment"),
            (r'^[ \t]*[^\s"]++[ \t]+[^\s"]++[ \t]+[A-Z]+[ \t]*\(1\.0\)|-{4,}', Generic.Heading),
            (rf"^([ \t]*)({_XLE_FIELDS})\b", bygroups(Whitespace, Keyword)),
            (
                r'^([ \t]*)((?:[^\s"`]|`.)++)([ \t]+)([^\s"*]++)([ \t]+)(\*|XLE\b)',
                bygroups(Whitespace, Name.Entity, Whitespace, Name.Class, Whitespace, Keyword),
            ),
            (
                rf"^([ \t]*)({_XLE_WORD})(?=(?:\([\w \t-]*\))?[ \t]*=(?:\s|\"))",
                bygroups(Whitespace, Name.Function),
            ),
            *_SPACE,
            (_XLE_FORM, String),
            (rf"(@)(\(?)({_XLE_WORD})", bygroups(Name.Function, Punctuation, Name.Function)),
            (rf"%{_XLE_WORD}", Name.Variable),
            (r"(?:XLE|ETC|ONLY|NULL|NOGOOD|STOPPOINT|NEUTRAL)(?![\w-])", Keyword),
            (r"\w++::\*?", Name.Builtin),
            (rf"{_XLE_WORD}(?=[*+]?[ \t]*(?::|--?>|→)|\[)", Name.Class),
            (
                rf"([\^!↑↓]|->|<-)((?:[ \t]*{_XLE_WORD}(?!:))*+)(?=[ \t]*\))",
                bygroups(Name.Builtin, Name.Attribute),
            ),
            (r"[\^!↑↓]", Name.Builtin),
            (
                rf"(=c\b|~?=|≠)([ \t]*)({_XLE_WORD})?",
                bygroups(Operator, Whitespace, Name.Constant),
            ),
            (r"--?>|\$c\b|[→$∈~¬<>*&|]", Operator),
            (r"[()\[\]{}:;,.]", Punctuation),
            (_XLE_WORD, Name),
            (r".", Text),
        ],
        "comment": [(r'"', Comment.Multiline, "#pop"), (r'[^"]+', Comment.Multiline)],
    }

    @staticmethod
    def analyse_text(text: str) -> float:
        return float(bool(re.search(r"(?:CONFIG|RULES|TEMPLATES|LEXICON) \(1\.0\)", text)))


class CfgLexer(RegexLexer):
    """NLTK's context-free grammars. Pygments gives `cfg` and `*.cfg` to INI files."""

    name = "NLTK CFG"
    aliases = ("nltk-cfg",)
    tokens: ClassVar[_Rules] = {
        "root": [
            (r"#.*", Comment.Single),
            (r"%\s?\w+", Keyword),
            (rf"{NONTERMINAL}(?=[ \t]*(?:--?>|→))", Name.Class),
            *_SPACE,
            (r""""[^"\n]*"?|'[^'\n]*'?""", String),
            (r"--?>|[→|\\]", Operator),
            (NONTERMINAL, Name),
            (r".", Text),
        ]
    }
