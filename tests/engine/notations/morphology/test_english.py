import pytest

from engine.notations.morphology.english import EnglishAnalyser
from tests.support.xle import counts, load

TAGS = {"+123SP", "+Giv", "+Fem", "+Masc", "+SP"}
STEMS = {"hop", "hope", "carry", "tie", "visit", "prefer", "wash", "agree"}


def analyses(token, headwords=TAGS | STEMS):
    analyser = EnglishAnalyser(headwords, is_guessed=lambda stem: False)
    return {"".join(analysis) for analysis in analyser.analyse(token)}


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
        ("seven", "seven+Num+Card"),
        ("1,200", "1,200+Dig+Card"),
        ("21st", "21st+Dig+Ord"),
        ("foolish", "foolish+Adj"),
        ("catfish", "catfish+Noun+Sg"),
    ],
)
def test_analysis(token, expected):
    assert analyses(token) == set(expected.split())


def test_tags_are_respelt_for_a_grammar_with_similar_ones():
    headwords = {"+Past", "+Pronoun", "+1Pers", "+Sg", "+Pl", "hop"}
    assert analyses("hopped", headwords) == {"hop+Verb+Past"}
    assert analyses("us", headwords) == {"we+Pronoun+Acc+1Pers+Pl"}
    assert analyses("deer", headwords) == {"deer+Noun+Sg", "deer+Noun+Pl"}


def inflecting(folder, lexicon):
    rules = """S --> A* N V. N --> NS_BASE NT_BASE NUM_BASE. A --> AS_BASE AT_BASE (DEG_BASE).
    V --> VS_BASE VT_BASE TENSE_BASE AGR_BASE."""
    tags = """+Noun NT XLE. +Sg NUM XLE. +Adj AT XLE. +Comp DEG XLE. +Verb VT XLE.
    +PastBoth TENSE XLE. +123SP AGR XLE. """
    morphology = "T X MORPHOLOGY (1.0)\nANALYZE:\nbuilt-in-english\n----"
    return load(folder, rules, tags + lexicon, config="MORPHOLOGY (T X).", more=morphology)


@pytest.mark.parametrize(
    ("lexicon", "good", "bad"),
    [
        ("-unknown NS XLE; AS XLE. fish +VS XLE; ETC.", "big fish fished", "fish cat fished"),
        ("-unknown NS XLE; AS XLE. park +VS XLE; ETC.", "big park parked", "park cat parked"),
        ("-unknown NS XLE; VS XLE.", "cat purred", "cat sleeped"),
        ("-unknown NS XLE. purr VS XLE.", "cat purred", "cat hissed"),
        ("-unknown NS XLE. purr VS XLE. sleek AS XLE.", "sleeker cat purred", "purrer cat purred"),
        ("purr VS XLE. major NS XLE. minor AS XLE.", "minor major purred", "major minor purred"),
    ],
)
def test_the_lexicon_decides_what_the_spelling_cannot(tmp_path, lexicon, good, bad):
    assert counts(inflecting(tmp_path, lexicon), [good, bad]) == {good: 1, bad: 0}
