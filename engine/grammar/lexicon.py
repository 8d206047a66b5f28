"""Lexical entries, and what the lexer may ask of a lexicon."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence

from engine.budget import Budget
from engine.grammar.descriptions import Description
from engine.grammar.source import Span
from engine.values import by_identity

DEFAULT_WEIGHT = 100
SUBLEXICAL = "_BASE"  # XLE adds it to the category of a morpheme


@by_identity
class Entry:
    """One category of one form, with templates expanded and disjunctions kept."""

    form: str
    category: str
    description: Description
    span: Span
    weight: int = DEFAULT_WEIGHT


class Lexicon(ABC):
    """Entries are compiled when first asked for, and the same objects are returned after that."""

    @abstractmethod
    def lookup(self, form: str) -> Sequence[Entry]:
        """Entries for a form as it is written; a multi-word form has single spaces."""

    @abstractmethod
    def forms(self) -> Iterable[str]:
        """Every form that `lookup` or `amalgams` knows."""

    @property
    def local(self) -> Lexicon:
        """The part that can be consulted without the network."""
        return self

    def prefetch(self, forms: Iterable[str], budget: Budget) -> None:  # noqa: B027
        """A hint that these forms may be asked for soon, for a lexicon that is slow to reach."""

    def forms_near(self, word: str) -> Iterable[str]:
        """The forms worth comparing with a misspelt word; a large lexicon gives only some."""
        return self.forms()

    def multiwords(self, first: str) -> Iterable[str]:
        """The forms with a space in them whose first word is `first`."""
        return ()

    def amalgams(self, form: str) -> Sequence[tuple[str, ...]]:
        """The sequences of forms that `form` stands for: `du` is `de le`."""
        return ()

    def morpheme(self, form: str) -> Sequence[Entry]:
        """Entries for a stem or tag from the morphology, under their sublexical categories."""
        return ()

    def guess(self, form: str, kind: str) -> Sequence[Entry]:
        """Entries for a form without its own, by its kind: `unknown`, `number`, `url`..."""
        return ()

    def token(self, form: str) -> Sequence[Entry]:
        """Entries that every token has, known or not (XLE's `-token`)."""
        return ()


class Extension(Lexicon):
    """A larger lexicon behind a grammar's own, which answers whatever a subclass leaves to it."""

    def __init__(self, own: Lexicon) -> None:
        self._own = own

    def forms(self) -> Iterable[str]:
        return self._own.forms()

    def amalgams(self, form: str) -> Sequence[tuple[str, ...]]:
        return self._own.amalgams(form)

    def morpheme(self, form: str) -> Sequence[Entry]:
        return self._own.morpheme(form)

    def guess(self, form: str, kind: str) -> Sequence[Entry]:
        return self._own.guess(form, kind)

    def token(self, form: str) -> Sequence[Entry]:
        return self._own.token(form)


def extended(own: Sequence[Entry], further: Iterable[Entry]) -> tuple[Entry, ...]:
    """A form's own entries hide further ones of the same category."""
    hidden = {entry.category for entry in own}
    return (*own, *(entry for entry in further if entry.category not in hidden))
