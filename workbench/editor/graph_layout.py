"""Columns for a drawing of the rule graph: by distance from a root, ordered by barycentre."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from engine.grammar.model import Grammar

MOST_NODES = 120
_SWEEPS = 4


class GraphPlan(NamedTuple):
    columns: list[list[str]]
    edges: list[tuple[str, str]]  # from mother to daughter
    phrasal: frozenset[str]  # the categories that have rules
    unreachable: frozenset[str]  # from the grammar's start
    left_out: int


def plan_graph(grammar: Grammar, root: str, lexical: bool) -> GraphPlan:
    """What lies under `root`; under the start, the rules that nothing reaches are added.

    Categories without rules are drawn only if `lexical`.
    """
    import networkx as nx

    from engine.grammar.lint.graph import rule_graph

    graph = rule_graph(grammar)
    phrasal = frozenset(rule.category for rule in grammar.rules)
    if not lexical:
        graph.remove_nodes_from(set(graph) - phrasal)
    reached = (
        {grammar.start, *nx.descendants(graph, grammar.start)} if grammar.start in graph else ()
    )
    unreachable = frozenset(phrasal.difference(reached))
    roots = [root] if root in graph else []
    columns: list[list[str]] = list(nx.bfs_layers(graph, roots))
    if root == grammar.start and unreachable:
        columns = columns or [[]]
        columns[0] += sorted(unreachable)
        placed = {name for column in columns for name in column}
        if below := sorted({end for name in unreachable for end in graph[name]} - placed):
            columns[1:2] = [[*(columns[1] if columns[1:] else ()), *below]]
    total = sum(map(len, columns))
    columns = _nearest(columns)
    shown = {name for column in columns for name in column}
    edges = [
        (name, end) for column in columns for name in column for end in graph[name] if end in shown
    ]
    _untangle(columns, edges)
    return GraphPlan(columns, edges, phrasal & shown, unreachable & shown, total - len(shown))


def _nearest(columns: list[list[str]]) -> list[list[str]]:
    kept, room = [], MOST_NODES
    for column in columns:
        if room > 0:
            kept.append(column[:room])
        room -= len(column)
    return kept


def _untangle(columns: list[list[str]], edges: Sequence[tuple[str, str]]) -> None:
    neighbours: dict[str, list[str]] = {name: [name] for column in columns for name in column}
    for mother, daughter in edges:
        neighbours[mother].append(daughter)
        neighbours[daughter].append(mother)
    row = {name: at - len(column) / 2 for column in columns for at, name in enumerate(column)}
    for column in columns[1:] * _SWEEPS:
        column.sort(key=lambda name: fmean(row[other] for other in neighbours[name]))
        row.update((name, at - len(column) / 2) for at, name in enumerate(column))
