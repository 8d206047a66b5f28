import pytest

from engine.notations.morphology.english import EnglishAnalyser

TAGS = {"+123SP", "+Giv", "+Fem", "+Masc", "+SP"}
STEMS = {"hop", "hope", "carry", "tie", "visit", "prefer", "wash", "agree"}


def analyses(token, headwords=TAGS | STEMS):
    return {"".join(analysis) for analysis in EnglishAnalyser(headwords).analyse(token)}


@pytest.mark.parametrize(
    ("token", "expected"),
    [
        ("hopped", "hop+Verb+PastBoth+123SP"),
        ("hoped", "hope+Verb+PastBoth+123SP"),
        ("carried", "carry+Verb+PastBoth+123SP"),
        ("tying", "tie+Verb+Prog"),
        ("agreeing", "agree+Verb+Prog"),
        ("visiting", "visit+Verb+Prog"),
        ("preferred", "prefer+Verb+PastBoth+123SP"),
        ("washes", "wash+Verb+Pres+3sg wash+Noun+Pl"),
        ("wrote", "write+Verb+PastTense+123SP"),
        ("written", "write+Verb+PastPerf+123SP"),
        ("writed", ""),
        ("boxes", "box+Noun+Pl"),
        ("horses", "horse+Noun+Pl"),
        ("cities", "city+Noun+Pl"),
        ("glass", "glass+Noun+Sg"),
        ("teeth", "tooth+Noun+Pl"),
        ("tooths", ""),
        ("sheep", "sheep+Noun+SP"),
        ("bigger", "big+Adj+Comp"),
        ("careful", "careful+Adj"),
        ("softly", "softly+Adv"),
        ("Helen", "Helen+Prop+Giv+Fem+Sg"),
        ("Oslo", "Oslo+Prop+Sg"),
        ("the", ""),
    ],
)
def test_analysis(token, expected):
    assert analyses(token) == set(expected.split())


def test_tags_are_respelt_for_a_grammar_with_similar_ones():
    headwords = {"+Past", "+Pronoun", "+1Pers", "+Sg", "+Pl", "hop"}
    assert analyses("hopped", headwords) == {"hop+Verb+Past"}
    assert analyses("us", headwords) == {"we+Pronoun+Acc+1Pers+Pl"}
    assert analyses("deer", headwords) == {"deer+Noun+Sg", "deer+Noun+Pl"}
