import random

import pytest

from engine.budget import Budget
from engine.errors import LFGError
from engine.lexing.dag import read_dag, read_udag
from engine.lexing.lexer import lex
from engine.lexing.pieces import cut_points, piece
from tests.support.lexing import paths, readings, word_list


def forms(lattice):
    return paths(lattice.words, lattice.end, lambda word: word.form)


def spans(lattice):
    return {word.form: (word.first, word.last) for word in lattice.words}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("a (b | c d) e", ["a|b|e", "a|c|d|e"]),
        ("[a] b [c | d]", ["a|b", "a|b|c", "a|b|d", "b", "b|c", "b|d"]),
        ("a [[b]] | c", ["a", "a|b", "c"]),
        (r"{\}} \( a\ b", ["(|a b"]),
        ("(" * 5000 + "a" + ")" * 5000, ["a"]),
        ("", [""]),
    ],
    ids=range(6),
)
def test_dag_paths(line, expected):
    assert forms(read_dag(line)) == expected


def test_words_lie_over_their_tokens():
    lattice = read_dag("({eau} eau {de} de {vie} vie | {eau de vie} eau_de_vie) {du} à {du} le")
    assert [token.text for token in lattice.tokens] == ["eau", "de", "vie", "du"]
    assert spans(lattice)["eau_de_vie"] == (0, 3)
    assert spans(lattice)["à"] == spans(lattice)["le"] == (3, 4)


def test_a_repeated_token_is_no_amalgam():
    assert len(read_dag("{très} très {très} très").tokens) == 2


def test_sxpipe_forms_find_their_entries():
    grammar = word_list("eau de vie|de", guesses={"number": "num"})
    words = read_dag('{<F id="E1F1">deux</F>} _NUM {eau de vie} eau_de_vie {d} de__prep')
    assert readings(lex(words, grammar, Budget())) == ["deux|eau de vie|de"]


def test_udag_states_may_have_any_numbers():
    block = "##DAG BEGIN\n7\t{a} a\t3\n3\t{b} b\t1\n7\t{a b} a_b\t1\n##DAG END"
    assert forms(read_udag(block)) == ["a_b", "a|b"]


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (read_dag, "a (b", "column 3 .* never closed"),
        (read_dag, "(a]", "column 3 .* unexpected"),
        (read_dag, "a {b", "column 3 .* closing"),
        (read_dag, "[a] " * 3000, "more than"),
        (read_udag, "1\ta\t2\n2\tb", "line 2"),
        (read_udag, "1\ta\t2\n2\tb\t3\n3\tc\t2\n3\td\t4", "cycle"),
        (read_udag, "1\ta\t2\n3\tb\t4", "one first state"),
    ],
    ids=range(7),
)
def test_errors_say_where_and_why(read, text, message):
    with pytest.raises(LFGError, match=message):
        read(text)


def test_any_line_gives_a_lattice_that_can_be_cut_or_an_error():
    chance, grammar, read = random.Random(2), word_list("a|b"), 0
    bits = ["a ", "b ", "{x} c ", "{x y} d ", "(a|b b)", "[a]", *"()[]|{\\"]
    for _ in range(3000):
        line = "".join(chance.choices(bits, k=chance.randrange(7)))
        try:
            words = read_dag(line)
        except LFGError:
            continue
        read += 1
        assert all(0 <= w.first < w.last <= len(words.tokens) for w in words.words), line
        lattice = lex(words, grammar, Budget())
        for point in cut_points(lattice):
            assert piece(lattice, 0, point).lexemes, line
            assert piece(lattice, point, len(words.tokens)).lexemes, line
    assert read > 500
