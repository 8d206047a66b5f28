"""From a word lattice to a lexeme lattice: entries, chains of morphemes, and guesses."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field

from engine.budget import Budget
from engine.grammar.descriptions import And, Description, IfPresent, Not, Or
from engine.grammar.lexicon import Entry
from engine.grammar.model import Grammar
from engine.lexing.characters import kind_of
from engine.lexing.lattice import Lexeme, LexemeLattice, Word, WordLattice
from engine.lexing.paths import Edge, on_cheapest_paths, on_paths
from engine.results import Token

_SPECIAL_KINDS = ("number", "url", "email")
_SXPIPE_KINDS = {
    **dict.fromkeys(("_NUM", "_NUMBER", "_ROMNUM"), "number"),
    **{"_URL": "url", "_EMAIL": "email", "_uw": "unknown", "_Uw": "capitalized"},
}


@dataclass(slots=True)
class _Slot:
    """The words between two positions, such as `Rose` and `rose`, and what they may be."""

    words: list[Word] = field(default_factory=list)
    entries: list[tuple[Word, Entry]] = field(default_factory=list)
    chains: dict[tuple[str, ...], Word] = field(default_factory=dict)
    listed: bool = False  # in the lexicon or the morphology, not guessed
    special: bool = False  # a number or the like, for which the grammar has entries


def lex(words: WordLattice, grammar: Grammar, budget: Budget) -> LexemeLattice:
    """Unlisted words are kept only where no path with fewer of them covers their tokens."""
    slots: dict[Edge, _Slot] = defaultdict(_Slot)
    for word in words.words:
        slots[word.start, word.end].words.append(word)
    for slot in slots.values():
        budget.poll()
        _fill(slot, grammar, words.tokens)
    needed = on_cheapest_paths({e: int(not s.listed) for e, s in slots.items()}, words.end)
    kept = on_paths(needed | {edge for edge, slot in slots.items() if slot.listed}, words.end)
    ordered = {edge: slots[edge] for edge in sorted(kept)}
    unknown = (
        _written(slot.words[0], words.tokens)
        for slot in ordered.values()
        if not (slot.listed or slot.special)
    )
    lexemes, end = _number(ordered, grammar)
    return LexemeLattice(words.tokens, lexemes, end, tuple(dict.fromkeys(unknown)))


def _written(word: Word, tokens: Sequence[Token]) -> str:
    """The tokens behind a special form of SxPipe; any other form stands for itself."""
    if word.form in _SXPIPE_KINDS:
        return " ".join(token.text for token in tokens[word.first : word.last]) or word.form
    return word.form


def _fill(slot: _Slot, grammar: Grammar, tokens: Sequence[Token]) -> None:
    unlisted = [word for word in slot.words if not _add_listed(slot, word, grammar)]
    slot.listed = len(unlisted) < len(slot.words)
    for word in unlisted:
        if not grammar.lexicon.amalgams(word.form):
            _add_guesses(slot, word, _written(word, tokens), grammar)
    word = slot.words[0]
    slot.entries += ((word, entry) for entry in grammar.lexicon.token(word.form))


def _add_listed(slot: _Slot, word: Word, grammar: Grammar) -> bool:
    lexicon = grammar.lexicon
    entries = lexicon.lookup(word.form)
    if not entries and "_" in word.form and not grammar.settings.tokenizer.spaces_only:
        # SxPipe writes `pomme_de_terre`, and `de__prep` for a part of an amalgam.
        entries = lexicon.lookup(word.form.partition("__")[0].replace("_", " "))
    twins = {_content(e) for other, e in slot.entries if other.form.lower() == word.form.lower()}
    slot.entries += ((word, e) for e in entries if not twins or _content(e) not in twins)
    analyses = grammar.morphology.analyse(word.form) if grammar.morphology else ()
    chains = [chain for chain in analyses if chain and all(map(lexicon.morpheme, chain))]
    for chain in chains:
        slot.chains.setdefault(chain, word)
    return bool(entries or chains)


def _content(entry: Entry) -> Hashable:
    """Equal for the entries of `Niemand` and `niemand` if they say the same, as they often do."""
    texts = []
    stack: list[Description] = [entry.description]
    while stack:
        part = stack.pop()
        if isinstance(part, And | Or):
            stack += part.parts
        elif isinstance(part, Not | IfPresent):
            texts.append(type(part).__name__)
            stack.append(part.description)
        else:
            texts.append("".join(part.origin.text.split()))
    return entry.category, tuple(sorted(texts))


def _add_guesses(slot: _Slot, word: Word, form: str, grammar: Grammar) -> None:
    kind = _SXPIPE_KINDS.get(word.form) or kind_of(form)
    entries = list(grammar.lexicon.guess(form, kind))
    slot.special |= bool(entries) and kind in _SPECIAL_KINDS
    ordinary = kind != "punctuation" or grammar.notation == "xle"
    opens_sentence = kind == "capitalized" and word.first == 0
    if ordinary and not slot.listed and (opens_sentence or not entries):
        taken = {entry.category for entry in entries}
        entries += (e for e in grammar.lexicon.guess(form, "unknown") if e.category not in taken)
    slot.entries += ((word, entry) for entry in entries)


# A position of the word lattice, then for one inside a word that word's end and its morphemes.
_Place = tuple[int, int, tuple[str, ...]]


def _arcs(
    edge: Edge, slot: _Slot, grammar: Grammar
) -> Iterator[tuple[_Place, _Place, Word, Entry | None, bool]]:
    """The chains of one slot form a trie, so a stem that they share is one lexeme."""
    start: _Place = (edge[0], 0, ())
    end: _Place = (edge[1], 0, ())
    for word, entry in slot.entries:
        yield start, end, word, entry, False
    if not (slot.entries or slot.chains):
        yield start, end, slot.words[0], None, False
    seen = set()
    for chain, word in slot.chains.items():
        places = [start, *((*edge, chain[:n]) for n in range(1, len(chain))), end]
        for step in zip(places, places[1:], chain, strict=False):
            if step not in seen:
                seen.add(step)
                for entry in grammar.lexicon.morpheme(step[2]):
                    yield step[0], step[1], word, entry, True


def _number(slots: dict[Edge, _Slot], grammar: Grammar) -> tuple[tuple[Lexeme, ...], int]:
    arcs = [arc for edge, slot in slots.items() for arc in _arcs(edge, slot, grammar)]
    places = sorted({place for arc in arcs for place in arc[:2]})
    numbers = {place: number for number, place in enumerate(places)}
    lexemes = [Lexeme(numbers[arc[0]], numbers[arc[1]], *arc[2:]) for arc in arcs]
    lexemes.sort(key=lambda lexeme: lexeme.start)
    return tuple(lexemes), max(len(places) - 1, 0)
