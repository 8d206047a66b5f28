"""Precision, recall and F-score over dependency triples, and what a gold sentence offers."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import astuple, dataclass
from typing import NamedTuple

from engine.lexing.lattice import LexemeLattice
from engine.ranking.extraction import Cost
from engine.results import Analysis


class Measures(NamedTuple):
    precision: float
    recall: float
    f_score: float


@dataclass(frozen=True, slots=True)
class Score:
    """Counts of triples. Adding scores gives the micro-average."""

    gold: int = 0
    proposed: int = 0
    attached: int = 0  # proposed, with the right head
    correct: int = 0  # with the right label too

    def __add__(self, other: Score) -> Score:
        return Score(*map(sum, zip(astuple(self), astuple(other), strict=True)))

    @property
    def labelled(self) -> Measures:
        return self._measures(self.correct)

    @property
    def unlabelled(self) -> Measures:
        return self._measures(self.attached)

    def _measures(self, right: int) -> Measures:
        if not right:
            return Measures(0.0, 0.0, 0.0)
        both = self.proposed + self.gold
        return Measures(right / self.proposed, right / self.gold, 2 * right / both)


class Gold(ABC):
    """A sentence with its right dependencies."""

    sentence: str

    @property
    @abstractmethod
    def size(self) -> int:
        """The number of its triples."""

    @abstractmethod
    def score(self, analysis: Analysis) -> Score:
        """The analysis must be of `sentence`, however it was tokenized."""

    @abstractmethod
    def guide(self, lattice: LexemeLattice) -> Cost:
        """A cost on edges that know their heads, low for derivations that will score well."""
