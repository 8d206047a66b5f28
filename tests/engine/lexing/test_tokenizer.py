import random

import pytest

from engine.errors import LFGError
from engine.lexing.tokenizer import tokenize
from tests.support.lexing import lexed, readings, word_list


@pytest.mark.parametrize(
    ("words", "text", "expected"),
    [
        ("oui|non|,|!", "oui,non!", "oui|,|non|!"),
        ("de|.", "de...", "de|?..."),
        ("de|...", "de…", "de|..."),
        ("de|…", "de ...", "de|…"),
        ('"|oui', "«\u00a0oui\u00a0»", '"|oui|"'),
        ("l'|eau", "L’eau", "l'|eau"),
        ("l’|eau", "l'eau", "l’|eau"),
        ("l'", "l'anti-gel", "l'|?anti-gel"),
        ("il", "qu'il", "?qu'|il"),
        ("aujourd'hui|aujourd'|hui", "aujourd’hui", "aujourd'hui"),
        ("Brien", "O'Brien", "?O'Brien"),
        ("dort|-il|il|-", "dort-il", "dort|-il"),
        ("dort|il", "dort-il", "dort|il"),
        ("va|-t-elle|-elle", "va-t-elle", "va|-t-elle"),
        ("va|-elle", "va-t-elle", "va|-elle"),
        ("va|elle", "va-t-elle", "va|elle"),
        ("donne|-le|-lui", "donne-le-lui", "donne|-le|-lui"),
        ("-il", "zorbe-t-il", "?zorbe|-il"),
        ("chien|loup", "chien-loup", "?chien-loup"),
        ("chien|loup|-", "chien-loup", "chien|-|loup"),
        ("ev|-de|de|-", "ev -de", "ev|-de"),
        ("chi-le|chi|-le", "chi-le", ["chi-le", "chi|-le"]),
        ("Mr.|Mr|.|Li", "Mr. Li.", "Mr.|Li|."),
        ("l'|art|art.|.", "l'art.", ["l'|art.", "l'|art|."]),
        ("does|n't|Kim|'s", "doesn’t Kim's", "does|n't|Kim|'s"),
        ("dogs|'", "dogs'", "dogs|'"),
        ("C++|C|+", "C++", "C++"),
        (".", "la S.N.C.F. et J. Li.", "?la|?S.N.C.F.|?et|?J.|?Li|."),
        ("été", "e\u0301te\u0301", "été"),
        ("chapeau", "cha\u00adpeau\u200b", "chapeau"),
        ("%|,|.", "3,5%, 12:30.", "?3,5|%|,|?12:30|."),
        ("(|)|.", "(https://example.org/a?b=1).", "(|?https://example.org/a?b=1|)|."),
        (",", "jo.li@example.org,", "?jo.li@example.org|,"),
        ("किताब|है|।", "किताब है।", "किताब|है|।"),
        ("ශ්\u200dරී|.", "ශ්\u200dරී.", "ශ්\u200dරී|."),
        ("می\u200cروم|؟", "می\u200cروم؟", "می\u200cروم|؟"),
        ("ok", "ok👩\u200d🔬", "ok|?👩\u200d🔬"),
        ("我|喝|茶|。", "我喝茶。", "我|喝|茶|。"),
        ("我|茶", "我喜欢茶", "我|?喜欢|茶"),
        ("研究|研究生|生命|命", "研究生命", ["研究|生命", "研究生|命"]),
        ("大学|大|学", "大学", "大学"),
        ("แมว|กิน", "แมวกิน", "แมว|กิน"),
        ("état", "Etat", "état"),
        ("ipad", "iPad", "ipad"),
        ("iyi", "İyi", "iyi"),
        ("le|chat", "LE Chat", "le|?Chat"),
        ("il|dit|:|«|viens", "Il dit : « Viens", "il|dit|:|«|viens"),
        ("pomme de terre|pomme|de|terre", "Pomme de  terre", ["pomme de terre", "pomme|de|terre"]),
        ("parce qu'|il", "Parce qu’il", "parce qu'|il"),
        ("jusqu'à ce que|jusqu'|à", "jusqu'à ce que", "jusqu'à ce que"),
        ("tout d' abord|d'", "tout d'abord", "tout d' abord"),
        ("New York|.", "New Yorker.", "?New|?Yorker|."),
        ("", " \t", ""),
    ],
)
def test_text_is_split_as_the_lexicon_suggests(words, text, expected):
    expected = [expected] if isinstance(expected, str) else expected
    assert readings(lexed(text, word_list(words))) == sorted(expected)


def test_an_amalgam_shares_its_token_and_can_end_a_multiword():
    grammar = word_list("près de|de|le|du|lac", amalgams={"du": "de le"})
    assert readings(lexed("Du lac", grammar)) == ["de|le|lac", "du|lac"]
    lattice = lexed("près du lac", grammar)
    assert readings(lattice) == ["près de|le|lac"]
    assert [(x.word.first, x.word.last) for x in lattice.lexemes] == [(0, 2), (1, 2), (2, 3)]


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({}, "dort|-il|?Bien|."),
        ({"lowercase": "all"}, "dort|-il|bien|."),
        ({"lowercase": "none"}, "?Dort|-il|?Bien|."),
        ({"split_hyphens": False}, "?Dort-il|?Bien|."),
        ({"spaces_only": True}, "?Dort-il|?Bien."),
    ],
)
def test_settings(settings, expected):
    grammar = word_list("dort|-il|bien|.", **settings)
    assert readings(lexed("Dort-il Bien.", grammar)) == [expected]


def test_a_listed_form_has_one_reading_in_an_xle_grammar():
    grammar = word_list("chi-le|chi|-le", notation="xle")
    assert readings(lexed("chi-le", grammar)) == ["chi-le"]


@pytest.mark.parametrize("text", ["a " * 2001, "a" * 20_001, "!" * 2001])
def test_a_sentence_past_the_limit_is_refused(text):
    with pytest.raises(LFGError, match=r"more than 20?,000"):
        tokenize(text, word_list("a"))


def test_tokens_account_for_every_character_of_any_text():
    grammar = word_list("l'|-il|a|a b|a.|.|-|n't|我|我们|们|de|le", amalgams={"du": "de le"})
    bits = [*"aAb.-'’ 1,我们好\u0301\u200d@_", "l'", "-t-il", "du", "n't", "www.", " "]
    chance = random.Random(1)
    for _ in range(1500):
        text = "".join(chance.choices(bits, k=chance.randrange(10)))
        lattice = lexed(text, grammar)
        assert "".join(token.text for token in lattice.tokens) == text.replace(" ", "")
        assert all(text[token.start : token.end] == token.text for token in lattice.tokens)
        found = readings(lattice)
        assert len(set(found)) == len(found) > 0, text
