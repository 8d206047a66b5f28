"""The two repairs, as ways of getting from one Earley column to another.

Each repair has one place in a tree. Skipped words go to the lowest node that spans their two
neighbours, or to the root at either end of the sentence. Insertions come before skipped words,
and no node is made of repairs alone, so what is inserted is the largest daughter that is missing.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from engine.cstructure.columns import Agenda, Column, Item, Table
from engine.cstructure.forest import Constituent, Forest, Prefix, Repaired
from engine.cstructure.guide import Lookahead
from engine.cstructure.positions import TokenMap, inside_words
from engine.cstructure.states import State
from engine.grammar.automaton import RuleAutomaton
from engine.lexing.lattice import Lexeme, LexemeLattice

# The root's own rules begin in a column that awaits nothing, so that words skipped at either end
# belong to the root alone and not also to a recursive use of its category.
TOP = 0
NESTED_INSERTIONS = 2  # further insertions at one place only carry on rules already begun

Path = tuple[Lexeme, ...]


class Steps:
    """The shortest stretches that can be skipped: a token is never cut in two."""

    def __init__(self, lattice: LexemeLattice) -> None:
        self._tokens = TokenMap(lattice)
        self._inside = inside_words(lattice)
        self._leaving: dict[int, list[Lexeme]] = {}
        for lexeme in lattice.lexemes:
            self._leaving.setdefault(lexeme.start, []).append(lexeme)

    def between_tokens(self, position: int) -> bool:
        return position not in self._inside and not self._tokens.inside_token(position)

    def leaving(self, start: int) -> list[Path]:
        """One path to each next position between tokens."""
        paths: dict[int, Path] = {start: ()}
        unfinished = [start]
        for position in unfinished:
            for lexeme in self._leaving.get(position, ()):
                if lexeme.end not in paths:
                    paths[lexeme.end] = (*paths[position], lexeme)
                    if not self.between_tokens(lexeme.end):
                        unfinished.append(lexeme.end)
        return [path for end, path in paths.items() if path and self.between_tokens(end)]


class Site:
    """A place to repair: a column made again without look-ahead, so that it holds every item."""

    def __init__(
        self,
        table: Table,
        position: int,
        build: Callable[[Lookahead], Column],
        forward: bool,
        earlier: Site | None = None,
    ) -> None:
        self.position = position
        self.build = build
        self.forward = forward  # where the parse was blocked, rather than before
        self.insertions: int = earlier.insertions + 1 if earlier else 0
        self.skipped_to: set[int] = set()
        self._table = table
        # The items that fewer insertions give here, which are not worth another.
        self._had: set[tuple[State, int]] = earlier._had if earlier else set()

    @cached_property
    def column(self) -> Column:
        return self.build(self._table.backbone.guide.anything)

    @cached_property
    def begun(self) -> list[Item]:
        """The items that words may be skipped in."""
        return [item for item in self.column.items if item[1] != self.column.number]

    def insert(self) -> tuple[Site, list[Constituent]] | None:
        """The site after one more daughter is inserted, and the daughters that it may be."""
        table, position, source = self._table, self.position, self.column
        self._had.update((state, origin) for state, origin, _ in source.items)
        too_new = source.number if self.insertions >= NESTED_INSERTIONS else None
        movers: dict[str, list[Item]] = {}
        for state, origin, prefix in source.items:
            if origin != too_new:
                for category, target in state.useful_moves:
                    if (target, origin) not in self._had:
                        movers.setdefault(category, []).append((target, origin, prefix))
        agenda: Agenda = [
            (items, Constituent(category, position, position, Repaired.INSERTED))
            for category, items in movers.items()
        ]

        def build(lookahead: Lookahead) -> Column:
            column, guide = table.blank(position), table.backbone.guide
            if lookahead is guide.anything and self.insertions + 1 >= NESTED_INSERTIONS:
                column.predictable = guide.nullable
            table.close(column, lookahead, agenda.copy())
            return column

        if not agenda:
            return None
        return Site(table, position, build, self.forward, self), [d for _, d in agenda]


def first_column(table: Table, root: str, lookahead: Lookahead) -> Column:
    column = table.blank(0)
    state = table.backbone.initial(root)
    column.items.append((state, TOP, Prefix(state.automaton, 0, 0)))
    table.close(column, lookahead, [])
    return column


def skipped(path: Sequence[Lexeme]) -> Constituent:
    words = Constituent("", path[0].start, path[-1].end, Repaired.SKIPPED)
    words.lexemes += path
    return words


def column_after_skips(table: Table, position: int, lookahead: Lookahead, skips: Agenda) -> Column:
    """No rule ends with skipped words; it could as well have ended before them."""
    column = table.blank(position)
    table.close(column, lookahead, skips, completes=False)
    for _, origin, prefix in column.items:
        if origin != column.number:  # its empty daughters were already taken before the skip
            prefix.edges = [edge for edge in prefix.edges if edge[1].repaired]
    return column


def root_ending_in(column: Column, root: str) -> Constituent | None:
    """The root, if the words skipped up to this column may be its last daughter."""
    whole = Constituent(root, 0, column.position)
    whole.prefixes = [p for state, origin, p in column.items if origin == TOP and state.final]
    return whole if whole.prefixes else None


def trivial_forest(lattice: LexemeLattice, root: str) -> Forest:
    """The root, by a rule without daughters, over nothing but skipped words."""
    rule = RuleAutomaton(root, ((),), frozenset({0}))
    nodes: list[Constituent | Prefix] = [start := Prefix(rule, 0, 0)]
    whole = Constituent(root, 0, lattice.end)
    whole.prefixes.append(start)
    if lattice.end:
        words, prefix = skipped(list(_any_path(lattice))), Prefix(rule, 0, lattice.end)
        prefix.edges.append((start, words))
        whole.prefixes = [prefix]
        nodes += (words, prefix)
    return Forest(lattice, (whole,), (*nodes, whole))


def _any_path(lattice: LexemeLattice) -> Iterable[Lexeme]:
    steps, position = Steps(lattice), 0
    while position < lattice.end:
        path = steps.leaving(position)[0]
        yield from path
        position = path[-1].end
