"""Why no tree has a constituent: its words cannot make one, or the sentence cannot use it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from engine.budget import Budget
from engine.cstructure import earley
from engine.cstructure.diagnosis import either, find_stop
from engine.cstructure.earley import Chart
from engine.cstructure.filtering import Bracket, with_brackets
from engine.cstructure.forest import Constituent, Forest
from engine.cstructure.positions import TokenMap, inside_words
from engine.grammar.descriptions import TRUE
from engine.grammar.lexicon import Entry
from engine.grammar.regular.expressions import named_categories
from engine.grammar.source import Span
from engine.lexing.lattice import Lexeme, LexemeLattice, Word
from engine.lexing.pieces import piece


def bracketed(
    chart: Chart, brackets: Sequence[Bracket], budget: Budget
) -> tuple[Forest, tuple[str, ...]]:
    """The trees that have all these constituents and, if there are none, sentences on why."""
    forest = chart.forest
    for at, bracket in enumerate(brackets):
        forest = with_brackets(forest, [bracket], budget)
        if forest.roots:
            continue
        if at and with_brackets(chart.forest, [bracket], budget).roots:
            name = bracket_text(bracket, chart.lattice)
            return forest, (f"Some trees have {name}, but none with the other brackets too.",)
        return forest, why_absent(chart, bracket, budget)
    return forest, ()


def quoted(lattice: LexemeLattice, first: int, last: int) -> str:
    return f'"{" ".join(token.text for token in lattice.tokens[first:last])}"'


def bracket_text(bracket: Bracket, lattice: LexemeLattice) -> str:
    return f"{bracket.category or 'the phrase'} {quoted(lattice, bracket.first, bracket.last)}"


def constituents_over(chart: Chart, first: int, last: int, budget: Budget) -> list[Constituent]:
    """What the words can be on their own, with the positions of the whole sentence."""
    tokens, inside = TokenMap(chart.lattice), inside_words(chart.lattice)
    within = (x for x in chart.lattice.lexemes if first <= x.word.first and x.word.last <= last)
    lattice = replace(chart.lattice, lexemes=tuple(within))
    return [
        node
        for node in earley.all_constituents(chart.backbone, lattice, budget)
        if tokens.span(node.start, node.end) == (first, last)
        and not any(p in inside or tokens.inside_token(p) for p in (node.start, node.end))
    ]


def why_absent(chart: Chart, bracket: Bracket, budget: Budget) -> tuple[str, ...]:
    found = constituents_over(chart, bracket.first, bracket.last, budget)
    wanted = [node for node in found if bracket.category in (None, node.category)]
    if wanted:
        return _why_unused(chart, bracket, wanted, budget)
    return why_unbuilt(chart, bracket, found, budget)


def why_unbuilt(
    chart: Chart, bracket: Bracket, found: Iterable[Constituent], budget: Budget
) -> tuple[str, ...]:
    """`found` is what the words can be instead."""
    first, last, category = bracket.first, bracket.last, bracket.category
    part, words = piece(chart.lattice, first, last), quoted(chart.lattice, first, last)
    known = {at for x in part.lexemes if x.entry for at in range(x.word.first, x.word.last)}
    if missing := [at for at in range(first, last) if at not in known]:
        return (f"The lexicon has no entry for {quoted(part, missing[0], missing[0] + 1)}.",)
    others = either(list(dict.fromkeys(node.category for node in found)))
    if category is None:
        return (f"No rule makes one phrase of {words}.",)
    if category not in chart.backbone.automata:
        entries = (x.entry for x in part.lexemes if x.entry and (x.start, x.end) == (0, part.end))
        listed = either(list(dict.fromkeys(f"{x.category} ({x.span.place})" for x in entries)))
        only = f"; it is only {listed or others}" if others else ""
        return (f"The lexicon has no {category} entry for {words}{only}.",)
    stop = find_stop(earley.parse(chart.backbone, part, category, budget), budget)
    instead = f", only {others}" if others else ""
    return (f"No rule makes {category} of {words}{instead}.", *stop.notes_on("phrase"))


def _why_unused(
    chart: Chart, bracket: Bracket, nodes: Sequence[Constituent], budget: Budget
) -> tuple[str, ...]:
    """Parses again with the phrase as one word, to see where that stops."""
    lattice = chart.lattice
    text = quoted(lattice, bracket.first, bracket.last)
    names = list(dict.fromkeys(node.category for node in nodes))
    opening = f"{text} can be {either(names)}"
    rules = (rule for own in chart.backbone.rules.values() for rule in own)
    if chart.root not in names and all(set(names).isdisjoint(named_categories(x)) for x in rules):
        return (f"{opening}, but no rule has that as a daughter.",)
    lexemes = [
        x for x in lattice.lexemes if x.word.last <= bracket.first or bracket.last <= x.word.first
    ]
    for node in nodes:
        word = Word(node.start, node.end, text[1:-1], bracket.first, bracket.last)
        entry = Entry(word.form, node.category, TRUE, _source(chart, node))
        lexemes.append(Lexeme(node.start, node.end, word, entry))
    collapsed = replace(lattice, lexemes=tuple(sorted(lexemes, key=lambda x: x.start)))
    stop = find_stop(replace(chart, lattice=collapsed), budget)
    return (f"{opening}, but no rule fits it into the rest of the sentence.", *stop.notes)


def _source(chart: Chart, node: Constituent) -> Span:
    entries = [lexeme.entry.span for lexeme in node.lexemes if lexeme.entry]
    return entries[0] if entries else chart.backbone.rules[node.category][0].span
