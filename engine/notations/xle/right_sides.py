"""Right sides of rules: regular predicates over annotated categories, and macros.

From the tightest to the loosest: `~` and `\\`; repetition and annotation; `,` `/` `<` `>`;
concatenation; `&` and `-`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from engine.grammar import descriptions as d
from engine.grammar import rules as r
from engine.grammar.source import Origin, Span
from engine.notations.xle import logic
from engine.notations.xle.cursor import Fragment, Invocation
from engine.notations.xle.descriptions import DescriptionReader
from engine.notations.xle.scanner import SYMBOL, Refusal, unescape

Leaf = r.Daughter | r.AnyDaughter

EMPTY = r.Concat(())
NOTHING = r.Union(())
MOST_HEIGHT = 100
_STARTS = frozenset({SYMBOL, "(", "[", "{", "?", "@", "~", "\\"})


class RightSideReader(DescriptionReader):
    def right_side(self) -> r.RightSide:
        parts = [self._sequence()]
        while True:
            if self.accept("&"):
                parts.append(self._sequence())
            elif self.accept_sign("-"):
                parts.append(r.Complement(self._sequence()))
            else:
                return r.Intersection(tuple(parts)) if parts[1:] else parts[0]

    def _sequence(self) -> r.RightSide:
        parts = []
        self.accept(";")
        while self.kind in _STARTS and self.tokens.texts[self.position] != "-":
            if self.peek() in ("-->", "="):
                raise self.error("a period seems to be missing before this definition")
            parts.append(self._combination())
        return _concatenate(parts)

    def whole(self) -> r.RightSide:
        """A rule's right side, up to its period."""
        start = self.position
        side = self.right_side()
        self.finish("a category or the closing period")
        self._measure(side, start)
        return _complete(side)

    def _measure(self, side: r.RightSide, start: int) -> int:
        """The number of its parts, provided that it is shallow enough to recurse on."""
        level, size = [side], 0
        for _ in range(MOST_HEIGHT):
            size += len(level)
            level = [inner for part in level for inner in r.operands(part)]
            if not level:
                return size
        raise Refusal(f"operators nest beyond the limit of {MOST_HEIGHT}", self.span_from(start))

    def _combination(self) -> r.RightSide:
        start = self.position
        term = self.reusable(self._term)()
        while (operator := self.kind) in (",", "/", "<", ">"):
            operands = [term]
            while self.accept(operator):
                if operator != "," or self.kind in _STARTS:  # a list may end with a comma
                    operands.append(self._term())
            span = self.span_from(start)
            if operator in "<>":  # every pair of operands is written out
                sizes = (self._measure(operand, start) for operand in operands)
                self.expansion.grow(len(operands) * sum(sizes), span)
            term = _combine(operator, operands, span)
        return term

    def _term(self) -> r.RightSide:
        start = self.position
        term = self._primary_term()
        while True:
            if bounds := self.repetition():
                term = _repeat(term, *bounds)
            elif self.accept(":"):
                description = self.schemata(in_rule=True)
                size = sum(1 for _ in logic.constraints(description)) + 1
                self.expansion.grow(self._measure(term, start) * size, self.span_from(start))
                term = _annotate(term, description)
            elif not self.accept(";"):
                return term

    def _primary_term(self) -> r.RightSide:
        start, kind = self.position, self.kind
        if kind == "(":
            return _repeat(self.bracketed(self.right_side), 0, 1)
        if kind == "[":
            return self.bracketed(self.right_side)
        if kind == "{":
            return _unite(self.alternatives(self.right_side))
        if kind == "@":
            return self._macro(self.invocation("macro"))
        if self.accept("?"):
            return r.AnyDaughter(d.TRUE, self.span_from(start))
        if self.accept("~"):
            return r.Complement(self.nested(self._primary_term))
        if self.accept("\\"):
            other = r.Complement(self.nested(self._primary_term))
            return r.Intersection((r.AnyDaughter(d.TRUE, self.span_from(start)), other))
        return self._category()

    def _category(self) -> r.RightSide:
        start = self.position
        bound = self.symbol("a category")
        if isinstance(bound, Fragment):
            return self._macro(bound)
        name, span = unescape(bound.text), self.span_from(start)
        if name == self.expansion.library.epsilon:
            return r.Daughter(None, d.TRUE, span, calls=self.calls)
        macro = self.expansion.find(name, macro=True)
        if macro and not macro.parameters:
            return self._macro(Invocation(self.note("macro", bound), [], span))
        return r.Daughter(self.note("category", bound), d.TRUE, span, calls=self.calls)

    def _macro(self, call: Invocation | Fragment) -> r.RightSide:
        if isinstance(call, Fragment):
            return self.within(call, lambda inner: inner.right_side(), "a category")
        definition = self.definition(call, macro=True)
        if definition is None:
            message = f"the macro {call.name} is not defined, so it matches nothing"
            self.expansion.warn(message, call.span)
            return NOTHING
        body = self.body(definition, call)
        return self._macro(body) if body else EMPTY


