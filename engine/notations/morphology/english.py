"""English inflection, with the tags of XLE's closed analyser, for grammars that name it.

It has no dictionary. A stem is found by undoing the spelling rules, preferring stems that the
grammar's lexicon lists; any other word is guessed to be a noun, or an adjective or adverb by its
ending. Tags are respelt to suit the grammar, if that was written for a similar analyser.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterator, Sequence

from engine.notations.morphology import english_words as words

Analysis = tuple[str, ...]

_SPELLINGS = {
    "+Verb": ("+V",),
    "+Noun": ("+N",),
    "+Adj": ("+A",),
    "+Prop": ("+PN", "+Noun", "+N"),
    "+Pron": ("+Pronoun",),
    "+Prep": ("+P",),
    "+PastBoth": ("+Past",),
    "+PastTense": ("+Past",),
    "+PastPerf": ("+PastPart", "+Past"),
    "+Prog": ("+PresPart",),
    "+3sg": ("+3Sg", "+3P"),
    "+Non3sg": ("+Non3Sg",),
    "+1sg": ("+1Sg", "+Non3sg", "+Non3Sg"),
    "+13sg": ("+13Sg", "+123SP"),
    "+1P": ("+1Pers",),
    "+2P": ("+2Pers",),
    "+3P": ("+3Pers",),
    "+Acc": ("+Obl",),
}
# Left out if the grammar has no entry for them. Any other such tag rules the analysis out.
_DISPENSABLE = frozenset({"+123SP", "+13sg", "+Giv", "+Fem", "+Masc", "+Pers", "+3P", "+NomObl"})
_VERB_ENDINGS = {"s": ("+Pres", "+3sg"), "ing": ("+Prog",), "ed": ("+PastBoth", "+123SP")}
_NUMBER = re.compile(r"[0-9]+(?:(?P<ordinal>st|nd|rd|th)|(?:[,.][0-9]+)*)")
_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*")
_ADJECTIVE_ENDING = re.compile(r".{3,}(?:ful|less|ous|[ai]ble|ical|[st]ive|[^f]ish|tic)")
_SHORT_SYLLABLE = re.compile(r"(?:^|[^aeiou]|qu)[aeiou][^aeiouwxy]$")
_ONE_VOWEL = re.compile(r"(?:qu|[^aeiou])*[aeiou][^aeiou]*")


def _listed() -> dict[str, list[Analysis]]:
    forms: list[tuple[str, Analysis]] = []
    for base, past, *participle in words.IRREGULAR_VERBS:
        pasts, participles = past.split("/"), (participle or [past])[0].split("/")
        for form in dict.fromkeys(pasts + participles):
            tag = "+PastBoth" if form in participles else "+PastTense"
            forms.append((form, (base, "+Verb", tag if form in pasts else "+PastPerf", "+123SP")))
    forms += [(form, ("be", "+Verb", *tags)) for form, *tags in words.FORMS_OF_BE]
    forms += [(form, (stem, "+Pron", "+Pers", *tags)) for form, stem, *tags in words.PRONOUNS]
    forms += [(plural, (noun, "+Noun", "+Pl")) for noun, plural in words.IRREGULAR_PLURALS]
    forms += [(noun, (noun, "+Noun", "+SP")) for noun in words.INVARIANT_NOUNS]
    forms += [(word, (word, "+Prep")) for word in words.PREPOSITIONS]
    forms += [(word, (word, "+Adv")) for word in words.ADVERBS]
    forms += [(word, (word, "+Adj")) for word in words.ADJECTIVES]
    forms += [(word, (word, "+Num", "+Card")) for word in words.CARDINALS]
    forms += [(word, (word, "+Num", "+Ord")) for word in words.ORDINALS]
    for base, comparative, superlative in words.IRREGULAR_DEGREES:
        forms += [(comparative, (base, "+Adj", "+Comp")), (superlative, (base, "+Adj", "+Sup"))]
    listed: dict[str, list[Analysis]] = {word: [] for word in words.OTHER_FUNCTION_WORDS}
    for form, analysis in forms:
        listed.setdefault(form, []).append(analysis)
    return listed


_LISTED = _listed()
_STRONG_VERBS = frozenset(row[0] for row in words.IRREGULAR_VERBS)
_OPEN_TO_NOUNS = words.ADJECTIVES | words.CARDINALS | words.ORDINALS
_PLURALS = {row[0]: row[1] for row in words.IRREGULAR_PLURALS}
_NOUNS = words.NOUNS | words.ADJECTIVES_AND_NOUNS | set(_PLURALS)


def _suffixed(stem: str, suffix: str) -> set[str]:
    """The correct spellings; whether a longer stem doubles its consonant depends on stress."""
    if suffix == "s":
        if stem in ("have", "do", "go"):
            return {"has" if stem == "have" else stem + "es"}
        if re.search(r"[^aeiou]y$", stem):
            return {stem[:-1] + "ies"}
        return {stem + ("es" if re.search(r"(?:[sxz]|[cs]h)$", stem) else "s")}
    if suffix == "ing" and stem.endswith("ie"):
        return {stem[:-2] + "ying"}
    if stem.endswith("e"):
        keeps_e = suffix == "ing" and stem.endswith(("ee", "oe", "ye"))
        return {(stem if keeps_e else stem[:-1]) + suffix}
    if suffix != "ing" and re.search(r"[^aeiou]y$", stem):
        return {stem[:-1] + "i" + suffix}
    if _SHORT_SYLLABLE.search(stem):
        doubled = stem + ("k" if stem[-1] == "c" else stem[-1]) + suffix
        return {doubled} if _ONE_VOWEL.fullmatch(stem) else {doubled, stem + suffix}
    return {stem + suffix}


def _stems(form: str, suffix: str) -> list[str]:
    """Every stem that spells `form` with `suffix`, the likeliest first."""
    if not form.endswith(suffix):
        return []
    rest = form[: -len(suffix)]
    if suffix == "s":
        plain = re.search(r"(?:ss|x|zz|[cs]h|^[dg]o)e$", rest)
        guesses = [rest[:-2] + "y", *([rest[:-1], rest] if plain else [rest, rest[:-1]]), "have"]
    else:
        guesses = [rest[:-1] + "y", rest[:-1], rest, rest + "e", rest[:-1] + "ie"]
    return [stem for stem in guesses if len(stem) > 1 and form in _suffixed(stem, suffix)]


class EnglishAnalyser:
    """`is_guessed` tells the stems whose categories come, or also come, from `-unknown`."""

    def __init__(self, headwords: Container[str], is_guessed: Callable[[str], bool]) -> None:
        self._headwords = headwords
        self._is_guessed = is_guessed

    def analyse(self, token: str) -> Sequence[Analysis]:
        found = (respelt for analysis in self._analyses(token) for respelt in self._suit(analysis))
        return list(dict.fromkeys(found))

    def _analyses(self, token: str) -> list[Analysis]:
        if number := _NUMBER.fullmatch(token):
            return [(token, "+Dig", "+Ord" if number["ordinal"] else "+Card")]
        if not _WORD.fullmatch(token):
            return []
        if token[0].isupper() and token != "I":
            return self._name(token)
        inflected = [*self._verbs(token), *self._degrees(token, words.ADJECTIVES)]
        closed = token in _LISTED and token not in _NOUNS and token not in _STRONG_VERBS
        found = [*_LISTED.get(token, ()), *inflected, *self._degrees(token, self._own_stems(token))]
        if token in self._headwords or token in _STRONG_VERBS:
            found += [(token, "+Verb", "+Pres", "+Non3sg")]
        if closed:
            may_be_noun = token in _OPEN_TO_NOUNS and self._speaks_for_itself(token)
            return found + [(token, "+Noun", "+Sg")] * may_be_noun
        found += () if inflected or token in _NOUNS else self._guessed_verb(token)
        if token in _NOUNS or token in self._headwords:
            return [*found, (token, "+Noun", "+Sg"), *self._modifier(token)]
        if token.endswith("s") and not token.endswith(("ss", "us", "is")):
            return [*found, *self._plural(token)]
        if inflected or re.search(r"..[^e]ed$", token):
            return found
        return found + (self._modifier(token) or [(token, "+Noun", "+Sg")])

    def _name(self, token: str) -> list[Analysis]:
        gender = ("+Fem",) if token in words.WOMEN else ("+Masc",) if token in words.MEN else ()
        lower = token.lower()
        if not gender and token not in self._headwords and lower in _LISTED:
            return []
        return [(token, "+Prop", *("+Giv",) * bool(gender), *gender, "+Sg")]

    def _verbs(self, token: str) -> Iterator[Analysis]:
        for suffix, tags in _VERB_ENDINGS.items():
            stems = _stems(token, suffix)
            known = [stem for stem in stems if stem in self._headwords or stem in _STRONG_VERBS]
            for stem in known:
                if stem != "be" and not (suffix == "ed" and stem in _STRONG_VERBS):
                    yield (stem, "+Verb", *tags)

    def _guessed_verb(self, token: str) -> list[Analysis]:
        """It comes to nothing unless `-unknown` offers a verb's stem."""
        for suffix, tags in _VERB_ENDINGS.items():
            if stems := _stems(token, suffix):
                regular = _STRONG_VERBS.isdisjoint(stems) and self._is_guessed(stems[0])
                return [(stems[0], "+Verb", *tags)] if regular else []
        return [(token, "+Verb", "+Pres", "+Non3sg")] if self._is_guessed(token) else []

    def _degrees(self, token: str, adjectives: Container[str]) -> Iterator[Analysis]:
        for suffix, tag in (("er", "+Comp"), ("est", "+Sup")):
            yield from ((stem, "+Adj", tag) for stem in _stems(token, suffix) if stem in adjectives)

    def _own_stems(self, token: str) -> list[str]:
        return list(filter(self._speaks_for_itself, _stems(token, "er") + _stems(token, "est")))

    def _speaks_for_itself(self, stem: str) -> bool:
        """Whether its entry alone decides its categories, so that wrong tags do no harm."""
        return stem in self._headwords and not self._is_guessed(stem)

    def _plural(self, token: str) -> list[Analysis]:
        stems = _stems(token, "s")
        known = [stem for stem in stems if stem in _NOUNS or stem in self._headwords]
        regular = [stem for stem in known or stems[:1] if _PLURALS.get(stem, token) == token]
        return [(stem, "+Noun", "+Pl") for stem in regular if stem not in words.INVARIANT_NOUNS]

    def _modifier(self, token: str) -> list[Analysis]:
        if token in _NOUNS:
            return []
        if self._speaks_for_itself(token):
            return [(token, "+Adj"), (token, "+Adv")]
        if token.endswith("ly") and len(token) > 4:
            return [(token, "+Adv")]
        return [(token, "+Adj")] if _ADJECTIVE_ENDING.fullmatch(token) else []

    def _suit(self, analysis: Analysis) -> list[Analysis]:
        stem, *tags = analysis
        if "+SP" in tags and "+SP" not in self._headwords:
            return [
                respelt
                for number in ("+Sg", "+Pl")
                for respelt in self._suit((stem, *(number if t == "+SP" else t for t in tags)))
            ]
        spelt = []
        for tag in tags:
            candidates = (tag, *_SPELLINGS.get(tag, ()), tag.upper())
            known = next((spelling for spelling in candidates if spelling in self._headwords), None)
            if known or tag not in _DISPENSABLE:
                spelt.append(known or tag)
        return [(stem, *spelt)]
