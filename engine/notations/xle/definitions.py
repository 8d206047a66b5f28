"""Templates, macros and rules by name, and the state of one statement's expansion."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import Any, Generic, NamedTuple, TypeVar, cast

from engine.grammar.source import Diagnostic, Occurrence, Span
from engine.notations.xle.scanner import SYMBOL, NotationError, Refusal, Statement, Tokens, unescape

MOST_DEPTH = 80  # brackets and calls inside one another
MOST_TOKENS = 200_000  # in one rule or entry, once its calls are expanded
_SUSPECT = 5_000  # tokens, past which the outermost call is measured, to refuse it early

T = TypeVar("T")


class Slot(NamedTuple):
    """A parameter of a complex category: a constant, or a variable and the values it allows."""

    variable: str | None
    values: tuple[str, ...]  # none: any


@dataclass(frozen=True, slots=True, eq=False)
class Definition:
    """A rule, macro or template, whose body is read anew for each use."""

    name: str
    tokens: Tokens
    body: int  # the index of its first token
    is_rule: bool = False
    parameters: tuple[str, ...] = ()
    slots: tuple[Slot, ...] = ()

    @property
    def key(self) -> str:
        """What a later definition must share with this one to replace it."""
        slots = ",".join("|".join(slot.values) or "_" for slot in self.slots)
        return f"{self.name}[{slots}]" if slots else self.name


def read_definition(statement: Statement, kind: str) -> Definition:
    """The head of a statement in a RULES or TEMPLATES section."""
    tokens = Tokens(statement)
    if tokens.kinds[0] != SYMBOL:
        raise NotationError(f"expected a name, found `{tokens.texts[0]}`", tokens.span(0))
    name = unescape(tokens.texts[0])
    bracket = tokens.kinds[1]
    sign = tokens.closers.get(1, 0) + 1 if bracket in "([" else 1
    if kind == "RULES" and tokens.kinds[sign] in ("-->", "->") and bracket != "(":
        return Definition(name, tokens, sign + 1, True, slots=_slots(tokens, sign - 1))
    if tokens.kinds[sign] not in ("=", "=c") or bracket == "[":
        wanted = "`-->` or `=`" if kind == "RULES" else "`=`"
        raise NotationError(f"expected {wanted} after {name}", tokens.span(sign))
    for index in range(2, sign - 1):
        if tokens.kinds[index] not in (SYMBOL, ","):
            raise NotationError("expected the name of a parameter", tokens.span(index))
    parameters = tuple(text for text in tokens.texts[2 : max(2, sign - 1)] if text != ",")
    for index in reversed(range(sign, len(tokens))):
        if tokens.kinds[index] == "=c" and (index == sign or tokens.texts[index][1] in parameters):
            tokens.split_constraint(index)  # `(^ CASE)=C` assigns the parameter C
    return Definition(name, tokens, sign + 1, parameters=parameters)


def _slots(tokens: Tokens, end: int) -> tuple[Slot, ...]:
    slots = []
    index = 2
    while index < end:
        kind, text = tokens.kinds[index], tokens.texts[index]
        if kind == SYMBOL and tokens.kinds[index + 1] == "$" and index + 2 in tokens.closers:
            first, index = index + 3, tokens.closers[index + 2]
            values = (unescape(value) for value in tokens.texts[first:index] if value != ",")
            slots.append(Slot(text, tuple(values)))
        elif kind == SYMBOL:
            slots.append(Slot(text, ()) if text[0] == "_" else Slot(None, (unescape(text),)))
        elif kind != ",":
            raise NotationError("expected a parameter of the category", tokens.span(index))
        index += 1
    return tuple(slots)


@dataclass(frozen=True, slots=True)
class Library:
    """The definitions in force."""

    templates: Mapping[str, Definition]
    macros: Mapping[str, Definition]
    epsilon: str

    def find(self, name: str, macro: bool) -> Definition | None:
        return (self.macros if macro else self.templates).get(name)

    def still_has(self, used: Lookups) -> bool:
        for (name, macro), found in used.items():
            if (self.macros if macro else self.templates).get(name) is not found:
                return False
        return True


Lookups = dict[tuple[str, bool], Definition | None]


class Passage(NamedTuple):
    """How a call or annotation in a rule was read, for the rule's next expansion to reuse."""

    place: object  # all that the reading depends on, besides `used`
    value: Any
    end: int
    size: int
    used: Lookups
    diagnostics: list[Diagnostic]
    met_rewrite: bool
    parts: list[Passage]


