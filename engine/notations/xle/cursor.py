"""A position in a statement, and the calls that led to it.

There is no syntax tree. A call's arguments are bound to their tokens, and are read as a
description, designator, path or right side according to where the parameter is used. So each
use builds objects of its own, as counting solutions in XLE's way requires.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from typing import NamedTuple, TypeVar

from engine.grammar.lexicon import SUBLEXICAL
from engine.grammar.source import Call, Occurrence, Span, SymbolKind
from engine.notations.xle.definitions import Definition
from engine.notations.xle.expansion import MOST_DEPTH, Expansion
from engine.notations.xle.scanner import (
    CLOSERS,
    END,
    SYMBOL,
    NotationError,
    Refusal,
    Tokens,
    unescape,
)
from engine.numbers import counted

T = TypeVar("T")

MOST_REPEATS = 100
LONGEST_CATEGORY = 1000  # with its parameters, which calls can double
_DEEPEST_PASSAGE = 12  # each costs stack frames, of which MOST_DEPTH leaves few
RELATIONS = frozenset(
    {"=", "=c", "~=", "$", "$c", "<<", ">>", "-->", "<h", ">h", "<s", ">s", "<f", ">f"}
    | {"$<h>s", "$<h<s", "$>h>s", "$>h<s"}
)
_INFIXES = RELATIONS | {"\\", "::", "&", "/", "<", ">", "#"}


class Word(NamedTuple):
    """A single symbol as an argument, with its escapes."""

    text: str
    span: Span | None = None


_placeless_word = lru_cache(maxsize=4096)(Word)  # finding one is quicker than making it


class Fragment(NamedTuple):
    """Some tokens, with the meanings that parameters have where they are written."""

    tokens: Tokens
    start: int
    end: int
    bindings: Mapping[str, Word | Fragment]
    calls: tuple[Call, ...] = ()


class Invocation(NamedTuple):
    name: str
    arguments: list[Word | Fragment]
    span: Span


class Cursor:
    def __init__(self, expansion: Expansion, fragment: Fragment) -> None:
        self.expansion = expansion
        self.tokens, self.position, self.end, self.bindings, self.calls = fragment

    @property
    def kind(self) -> str:
        return self.tokens.kinds[self.position] if self.position < self.end else END

    def peek(self, ahead: int = 1) -> str:
        index = self.position + ahead
        return self.tokens.kinds[index] if index < self.end else END

    def accept(self, kind: str) -> bool:
        if self.position < self.end and self.tokens.kinds[self.position] == kind:
            self.position += 1
            return True
        return False

    def accept_sign(self, sign: str) -> bool:
        """Take `+` or `-` as an operator, though the scanner may have seen a symbol."""
        found = self.position < self.end and self.tokens.texts[self.position] == sign
        self.position += found
        return found

    def span_from(self, start: int) -> Span:
        return self.tokens.span(start, self.position - 1)

    def error(self, message: str, kind: type[NotationError] = NotationError) -> NotationError:
        if self.calls and not self.expansion.abstract:
            call = self.calls[-1]
            message += f" (in {call.name}, called on line {call.span.line})"
        last = max(0, min(self.position, len(self.tokens) - 1))
        return kind(message, self.tokens.span(last))

    def expected(self, wanted: str) -> NotationError:
        text = self.tokens.texts[self.position]
        if text == "'" and self.kind == "'":
            return self.error("this semantic form is never closed with `'`")
        return self.error(f"expected {wanted}, found " + (f"`{text}`" if text else "the period"))

    def finish(self, wanted: str) -> None:
        if self.kind != END:
            raise self.expected(wanted)

    def nested(self, read: Callable[[], T]) -> T:
        expansion = self.expansion
        if expansion.depth >= MOST_DEPTH:
            raise self.error(f"brackets and calls nest beyond the limit of {MOST_DEPTH}", Refusal)
        expansion.depth += 1
        try:
            return read()
        finally:
            expansion.depth -= 1

    def bracketed(self, read: Callable[[], T]) -> T:
        """What `read` finds between the bracket at the cursor and its partner."""
        opener = self.position
        self.position += 1
        value = self.nested(read)
        closer = CLOSERS[self.tokens.kinds[opener]]
        if not self.accept(closer):
            line = self.tokens.span(opener).line
            wanted = "'" if len(closer) > 1 else closer
            raise self.expected(f"`{wanted}` for the `{self.tokens.texts[opener]}` on line {line}")
        return value

    def alternatives(self, read: Callable[[], T]) -> list[T]:
        """`{ a | b }`"""

        def read_all() -> list[T]:
            parts = [read()]
            while self.accept("|"):
                parts.append(read())
            return parts

        return self.bracketed(read_all)

    def reusable(self, read: Callable[[], T]) -> Callable[[], T]:
        """`read`, made to spare the parts of a rule that an edit to a definition leaves alone."""
        if self.expansion.passages is None or self.expansion.depth > _DEEPEST_PASSAGE:
            return read
        return partial(self._passage, read)

    def _passage(self, read: Callable[[], T]) -> T:
        expansion, text = self.expansion, self.tokens.statement.text
        place = read.__name__, expansion.depth, self.position, self.end, text
        value, self.position = expansion.passage(place, self.calls, lambda: (read(), self.position))
        return value

    def repetition(self) -> tuple[int, int | None] | None:
        """The bounds given by `*`, `+`, `#n`, `#m#n` or `#m#*`, if one is next."""
        if self.tokens.texts[self.position] not in ("*", "+", "#"):
            return None
        if self.accept("*"):
            return 0, None
        if self.accept_sign("+"):
            return 1, None
        if not self.accept("#"):
            return None
        least = self._bound()
        if not self.accept("#"):
            return least, least
        most = None if self.accept("*") else self._bound()
        if most is not None and most < least:
            self.position -= 1
            raise self.error(f"the upper bound {most} is below the lower bound {least}")
        return least, most

    def _bound(self) -> int:
        text = self.name("a number")
        if not (text.isascii() and text.isdigit() and len(text) < 9 and int(text) <= MOST_REPEATS):
            self.position -= 1
            raise self.expected(f"a number up to the limit of {MOST_REPEATS}")
        return int(text)

    def binding(self, index: int) -> Word | Fragment:
        """What the symbol at `index` stands for."""
        text = self.tokens.texts[index]
        bound = self.bindings.get(text)
        if bound is not None:
            return bound
        if text[-1:] == "_" and isinstance(bare := self.bindings.get(text[:-1]), Word):
            return Word(bare.text + "_")
        if text in ("%stem", "%stem_") and self.expansion.stem is not None:
            return Word("".join("`" + letter for letter in self.expansion.stem) + text[5:])
        if self.expansion.occurrences is None or self.calls:
            return _placeless_word(text)
        return Word(text, self.tokens.span(index))

    def symbol(self, wanted: str) -> Word | Fragment:
        """Take a symbol, with its parameters if it is a complex category."""
        if self.kind != SYMBOL:
            raise self.expected(wanted)
        bound = self.binding(self.position)
        self.position += 1
        if self.kind == "[" and isinstance(bound, Word) and self._opens_parameters():
            values = self.bracketed(self._category_parameters)
            suffixed = self.kind == SYMBOL and self.tokens.texts[self.position] == SUBLEXICAL
            self.position += suffixed  # `V[main]_BASE` is `V_BASE[main]`
            bound = Word(f"{bound.text}{SUBLEXICAL * suffixed}[{','.join(values)}]", bound.span)
            if len(bound.text) > LONGEST_CATEGORY:
                self.position -= 1
                limit = f"the limit of {LONGEST_CATEGORY:,} characters"
                raise self.error(f"this complex category grows beyond {limit}", Refusal)
        return bound

    def _opens_parameters(self) -> bool:
        """`VP[fin]`, and not a group that happens to touch the symbol before it."""
        if not self.tokens.glued(self.position):
            return False
        inside = self.tokens.kinds[self.position + 1 : self.tokens.closers.get(self.position, 0)]
        return not {"(", "@", ":", "~"}.intersection(inside)

    def _category_parameters(self) -> list[str]:
        values = []
        while self.kind == SYMBOL:
            value = self.name("a parameter")
            if value[:1] == "_" and not self.expansion.abstract:
                self.position -= 1
                raise self.error(f"{value} is not a parameter of this rule's own category")
            values.append(value)
            self.accept(",")
        return values

    def name(self, wanted: str, kind: SymbolKind | None = None) -> str:
        bound = self.symbol(wanted)
        if isinstance(bound, Fragment):
            self.position -= 1
            raise self.error(f"expected {wanted}, but the argument given is not a single symbol")
        return self.note(kind, bound) if kind else unescape(bound.text)

    def note(self, kind: SymbolKind, word: Word, attribute: str = "") -> str:
        """Record a mention of a name for the editor, and return the name."""
        name = unescape(word.text)
        if word.span and self.expansion.occurrences is not None:
            bare = name.partition("[")[0] if kind == "category" else name
            self.expansion.occurrences.append(
                Occurrence(kind, bare, word.span, attribute=attribute)
            )
        return name

    def invocation(self, kind: SymbolKind) -> Invocation | Fragment:
        """`@NAME` or `@(NAME arguments)`; for `@PARAMETER`, its argument if that is no name."""
        start = self.position
        self.position += 1
        wanted = f"the name of a {kind}"
        if self.kind != "(":
            bound = self.symbol(wanted)
            if isinstance(bound, Fragment):
                return bound
            return Invocation(self.note(kind, bound), [], self.span_from(start))
        name, arguments = self.bracketed(lambda: (self.name(wanted, kind), self._arguments()))
        return Invocation(name, arguments, self.span_from(start))

    def _arguments(self) -> list[Word | Fragment]:
        arguments: list[Word | Fragment] = []
        while self.kind not in (")", "]", "}", "|", END):
            start = self.position
            end = self.skip_argument()
            complex_category = self.tokens.closers.get(start + 1) == end - 1
            complex_category &= self.tokens.kinds[start + 1] == "["
            if self.tokens.kinds[start] == SYMBOL and (end == start + 1 or complex_category):
                self.position = start
                arguments.append(self.symbol("an argument"))
            else:
                arguments.append(Fragment(self.tokens, start, end, self.bindings, self.calls))
            self.accept(",")
        return arguments

    def skip_argument(self) -> int:
        """Pass over terms that operators hold together."""
        while True:
            while self.kind in ("~", "@", "\\"):
                self.position += 1
            self.skip_term()
            while self.kind in ("*", "+", "[") and self.tokens.glued(self.position):
                self.skip_term()
            if self.accept(":"):
                while self.kind not in (";", ")", END):
                    self.skip_term()
                self.accept(";")
                return self.position
            self.position += self.kind == "~" and self.peek() in RELATIONS
            if self.kind not in _INFIXES:
                return self.position
            self.position += 1
            if self.kind == ")":
                return self.position

    def skip_term(self) -> None:
        if self.kind == END:
            raise self.expected("`)`")
        if self.kind in CLOSERS and self.position not in self.tokens.closers:
            raise self.error(f"this `{self.tokens.texts[self.position]}` is never closed")
        self.position = self.tokens.closers.get(self.position, self.position) + 1

    def definition(self, call: Invocation, macro: bool) -> Definition | None:
        """XLE lets a template serve as a macro, and the other way round."""
        return self.expansion.find(call.name, macro) or self.expansion.find(call.name, not macro)

    def body(self, definition: Definition, call: Invocation) -> Fragment | None:
        """The definition with its parameters bound; None if calls are not being followed."""
        wanted, given = len(definition.parameters), len(call.arguments)
        if wanted != given:
            message = f"{call.name} takes {counted(wanted, 'argument')}, not {given}"
            self.expansion.warn(message, call.span)
        if not self.expansion.follow_calls:
            return None
        if self.expansion.occurrences is not None and not any(map(_has_place, call.arguments)):
            return None  # only arguments are noted
        this = Call(call.name, call.span)
        if this in self.calls:
            cycle = " → ".join(c.name for c in (*self.calls[self.calls.index(this) :], this))
            raise Refusal(f"{call.name} calls itself: {cycle}", call.span)
        bindings = dict(zip(definition.parameters, call.arguments, strict=False))
        calls = (*self.calls, this)
        return Fragment(definition.tokens, definition.body, len(definition.tokens), bindings, calls)


def _has_place(argument: Word | Fragment) -> bool:
    return isinstance(argument, Fragment) or argument.span is not None
