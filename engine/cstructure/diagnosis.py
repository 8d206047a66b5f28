"""Why a sentence has no tree: where the parse stopped, and what the grammar wanted there."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from engine.budget import Budget
from engine.collector import paused_collector
from engine.cstructure.backbone import Backbone
from engine.cstructure.columns import Column, Table
from engine.cstructure.dotted import DottedRule, dotted_rules
from engine.cstructure.earley import Chart, sweep
from engine.cstructure.positions import Positions, TokenMap, inside_words
from engine.grammar.lexicon import SUBLEXICAL
from engine.grammar.source import Span
from engine.lexing.lattice import Lexeme, LexemeLattice
from engine.values import by_value

MOST_RULES = 8
MOST_NAMED = 6  # categories in one sentence of a note
MOST_CITED = 3  # lines in one list

Places: TypeAlias = tuple[tuple[str, Span], ...]  # categories, each with a line


class Reading(NamedTuple):
    """A word as it was typed, with its entries."""

    word: str
    entries: Places

    @property
    def text(self) -> str:
        lines: dict[str, list[str]] = {}
        for category, span in self.entries:
            lines.setdefault(span.place, []).append(category)
        kinds = [f"{'/'.join(_plain(names))}, {place}" for place, names in lines.items()]
        return f'"{self.word}" ({"; ".join(kinds[:MOST_CITED]) or "not in the lexicon"})'


@by_value
class Stop:
    """`tokens[:token]` can begin a `root`, and no `root` goes on as the sentence does."""

    root: str
    token: int  # the number of tokens, if the sentence ended too soon
    word: str | None  # None at the end of the sentence
    categories: tuple[str, ...]  # of that word; none if it is unknown
    expected: tuple[str, ...]  # what the rules in progress wanted next, closest rule first
    expected_words: tuple[str, ...]  # the lexical categories that could have come next
    could_end: bool  # the words before it are a whole `root`
    rules: tuple[DottedRule, ...]  # those that came closest, first
    words: tuple[Reading, ...] = ()  # that word, then the one before it, as far as there are any
    users: Places | None = None  # the rules that take that word, unless there are many
    makers: Places = ()  # the rules for what was expected

    @property
    def notes(self) -> tuple[str, ...]:
        """The above in a few sentences, the gist first."""
        return self.notes_on("sentence")

    def notes_on(self, whole: str) -> tuple[str, ...]:
        wanted = [f"the end of the {whole}", *self.expected] if self.could_end else self.expected
        expecting = f"the grammar expects {either(wanted)}" if wanted else "no rule can go on"
        if self.expected_words and set(self.expected).isdisjoint(self.expected_words):
            expecting += f" (the next word could be {either(_plain(self.expected_words))})"
        words = ", after ".join(reading.text for reading in self.words)
        if self.word is not None:
            notes = [f"The parse stopped at {words}, where {expecting}."]
        else:
            notes = [f"The {whole} ends{words and f' after {words},'} where {expecting}."]
        by_line = {rule.daughter.place: rule for rule in reversed(self.rules)}
        closest = sorted(by_line.values(), key=self.rules.index)[:MOST_CITED]
        if closest:
            opening = "rules that came closest are" if closest[1:] else "rule that came closest is"
            notes.append(f"The {opening} {_cited([(x.text, x.daughter) for x in closest])}.")
        if self.users:
            notes.append(f'"{self.word}" has a place only in {_cited(self.users)}.')
        elif self.users is not None and self.categories:
            notes.append(f"No rule has {either(_plain(self.categories))} as a daughter.")
        cited = {span.place for _, span in self.users or ()}
        if makers := [(name, span) for name, span in self.makers if span.place not in cited]:
            notes.append(f"See also the rules for {_cited(makers)}.")
        return tuple(notes)


def either(names: Sequence[str], word: str = "or") -> str:
    if len(names) > MOST_NAMED:
        names = [*names[: MOST_NAMED - 1], f"one of {len(names) - MOST_NAMED + 1} others"]
    return f" {word} ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def _cited(places: Iterable[tuple[str, Span]]) -> str:
    return either([f"{name} ({span.place})" for name, span in places], "and")


def _plain(categories: Iterable[str]) -> list[str]:
    """A stem stands for its word."""
    return list(dict.fromkeys(name.removesuffix(SUBLEXICAL) for name in categories))


def find_stop(chart: Chart, budget: Budget, most_rules: int = MOST_RULES) -> Stop:
    """The furthest that any reading of the words gets. Meant for a chart without a tree."""
    backbone, lattice = chart.backbone, chart.lattice
    tokens = TokenMap(lattice)
    with paused_collector():
        column = _last_column(chart, budget)
        rules = dotted_rules(column.items, column.number, chart.root, tokens, most_rules, budget)
    rules = tuple(rule for rule in rules if not _is_spare_tag(rule.remaining[0], lattice, column))
    here = _reading(lattice, [x for x in lattice.lexemes if x.start == column.position])
    before = _reading(lattice, _arriving(lattice, column.position))
    categories = tuple(dict.fromkeys(name for name, _ in here.entries)) if here else ()
    could_end = (chart.root, 0) in column.complete
    in_progress = [
        category
        for category, items in column.waiting.items()
        if any(origin != column.number for _, origin, _ in items)
    ]
    in_progress = [name for name in in_progress if not _is_spare_tag(name, lattice, column)]
    first = [rule.remaining[0] for rule in rules]
    expected = dict.fromkeys([*first, *in_progress] if column.position else first or [chart.root])
    return Stop(
        chart.root,
        tokens.at(column.position),
        here.word if here else None,
        categories,
        tuple(expected),
        tuple(sorted(c for c in column.waiting if c not in backbone.automata)),
        could_end,
        rules,
        tuple(filter(None, (here, before))),
        _users(backbone, categories),
        _makers(backbone, expected),
    )


def _is_spare_tag(category: str, lattice: LexemeLattice, column: Column) -> bool:
    """Whether only the word just finished could have had it, as one more morpheme."""
    return any(
        x.morpheme and x.end == column.position and x.entry and x.entry.category == category
        for x in lattice.lexemes
    )


def _last_column(chart: Chart, budget: Budget) -> Column:
    """Made again without look-ahead, which drops just the items that are of interest here."""
    guide = chart.backbone.guide
    table = Table(chart.backbone, budget)
    found = sweep(table, Positions(chart.lattice, guide), chart.root)
    position = max(found.columns.keys() - inside_words(chart.lattice).keys())
    if position == 0:
        return Table(chart.backbone, budget).fill(0, guide.anything, goals=[chart.root])
    return table.fill(position, guide.anything, found.scans[position])


def _arriving(lattice: LexemeLattice, position: int) -> list[Lexeme]:
    """The first lexemes of the words that end at a position."""
    words, inside = {x.word for x in lattice.lexemes if x.end == position}, inside_words(lattice)
    return [x for x in lattice.lexemes if x.word in words and x.start not in inside]


def _reading(lattice: LexemeLattice, lexemes: Sequence[Lexeme]) -> Reading | None:
    """Of the shortest word among them."""
    if not lexemes:
        return None
    word = min((lexeme.word for lexeme in lexemes), key=lambda word: word.last - word.first)
    entries = [x.entry for x in lexemes if (x.word.first, x.word.last) == (word.first, word.last)]
    written = " ".join(token.text for token in lattice.tokens[word.first : word.last])
    places = dict.fromkeys((entry.category, entry.span) for entry in entries if entry)
    return Reading(written if written.lower() == word.form.lower() else word.form, tuple(places))


def _users(backbone: Backbone, categories: Sequence[str]) -> Places | None:
    """None if there are so many that to name some would be no help."""
    # A stem is taken by its word's rule, which is named after it in most grammars.
    names = [x if x in backbone.categories else x + SUBLEXICAL for x in _plain(categories)]
    found = {
        arc.daughter.span.place: (mother, arc.daughter.span)
        for mother, automaton in backbone.automata.items()
        for arcs in automaton.arcs
        for arc in arcs
        if arc.daughter.category in names
    }
    return tuple(found.values()) if len(found) <= MOST_CITED else None


def _makers(backbone: Backbone, expected: Iterable[str]) -> Places:
    found = [(name, rule.span) for name in expected for rule in backbone.rules.get(name, ())]
    return tuple(found[:MOST_CITED])
