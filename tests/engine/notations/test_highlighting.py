import pytest
from pygments.token import Comment, Error, Generic, Keyword, Name, String

from engine.notations.finding import sample_folder
from engine.notations.highlighting import CfgLexer, XleLexer, XlfgLexer


def tokens(lexer, text):
    return [(kind, value) for _, kind, value in lexer().get_tokens_unprocessed(text)]


@pytest.mark.parametrize(
    ("lexer", "text", "word", "kind"),
    [
        (XlfgLexer, "S -> NP VP;", "S", Name.Class),
        (XlfgLexer, "S -> NP/cl VP // why", " NP/cl VP ", Name.Class),
        (XlfgLexer, "  $2 < ($$ adjunct)", "$2", Name.Builtin),
        (XlfgLexer, 'été 200 n [pred="été", @ms];', "été", Name.Entity),
        (XlfgLexer, 'été 200 n [pred="a//b", @ms];', '"a//b"', String),
        (XlfgLexer, "été n [@ms];", "@ms", Name.Function),
        (XlfgLexer, "TABLE er -er;", "TABLE", Keyword),
        (XlfgLexer, "/* a\nS -> b; */", " a\nS -> b; ", Comment),
        (XleLexer, "A B RULES (1.0)", "A B RULES (1.0)", Generic),
        (XleLexer, "S --> NP: (^ SUBJ)=!; VP.", "NP", Name.Class),
        (XleLexer, "S --> NP: (^ SUBJ)=!; VP.", " SUBJ", Name.Attribute),
        (XleLexer, 'a`" N * @(T x) "it\'s\nso".', "it's\nso", Comment),
        (XleLexer, "dog N * (^ PRED)='dog'.", "'dog'", String),
        (XleLexer, "aren't V * @AREN'T (^ PRED)='be'.", "AREN'T", Name.Function),
        (XleLexer, "aren't V * @AREN'T (^ PRED)='be'.", "'be'", String),
        (XleLexer, "S --> N': (^ F)=o'clock; V'.", "N'", Name.Class),
        (XleLexer, "S --> N': (^ F)=o'clock; V'.", "o'clock", Name.Constant),
        (XleLexer, "x V * (^ PRED)='s'appeler<(^ SUBJ)>'.", "'s'appeler<(^ SUBJ)>'", String),
        (CfgLexer, "S -> '#' A # note", "# note", Comment),
    ],
)
def test_what_a_reader_looks_for_stands_out(lexer, text, word, kind):
    assert any(value == word and found in kind for found, value in tokens(lexer, text))


@pytest.mark.parametrize("lexer", [XlfgLexer, XleLexer, CfgLexer])
def test_no_text_is_lost_or_marked_wrong(lexer):
    text = (sample_folder() / "french" / "french.rules").read_text(encoding="utf-8")[:5000]
    found = tokens(lexer, text + "\n\\ ` \" ' \x07 𝄞")
    assert "".join(value for _, value in found).startswith(text)
    assert Error not in {kind for kind, _ in found}


def test_a_line_lexes_the_same_alone_as_in_its_file():
    lines = (sample_folder() / "french" / "french.lexicon").read_text(encoding="utf-8")
    lines = lines.splitlines(keepends=True)[:100]
    alone = [token for line in lines for token in tokens(XlfgLexer, line)]
    assert alone == tokens(XlfgLexer, "".join(lines))
