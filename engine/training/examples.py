"""Training sentences: from a treebank, from CoNLL-U, or as text with some labelled brackets."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from engine.debugging.discriminants import Decision
from engine.errors import LFGError
from engine.evaluation import treebanks
from engine.evaluation.corpus.job import Item
from engine.evaluation.files import read_text
from engine.evaluation.records import kind_of
from engine.evaluation.scoring.evaluation import read_gold
from engine.evaluation.scoring.own import TreebankGold
from engine.evaluation.scoring.scores import Gold
from engine.evaluation.suites.conllu import is_conllu
from engine.evaluation.suites.reading import read_suites
from engine.grammar.settings import EvaluationSettings

T = TypeVar("T")


@dataclass(frozen=True, slots=True, kw_only=True)
class Example(Item):
    """Its right analyses obey its brackets and its decisions, and are the closest to its gold."""

    gold: Gold | None = None
    decisions: tuple[Decision, ...] = ()


def read_examples(path: Path, settings: EvaluationSettings) -> list[Example]:
    """Text is read as a test suite is, and what is not marked as grammatical is left out."""
    text = read_text(path)
    kind = kind_of(text)
    if kind == "treebank":
        examples = [
            Example(each.sentence, gold=TreebankGold(each), decisions=each.decisions)
            for each in treebanks.load(path)
        ]
    elif is_conllu(path, text):
        examples = [Example(gold.sentence, gold=gold) for gold in read_gold(path, settings)]
    else:
        examples = [Example(x.sentence) for x in read_suites([path]) if x.expected.grammatical]
    if not examples:
        raise LFGError(f"there is no sentence to learn from in {path}")
    return examples


def spread(items: Sequence[T], limit: int | None) -> list[T]:
    """At most so many, evenly spread, since a corpus is often sorted by genre."""
    size = min(limit or len(items), len(items))
    return [items[at * len(items) // size] for at in range(size)]
