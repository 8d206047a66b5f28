"""What to do with each sentence of a corpus, in a form that can be sent to another process."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Generic, TypeVar

from engine.errors import LFGError
from engine.options import Options
from engine.pipeline import Parser
from engine.results import ParseResult

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Item:
    """A sentence, and its own root category if it has one, as in XLE's test files."""

    sentence: str
    root: str | None = None


@dataclass(frozen=True)
class Job(Generic[T]):
    """`digest` runs where the sentence was parsed, and only what it returns travels back.

    It must be importable by name: a function of a module, or a `functools.partial` of one.
    """

    grammar: str
    digest: Callable[[ParseResult], T]
    options: Options = field(default_factory=Options)
    lexicons: tuple[str, ...] = ()
    analysis: int | None = None  # this one alone, counting from 0, instead of the best few

    def work(self, parser: Parser, item: Item) -> T:
        """Whatever goes wrong costs this sentence only."""
        try:
            return self.answer(parser, item)
        except LFGError as error:
            reason = str(error)
        except MemoryError:
            reason = "out of memory"
        except Exception as error:
            reason = f"internal error, please report it: {type(error).__name__}: {error}"
        return self.failure(item, reason)

    def answer(self, parser: Parser, item: Item) -> T:
        """A job that needs more than the result, such as the forest, overrides this."""
        return self.digest(self._parse(parser, item))

    def failure(self, item: Item, reason: str) -> T:
        return self.digest(ParseResult(item.sentence, "none", exact=False, error=reason))

    def _parse(self, parser: Parser, item: Item) -> ParseResult:
        options = replace(self.options, root=item.root) if item.root else self.options
        if self.analysis is None:
            return parser.parse(item.sentence, options)
        parse = parser.open(item.sentence, replace(options, best=1), None)
        result = parse.result
        if self.analysis < result.available:
            return replace(result, analyses=(parse.analysis(self.analysis),))
        return replace(result, analyses=(), notes=(*result.notes, "There is no such analysis."))
