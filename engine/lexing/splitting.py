"""Splits the text between two spaces into words, by a cheapest path over the possible cuts.

Forms that the grammar knows are cheapest, so the longest known forms win; then come shapes such
as numbers and URLs; unknown text costs by its length, so known affixes are peeled off it.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from engine.budget import Budget
from engine.lexing.characters import EMAIL, NUMBER, URL, plain, shape
from engine.lexing.paths import on_cheapest_paths
from engine.lexing.vocabulary import Vocabulary

Stretch = tuple[int, int]

CLITIC = re.compile(
    r"(?:-t(?=-(?:il|elle|on)))?"
    r"-(je|tu|ils?|elles?|on|[nv]ous|ce|[mt]oi|l[ea]|les|lui|leur|y|en|ci|là|[mt]')",
    re.IGNORECASE,
)
_ELISION = re.compile(r"(?:[cdjlmnst]|\w*qu)'", re.IGNORECASE)
_FIXED = (URL, EMAIL, NUMBER, re.compile(r"(?:[^\W\d]\.){2,}|\.{2,}|-{2,}"))
_NEGATION = re.compile(r"(?<=\w)n['’ʼ]t\b", re.IGNORECASE)

# These three match shapes, not text.
_ATOM = re.compile(r"a[amz]*|h[mz]*|.(?:m|zp?)*")
_WORD = re.compile(r"a[amz]*(?:['-]a[amz]*)*|h[hmz]*")
_JOINER = re.compile(r"(?<=[amz])['-](?=a)")

_LONGEST_FORM = 16  # in atoms
_KNOWN, _SHAPED = 2, 3  # costs; two known forms cost more than one number or abbreviation
_LAST_RESORT = 1000  # a hyphen or apostrophe inside a word is no word by itself


def split(text: str, vocabulary: Vocabulary, final: bool, budget: Budget) -> list[Stretch]:
    """The words of `text`, as paths from its start to its end; `final` if it ends the sentence."""
    classes = shape(text)
    if not classes.strip("a") or len(text) == 1:
        return [(0, len(text))]
    splitter = _Splitter(text, classes, vocabulary, final)
    costs: dict[Stretch, int] = {}
    for index in range(len(splitter.cuts) - 1):
        budget.poll()
        costs.update(splitter.candidates(index))
    if "h" in classes:
        return splitter.all_segmentations(costs)
    path = _cheapest_path(costs, len(text))
    return sorted({part for stretch in path for part in splitter.readings(*stretch)})


class _Splitter:
    def __init__(self, text: str, classes: str, vocabulary: Vocabulary, final: bool) -> None:
        self._text = text
        self._classes = classes
        self._vocabulary = vocabulary
        self._final = final
        self._joiners = {match.start() for match in _JOINER.finditer(classes)}
        self._words = {match.start(): match.end() for match in _WORD.finditer(classes)}
        cuts = {0, *(match.end() for match in _ATOM.finditer(classes))}
        for start, end in self._words.items():
            if classes[start] == "h" and self._knows(start, end):
                cuts.difference_update(range(start + 1, end))
        cuts.update(m.start() for m in _NEGATION.finditer(text) if self._knows(*m.span()))
        if not vocabulary.grammar.settings.tokenizer.split_hyphens:
            cuts -= {i + side for i in self._joiners if classes[i] == "-" for side in (0, 1)}
        self._ends = cuts
        self.cuts = sorted(cuts)

    def candidates(self, index: int) -> Iterator[tuple[Stretch, int]]:
        """Each word that may start at this cut, with its cost."""
        start = self.cuts[index]
        fixed = {m.end() for pattern in _FIXED if (m := pattern.match(self._text, start))}
        near = self.cuts[index + 1 : index + 1 + _LONGEST_FORM]
        for end in sorted({*near, *(fixed & self._ends), self._words.get(start, near[0])}):
            if start in self._joiners and end == start + 1:
                yield (start, end), _LAST_RESORT
            elif end <= near[-1] and self._knows(start, end):
                yield (start, end), _KNOWN
            elif end in fixed or self._is_affix(start, end) or self._is_initial(start, end):
                yield (start, end), _SHAPED
            elif end == near[0] or _WORD.fullmatch(self._classes, start, end):
                yield (start, end), 6 + 4 * (end - start)

    def readings(self, start: int, end: int) -> list[Stretch]:
        """A word of the cheapest path, and the other ways to read it that are no duplicates."""
        text, grammar = self._text, self._vocabulary.grammar
        hyphens = [i for i in range(start + 1, end - 1) if self._classes[i] == "-"]
        hyphens = [i for i in hyphens if i in self._ends]
        if not self._knows(start, end):
            cuts = [start, *(cut for i in hyphens for cut in (i, i + 1)), end]
            parts = list(pairwise(cuts))
            if (
                hyphens
                and all(self._knows(*part) for part in parts)
                and not grammar.lexicon.guess(plain(text[start:end]), "unknown")
            ):
                return parts
            return [(start, end)]
        # `rendez-vous` is also a verb and its clitic, and a final `art.` a noun and a full stop.
        splits = [] if grammar.notation == "xle" else hyphens
        splits = [i for i in splits if CLITIC.fullmatch(plain(text[i:end]))]
        if self._final and end == len(text) and text[start:end].rstrip(".") == text[start:-1]:
            splits.append(end - 1)
        readings = [(start, end)]
        for cut in splits:
            if cut > start and self._knows(start, cut) and self._knows(cut, end):
                readings += [(start, cut), (cut, end)]
        return readings

    def all_segmentations(self, costs: dict[Stretch, int]) -> list[Stretch]:
        """Without spaces, every reading that leaves the least text unknown is worth parsing."""
        weights = {
            (start, end): 0 if cost == _KNOWN and "h" in self._classes[start:end] else cost
            for (start, end), cost in costs.items()
        }
        return sorted(on_cheapest_paths(weights, len(self._text)))

    def _knows(self, start: int, end: int) -> bool:
        return self._vocabulary.knows(self._text[start:end])

    def _is_affix(self, start: int, end: int) -> bool:
        """An elided word, or a clitic that the lexicon has without its hyphen."""
        if end - 1 in self._joiners and _ELISION.fullmatch(plain(self._text[start:end])):
            return True
        clitic = start in self._joiners and CLITIC.fullmatch(plain(self._text[start:end]))
        return bool(clitic and any(map(self._vocabulary.knows, (clitic[1], "-" + clitic[1]))))

    def _is_initial(self, start: int, end: int) -> bool:
        """The `J.` of a name."""
        text = self._text[start:end]
        return not self._final and len(text) == 2 and text[0].isupper() and text[1] == "."


def _cheapest_path(costs: dict[Stretch, int], length: int) -> list[Stretch]:
    """Of equally cheap paths, the one with the longest words first."""
    furthest = dict(sorted(on_cheapest_paths(costs, length)))
    path = [(0, furthest[0])]
    while (start := path[-1][1]) < length:
        path.append((start, furthest[start]))
    return path
