import pytest

from engine.notations.loading import GrammarLoader
from engine.options import Options
from engine.pipeline import Parser


def load(folder, text):
    (folder / "g.cfg").write_text(text, encoding="utf-8")
    return GrammarLoader(folder / "g.cfg").load()


@pytest.mark.parametrize(
    ("text", "sentence", "trees"),
    [
        ("S -> S S | 'a'", "a a a a", 5),
        ("S -> 'a'\nS -> \"a\" | 'a'", "a", 1),
        ("# a note\nT -> 'b'\n%start S\nS -> T \\\n  T  # twice", "b b", 1),
        ("S -> A 'a'\nA -> | 'a'", "a", 1),
        ("S -> a 'a'\na -> 'b'", "b a", 1),
        ("S -> 'a,' '#' \"it's\" '“'", "a, # it's “", 1),
        ("S → NP/x ‘a’\nNP/x->'b'", "b a", 1),
        ("S -> 'a'", "A", 0),
    ],
)
def test_trees_are_counted_as_nltk_counts_them(tmp_path, text, sentence, trees):
    grammar = load(tmp_path, text)
    assert not grammar.diagnostics
    assert Parser(grammar).parse(sentence, Options(strict=True)).trees == trees


def test_every_bad_line_is_reported(tmp_path):
    grammar = load(tmp_path, "S -> 'a\nS A\nS -> A [0.5]\n%begin S\nS -> A & B")
    assert [(d.span.line, d.span.column) for d in grammar.errors] == [
        *((1, 6), (2, 1), (3, 8), (4, 1), (5, 8))
    ]


def test_occurrences_tell_definitions_from_uses(tmp_path):
    grammar = load(tmp_path, "%start S\nS -> A 'b' # C")
    found = [(o.kind, o.name, o.defines) for o in grammar.occurrences(grammar.files[0].path)]
    assert found == [
        ("category", "S", False),
        ("category", "S", True),
        ("category", "A", False),
        ("word", "b", True),
    ]
