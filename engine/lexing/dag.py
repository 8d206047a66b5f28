"""Reads SxPipe's word lattices: `dag`, a regular expression, and `udag`, a list of edges."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter

from engine.errors import LFGError
from engine.lexing.characters import composed
from engine.lexing.lattice import Word, WordLattice
from engine.lexing.limits import MOST_LATTICE_CHARACTERS, MOST_LATTICE_WORDS, check_limit
from engine.lexing.paths import on_paths
from engine.results import Token
from engine.values import by_value

_COMMENT = r"\{(?P<tokens>(?:\\.|[^\\}])*)\}"
_ITEM = re.compile(
    rf"(?P<operator>[()|\[\]])|(?:{_COMMENT}\s*)?(?P<form>(?:\\.|[^\s\\()|\[\]{{}}])+)|\S"
)
_EDGE = re.compile(rf"(?P<a>\d{{1,9}})\s+(?:{_COMMENT}\s*)?(?P<form>\S.*?)\s(?P<b>\d{{1,9}})")
_MARKED_TOKEN = re.compile(r"<F\b[^<>]*>([^<]*)</F>")
_CLOSING = {"(": ")", "[": "]"}


@by_value
class _Arc:
    start: int
    end: int
    form: str
    tokens: tuple[str, ...] | None  # None if the input names none


@dataclass(slots=True)
class _Group:
    bracket: str
    column: int
    start: int
    ends: list[int] = field(default_factory=list)


def read_dag(line: str) -> WordLattice:
    """Raises LFGError, naming the column, if the line is no lattice."""
    check_limit(len(line), MOST_LATTICE_CHARACTERS, "characters")
    arcs: list[_Arc] = []
    skips: dict[int, list[int]] = defaultdict(list)  # moves that read nothing
    groups = [_Group("", 0, 0)]
    state = states = 0
    for item in _ITEM.finditer(line):
        column, operator = item.start() + 1, item["operator"]
        if item["form"]:
            states += 1
            arcs.append(_arc(state, states, item))
            state = states
        elif operator in _CLOSING:
            groups.append(_Group(operator, column, state))
        elif operator == "|":
            groups[-1].ends.append(state)
            state = groups[-1].start
        elif operator and operator == _CLOSING.get(groups[-1].bracket):
            states += 1
            state = _close(groups.pop(), state, states, skips)
        else:
            raise LFGError(f"column {column} of the lattice: {_unexpected(item[0])}")
    if len(groups) > 1:
        group = groups[-1]
        raise LFGError(f"column {group.column} of the lattice: `{group.bracket}` is never closed")
    end = _close(groups[0], state, states + 1, skips)
    return _lattice(_without_skips(arcs, skips, end), 0, end)


def _unexpected(character: str) -> str:
    if character == "{":
        return "`{` needs a closing `}` and then a form"
    return f"unexpected `{character}`; write `\\{character}` for the character itself"


def _close(group: _Group, state: int, end: int, skips: dict[int, list[int]]) -> int:
    for last in (*group.ends, state, *([group.start] if group.bracket == "[" else [])):
        skips[last].append(end)
    return end


def _without_skips(arcs: list[_Arc], skips: dict[int, list[int]], end: int) -> list[_Arc]:
    """Each arc goes straight to every state where the next word, or the end, can follow it."""
    leaving: dict[int, list[_Arc]] = defaultdict(list)
    for arc in arcs:
        leaving[arc.start].append(arc)
    reach: dict[int, set[int]] = {}
    size = 0
    for state in range(end, -1, -1):
        reach[state] = {state} if state in leaving or state == end else set()
        reach[state].update(*(reach[target] for target in skips.get(state, ())))
        size += len(reach[state])
        check_limit(size, 10 * MOST_LATTICE_WORDS, "transitions")
    opening = [(0, arc) for state in sorted(reach[0] - {0, end}) for arc in leaving[state]]
    direct: list[_Arc] = []
    for start, arc in (*opening, *((arc.start, arc) for arc in arcs)):
        direct += (_Arc(start, target, arc.form, arc.tokens) for target in sorted(reach[arc.end]))
        check_limit(len(direct), MOST_LATTICE_WORDS, "words")
    return direct


def read_udag(block: str) -> WordLattice:
    """The lines between `##DAG BEGIN` and `##DAG END`, with or without these two."""
    check_limit(len(block), MOST_LATTICE_CHARACTERS, "characters")
    arcs = []
    for number, line in enumerate(block.splitlines(), 1):
        if line.strip() and not line.lstrip().startswith("##"):
            if not (edge := _EDGE.fullmatch(line.strip())):
                raise LFGError(f"line {number} of the lattice is not `from  {{tokens}} form  to`")
            arcs.append(_arc(int(edge["a"]), int(edge["b"]), edge))
    check_limit(len(arcs), MOST_LATTICE_WORDS, "words")
    starts, ends = {arc.start for arc in arcs}, {arc.end for arc in arcs}
    if not arcs:
        return WordLattice((), (), 0)
    if len(starts - ends) != 1 or len(ends - starts) != 1:
        raise LFGError("a lattice needs exactly one first state and one last state")
    return _lattice(arcs, min(starts - ends), min(ends - starts))


def _arc(start: int, end: int, match: re.Match[str]) -> _Arc:
    form, comment = _unescaped(match["form"].rstrip() or match["form"]), match["tokens"]
    if comment is None:
        return _Arc(start, end, form, None)
    tokens = _MARKED_TOKEN.findall(comment) or comment.split()
    return _Arc(start, end, form, tuple(map(_unescaped, tokens)))


def _unescaped(text: str) -> str:
    return composed(re.sub(r"\\(.)", r"\1", text))


def _lattice(arcs: list[_Arc], start: int, end: int) -> WordLattice:
    """Numbers the states in order, dropping those on no path."""
    sorter: TopologicalSorter[int] = TopologicalSorter({start: ()})
    for arc in arcs:
        sorter.add(arc.end, arc.start)
    try:
        order = {state: n for n, state in enumerate(sorter.static_order())}
    except CycleError as error:
        raise LFGError(f"the lattice has a cycle through state {error.args[1][0]}") from None
    kept = on_paths(((order[a.start], order[a.end]) for a in arcs), order.get(end, 0))
    numbers = {p: n for n, p in enumerate(sorted({p for edge in kept for p in edge}))}
    numbered = [
        _Arc(numbers[order[arc.start]], numbers[order[arc.end]], arc.form, arc.tokens)
        for arc in dict.fromkeys(arcs)
        if (order[arc.start], order[arc.end]) in kept
    ]
    numbered.sort(key=lambda arc: (arc.start, arc.end))
    return _aligned(numbered, max(len(numbers) - 1, 0))


def _aligned(arcs: list[_Arc], end: int) -> WordLattice:
    """The tokens are those of the path that has the most; the other words are laid over them."""
    leaving: dict[int, set[tuple[str, ...] | None]] = defaultdict(set)
    for arc in arcs:
        leaving[arc.start].add(arc.tokens)
    shared = _inside_amalgams(arcs, leaving)
    at = [0] * (end + 1)  # how many tokens come before each position
    via: dict[int, _Arc] = {}
    for arc in arcs:
        reached = at[arc.start] + (0 if arc.end in shared else len(_tokens_of(arc)))
        if arc.end not in via or reached > at[arc.end]:
            at[arc.end], via[arc.end] = reached, arc
    path, position = [], end
    while position:
        path.append(via[position])
        position = via[position].start
    tokens: list[Token] = []
    for text in (t for arc in reversed(path) if arc.end not in shared for t in _tokens_of(arc)):
        offset = tokens[-1].end + 1 if tokens else 0
        tokens.append(Token(text, offset, offset + len(text)))
    words = []
    for arc in arcs:
        first = at[arc.start]
        last = first + len(_tokens_of(arc)) if arc.end in shared else at[arc.end]
        words.append(Word(arc.start, arc.end, arc.form, first, last))
    return WordLattice(tuple(tokens), tuple(words), end)


def _tokens_of(arc: _Arc) -> tuple[str, ...]:
    return arc.tokens or (arc.form,)


def _inside_amalgams(arcs: list[_Arc], leaving: dict[int, set[tuple[str, ...] | None]]) -> set[int]:
    """Positions between two forms that name the same tokens, as in `{du} de {du} le`."""
    outside = {
        arc.end
        for arc in arcs
        if not arc.tokens
        or leaving[arc.end] != {arc.tokens}
        or arc.form.lower() == "_".join(arc.tokens).lower()
        or arc.form.startswith("_")
    }
    return {arc.end for arc in arcs} - outside
