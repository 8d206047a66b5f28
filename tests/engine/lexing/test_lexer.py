import pytest

from engine.budget import Budget, Cancelled
from engine.lexing.lexer import lex
from engine.lexing.pieces import cut_points, piece
from engine.lexing.spelling import suggest
from engine.lexing.tokenizer import tokenize
from tests.support.lexing import lexed, readings, word_list

GUESSES = {"unknown": "n", "capitalized": "name", "number": "num"}


def test_each_kind_of_form_gets_its_guess_or_else_the_general_one():
    lattice = lexed("a zorb Zorb 12 500 www.example.org §", word_list("a", guesses=GUESSES))
    assert readings(lattice, categories=True) == [
        "a/w|zorb/n|Zorb/name|12 500/num|www.example.org/n|?§"
    ]
    assert lattice.unknown == ("zorb", "Zorb", "www.example.org", "§")


def test_an_unknown_first_word_may_or_may_not_be_a_name():
    lattice = lexed("Zorb", word_list("a", guesses=GUESSES))
    assert readings(lattice, categories=True) == ["Zorb/n", "Zorb/name"]


def test_a_known_word_is_guessed_to_be_a_name_only_inside_the_sentence():
    lattice = lexed("Blanc Blanc", word_list("blanc/adj", guesses=GUESSES, lowercase="all"))
    assert readings(lattice, categories=True) == ["blanc/adj|Blanc/name", "blanc/adj|blanc/adj"]
    assert lattice.unknown == ()


def test_no_guess_is_made_inside_a_listed_multiword():
    lattice = lexed("ad hoc", word_list("ad hoc", guesses=GUESSES))
    assert (readings(lattice), lattice.unknown) == (["ad hoc"], ())


def test_an_entry_repeated_with_a_capital_counts_once():
    lattice = lexed("Rose", word_list("Rose/name adj|rose/adj n"))
    assert readings(lattice, categories=True) == ["Rose/adj", "Rose/name", "rose/n"]


def test_analyses_share_their_stem_and_count_once():
    analyses = ["walk +V +3sg", "walk +N +Pl", "walk +N +Pl", "walk +Unlisted"]
    lattice = lexed("Walks", word_list("a", analyses={"walks": analyses, "Walks": analyses}))
    assert readings(lattice) == ["walk|+N|+Pl", "walk|+V|+3sg"]
    assert [x.entry.form for x in lattice.lexemes].count("walk") == 1
    assert all(x.morpheme for x in lattice.lexemes)


def test_a_word_whose_analyses_all_have_gaps_is_unknown():
    lattice = lexed("walks", word_list("a", analyses={"walks": ["walk +Unlisted"]}))
    assert (readings(lattice), lattice.unknown) == (["?walks"], ("walks",))


def test_every_token_gets_the_token_entry_and_stays_unknown():
    lattice = lexed("a b", word_list("a", guesses={"token": "T"}))
    assert readings(lattice, categories=True) == ["a/T|b/T", "a/w|b/T"]
    assert lattice.unknown == ("b",)


def test_lexing_stops_when_cancelled():
    grammar, budget = word_list("a"), Budget()
    budget.cancel()
    with pytest.raises(Cancelled):
        lex(tokenize("a", grammar), grammar, budget)


def test_pieces_never_cut_an_amalgam_or_a_chain():
    grammar = word_list(
        "eau|de|le|lac|eau de|ad hoc", amalgams={"du": "de le"}, analyses={"lacs": ["lac +Pl"]}
    )
    lattice = lexed("eau du lacs ad hoc zorb", grammar)
    assert cut_points(lattice) == [1, 2, 3, 5]
    assert readings(piece(lattice, 0, 2)) == ["eau de|le", "eau|de|le"]
    assert readings(piece(lattice, 1, 3)) == ["de|le|lac|+Pl"]
    assert piece(lattice, 0, 1).unknown == ()
    assert piece(lattice, 3, 6).unknown == ("zorb",)
    assert piece(lattice, 3, 6).tokens is lattice.tokens


def test_any_two_cut_points_bound_a_piece_even_where_readings_cross():
    lattice = lexed("研究生命好", word_list("研究|研究生|生命|命|好"))
    points = [0, *cut_points(lattice), len(lattice.tokens)]
    assert len(points) == 4
    assert all(piece(lattice, a, b).lexemes for a in points for b in points if a < b)


@pytest.mark.parametrize(
    ("word", "expected"),
    [("cihen", ("chien", "chiens")), ("ete", ("été", "eue")), ("paris", ("Paris",)), ("zzz", ())],
)
def test_suggestions_come_nearest_first(word, expected):
    assert suggest(word, word_list("chiens|chien|chat|eue|été|Paris|a").lexicon) == expected
