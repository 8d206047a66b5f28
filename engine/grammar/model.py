"""A grammar, whatever notation it was read from."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, Protocol

from engine.budget import Budget
from engine.grammar.lexicon import Entry, Lexicon
from engine.grammar.rules import Rule
from engine.grammar.settings import Settings
from engine.grammar.source import Diagnostic, Occurrence, Span
from engine.values import by_value


@by_value
class Functions:
    """What the theory needs to know about attributes. Patterns are regular expressions."""

    pred: str = "PRED"
    governable: tuple[str, ...] = ()  # patterns
    semantic: tuple[str, ...] = ()  # patterns: functions whose values must have a PRED
    nondistributive: tuple[str, ...] = ()  # patterns: attributes that stay on a set


def name_pattern(name: str) -> str:
    """The pattern for a name such as `*-obj`. Only its first stars stand for any text."""
    return ".*".join(map(re.escape, re.split(r"\*+", name, maxsplit=1)))


@by_value
class RankedMark:
    name: str
    preferred: bool = False  # `+mark`
    ungrammatical: bool = False  # `*mark`


@by_value
class OptimalityOrder:
    """Marks that are not named here are neutral."""

    ranks: tuple[tuple[RankedMark, ...], ...] = ()  # most important first; a group is one rank
    nogood: frozenset[str] = frozenset()
    # For each STOPPOINT from the right, the marks to its left: tried only if all else fails.
    stoppoints: tuple[frozenset[str], ...] = ()


class Morphology(Protocol):
    def analyse(self, token: str) -> Sequence[tuple[str, ...]]:
        """Each analysis is a sequence of stems and tags: `("walk", "+Verb", "+Past")`."""


@by_value
class SourceFile:
    path: str  # absolute, and spelt as in spans
    role: Literal["manifest", "templates", "lexicon", "rules", "mixed"]


@dataclass(frozen=True, eq=False)
class Grammar:
    """Usable for parsing unless `diagnostics` holds an error."""

    name: str
    notation: Literal["xlfg", "xle", "cfg"]
    start: str
    rules: tuple[Rule, ...]
    lexicon: Lexicon
    functions: Functions = field(default_factory=Functions)
    optimality: OptimalityOrder = field(default_factory=OptimalityOrder)
    morphology: Morphology | None = None
    reparse: str | None = None  # XLE's REPARSECAT
    complete: frozenset[str] = frozenset()  # categories whose f-structures must be complete
    terminals: frozenset[str] = frozenset()  # declared, or supplied by an imported lexicon
    empty_constituents: bool = True  # XLE builds no node over no words
    settings: Settings = field(default_factory=Settings)
    files: tuple[SourceFile, ...] = ()
    resources: tuple[str, ...] = ()  # the other files that it needs: transducers, large lexicons
    encoding: str = ""  # as the grammar declares it
    server: str = ""  # the lexicon server that it uses
    awaited_server: str = ""  # the one that it would use if the user allowed it
    diagnostics: tuple[Diagnostic, ...] = ()
    # The names in a file, and each template's expansion as text; computed only when asked for.
    occurrences: Callable[[str], Iterable[Occurrence]] = lambda path: ()
    expand_template: Callable[[str], str | None] = lambda name: None
    # For lint: `occurrences` without the entries that only repeat the names of two earlier ones.
    typical_occurrences: Callable[[str, Budget], Iterable[Occurrence]] | None = None
    # Compiles the text of one entry with the grammar's templates, as if it stood at the span.
    read_entries: Callable[[str, Span], Sequence[Entry]] | None = None
    # Faults in what is compiled on demand. An error here spoils one entry, not the grammar.
    deferred: Callable[[Budget], Iterable[Diagnostic]] = lambda budget: ()
    samples: tuple[str, ...] = ()  # sentences to try, from the manifest
    suites: tuple[str, ...] = ()  # test suites, as the manifest names them

    @property
    def errors(self) -> tuple[Diagnostic, ...]:
        return tuple(d for d in self.diagnostics if d.severity == "error")
