"""The nodes of a c-structure that a figure shows, after folding and hiding morphemes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from engine.export.options import FigureOptions
from engine.export.scripts import elided, is_right_to_left, sentence_of
from engine.grammar.source import Origin
from engine.results import Analysis, Problem, Tree

_FOLDED_LENGTH = 36  # characters under a triangle


@dataclass(slots=True, eq=False)
class Branch:
    node: Tree
    depth: int  # the pieces under a `pieces` node are as deep as it is
    morpheme: bool = False  # it is part of a word
    word: str | None = None
    folded: bool = False
    children: list[Branch] = field(default_factory=list)  # in the order drawn, from the left
    problems: list[Problem] = field(default_factory=list)  # its own and those hidden under it
    equations: Sequence[Origin] = ()
    lexical: Sequence[Origin] = ()


def plan_tree(analysis: Analysis, options: FigureOptions) -> list[Branch]:
    """The branches, mothers first and in the order of the sentence."""
    problems = defaultdict(list)
    for problem in analysis.problems:
        problems[problem.node].append(problem)
    mirrored = options.mirror and is_right_to_left(sentence_of(analysis.tokens))
    branches, stack = [], [Branch(analysis.tree, 0)]
    while stack:
        branch = stack.pop()
        branches.append(branch)
        node = branch.node
        branch.folded = node.id in options.folded_nodes and can_fold(node)
        branch.word = _word(branch, analysis)
        closed = branch.folded or (node.word is not None and not options.morphemes)
        covered = list(node.walk()) if closed else [node]
        branch.problems = [p for inner in covered for p in problems.get(inner.id, ())]
        if options.equations:
            branch.equations = node.equations
            if not branch.folded:
                branch.lexical = [origin for inner in covered for origin in inner.lexical]
        if not closed:
            depth = branch.depth + (node.kind != "pieces")
            morpheme = branch.morpheme or node.word is not None
            children = [Branch(child, depth, morpheme) for child in node.children]
            branch.children = children[::-1] if mirrored else children
            stack.extend(reversed(children))
    return branches


def can_fold(node: Tree) -> bool:
    return bool(node.children) and node.word is None and node.kind != "pieces"


def _word(branch: Branch, analysis: Analysis) -> str | None:
    node = branch.node
    if branch.folded or (node.kind == "skipped" and node.word is None):
        return elided(sentence_of(analysis.tokens[node.first : node.last]), _FOLDED_LENGTH)
    return node.word
