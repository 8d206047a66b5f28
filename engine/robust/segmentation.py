"""Over-segmentation at SxLFG's five levels. Only the pieces that fail are cut again."""

from __future__ import annotations

from itertools import pairwise

from engine.budget import Budget, Exhausted
from engine.cstructure import earley
from engine.grammar.settings import SegmentationSettings
from engine.lexing.lattice import LexemeLattice
from engine.lexing.pieces import cut_points, piece
from engine.results import Repair
from engine.robust.answers import Answer, Piece
from engine.robust.covers import TokenRange, by_tokens, token_range
from engine.robust.partial import analyse_highest
from engine.robust.stages import Stages

LEVELS = (
    "sentence boundary",
    "strong punctuation",
    "weak punctuation",
    "coordination",
    "word boundary",
)


def segment(
    lattice: LexemeLattice, stages: Stages, settings: SegmentationSettings, budget: Budget
) -> Answer:
    """Always covers the sentence: what cannot be analysed in time is skipped."""
    segmenter = _Segmenter(lattice, stages, settings, budget)
    segmenter.split(token_range(lattice), 0)
    stage = f"over-segmentation, level {segmenter.deepest}"
    cuts = tuple(segmenter.cuts)
    return Answer("segmented", stage, "segmentation", segmenter.pieces, lattice.tokens, cuts)


class _Segmenter:
    def __init__(
        self, lattice: LexemeLattice, stages: Stages, settings: SegmentationSettings, budget: Budget
    ) -> None:
        self._lattice = lattice
        self._stages = stages
        self._budget = budget
        levels = (settings.sentences, settings.strong, settings.weak, settings.coordinators)
        self._boundaries = [{text.casefold() for text in level} for level in levels]
        self._points = set(cut_points(lattice))
        self._end = token_range(lattice)[1]
        self.pieces: list[Piece] = []
        self.cuts: list[Repair] = []
        self.deepest = 1

    def _is_boundary(self, token: int, level: int) -> bool:
        return level < 4 and self._lattice.tokens[token].text.casefold() in self._boundaries[level]

    def _parts(self, span: TokenRange, level: int) -> list[TokenRange]:
        """A boundary token is a part of its own."""
        inside = [
            point
            for point in range(span[0] + 1, span[1])
            if point in self._points
            and (
                level == 4 or self._is_boundary(point - 1, level) or self._is_boundary(point, level)
            )
        ]
        return list(pairwise([span[0], *inside, span[1]]))

    def split(self, span: TokenRange, first_level: int) -> None:
        for level in range(first_level, len(LEVELS)):
            parts = self._parts(span, level)
            if len(parts) > 1:
                self.deepest = max(self.deepest, level + 1)
                self._cover(parts, level)
                return
        self.deepest = len(LEVELS) if first_level == 0 else self.deepest
        self.pieces += (self._try(span, whole_only=True) if first_level == 0 else None) or [
            Piece(*span)
        ]

    def _cover(self, parts: list[TokenRange], level: int) -> None:
        start, at = parts[0][0], 0
        while at < len(parts):
            span = parts[at]
            if span[0] > start:
                before = self._lattice.tokens[span[0] - 1].text
                message = f'cut after "{before}" (level {level + 1}: {LEVELS[level]})'
                self.cuts.append(Repair("cut", LEVELS[level], span[0], span[0], message))
            found = None
            # The grammar's sentences may end in the punctuation that the cut is made at.
            if level < 2 and at + 1 < len(parts) and self._is_boundary(parts[at + 1][0], level):
                closed = (span[0], parts[at + 1][1])
                if closed != (start, parts[-1][1]):
                    found = self._try(closed, sentence_only=True)
                    at += found is not None
            found = found or self._try(span, whole_only=span[1] - span[0] == 1)
            if found is None:
                self.split(span, level + 1)
            else:
                self.pieces += found
            at += 1

    def _try(
        self, span: TokenRange, *, sentence_only: bool = False, whole_only: bool = False
    ) -> list[Piece] | None:
        """A piece's share of the time is by its length, and leaves time to cut it again."""
        budget = self._budget.share(0.6 * (span[1] - span[0]) / (self._end - span[0]))
        try:
            budget.poll()
            lattice = piece(self._lattice, *span)
            return (
                self._analyse(lattice, span, sentence_only, whole_only, budget)
                if lattice.lexemes
                else None
            )
        except Exhausted as reason:
            self._stages.gave_up("A segment", reason)
            return None

    def _analyse(
        self,
        lattice: LexemeLattice,
        span: TokenRange,
        sentence_only: bool,
        whole_only: bool,
        budget: Budget,
    ) -> list[Piece] | None:
        stages = self._stages
        forest = earley.parse(stages.backbone, lattice, stages.root, budget).forest
        if forest.roots:
            ranking = stages.strict(forest, budget)
            if ranking.count:
                return [Piece(*span, ranking)]
            answer = stages.ill_formed(forest, budget)
            if answer is not None:
                return list(answer.pieces)
        if sentence_only:
            return None
        # A piece need not be a sentence: any phrase, or a single word, will do.
        nodes = by_tokens(earley.all_constituents(stages.backbone, lattice, budget), lattice)
        chunk = analyse_highest(nodes.get(span, []), lattice, stages.evaluator, budget)
        if chunk is not None:
            return [Piece(*span, chunk)]
        answer = None if whole_only or forest.roots else stages.without_tree(lattice, budget)
        return None if answer is None else list(answer.pieces)