def _concatenate(parts: list[r.RightSide]) -> r.RightSide:
    if any(part is NOTHING for part in parts):
        return NOTHING
    return parts[0] if len(parts) == 1 else r.Concat(tuple(parts))


def _unite(parts: Iterable[r.RightSide]) -> r.RightSide:
    possible = tuple(part for part in parts if part is not NOTHING)
    return r.Union(possible) if possible[1:] else possible[0] if possible else NOTHING


def _repeat(part: r.RightSide, least: int, most: int | None) -> r.RightSide:
    if part is NOTHING:
        return NOTHING if least else EMPTY
    return r.Repeat(part, least, most)


def _combine(operator: str, operands: list[r.RightSide], span: Span) -> r.RightSide:
    if operator == ",":
        return r.Shuffle(tuple(operands))
    if operator == "/":
        return r.Ignore(operands[0], _unite(operands[1:]))
    order = operands if operator == "<" else operands[::-1]
    anything = r.Repeat(r.AnyDaughter(d.TRUE, span))
    violations = (
        r.Concat((anything, later, anything, earlier, anything))
        for index, earlier in enumerate(order)
        for later in order[index + 1 :]
    )
    return r.Complement(_unite(violations))


def _map(side: r.RightSide, change: Callable[[r.RightSide], r.RightSide]) -> r.RightSide:
    """Change the parts that give daughters; a complement's descriptions mean nothing."""
    match side:
        case r.Concat(parts):
            return _concatenate([change(part) for part in parts])
        case r.Union(parts):
            return _unite(map(change, parts))
        case r.Shuffle(parts) | r.Intersection(parts):
            return type(side)(tuple(map(change, parts)))
        case r.Repeat(part, least, most):
            return _repeat(change(part), least, most)
        case r.Ignore(part, ignored):
            return r.Ignore(change(part), change(ignored))
    return side


def _annotate(side: r.RightSide, description: d.Description) -> r.RightSide:
    """An annotation on a group or a metacategory goes to each of its daughters."""
    if isinstance(side, Leaf):
        joined = logic.conjoin([side.description, description])
        return NOTHING if logic.is_false(joined) else replace(side, description=joined)
    if isinstance(side, r.Intersection):
        return r.Intersection((_annotate(side.parts[0], description), *side.parts[1:]))
    return _map(side, lambda part: _annotate(part, description))


def _complete(side: r.RightSide, placed: frozenset[str | None] = frozenset()) -> r.RightSide:
    """Supply `^=!` where `!` is not mentioned, and drop each `e` that says nothing.

    `placed` holds the categories whose `!` another side of an intersection mentions, with None
    for all of them.
    """
    if isinstance(side, r.Intersection):
        parts = list(side.parts)
        main = next((i for i, p in enumerate(parts) if not isinstance(p, r.Complement)), 0)
        others = (leaf for part in parts[main + 1 :] for leaf in r.leaves(part))
        placed |= {_category(leaf) for leaf in others if logic.mentions_down(leaf.description)}
        parts[main] = _complete(parts[main], placed)
        return r.Intersection(tuple(parts))
    if not isinstance(side, Leaf):
        return _map(side, lambda part: _complete(part, placed))
    if isinstance(side, r.Daughter) and side.category is None:
        return EMPTY if logic.is_true(side.description) else side
    if placed & {None, _category(side)} or logic.mentions_down(side.description):
        return side
    calls = side.calls if isinstance(side, r.Daughter) else ()
    head = d.Equation(d.Meta.UP, d.Meta.DOWN, Origin(side.span, "^ = !", calls, implicit=True))
    return replace(side, description=logic.conjoin([head, side.description]))


def _category(leaf: Leaf) -> str | None:
    return leaf.category if isinstance(leaf, r.Daughter) else None
