"""Cuts a lexeme lattice into pieces that can be parsed apart."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from engine.lexing.lattice import Lexeme, LexemeLattice
from engine.lexing.paths import on_paths


def cut_points(lattice: LexemeLattice) -> list[int]:
    """The token indexes inside the lattice at which a path passes from one word to the next.

    A multi-word unit may span such a point; it is then in neither piece. Any two points, or a
    point and an end of the lattice, bound a piece that has a path.
    """
    # Only words on one path are considered, since two readings may cut at crossing points.
    points: list[int] = []
    path = _finest_path(lattice)
    for left, right in pairwise(path):
        if left.word.last == right.word.first and path[0].word.first < right.word.first:
            points.append(right.word.first)
    return [point for point in dict.fromkeys(points) if point < path[-1].word.last]


def _finest_path(lattice: LexemeLattice) -> list[Lexeme]:
    """The path with the most words that share no token."""
    best: dict[int, tuple[int, Lexeme | None]] = {0: (0, None)}
    for lexeme in sorted(lattice.lexemes, key=lambda lexeme: lexeme.start):
        count, before = best[lexeme.start]
        count += before is None or before.word.last <= lexeme.word.first
        if lexeme.end not in best or count > best[lexeme.end][0]:
            best[lexeme.end] = count, lexeme
    path = []
    position = lattice.end
    while (step := best[position][1]) is not None:
        path.append(step)
        position = step.start
    return path[::-1]


def piece(lattice: LexemeLattice, first: int, last: int) -> LexemeLattice:
    """The lexemes over `tokens[first:last]`, with the same tokens and positions from 0."""
    inside = [x for x in lattice.lexemes if first <= x.word.first and x.word.last <= last]
    if not inside:
        return LexemeLattice(lattice.tokens, (), 0)
    starts, ends = {x.start for x in inside}, {x.end for x in inside}
    # In lattice input several positions can stand at the same token boundary.
    merged = {
        **{x.start: 0 for x in inside if x.word.first == first and x.start not in ends},
        **{x.end: lattice.end for x in inside if x.word.last == last and x.end not in starts},
    }
    edges = [(merged.get(x.start, x.start), merged.get(x.end, x.end)) for x in inside]
    kept = on_paths(edges, lattice.end)
    numbers = {p: n for n, p in enumerate(sorted({p for edge in kept for p in edge}))}
    lexemes = tuple(
        replace(lexeme, start=numbers[edge[0]], end=numbers[edge[1]])
        for lexeme, edge in zip(inside, edges, strict=True)
        if edge in kept
    )
    forms = {lexeme.word.form for lexeme in lexemes}
    unknown = tuple(form for form in lattice.unknown if form in forms)
    return LexemeLattice(lattice.tokens, lexemes, max(len(numbers) - 1, 0), unknown)
