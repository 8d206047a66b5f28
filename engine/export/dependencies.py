"""A dependency tree over an analysis's words, read off its f-structure.

A structure is headed by the word that gave its PRED. That word depends on the head of the nearest
enclosing structure, by the function between them; the structure's other words depend on it. A
coordination is headed by its first conjunct. A word with several functions keeps the shallowest
that is no discourse function, and the others become secondary edges.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.results import Analysis, Ref, Structure, Tree
from engine.walks import alternatives, head_of, words_of

_DISCOURSE = ("topic", "focus", "pron-rel", "pron-int", "udf")


@dataclass(slots=True, eq=False)
class Word:
    node: Tree
    structure: Structure | None = None  # the one that it heads
    head: Word | None = None  # None for the root
    relation: str = ""
    secondary: list[tuple[Word, str]] = field(default_factory=list)

    @property
    def is_punctuation(self) -> bool:
        return not any(character.isalnum() for character in self.node.word or "a")


class _Edge(NamedTuple):
    governor: Word | None
    path: tuple[str, ...]
    structure: int


def dependencies(analysis: Analysis) -> list[Word]:
    """The words in order. Exactly one has no head, and from every other the heads lead to it."""
    return _Attacher(analysis).attach()


def coordinations(analysis: Analysis) -> set[int]:
    """The sets that a node maps to, unlike a set of adjuncts."""
    structures = analysis.fstructure.structures
    mapped = {node.structure for node in analysis.tree.walk() if node.kind != "pieces"}
    return {key for key, structure in structures.items() if structure.members and key in mapped}


def _words(analysis: Analysis) -> list[Word]:
    """A token that the tree leaves out counts as skipped."""
    nodes = [node for node in words_of(analysis.tree) if node.first < node.last]
    covered = {index for node in nodes for index in range(node.first, node.last)}
    for index, token in enumerate(analysis.tokens):
        if index not in covered:
            nodes.append(Tree(-1, "", index, index + 1, word=token.text, kind="skipped"))
    return [Word(node) for node in sorted(nodes, key=lambda node: node.first)]


def _members(structure: Structure) -> list[int]:
    parts = (part for member in structure.members for part in alternatives(member))
    return [part.id for part in parts if isinstance(part, Ref)]


class _Attacher:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._structures = analysis.fstructure.structures
        self._coordinations = coordinations(analysis)
        self._words = _words(analysis)
        self._heads: dict[int, Word] = {}
        self._governors: dict[int, Word | None] = {}  # of each structure that has been reached
        self._root: Word | None = None

    def attach(self) -> list[Word]:
        self._find_heads()
        mapped = (node.structure for node in self._analysis.tree.walk())
        for start in (self._analysis.fstructure.root, *mapped):
            if start is not None and start in self._structures and start not in self._governors:
                self._spread(start)
        for word in sorted(self._words, key=lambda word: word.is_punctuation):
            if not word.relation:
                self._attach_minor(word)
        return self._words

    def _find_heads(self) -> None:
        by_token, by_structure = defaultdict(list), defaultdict(list)
        for word in self._words:
            by_structure[word.node.structure].append(word)
            for index in range(word.node.first, word.node.last):
                by_token[index].append(word)
        givers = {
            key: by_token[pred.token] if (pred := head_of(s)) and pred.token is not None else []
            for key, s in self._structures.items()
            if key not in self._coordinations
        }
        # A verb that also gives its subject's PRED heads its own structure, not the subject.
        for key, words in givers.items():
            self._claim(key, [word for word in words if word.node.structure == key])
        for key, words in givers.items():
            self._claim(key, words)
        for key in givers:
            self._claim(key, [word for word in by_structure[key] if not word.is_punctuation])

    def _claim(self, key: int, candidates: list[Word]) -> None:
        word = next((word for word in candidates if word.structure is None), None)
        if word and key not in self._heads:
            self._heads[key], word.structure = word, self._structures[key]

    def _head(self, key: int) -> Word | None:
        seen = set()
        while key in self._coordinations and key not in seen:
            seen.add(key)
            key = next(iter(_members(self._structures[key])), key)
        return self._heads.get(key)

    def _spread(self, start: int) -> None:
        """Breadth-first from a structure; edges by a discourse function wait for all the others."""
        edges: deque[_Edge] = deque([_Edge(None, (), start)])
        waiting: deque[_Edge] = deque()
        while edges or waiting:
            edge = (edges or waiting).popleft()
            head = self._head(edge.structure)
            if head:
                self._link(head, edge.governor, ":".join(edge.path))
            if edge.structure not in self._governors:
                self._governors[edge.structure] = head or edge.governor
                for inner in self._edges_from(edge, head):
                    is_discourse = inner.path and inner.path[-1].startswith(_DISCOURSE)
                    (waiting if is_discourse else edges).append(inner)

    def _edges_from(self, edge: _Edge, head: Word | None) -> Iterator[_Edge]:
        """A structure without a word of its own passes its governor on, with the path so far."""
        structure = self._structures[edge.structure]
        governor, path = (head, ()) if head else (edge.governor, edge.path)
        for member in _members(structure):
            yield _Edge(governor, ("conj",) if head else path, member)
        for attribute, value in structure.attributes.items():
            for part in alternatives(value):
                if isinstance(part, Ref):
                    yield _Edge(governor, (*path[-2:], attribute.lower()), part.id)

    def _link(self, word: Word, governor: Word | None, relation: str) -> None:
        if not word.relation:
            word.head = governor or self._root
            word.relation = (relation if governor else "") or ("dep" if word.head else "root")
            self._root = self._root or word
        elif governor and governor is not word and relation:
            edge = governor, relation
            if edge != (word.head, word.relation) and edge not in word.secondary:
                word.secondary.append(edge)

    def _attach_minor(self, word: Word) -> None:
        key = word.node.structure
        governor = self._governors.get(key) if key is not None else None
        if word.is_punctuation:
            relation = "punct"
        elif governor is None:
            relation = "dep"
        else:
            relation = "cc" if key in self._coordinations else "cohead"
        self._link(word, governor or self._root, relation)
