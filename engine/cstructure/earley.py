"""Earley parsing of a lexeme lattice, guided by left corners and one word of look-ahead."""

from __future__ import annotations

from collections.abc import Sequence

from engine.budget import Budget
from engine.collector import paused_collector
from engine.cstructure.backbone import Backbone
from engine.cstructure.columns import Column, Scan, Table
from engine.cstructure.extraction import make_forest
from engine.cstructure.filtering import with_whole_words
from engine.cstructure.forest import Constituent, Forest
from engine.cstructure.positions import Positions
from engine.lexing.lattice import LexemeLattice
from engine.values import by_value


@by_value
class Chart:
    """The trees of a sentence, and what is needed to look again at why there are no others."""

    backbone: Backbone
    lattice: LexemeLattice
    root: str
    forest: Forest


def parse(backbone: Backbone, lattice: LexemeLattice, root: str, budget: Budget) -> Chart:
    with paused_collector():
        positions = Positions(lattice, backbone.guide)
        last = sweep(Table(backbone, budget), positions, root).columns.get(lattice.end)
        whole = last.complete.get((root, 0)) if last else None
        forest = make_forest(lattice, [whole] if whole else [], budget)
    return Chart(backbone, lattice, root, with_whole_words(forest, budget))


class Sweep:
    """One pass from left to right: the columns made so far and the lexemes that reach others."""

    def __init__(self, positions: Positions) -> None:
        self.columns: dict[int, Column] = {}
        self.scans: dict[int, list[Scan]] = {}
        self._positions = positions
        self._furthest = 0

    def scan_from(self, column: Column) -> None:
        for category, lexeme in self._positions.known[column.position]:
            if category in column.waiting:
                self.scans.setdefault(lexeme.end, []).append((column.number, lexeme))
                self._furthest = max(self._furthest, lexeme.end)

    def add(self, column: Column) -> None:
        self.columns[column.position] = column
        self.scan_from(column)

    def advance(self, table: Table) -> None:
        """Go on for as long as some lexeme is awaited."""
        position = min(self.scans, default=0)
        while position <= self._furthest:
            if position in self.scans:
                lookahead = self._positions.lookahead(position)
                self.add(table.fill(position, lookahead, self.scans[position]))
            position += 1


def sweep(table: Table, positions: Positions, root: str) -> Sweep:
    """Parse as far as the words can be the beginning of a `root`."""
    found = Sweep(positions)
    found.add(table.fill(0, positions.lookahead(0), goals=[root]))
    found.advance(table)
    return found


def all_constituents(
    backbone: Backbone, lattice: LexemeLattice, budget: Budget
) -> Sequence[Constituent]:
    """Whatever covers some words, whether or not a sentence could use it there.

    Pass any of them to `make_forest`, which also takes out the cycles that they may have.
    """
    positions = Positions(lattice, backbone.guide)
    table, found = Table(backbone, budget), Sweep(positions)
    with paused_collector():
        for position in range(lattice.end + 1):
            goals = backbone.guide.begun_by(category for category, _ in positions.known[position])
            scans = found.scans.get(position, ())
            found.add(table.fill(position, positions.lookahead(position), scans, goals))
    return [c for column in table.columns for c in column.complete.values() if c.start < c.end]
