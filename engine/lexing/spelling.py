"""Spelling suggestions for an unknown word, by edit distance over the lexicon's forms."""

from __future__ import annotations

import unicodedata

from engine.grammar.lexicon import Lexicon

MOST_SUGGESTIONS = 3


def suggest(word: str, lexicon: Lexicon) -> tuple[str, ...]:
    """The nearest forms first; a wrong accent or letter case is nearer than a wrong letter."""
    if not any(character.isalpha() for character in word):
        return ()
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    small, bare = word.lower(), _bare(word)
    most_edits = 1 if len(word) <= 4 else 2
    near = process.extract(
        small,
        list(lexicon.forms_near(word)),
        scorer=OSA.distance,
        processor=str.lower,
        score_cutoff=most_edits + 1,
        limit=None,
    )
    ranked = sorted({(OSA.distance(bare, _bare(form)), edits, form) for form, edits, _ in near})
    forms = [
        form
        for edits, _, form in ranked
        if form != word and edits <= most_edits and edits < len(bare)
    ]
    return tuple(forms[:MOST_SUGGESTIONS])


def _bare(form: str) -> str:
    decomposed = unicodedata.normalize("NFD", form.lower())
    return "".join(character for character in decomposed if not unicodedata.combining(character))