@dataclass(slots=True)
class Expansion:
    """What the readers of one statement share, however deep in calls they are."""

    library: Library
    stem: str | None = None
    follow_calls: bool = True
    abstract: bool = False  # parameters have no values: only the syntax can be checked
    occurrences: list[Occurrence] | None = None
    diagnostics: list[Diagnostic] = field(default_factory=list)
    used: Lookups = field(default_factory=dict)
    depth: int = 0
    size: int = 0
    met_rewrite: bool = False  # until then, no description needs to be searched for one
    passages: list[Passage] | None = None  # those read so far at this level; None: keep none
    earlier: Iterator[Passage] = field(default_factory=lambda: iter(()))  # those of the last time
    _sizes: dict[str, int] = field(default_factory=dict)

    def find(self, name: str, macro: bool) -> Definition | None:
        found = self.used[name, macro] = self.library.find(name, macro)
        return found

    def passage(self, place: object, read: Callable[[], tuple[T, int]]) -> tuple[T, int]:
        """The value and end that `read` gives, or gave last time if nothing has changed for it.

        Passages are paired in order, so that no two uses come to share their objects.
        """
        assert self.passages is not None
        last = next(self.earlier, None)
        if (
            last is not None
            and last.place == place
            and self.size + last.size <= MOST_TOKENS
            and self.library.still_has(last.used)
        ):
            self.size += last.size
            self.used |= last.used
            self.diagnostics += last.diagnostics
            self.met_rewrite |= last.met_rewrite
        else:
            last = self._record(place, read, last.parts if last else [])
        self.passages.append(last)
        return last.value, last.end

    def _record(
        self, place: object, read: Callable[[], tuple[T, int]], earlier: list[Passage]
    ) -> Passage:
        outer, size, known = (
            (self.used, self.passages, self.earlier),
            self.size,
            len(self.diagnostics),
        )
        used: Lookups = {}
        parts: list[Passage] = []
        self.used, self.passages, self.earlier = used, parts, iter(earlier)
        try:
            value, end = read()
        finally:
            self.used, self.passages, self.earlier = outer
            self.used |= used
        found = self.diagnostics[known:]
        return Passage(place, value, end, self.size - size, used, found, self.met_rewrite, parts)

    def warn(self, message: str, span: Span) -> None:
        self.diagnostics.append(Diagnostic("warning", message, span))

    def grow(self, size: int, span: Span) -> None:
        self.size += size
        if self.size > MOST_TOKENS:
            raise Refusal(f"this expands beyond the limit of {MOST_TOKENS:,} symbols", span)

    def foresee(self, template: str, span: Span) -> None:
        """Refuse at once a call that would only reach the limit after long work."""
        if self.size > _SUSPECT and (size := self._size_of(template, 0)) > MOST_TOKENS:
            self.grow(size, span)

    def _size_of(self, template: str, depth: int) -> int:
        if template not in self._sizes:
            self._sizes[template] = 0  # a cycle is reported when it is expanded
            if depth < MOST_DEPTH and (definition := self.find(template, macro=False)):
                body = definition.tokens.texts[definition.body :]
                words = [text for text in body if text != "("]
                called = (unescape(name) for sign, name in pairwise(words) if sign == "@")
                self._sizes[template] = len(body) + sum(self._size_of(x, depth + 1) for x in called)
        return self._sizes[template]


@dataclass(frozen=True, slots=True)
class Compiled(Generic[T]):
    value: T
    diagnostics: tuple[Diagnostic, ...]
    used: Lookups
    passages: list[Passage] | None


class Cache:
    """Keeps what was compiled during this load and the one before, including on demand.

    Threads may race to compile the same thing; they then agree on one result.
    """

    def __init__(self) -> None:
        self._current: dict[Hashable, Any] = {}
        self._previous: dict[Hashable, Any] = {}

    def next_load(self) -> None:
        self._previous, self._current = self._current, {}

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        value = self._current.get(key)
        if value is None:
            value = self._previous.get(key)
            value = self._current.setdefault(key, make() if value is None else value)
        return cast(T, value)

    def compile(
        self, key: Hashable, library: Library, expand: Callable[[Expansion], T]
    ) -> Compiled[T]:
        """Expands again only if a definition that the last expansion used has changed."""

        def make(earlier: Iterable[Passage] = ()) -> Compiled[T]:
            expansion = Expansion(library, earlier=iter(earlier))
            value = expand(expansion)
            faults = unique(expansion.diagnostics)
            return Compiled(value, faults, expansion.used, expansion.passages)

        key = (key, library.epsilon)
        compiled = self.get(key, make)
        if not library.still_has(compiled.used):
            compiled = self._current[key] = make(compiled.passages or ())
        return compiled

    def check(
        self, definition: Definition, kind: str, library: Library, read: Callable[[Expansion], None]
    ) -> tuple[Diagnostic, ...]:
        """The faults of a definition. One that had none has none after merely moving."""
        key = "check", _text(definition), kind, library.epsilon
        make = partial(self.compile, definition, library, read)
        last = self.get(key, make)
        used = last.used.items()
        if last.diagnostics or any(_text(library.find(*name)) != _text(was) for name, was in used):
            last = self._current[key] = make()
        return last.diagnostics


def _text(definition: Definition | None) -> str | None:
    return definition.tokens.statement.text if definition else None


def unique(items: Iterable[T]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(items))
