"""Which categories the rules of each category use."""

from __future__ import annotations

from typing import TYPE_CHECKING

from engine.grammar.model import Grammar
from engine.grammar.regular.expressions import named_categories

if TYPE_CHECKING:
    import networkx as nx


def rule_graph(grammar: Grammar) -> nx.DiGraph[str]:
    """Edges go from mother to daughter; a category with rules has the `span` of its first."""
    import networkx as nx

    graph: nx.DiGraph[str] = nx.DiGraph()
    for rule in grammar.rules:
        graph.add_node(rule.category)
        graph.nodes[rule.category].setdefault("span", rule.span)
        graph.add_edges_from((rule.category, daughter) for daughter in named_categories(rule))
    return graph
