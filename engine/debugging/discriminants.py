"""Choosing among any number of analyses by keeping and rejecting their properties (Carter 1997)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from engine.budget import Budget
from engine.collector import paused_collector
from engine.debugging.properties import KINDS, Discriminant, Properties
from engine.debugging.subsets import Subset
from engine.debugging.tallies import Tally, having, tallies
from engine.errors import LFGError
from engine.fstructure.derivations import Edge, Item, filtered
from engine.grammar.source import Span
from engine.pipeline import Parse
from engine.ranking.heads import with_heads
from engine.results import Token

__all__ = ["Decision", "Discriminant", "Discriminator", "Narrowing", "Option", "describe"]

MOST_WORDS = 9  # of a phrase that is quoted in full


@dataclass(frozen=True, slots=True)
class Decision:
    discriminant: Discriminant
    keep: bool = True

    @property
    def text(self) -> str:
        """One line, such as `+ constituent 2-7 NP`; a rejection starts with `-`."""
        return f"{'+' if self.keep else '-'} {self.discriminant.text}"

    @staticmethod
    def read(text: str) -> Decision:
        sign, _, rest = text.strip().partition(" ")
        if sign not in ("+", "-"):
            raise LFGError(f"{text!r} is not a decision: it must start with '+ ' or '- '")
        return Decision(Discriminant.read(rest), sign == "+")


@dataclass(frozen=True, slots=True)
class Option:
    """A discriminant that some of the remaining analyses have and others lack."""

    discriminant: Discriminant
    if_kept: int
    if_rejected: int
    source: Span | None = None


@dataclass(frozen=True, slots=True)
class Narrowing:
    remaining: Subset
    total: int
    unmet: tuple[Decision, ...]  # passed over, since they would have left nothing

    @property
    def count(self) -> int:
        return self.remaining.count


class Discriminator:
    """The analyses of one parse. Raises LFGError unless each is one tree over the sentence."""

    def __init__(self, parse: Parse) -> None:
        answer = parse.answer
        if answer is None or answer.ranking is None:
            raise LFGError("the sentence has no analyses as a whole to choose from")
        self._answer, self._ranking = answer, answer.ranking
        self._properties = Properties(answer.ranking.lattice)
        self._all: Item | None = None
        self._path: list[tuple[Decision, Item]] = []  # what each of the last decisions left

    def narrow(self, decisions: Iterable[Decision], budget: Budget | None = None) -> Narrowing:
        """Applies decisions in order, be they new or stored under an earlier grammar."""
        budget = budget or Budget()
        with paused_collector():
            root, unmet = self._apply(list(decisions), budget)
            ranking = self._ranking.narrowed(root, budget)
        pieces = [self._answer.pieces[0]._replace(ranking=ranking)]
        answer = self._answer.with_pieces(pieces)
        remaining = Subset(answer, "what your choices leave", ranking.count, self._ranking)
        return Narrowing(remaining, self._ranking.count, unmet)

    def options(self, narrowing: Narrowing, budget: Budget | None = None) -> tuple[Option, ...]:
        """What still tells the analyses apart, those that halve them best first."""
        ranking, total = narrowing.remaining.answer.ranking, narrowing.count
        assert ranking is not None
        if total < 2:
            return ()
        with paused_collector():
            found = tallies(ranking.root, self._properties, budget or Budget())
        sources = self._properties.sources
        options = [
            Option(each, count, total - count, sources.get(each))
            for each in _telling(found)
            if (count := found[each].derivations) < total
        ]
        options.sort(key=_usefulness)
        return tuple(options)

    def true_of(
        self, narrowing: Narrowing, number: int, budget: Budget | None = None
    ) -> frozenset[Discriminant]:
        """The properties of one of the remaining analyses."""
        derivation = narrowing.remaining.derivation(number, budget or Budget())
        return frozenset(each for edge in derivation for each in self._properties(edge))

    def single_out(
        self, decisions: Sequence[Decision], number: int, budget: Budget | None = None
    ) -> tuple[Decision, ...]:
        """These decisions and a few more, which leave only analysis `number` of those they left.

        Analyses that no discriminant tells from it remain too.
        """
        chosen, narrowing = list(decisions), self.narrow(decisions, budget)
        true = self.true_of(narrowing, number, budget)
        while options := self.options(narrowing, budget):
            best = min(
                options, key=lambda x: x.if_kept if x.discriminant in true else x.if_rejected
            )
            chosen.append(Decision(best.discriminant, best.discriminant in true))
            narrowing = self.narrow(chosen, budget)
        return tuple(chosen)

    def _apply(
        self, decisions: Sequence[Decision], budget: Budget
    ) -> tuple[Item, tuple[Decision, ...]]:
        if self._all is None:
            self._all = with_heads(self._ranking.root, budget)
        root, unmet = self._all, []
        for at, decision in enumerate(decisions):
            if at >= len(self._path) or self._path[at][0] != decision:
                choose = having if decision.keep else filtered
                left = choose(root, partial(self._agrees, decision), budget)
                self._path[at:] = [(decision, left)]
            if self._path[at][1].edges:
                root = self._path[at][1]
            else:
                unmet.append(decision)
        return root, tuple(unmet)

    def _agrees(self, decision: Decision, edge: Edge) -> bool:
        return (decision.discriminant in self._properties(edge)) == decision.keep


def _telling(found: dict[Discriminant, Tally]) -> Iterator[Discriminant]:
    """Leaves out equations that only repeat what their word, their phrase or another says."""
    seen = set()
    for each in sorted(found, key=lambda x: (bool(x.equation), "pred" not in x.equation.lower())):
        plain = each._replace(equation="")
        implied = (plain, plain._replace(kind="constituent"), plain._replace(kind="lexical"))
        tally = found[each]
        if each.equation and (
            tally in seen
            or any(x in found and found[x].derivations == tally.derivations for x in implied)
        ):
            continue
        seen.add(tally)
        yield each


def _usefulness(option: Option) -> tuple[object, ...]:
    each = option.discriminant
    balance = -min(option.if_kept, option.if_rejected)
    return balance, bool(each.equation), KINDS.index(each.kind), each.first, each.text


def describe(discriminant: Discriminant, tokens: Sequence[Token]) -> tuple[str, str]:
    """The words concerned, and what is said of them."""
    kind, first, last, label, head, equation = discriminant
    if head is not None:
        return _placed(tokens, first), f"{label} of {_placed(tokens, head)}"
    words = [token.text for token in tokens[first:last]]
    if len(words) > MOST_WORDS:
        words[4:-3] = ["…"]
    subject = " ".join(words)
    if last - first == 1 or len(words) < last - first or _recurs(tokens, first, last):
        subject = _placed(tokens, first) if last - first == 1 else f"{subject} ({first + 1}–{last})"
    if equation:
        return subject, equation if kind == "lexical" else f"{label}: {equation}"
    return subject, label


def _placed(tokens: Sequence[Token], index: int) -> str:
    """A word, with its number if the sentence has it twice."""
    text = "".join(token.text for token in tokens[index : index + 1])
    return f"{text} ({index + 1})" if _recurs(tokens, index, index + 1) else text


def _recurs(tokens: Sequence[Token], first: int, last: int) -> bool:
    texts, size = [token.text for token in tokens], last - first
    return sum(texts[at : at + size] == texts[first:last] for at in range(len(texts))) > 1
