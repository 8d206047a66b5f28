"""The dependencies between the words of an analysis that have a PRED."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from engine.export.dependencies import dependencies
from engine.results import Analysis
from engine.walks import head_of

ROOT = -1  # the head of the main word


class Triple(NamedTuple):
    """Words are known by the character at which they start, which outlasts a new tokenizer."""

    head: int
    function: str
    dependent: int


def triples(analysis: Analysis) -> Iterator[Triple]:
    """Each function between two words with a PRED; a shared structure has one for each holder."""
    tokens = analysis.tokens
    for word in dependencies(analysis):
        if word.structure is not None and head_of(word.structure):
            for head, function in ((word.head, word.relation), *word.secondary):
                if function != "dep":
                    start = tokens[head.node.first].start if head else ROOT
                    yield Triple(start, function, tokens[word.node.first].start)


def unlabelled(found: Iterable[Triple]) -> Counter[tuple[int, int]]:
    return Counter((triple.head, triple.dependent) for triple in found)
