"""Designators: metavariables, values, semantic forms, and regular paths in either direction."""

from __future__ import annotations

from abc import ABC, abstractmethod

from engine.grammar.descriptions import (
    MEMBER,
    PROJECTION,
    Alternatives,
    And,
    AnyAttribute,
    Argument,
    Atom,
    Computed,
    Description,
    Designator,
    InsideOut,
    Local,
    Meta,
    OffPath,
    Path,
    Restriction,
    SemanticForm,
    Star,
    Step,
)
from engine.notations.xle.cursor import Fragment, Invocation, Word
from engine.notations.xle.expansion import MOST_DEPTH
from engine.notations.xle.measuring import ExpandingCursor, may_be_path
from engine.notations.xle.scanner import (
    END,
    FORM_END,
    FORM_START,
    SYMBOL,
    NotationError,
    Refusal,
    unescape,
)

Steps = tuple[Step, ...]

_METAVARIABLES = {"^": Meta.UP, "!": Meta.DOWN, "*": Meta.NODE, "<-": Meta.HOLDER}
_METAVARIABLES |= {"->": Meta.VALUE, "-->": Meta.VALUE}  # `→` is scanned as the rule's arrow
_F_STRUCTURES: dict[Designator, Meta] = {Meta.NODE: Meta.DOWN, Meta.MOTHER_NODE: Meta.UP}
DESIGNATOR_STARTS = frozenset({SYMBOL, FORM_START, "(", "+", *_METAVARIABLES})
_SIGNS = ("+", "?", "#", "/", "&")  # operators of right sides, which in a value are letters


class BaselessPath(NotationError):
    """A path that starts from a symbol."""


def extend(base: Designator, steps: Steps) -> Designator:
    if isinstance(base, Path):
        return Path(base.base, base.steps + steps)
    return Path(base, steps) if steps else base


