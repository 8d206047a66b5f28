"""Functional descriptions: relations, connectives, template calls and the built-in templates."""

from __future__ import annotations

from typing import NamedTuple

from engine.grammar import descriptions as d
from engine.grammar.source import Origin, Span
from engine.notations.xle import logic
from engine.notations.xle.cursor import RELATIONS, Fragment, Invocation, Word
from engine.notations.xle.designators import DESIGNATOR_STARTS, BaselessPath, DesignatorReader
from engine.notations.xle.printing import show
from engine.notations.xle.rewrites import Rewrite, apply_rewrites, has_rewrites
from engine.notations.xle.scanner import END, SYMBOL, NotationError, Refusal, unescape

_STARTS = (DESIGNATOR_STARTS - {"-->"}) | {"~", "@", "{", "["}
_BUILT_IN = {"CAT": 2, "LEXCAT": 2, "COMPLETE": 1, "CONCAT": 2}  # the fewest arguments of each
_MARKS = ("o" + d.PROJECTION,)


class _Braces(NamedTuple):
    members: list[d.Designator]
    barred: bool  # written with `|` between them


class DescriptionReader(DesignatorReader):
    def schemata(self, in_rule: bool = False) -> d.Description:
        """A whole annotation or subentry, which is the widest scope of a rewrite."""
        start = self.position
        description = self.conjunction(in_rule)
        if self._has_rewrites(description):
            return self._rewritten(description, self.span_from(start))
        return description

    def off_path(self) -> d.Description:
        return self.schemata()

    def conjunction(self, in_rule: bool = False) -> d.Description:
        """In a rule, `&` or `,` after an annotation combines right sides."""
        parts: list[d.Description] = []
        read = self.reusable(self._description)
        while self.kind in _STARTS or (self.tokens.texts[self.position] == "→" and not parts):
            parts.append(read())
            self.position += not in_rule and self.kind in ("&", ",")
        return logic.conjoin(parts)

    def _enclosed(self) -> d.Description:
        """Inside brackets, a last `;` ends nothing."""
        description = self.conjunction()
        self.position += self.kind == ";" and self.peek() in ("|", "}", "]")
        return description

    def _origin(self, start: int, text: str = "") -> Origin:
        return Origin(self.span_from(start), text, self.calls)

    def _has_rewrites(self, description: d.Description) -> bool:
        return self.expansion.met_rewrite and has_rewrites(description)

    def _rewritten(self, description: d.Description, span: Span) -> d.Description:
        origin = Origin(span, "", self.calls)
        return apply_rewrites(description, origin, lambda size: self.expansion.grow(size, span))

    def _description(self) -> d.Description:
        start, kind = self.position, self.kind
        if kind == "~":
            self.position += 1
            negated = self.nested(self._description)
            if self._has_rewrites(negated):
                raise NotationError("a rewrite cannot be negated", self.span_from(start))
            return logic.negate(negated, self._origin(start))
        if kind == "@":
            return self._call(self.invocation("template"))
        if kind == "{" and not self._relation_follows():
            parts = self.alternatives(self._enclosed)
            return logic.disjoin(parts if parts[1:] else [*parts, d.TRUE], self._origin(start))
        if kind == "[" or (kind == "(" and self._encloses_description()):
            return self.bracketed(self._enclosed)
        if kind == SYMBOL and self.peek() not in ("::", "\\", "*") and not self._relation_follows():
            return self._lone_symbol()
        try:
            return self._relation()
        except BaselessPath as error:
            return self._impossible(error, start)

    def _impossible(self, error: BaselessPath, start: int) -> d.Description:
        """XLE reads `(SUBJ NUM) = sg` as a path from a symbol, which has no attributes."""
        self.position = start
        self.skip_argument()
        self.expansion.warn(f"{error}, so this never holds", error.diagnostic.span)
        return d.Or((), self._origin(start, str(error)))

    def _relation_follows(self) -> bool:
        after = self.tokens.closers.get(self.position, self.position) + 1 - self.position
        return self.peek(after + (self.peek(after) == "~")) in RELATIONS

    def _encloses_description(self) -> bool:
        """XLE groups with square brackets, but `~((^ A) = b)` can only mean one thing."""
        index, end = self.position + 1, self.tokens.closers.get(self.position, 0)
        if self.peek() in ("@", "~") and not self._encloses_path():
            return True
        while index < end and self.tokens.kinds[index] not in ("=", "=c", "~=", ":"):
            index = self.tokens.closers.get(index, index) + 1
        return index < end and self.tokens.kinds[index] != ":"

    def _lone_symbol(self) -> d.Description:
        start = self.position
        text = self.tokens.texts[start]
        bound = self.symbol("a description")
        if isinstance(bound, Fragment):
            return self._call(bound)
        if bound.text[:1] == "%":
            return d.Existence(self.designator_of(bound), self._origin(start, bound.text))
        name = unescape(bound.text)
        if text in self.bindings and self.expansion.find(name, macro=False):
            return self._call(Invocation(self.note("template", bound), [], self.span_from(start)))
        if self.expansion.abstract:
            return d.Existence(d.Atom(name), self._origin(start, name))
        if self.kind == ":" or (self.kind == SYMBOL and self.peek() == "*"):
            self.position = start
            missing = "a period" if self.expansion.stem is not None else "`;`"
            raise self.error(f"{missing} seems to be missing before {name}")
        return self._idle(name, start)

    def _idle(self, name: str, start: int) -> d.Description:
        message = f"{name} alone constrains nothing; is an `@`, a `;` or a period missing?"
        self.expansion.warn(message, self.span_from(start))
        return d.TRUE

    def _relation(self) -> d.Description:
        start = self.position
        if self.kind == "{":  # `{a b} = (^ SET)`
            members = self._closed_set("")
            if not self.accept("="):
                raise self.expected("`=` after a closed set")
            return self._closed("=", self.designator(), members, start)
        if self.kind == SYMBOL and self.tokens.texts[start + 1 : start + 4] == ["$", "o", "::"]:
            name = self.name("an optimality mark", "mark")
            self.position += 1
            self.designator()
            return d.Mark(name, self._origin(start, f"{name} $ o::*"))
        left = self.designator()
        kind = self.kind
        negated = kind == "~=" or (kind == "~" and self.peek() in RELATIONS)
        self.position += kind == "~" and negated
        if self.kind not in RELATIONS:
            if isinstance(left, d.Atom) and not self.expansion.abstract:
                return self._idle(left.name, start)
            return d.Existence(left, self._origin(start, show(left)))
        relation = self._related(left, start)
        return logic.negate(relation, self._origin(start)) if negated else relation

    def _related(self, left: d.Designator, start: int) -> d.Description:
        sign = self.position
        operator = self.kind.lstrip("~")
        self.position += 1
        if operator == "=c" and self.kind not in DESIGNATOR_STARTS | {"{"}:
            value = d.Atom(self.tokens.texts[sign][-1])
            return logic.equation(left, value, self._origin(start))
        last = left.steps[-1] if isinstance(left, d.Path) else ""
        attribute = last if isinstance(last, str) else ""
        if found := self._closed_set_if_any(attribute):
            return self._closed(operator, left, found, start)
        right = self.designator(attribute)
        if operator in ("<f", ">f"):
            raise Refusal("f-precedence is not supported", self.tokens.span(sign))
        return self._binary(operator, left, right, self._origin(start))

    def _binary(
        self, operator: str, left: d.Designator, right: d.Designator, origin: Origin
    ) -> d.Description:
        if operator in ("=", "=c"):
            return logic.equation(left, right, origin, operator == "=c")
        if operator[0] == "$":
            if isinstance(left, d.Atom) and isinstance(right, d.Path) and right.steps == _MARKS:
                return d.Mark(left.name, logic.worded(origin, f"{left.name} $ o::*"))
            return logic.membership(left, right, origin, operator == "$c")
        origin = logic.worded(origin, f"{show(left)} {operator} {show(right)}")
        if operator == "-->":
            return self._rewrite(left, right, origin)
        first, second = (left, right) if operator[0] == "<" else (right, left)
        if operator[1] == "s":  # scope is recorded for the semantics, and can never fail
            return d.TRUE
        return (d.Precedence if operator[1] == "h" else d.Subsumption)(first, second, origin)

    def _rewrite(self, old: d.Designator, new: d.Designator, origin: Origin) -> d.Description:
        if isinstance(old, d.Path):
            self.expansion.met_rewrite = True
            return Rewrite("", origin, old, None if new == d.Atom("NULL") else new)
        if self.expansion.abstract:
            return d.TRUE
        message = "`-->` rewrites a path such as (^ OBJ); is a period missing before this?"
        raise NotationError(message, origin.span)

    def _closed_set_if_any(self, attribute: str) -> _Braces | None:
        if self.kind == "{":
            return self._closed_set(attribute)
        bound = self.binding(self.position) if self.kind == SYMBOL else None
        if not isinstance(bound, Fragment) or bound.tokens.kinds[bound.start] != "{":
            return None
        self.position += 1
        return self.within(bound, lambda inner: inner._closed_set(attribute), "a set")

    def _closed_set(self, attribute: str) -> _Braces:
        def members() -> _Braces:
            found, barred = [], False
            while self.kind not in ("}", END):
                found.append(self.designator(attribute))
                barred |= not self.accept(",") and self.accept("|")
            return _Braces(found, barred)

        return self.bracketed(members)

    def _closed(
        self, operator: str, other: d.Designator, braces: _Braces, start: int
    ) -> d.Description:
        """`x $ {a b}` and `x = {a|b}` are disjunctions; `x = {a b}` gives all the members of x."""
        origin, members = self._origin(start), braces.members
        constraining = operator[-1] == "c"
        if operator in ("$", "$c") or (braces.barred and operator in ("=", "=c")):
            choices = (logic.equation(other, m, origin, constraining) for m in members)
            return logic.disjoin(choices, origin)
        if operator in ("=", "=c"):
            return logic.closed_set(other, members, origin, constraining)
        raise Refusal(f"`{operator}` is not supported with a closed set", origin.span)

    def _call(self, call: Invocation | Fragment) -> d.Description:
        if isinstance(call, Fragment):
            return self.within(call, lambda inner: inner.conjunction(), "a description")
        definition = self.definition(call, macro=False)
        if definition is None and call.name in _BUILT_IN:
            return self._built_in(call)
        if definition is None:
            message = f"the template {call.name} is not defined, so this call has no effect"
            self.expansion.warn(message, call.span)
        body = definition and self.body(definition, call)
        if not body:
            return d.Mark(call.name, Origin(call.span)) if self.expansion.abstract else d.TRUE
        description = self._call(body)
        # A template without a frame only supplies rewrites to the lexical rule that calls it.
        if self._has_rewrites(description) and _has_frame(description):
            return self._rewritten(description, call.span)
        return description

    def _built_in(self, call: Invocation) -> d.Description:
        name, arguments = call.name, call.arguments
        count = _BUILT_IN[name]
        if len(arguments) < count or (len(arguments) > count and name != "CONCAT"):
            raise NotationError(f"@{name} takes {count} argument{'s' * (count > 1)}", call.span)
        origin = Origin(call.span, "", self.calls)
        if name == "CONCAT":
            return self._concatenation(arguments, origin)
        subject = self.designator_of(arguments[0])
        if name == "COMPLETE":
            return d.Completeness(subject, logic.worded(origin, f"@(COMPLETE {show(subject)})"))
        categories = self.names_of(arguments[1], "a category")
        text = f"@({name} {show(subject)} {{{' '.join(categories)}}})"
        return d.CategoryTest(subject, frozenset(categories), logic.worded(origin, text))

    def _concatenation(self, arguments: list[Word | Fragment], origin: Origin) -> d.Description:
        *parts, result = (self.designator_of(argument) for argument in arguments)
        spellings = [show(part) for part in parts if isinstance(part, d.Atom)]
        if len(spellings) == len(parts):
            return logic.equation(result, d.Atom("".join(spellings)), origin)
        text = f"@(CONCAT {' '.join(map(show, [*parts, result]))})"
        return d.Concatenation(tuple(parts), result, logic.worded(origin, text))


def _has_frame(description: d.Description) -> bool:
    designators = (o for part in logic.constraints(description) for o in logic.operands(part))
    return any(isinstance(designator, d.SemanticForm) for designator in designators)
