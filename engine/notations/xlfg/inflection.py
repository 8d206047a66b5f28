"""Inflection tables, flattened into the endings that they add to a stem."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from engine.notations.xlfg.checking import Checker
from engine.notations.xlfg.expansion import (
    Compilation,
    Definitions,
    Expander,
    Fault,
    Scope,
    TooLarge,
    compile_once,
)
from engine.notations.xlfg.statements import Chunk, Statement
from engine.notations.xlfg.syntax import Body, Name, TableSyntax


class Cell(NamedTuple):
    """One reading of an ending, with the rows that lead to it from table to table."""

    category: str | None
    rows: tuple[tuple[Body, Chunk], ...]


class Paradigm(NamedTuple):
    ending: str  # of the lemma
    cells: dict[str, list[Cell]]  # by ending

    def split(self, lemma: str) -> tuple[str, str] | None:
        """The stem, and the words after the first, which stay as they are."""
        first, space, rest = lemma.partition(" ")
        if not first.endswith(self.ending):
            return None
        return first.removesuffix(self.ending), space + rest


def compile_table(table: Statement[TableSyntax], definitions: Definitions) -> Compilation[Paradigm]:
    def make(expander: Expander) -> Paradigm:
        for row in table.syntax.rows:
            expander.describe(row.body, Scope(table.chunk))
            if row.table:
                check_table(row.table, table.chunk, expander)
        cells: dict[str, list[Cell]] = {}
        for ending, cell in _cells(table, expander, (table.syntax.name.text,)):
            cells.setdefault(ending, []).append(cell)
        return Paradigm(table.syntax.ending, cells)

    return compile_once(table, "", definitions, make, Checker)


def check_table(name: Name, chunk: Chunk, expander: Expander) -> None:
    if not expander.find(("table", name.text)):
        message = f"there is no inflection table called '{name.text}'"
        expander.faults.append(Fault(message, chunk.span_of(name), unknown=("table", name.text)))


def _cells(
    table: Statement[TableSyntax], expander: Expander, within: tuple[str, ...]
) -> Iterator[tuple[str, Cell]]:
    for row in table.syntax.rows:
        expander.spend(len(within))
        category = row.category.text if row.category else None
        rows = ((row.body, table.chunk),)
        if row.table is None:
            yield row.ending.text, Cell(category, rows)
        elif row.table.text in within:
            raise TooLarge(
                f"a table cannot include itself: {' → '.join((*within, row.table.text))}"
            )
        elif inner := expander.find(("table", row.table.text)):
            for ending, cell in _cells(inner, expander, (*within, row.table.text)):
                yield row.ending.text + ending, Cell(cell.category or category, rows + cell.rows)
