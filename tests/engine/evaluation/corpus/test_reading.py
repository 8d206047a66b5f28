from itertools import islice, repeat

import pytest

from engine.evaluation.corpus.reading import lines, udag_blocks
from engine.evaluation.corpus.sentences import split_sentences


def test_a_line_is_one_sentence_however_many_pieces_it_has():
    assert list(lines(["a\n", " \n", "long", "er\n", "b"])) == ["a", "long", "b"]


def test_a_udag_block_without_its_end_does_not_swallow_the_next():
    text = "## note\n##DAG BEGIN\n1 a 2\n##DAG BEGIN\n1 b 2\n##DAG END\n"
    assert list(udag_blocks(text.splitlines(keepends=True))) == [
        "##DAG BEGIN\n1 a 2",
        "##DAG BEGIN\n1 b 2\n##DAG END",
    ]


@pytest.mark.parametrize(
    "sentences",
    [
        ["Il pleut.", "Viens-tu ?", "Non !"],
        ["M. Roy voit J.-P. Li à 3.5 km.", "Bon."],
        ["Il dit : « Viens. »", "Elle part…", "« Où ? » dit-il."],
        ['He said "Go."', "She went, e.g. home."],
        ["1. Lire la fig. Deux.", "2. Écrire."],
        ["我喝茶。", "你呢？"],
        ["वह आया।", "वह गया।"],
    ],
)
def test_running_text_is_split_at_its_stops(sentences):
    assert list(split_sentences([" ".join(sentences)], lambda word: word == "fig.")) == sentences


def test_a_blank_line_ends_a_sentence_and_a_line_end_does_not():
    pieces = ["Titre\n", "\n", "Le chat\n", "dort si lo", "ngtemps"]
    assert list(split_sentences(pieces)) == ["Titre", "Le chat dort si longtemps"]


def test_endless_text_without_stops_still_gives_sentences():
    assert [len(s.split()) for s in islice(split_sentences(repeat("a b\n")), 2)] == [500, 500]
