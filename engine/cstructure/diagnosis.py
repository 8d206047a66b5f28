"""Why a sentence has no tree: where the parse stopped, and what the grammar wanted there."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PurePath

from engine.budget import Budget
from engine.collector import paused_collector
from engine.cstructure.columns import Column, Table
from engine.cstructure.dotted import DottedRule, dotted_rules
from engine.cstructure.earley import Chart, sweep
from engine.cstructure.positions import Positions, TokenMap, inside_words
from engine.lexing.lattice import LexemeLattice

MOST_RULES = 8
MOST_NAMED = 6  # categories in one sentence of a note


@dataclass(frozen=True, slots=True)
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

    @property
    def notes(self) -> tuple[str, ...]:
        """The above in one or two sentences."""
        return self.notes_on("sentence")

    def notes_on(self, whole: str) -> tuple[str, ...]:
        wanted = [f"the end of the {whole}", *self.expected] if self.could_end else self.expected
        expecting = f"the grammar expects {either(wanted)}" if wanted else "no rule can go on"
        if self.expected_words and set(self.expected).isdisjoint(self.expected_words):
            expecting += f" (the next word could be {either(self.expected_words)})"
        if self.word is None:
            first = f"The {whole} ends where {expecting}."
        else:
            kind = either(self.categories) or "not in the lexicon"
            first = f'The parse stopped at "{self.word}" ({kind}), where {expecting}.'
        if not self.rules:
            return (first,)
        closest = self.rules[0]
        place = f"{PurePath(closest.span.file).name}:{closest.span.line}"
        return first, f"The rule that came closest is {closest.text} ({place})."


def either(names: Sequence[str]) -> str:
    if len(names) > MOST_NAMED:
        names = [*names[: MOST_NAMED - 1], f"one of {len(names) - MOST_NAMED + 1} others"]
    return " or ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def find_stop(chart: Chart, budget: Budget, most_rules: int = MOST_RULES) -> Stop:
    """The furthest that any reading of the words gets. Meant for a chart without a tree."""
    backbone, lattice = chart.backbone, chart.lattice
    tokens = TokenMap(lattice)
    with paused_collector():
        column = _last_column(chart, budget)
        rules = dotted_rules(column.items, column.number, chart.root, tokens, most_rules, budget)
    word, categories = _word_at(lattice, column.position)
    could_end = (chart.root, 0) in column.complete
    in_progress = [
        category
        for category, items in column.waiting.items()
        if any(origin != column.number for _, origin, _ in items)
    ]
    first = [rule.remaining[0] for rule in rules]
    expected = dict.fromkeys([*first, *in_progress] if column.position else first or [chart.root])
    return Stop(
        chart.root,
        tokens.at(column.position),
        word,
        categories,
        tuple(expected),
        tuple(sorted(c for c in column.waiting if c not in backbone.automata)),
        could_end,
        rules,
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


def _word_at(lattice: LexemeLattice, position: int) -> tuple[str | None, tuple[str, ...]]:
    leaving = [lexeme for lexeme in lattice.lexemes if lexeme.start == position]
    if not leaving:
        return None, ()
    shortest = min(lexeme.word.last for lexeme in leaving)
    leaving = [lexeme for lexeme in leaving if lexeme.word.last == shortest]
    word = leaving[0].word
    written = " ".join(token.text for token in lattice.tokens[word.first : word.last])
    categories = dict.fromkeys(lexeme.entry.category for lexeme in leaving if lexeme.entry)
    return written if written.lower() == word.form.lower() else word.form, tuple(categories)