class DesignatorReader(ExpandingCursor, ABC):
    @abstractmethod
    def off_path(self) -> Description:
        """The description after an attribute's colon."""

    def designator(self, attribute: str = "") -> Designator:
        """`attribute` is the one that a value found here is given to."""
        designator = self._primary(attribute)
        if self.kind not in ("\\", "/"):
            return designator
        removed: list[str] = []
        while self.accept("\\") or (isinstance(designator, Meta) and self._accept_slash()):
            removed += self.names("an attribute")
        return Restriction(designator, frozenset(removed)) if removed else designator

    def _accept_slash(self) -> bool:
        """`^/CASE`, the older spelling of restriction. With a space, `/` is a rule's operator."""
        touches = self.tokens.glued(self.position) and self.peek() == SYMBOL
        return touches and self.tokens.glued(self.position + 1) and self.accept("/")

    def designator_of(self, argument: Word | Fragment, attribute: str = "") -> Designator:
        if isinstance(argument, Fragment):
            kind = argument.tokens.kinds[argument.start]
            if kind in _METAVARIABLES and argument.end == argument.start + 1:  # the commonest
                return _METAVARIABLES[kind]
            return self.within(argument, lambda inner: inner.designator(), "a single designator")
        text = argument.text
        if text[:1] == "%":
            return Local(unescape(text[1:]))
        if len(text) > 1 and text[-1] == "_" and text[-2] != "`":
            return Atom(unescape(text[:-1]), instantiated=True)
        return Atom(self.note("value", argument, attribute))

    def names(self, wanted: str) -> list[str]:
        """One name, or several in braces."""
        if self.kind == "{":
            return self.bracketed(lambda: self._name_list(wanted))
        return self.names_of(self.symbol(wanted), wanted)

    def names_of(self, argument: Word | Fragment, wanted: str) -> list[str]:
        if isinstance(argument, Fragment):
            return self.within(argument, lambda inner: inner.names(wanted), wanted)
        return [self.note("category" if "category" in wanted else "attribute", argument)]

    def _name_list(self, wanted: str) -> list[str]:
        names: list[str] = []
        while self.kind == SYMBOL:
            names += self.names(wanted)
            self.position += self.kind in ("|", ",")
        return names

    def _primary(self, attribute: str) -> Designator:
        kind = self.kind
        if kind in _METAVARIABLES:
            self.position += 1
            return _METAVARIABLES[kind]
        if kind == "(":
            return self._plain_path() or self.bracketed(self._application)
        if kind == FORM_START:
            return self.bracketed(self._semantic_form)
        if kind in _SIGNS:
            self.position += 1
            return self._with_signs(Atom(kind))
        if kind == SYMBOL and self.peek() == PROJECTION:
            return self._projection()
        if kind == SYMBOL and self._is_mother_node(self.position):
            self.position += 2
            return Meta.MOTHER_NODE
        value = self.designator_of(self.symbol("a designator or a value"), attribute)
        return self._with_signs(value) if attribute or self._is_alone() else value

    def _is_alone(self) -> bool:
        """Whether only signs and symbols are left, as in the argument `nom/acc`."""
        return self.tokens.kinds[self.end] != END and all(
            self.tokens.kinds[index] in (SYMBOL, *_SIGNS)
            for index in range(self.position, self.end)
        )

    def _with_signs(self, value: Designator) -> Designator:
        """`nom/acc` and `+/-` are single values."""
        while isinstance(value, Atom) and self.kind in _SIGNS and self.peek() == SYMBOL:
            if not (self.tokens.glued(self.position) and self.tokens.glued(self.position + 1)):
                break
            self.position += 1
            value = Atom(value.name + self.tokens.texts[self.position - 1] + self.name("a value"))
        return value

    def _is_mother_node(self, index: int) -> bool:
        return self.tokens.texts[index : index + 2] == ["M", "*"] and self.tokens.glued(index + 1)

    def _projection(self) -> Designator:
        name = self.name("a projection")
        self.position += 1
        base = self.nested(lambda: self._primary(""))
        if name == "f" and base in _F_STRUCTURES:
            return _F_STRUCTURES[base]
        # A symbol has no structure to project: it stands for itself at every level.
        return base if isinstance(base, Atom) else extend(base, (name + PROJECTION,))

    def _plain_path(self) -> Path | None:
        """A short cut for most paths, which are a metavariable and attributes: `(^ OBJ CASE)`."""
        tokens, expansion, first = self.tokens, self.expansion, self.position + 2
        end = tokens.closers.get(self.position, self.end)
        base = _METAVARIABLES.get(tokens.kinds[first - 1])
        if base is None or not first < end < self.end or expansion.depth >= MOST_DEPTH:
            return None
        words = []
        for index in range(first, end):
            if tokens.kinds[index] != SYMBOL or tokens.texts[index] in ("+", "-"):
                return None
            word = self.binding(index)
            if isinstance(word, Fragment) or word.text[:1] == "%":
                return None
            if expansion.find(unescape(word.text), macro=True):
                return None
            words.append(word)
        self.position = end + 1
        return Path(base, tuple([self.note("attribute", word) for word in words]))

    def _application(self) -> Designator:
        """`(base steps)`, or inside-out `(steps base)`."""
        base = self._find_base(self.position, self.end)
        if base is None or base == self.position:
            start = self.position
            designator, steps = self._primary(""), self.steps()
            if isinstance(designator, Atom) and steps and not self.expansion.abstract:
                self.position = start
                message = f"a path starts from ^, ! or a %name, not from {designator.name}"
                raise self.error(message, BaselessPath)
            return extend(designator, steps)
        path = Fragment(self.tokens, self.position, base, self.bindings, self.calls)
        steps = self.within(path, lambda inner: inner.steps(), "an attribute")
        self.position = base
        return extend(InsideOut(steps, self._primary("")), self.steps())

    def _encloses_path(self) -> bool:
        """Whether the parenthesis at the cursor ends with a structure, as `(@GF ^)` does."""
        end = self.tokens.closers.get(self.position, self.position)
        return self.tokens.kinds[end - 1] in _METAVARIABLES or (
            self.peek() == "@" and self._find_base(self.position + 3, end) is not None
        )

    def _find_base(self, index: int, end: int) -> int | None:
        """The first term up to the closing parenthesis that is a structure, not an attribute."""
        first, kinds = index, self.tokens.kinds
        off_path = False
        while index < end and kinds[index] != ")":
            off_path = kinds[index] == ":" or (off_path and kinds[index] != ";")
            star = kinds[index] == "*" and index > first and self.tokens.glued(index)
            if not off_path and not star and self._is_structure(index):
                return index
            index = self.tokens.closers.get(index, index) + 1
        return None

    def _is_structure(self, index: int) -> bool:
        kind = self.tokens.kinds[index]
        if kind == "(":
            return self.nested(lambda: self._find_base(index + 1, self.end)) is not None
        if kind != SYMBOL:
            return kind in _METAVARIABLES
        if self.tokens.kinds[index + 1] == PROJECTION or self._is_mother_node(index):
            return True
        bound = self.binding(index)
        if isinstance(bound, Word):
            return bound.text[:1] == "%"
        return self.nested(lambda: type(self)(self.expansion, bound)._is_structure(bound.start))

    def steps(self) -> Steps:
        steps: list[Step] = []
        while self.kind in (SYMBOL, "(", "[", "{", "$", "?", "@", "\\", "~"):
            steps += self._annotated_steps()
        return tuple(steps)

    def _annotated_steps(self) -> Steps:
        start, before = self.position, self.expansion.size
        steps = self._step()
        while self.accept_sign("-"):
            steps = self._without(steps, self._step())
        if bounds := self.repetition():
            size = self.position - start + self.expansion.size - before
            copies = sum(range(bounds[0], (bounds[1] or bounds[0]) + 1))
            self.expansion.grow(size * copies, self.span_from(start))
            steps = _repeat(steps, *bounds)
        if self.accept(":"):
            steps = _annotate(steps, self.nested(self.off_path))
            self.accept(";")
        return steps

    def _step(self) -> Steps:
        kind = self.kind
        if kind in ("$", "?"):
            self.position += 1
            return (MEMBER if kind == "$" else AnyAttribute(),)
        if kind in ("\\", "~"):
            self.position += 1
            return self._without((AnyAttribute(),), self.nested(self._step))
        if kind == "{":
            paths = self.alternatives(self.steps)
            return (Alternatives(tuple(paths)),) if len(paths) > 1 else paths[0]
        if kind == "[":
            return self.bracketed(self.steps)
        if kind == "@":
            return self._abbreviation(self.invocation("macro"))
        if kind == SYMBOL and self.peek() == PROJECTION:
            self.position += 2
            return (unescape(self.tokens.texts[self.position - 2]) + PROJECTION,)
        if kind != END and self._is_structure(self.position):
            return (Computed(self.designator()),)
        if kind == "(":
            return (Alternatives((self.bracketed(self.steps), ())),)
        return self._attribute()

    def _attribute(self) -> Steps:
        start = self.position
        bound = self.symbol("an attribute")
        if isinstance(bound, Fragment):
            return self._abbreviation(bound)
        name = unescape(bound.text)
        macro = self.expansion.find(name, macro=True)
        if macro and may_be_path(macro) and all(call.name != name for call in self.calls):
            return self._abbreviation(
                Invocation(self.note("macro", bound), [], self.span_from(start))
            )
        return (self.note("attribute", bound),)

    def _abbreviation(self, call: Invocation | Fragment) -> Steps:
        if isinstance(call, Fragment):
            return self.within(call, lambda inner: inner.steps(), "an attribute")
        definition = self.definition(call, macro=True)
        if definition is None:
            self.expansion.warn(f"the macro {call.name} is not defined", call.span)
        body = definition and self.body(definition, call)
        return self._abbreviation(body) if body else (call.name,)

    def _without(self, steps: Steps, unwanted: Steps) -> Steps:
        excluded = _single_attributes(unwanted)
        if excluded is not None and len(steps) == 1 and isinstance(steps[0], AnyAttribute):
            return (AnyAttribute(steps[0].excluded | set(excluded)),)
        offered = _single_attributes(steps)
        if excluded is None or offered is None:
            self.position -= 1
            raise self.error(
                "in a path, `-`, `~` and `\\` are supported on single attributes only", Refusal
            )
        return (Alternatives(tuple((name,) for name in offered if name not in excluded)),)

    def _semantic_form(self) -> SemanticForm:
        name, spelling = self._predicate(self.symbol("a predicate"))
        arguments = []
        if self.accept("<"):
            arguments += self._slots(thematic=True)
            if not self.accept(">"):
                raise self.expected("`>`")
        return SemanticForm(name, (*arguments, *self._slots(thematic=False)), spelling)

    def _predicate(self, bound: Word | Fragment) -> tuple[str, Local | None]:
        value = self.designator_of(Word(bound.text) if isinstance(bound, Word) else bound)
        if isinstance(value, Local):
            return "%" + value.name, value
        if isinstance(value, Atom | SemanticForm):
            return value.name, value.spelling if isinstance(value, SemanticForm) else None
        if self.expansion.abstract or not self.expansion.follow_calls:
            return "", None
        self.position -= 1
        raise self.error("a predicate is a symbol or a %name; equate a %name with this path")

    def _slots(self, thematic: bool) -> list[Argument]:
        slots = []
        while self.kind not in (">", FORM_END, END):
            filler = self.designator()
            slots.append(Argument(() if filler == Atom("NULL") else (filler,), thematic=thematic))
            self.accept(",")
        return slots


def _repeat(steps: Steps, least: int, most: int | None) -> Steps:
    if most is None:
        return (*steps * least, Star(steps))
    if most == least:
        return steps * least
    return (Alternatives(tuple(steps * count for count in range(most, least - 1, -1))),)


def _annotate(steps: Steps, description: Description) -> Steps:
    """An off-path description on a group holds at each of its attributes."""
    return tuple(_annotate_step(step, description) for step in steps)


def _annotate_step(step: Step, description: Description) -> Step:
    match step:
        case Alternatives(paths):
            return Alternatives(tuple(_annotate(path, description) for path in paths))
        case Star(steps):
            return Star(_annotate(steps, description))
        case OffPath(inner, own):
            return OffPath(inner, And((own, description)))
        case Computed():
            return step
    return OffPath(step, description)


def _single_attributes(steps: Steps) -> list[str] | None:
    match steps:
        case (str(name),):
            return [name]
        case (Alternatives(paths),):
            groups = [_single_attributes(path) for path in paths]
            if all(group is not None for group in groups):
                return [name for group in groups for name in group or ()]
    return None
