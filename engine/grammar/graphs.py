"""Graph searches that run for every sentence or at start-up, where networkx is too slow to load."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

Vertex = TypeVar("Vertex", bound=Hashable)


def reachable(
    starts: Iterable[Vertex], successors: Callable[[Vertex], Iterable[Vertex]]
) -> list[Vertex]:
    """The starts and all that they lead to, breadth first."""
    found = list(dict.fromkeys(starts))
    seen = set(found)
    for vertex in found:
        for successor in successors(vertex):
            if successor not in seen:
                seen.add(successor)
                found.append(successor)
    return found


def components(
    starts: Iterable[Vertex], successors: Callable[[Vertex], Iterable[Vertex]]
) -> Iterator[list[Vertex]]:
    """Strongly connected components, each after those it leads to (Gabow's path-based search)."""
    index: dict[Vertex, int] = {}  # place in `pending`, or -1 once in a component
    pending: list[Vertex] = []
    boundaries: list[int] = []
    path = [(-1, iter(starts))]
    while path:
        place, rest = path[-1]
        for vertex in rest:
            known = index.get(vertex)
            if known is None:
                index[vertex] = len(pending)
                boundaries.append(len(pending))
                path.append((len(pending), iter(successors(vertex))))
                pending.append(vertex)
                break
            while 0 <= known < (boundaries[-1] if boundaries else 0):
                boundaries.pop()
        else:
            path.pop()
            if boundaries and boundaries[-1] == place:
                component = pending[boundaries.pop() :]
                del pending[place:]
                index.update(dict.fromkeys(component, -1))
                yield component


def cycles(
    starts: Iterable[Vertex], successors: Callable[[Vertex], Iterable[Vertex]]
) -> list[list[Vertex]]:
    """The strongly connected components that hold a cycle."""
    return [
        component
        for component in components(starts, successors)
        if len(component) > 1 or component[0] in successors(component[0])
    ]
