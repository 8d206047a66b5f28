"""What a stage answers with: ranked analyses of the whole sentence, or pieces side by side."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import prod
from typing import NamedTuple

from engine.budget import Budget
from engine.fstructure.analysis import skipping
from engine.fstructure.derivations import any_one
from engine.ranking.extraction import least_faulty
from engine.ranking.preferences import WELL_FORMEDNESS
from engine.ranking.ranking import Ranking, why_below
from engine.results import Analysis, FStructure, Ref, Repair, Score, Status, Structure, Token, Tree

RECOUNTED = 8  # ill-formed analyses that are put in order by their explained problems
_LABELS = {"segmentation": "SEGMENTS", "fragments": "FRAGMENTS", "bridging": "BRIDGE"}


class Piece(NamedTuple):
    """Some tokens, with their analyses or skipped."""

    first: int
    last: int
    ranking: Ranking | None = None


@dataclass(slots=True)
class Answer:
    status: Status
    stage: str  # for the user
    method: str
    pieces: Sequence[Piece]
    tokens: tuple[Token, ...]
    cuts: tuple[Repair, ...] = ()
    spanning: bool = False  # its one piece is a tree over the whole sentence
    _solved: list[Analysis] = field(default_factory=list, init=False)  # the ranking's first few

    @property
    def ranking(self) -> Ranking | None:
        """The analyses, if each is one tree over the whole sentence."""
        return self.pieces[0].ranking if self.spanning else None

    @property
    def count(self) -> int:
        return prod(piece.ranking.count for piece in self.pieces if piece.ranking)

    @property
    def pruned(self) -> bool:
        return any(piece.ranking.pruned for piece in self.pieces if piece.ranking)

    def is_faultless(self, budget: Budget) -> bool:
        """Whether the best analysis spans the sentence and has no problem."""
        return self.spanning and not self.analysis(0, budget).problems

    def cleared(self, budget: Budget) -> Answer:
        """Only the analyses without a problem, once `is_faultless`."""
        ((first, last, ranking),) = self.pieces
        assert ranking is not None
        faultless = ranking.narrowed(least_faulty(ranking.root, budget), budget)
        return replace(self, status="ok", pieces=[Piece(first, last, faultless)])

    def unranked(self, budget: Budget) -> Answer:
        """Any one of the analyses, for when there is no time to find the best."""
        pieces = [
            Piece(first, last, ranking and ranking.narrowed(any_one(ranking.root), budget))
            for first, last, ranking in self.pieces
        ]
        return self.with_pieces(pieces)

    def with_pieces(self, pieces: Sequence[Piece]) -> Answer:
        return replace(self, pieces=pieces)

    def rank_of(self, number: int, budget: Budget) -> int:
        """Which of the ranking's derivations is shown as analysis `number`."""
        ordered = self._ordered(number, budget)
        return ordered[number][0] if number < len(ordered) else number

    def analysis(self, number: int, budget: Budget) -> Analysis:
        ranking, ordered = self.ranking, self._ordered(number, budget)
        if number < len(ordered):
            analysis = ordered[number][1]
        elif ranking is not None:
            analysis = ranking.analysis(number, budget)
        else:
            analysis = self._side_by_side(number, budget)
        return replace(analysis, method=self.method, pruned=self.pruned)

    def _ordered(self, number: int, budget: Budget) -> list[tuple[int, Analysis]]:
        """The forest solver counts faults, several of which may be told as one problem.

        A first analysis with one problem stays first, so its rivals wait until they are asked for.
        """
        ranking, solved = self.ranking, self._solved
        if ranking is None or number >= RECOUNTED:
            return []
        if not solved:
            solved.append(ranking.analysis(0, budget))
        if len(solved[0].problems) > (0 if number else 1):
            while len(solved) < min(RECOUNTED, ranking.count):
                solved.append(ranking.analysis(len(solved), budget))
        return _by_problems(solved)

    def _side_by_side(self, number: int, budget: Budget) -> Analysis:
        """Analysis 0 has the best of each piece; the last piece varies fastest."""
        ranks = []
        for piece in reversed(self.pieces):
            number, rank = divmod(number, piece.ranking.count if piece.ranking else 1)
            ranks.append(rank)
        parts: list[Analysis] = []
        trees, repairs = [], list(self.cuts)
        next_id = 2
        for piece, rank in zip(self.pieces, reversed(ranks), strict=True):
            if piece.ranking is None:
                words = " ".join(token.text for token in self.tokens[piece.first : piece.last])
                trees.append(Tree(next_id, "", piece.first, piece.last, word=words, kind="skipped"))
                repairs.append(skipping(words, piece.first, piece.last))
                next_id += 1
                continue
            parts.append(piece.ranking.analysis(rank, budget, next_id))
            trees.append(parts[-1].tree)
            repairs += parts[-1].repairs
            next_id = 1 + max(*parts[-1].fstructure.structures, *(x.id for x in trees[-1].walk()))
        structures = {1: Structure(1, members=tuple(Ref(part.fstructure.root) for part in parts))}
        for part in parts:
            structures.update(part.fstructure.structures)
        label = _LABELS.get(self.method, "PARTIAL")
        span = self.pieces[0].first, self.pieces[-1].last
        return Analysis(
            Tree(1, label, *span, tuple(trees), kind="pieces", structure=1),
            FStructure(1, structures),
            self.tokens,
            tuple(problem for part in parts for problem in part.problems),
            tuple(sorted(repairs, key=lambda repair: (repair.first, repair.last))),
            tuple(mark for part in parts for mark in part.marks),
            all(part.optimal for part in parts),
            tuple(
                Score(scores[0].rule, sum(score.cost for score in scores))
                for scores in zip(*(part.scores for part in parts), strict=True)
            ),
            next((part.ranked_below for part in parts if part.ranked_below), ""),
        )


def _by_problems(analyses: list[Analysis]) -> list[tuple[int, Analysis]]:
    if not analyses[0].problems:
        return list(enumerate(analyses))
    recounted = [
        replace(x, scores=(Score(WELL_FORMEDNESS, len(x.problems)), *x.scores[1:]))
        for x in analyses
    ]
    (rank, best), *others = sorted(
        enumerate(recounted), key=lambda pair: [s.cost for s in pair[1].scores]
    )
    return [
        (rank, replace(best, ranked_below="")),
        *((at, replace(x, ranked_below=why_below(x.scores, best.scores))) for at, x in others),
    ]
