from engine.budget import Budget
from engine.cstructure.diagnosis import find_stop
from engine.cstructure.dotted import Phrase
from tests.support.backbones import chart_of

RULES = "S -> NP VP; NP -> d adj* n; VP -> v NP PP; VP -> i adv?; PP -> p NP"


def stop_in(words, root="S"):
    return find_stop(chart_of(RULES, words, root), Budget())


def gist(stop):
    return stop.notes[0].replace(", test.rules:1", "")


def test_a_word_that_no_rule_expects():
    stop = stop_in("d n v d n i/x d n")
    assert (stop.token, stop.word, stop.categories) == (5, "i/x", ("i", "x"))
    assert (stop.expected, stop.expected_words, stop.could_end) == (("PP",), ("p",), False)
    (rule,) = stop.rules
    assert (rule.text, rule.first, rule.last, rule.span.line) == ("VP → v NP • PP", 2, 5, 3)
    assert rule.found == (Phrase("v", 2, 3), Phrase("NP", 3, 5))
    assert gist(stop) == (
        'The parse stopped at "i/x" (i/x), after "n" (n), where the grammar expects PP '
        "(the next word could be p)."
    )
    assert stop.notes[1:] == (
        f"The rule that came closest is VP → v NP • PP ({rule.daughter.place}).",
        '"i/x" has a place only in VP (test.rules:1).',
        "See also the rules for PP (test.rules:5).",
    )


def test_a_sentence_that_ends_too_soon():
    stop = stop_in("d adj")
    assert [rule.text for rule in stop.rules] == ["NP → d adj • n", "NP → d adj • adj n"]
    assert gist(stop) == 'The sentence ends after "adj" (adj), where the grammar expects n or adj.'


def test_an_unknown_word_after_a_whole_sentence():
    stop = stop_in("d n i ?")
    assert [rule.text for rule in stop.rules] == ["VP → i • (adv)"]
    assert gist(stop) == (
        'The parse stopped at "?" (not in the lexicon), after "i" (i), '
        "where the grammar expects the end of the sentence or adv."
    )


def test_a_first_word_that_begins_nothing():
    stop = stop_in("v")
    assert (stop.token, stop.expected, stop.expected_words) == (0, ("NP",), ("d",))
    assert stop.rules[0].text == "S → • NP VP"
    assert stop_in("v", root="n").expected == ("n",)
    assert stop_in("").word is None
