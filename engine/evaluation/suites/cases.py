"""An item of a test suite, and what it expects of the grammar."""

from __future__ import annotations

from dataclasses import dataclass

from engine.numbers import counted_solutions, digits


@dataclass(frozen=True, slots=True)
class Expectation:
    """`grammatical` is None for a marginal item, which passes either way."""

    grammatical: bool | None = True
    solutions: int | None = None
    unoptimal: int | None = None  # None: any number

    def is_met(self, solutions: int, unoptimal: int) -> bool:
        if self.solutions is not None:
            return solutions == self.solutions and self.unoptimal in (None, unoptimal)
        return self.grammatical in (None, solutions > 0)

    @property
    def mark(self) -> str:
        """What a linguist puts before the sentence."""
        return {True: "", False: "*", None: "?"}[self.grammatical]

    @property
    def text(self) -> str:
        if self.solutions:
            return counted_solutions(self.solutions, self.unoptimal)
        return {True: "a solution", False: "no solution", None: "anything"}[self.grammatical]

    @property
    def counts(self) -> str:
        """`2` or `2+0`; nothing if no count is expected."""
        return "+".join(digits(n) for n in (self.solutions, self.unoptimal) if n is not None)


@dataclass(frozen=True, slots=True)
class Case:
    sentence: str  # with its `CAT:` prefix, if it has one
    expected: Expectation = Expectation()
    group: str = ""
    file: str = ""
    line: int = 0

    @property
    def text(self) -> str:
        return self.expected.mark + self.sentence
