"""The properties by which analyses are told apart, as plain values, and each edge's own."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from engine.cstructure.forest import Constituent
from engine.cstructure.positions import TokenMap, inside_words
from engine.errors import LFGError
from engine.fstructure import goals as g
from engine.fstructure.derivations import Edge
from engine.fstructure.plan import Step
from engine.grammar.lexicon import SUBLEXICAL
from engine.grammar.source import Origin, Span
from engine.lexing.lattice import LexemeLattice

Kind = Literal["lexical", "constituent", "function"]
KINDS: tuple[Kind, ...] = ("lexical", "constituent", "function")
_TEXT = re.compile(
    r"(lexical|constituent|function) (\d{1,9})-(\d{1,9}) (\S+)(?: of (\d{1,9}))?(?: : (.+))?"
)


class Discriminant(NamedTuple):
    """Something true of `tokens[first:last]`. It names no line, so it outlasts edits.

    - lexical: the word has the category `label`, perhaps read with a certain `equation`.
    - constituent: the words are a phrase of that category.
    - function: the word heads the function `label` of the word at token `head`; or, with an
      `equation`, a phrase of the category `label` is attached by it.
    """

    kind: Kind
    first: int
    last: int
    label: str
    head: int | None = None
    equation: str = ""

    @property
    def text(self) -> str:
        """One line, such as `constituent 2-7 NP` or `function 4-5 ADJUNCT of 1`."""
        head = "" if self.head is None else f" of {self.head}"
        equation = self.equation and f" : {self.equation}"
        return f"{self.kind} {self.first}-{self.last} {self.label}{head}{equation}"

    @staticmethod
    def read(text: str) -> Discriminant:
        found = _TEXT.fullmatch(text.strip())
        if found is None:
            raise LFGError(f"{text!r} is not a discriminant, such as 'constituent 2-7 NP'")
        kind = KINDS[KINDS.index(found[1])]
        head = int(found[5]) if found[5] else None
        return Discriminant(kind, int(found[2]), int(found[3]), found[4], head, found[6] or "")


class Properties:
    """Calling it gives the discriminants that an edge makes true."""

    def __init__(self, lattice: LexemeLattice) -> None:
        self.sources: dict[Discriminant, Span] = {}  # a place that each one met comes from
        self._tokens = TokenMap(lattice)
        self._inside = inside_words(lattice)
        self._known: dict[object, tuple[Discriminant, ...]] = {}

    def __call__(self, edge: Edge) -> Sequence[Discriminant]:
        step, choices = edge.step, edge.transition.choices
        key = step.operation, step.daughter, step.finishes, step.lexeme, choices
        own = self._known.get(key)
        if own is None:
            own = self._known[key] = tuple(dict.fromkeys(self._of_step(step, choices)))
        if not edge.dependencies:
            return own
        functions = (
            Discriminant("function", dependent.token, dependent.token + 1, function, head.token)
            for head, function, _, dependent in edge.dependencies
        )
        return (*own, *dict.fromkeys(functions))

    def _of_step(self, step: Step, choices: Sequence[int]) -> Iterator[Discriminant]:
        node = step.finishes or step.daughter
        if step.lexeme is not None and step.lexeme.entry is not None:
            word, entry = step.lexeme.word, step.lexeme.entry
            label = entry.category.removesuffix(SUBLEXICAL)
            subject = Discriminant("lexical", word.first, word.last, label)
            # The tags of a word show in the equations that they bring.
            if step.finishes and step.lexeme.start not in self._inside:
                self.sources.setdefault(subject, entry.span)
                yield subject
        elif node is None or not self._is_phrase(node):
            return
        elif step.finishes:
            yield Discriminant(
                "constituent", *self._tokens.span(node.start, node.end), node.category
            )
            return
        else:
            span = self._tokens.span(node.start, node.end)
            subject = Discriminant("function", *span, node.category)
        for origin in _chosen(step.operation.goal, choices):
            if origin.text and not origin.implicit:
                found = subject._replace(equation=" ".join(origin.text.split()))
                self.sources.setdefault(found, origin.span)
                yield found

    def _is_phrase(self, node: Constituent) -> bool:
        whole_words = node.start not in self._inside and node.end not in self._inside
        return whole_words and node.start < node.end and bool(node.category)


def _chosen(goal: g.Goal, choices: Sequence[int]) -> Iterator[Origin]:
    """The equations that choices select, as far as no uncertain path has used up any of them."""
    remaining, lost = iter(choices), False
    stack = [goal]
    while stack:
        goal = stack.pop()
        if isinstance(goal, g.Sequence):
            stack += reversed(goal.goals)
        elif not isinstance(goal, g.Choice):
            yield goal.origin
            if isinstance(goal, g.Define):
                lost |= any(route.labels is None for _, route in goal.cursors)
        elif len(goal.goals) == 1:
            stack += goal.goals
        elif not lost:
            stack += goal.goals[next(remaining, 0) :][:1]
