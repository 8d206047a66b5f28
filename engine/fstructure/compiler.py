"""Compiles descriptions to goals, and notes which traits they need."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import combinations

from engine.fstructure import goals as g
from engine.fstructure.goals import Ask, Cursor, Define, Effect, Goal, Junction, Term, Test
from engine.fstructure.routes import END, Route
from engine.grammar import descriptions as d
from engine.grammar.model import Grammar
from engine.grammar.source import Diagnostic, GrammarError, Origin
from engine.values import by_value

_Crossing = str | d.Computed | d.AnyAttribute
_ARGUMENT_STEP = re.compile(r"ARG\d+")


@by_value
class Relaxation:
    """XLFG's switches."""

    constraining: bool = False
    existential: bool = False


class Labels(dict[str, bool]):
    """Which attributes match some patterns, remembered as they are asked about."""

    def __init__(self, patterns: Iterable[str]) -> None:
        self._patterns = [re.compile(pattern) for pattern in patterns]

    def __missing__(self, label: str) -> bool:
        self[label] = found = any(pattern.fullmatch(label) for pattern in self._patterns)
        return found


def sister(label: int) -> str:
    return f"${label}"


class Compiler:
    def __init__(self, grammar: Grammar, relaxation: Relaxation) -> None:
        functions = grammar.functions
        self.pred = functions.pred
        self.to_pred = END.then((self.pred,))
        self.governable = Labels(functions.governable)
        self.semantic = Labels(functions.semantic)
        self.unshared = Labels([f"(?s){g.PRIVATE}.*", f".*{d.PROJECTION}"])
        self.nondistributive = Labels(functions.nondistributive)
        self.implies_nothing = grammar.notation == "xlfg"  # see `is_ungoverned`
        self.nogood = grammar.optimality.nogood
        self.traits = g.Traits(completeness=bool(grammar.complete))
        self.frames: list[g.Frame] = []
        self.branches: dict[Route, tuple[Route, ...]] = {}  # see `walking.branches`
        self._relaxation = relaxation
        self._goals: dict[d.Description, tuple[Goal, frozenset[str]]] = {}
        self._terms: dict[tuple[d.Description, bool], Term] = {}
        self._captures: dict[int, Goal] = {}
        self._mentioned: set[str] = set()
        self._steps: set[_Crossing] = set()  # of every path so far

    def goal(self, description: d.Description) -> Goal:
        return self._compiled(description)[0]

    def variables(self, description: d.Description) -> frozenset[str]:
        return self._compiled(description)[1]

    def term(self, description: d.Description, positive: bool) -> Term:
        """A description as a test alone, with negation pushed to the leaves."""
        key = (description, positive)
        if key not in self._terms:
            self._terms[key] = self._term(description, positive)
        return self._terms[key]

    def capture(self, frame: int, origin: Origin) -> Goal:
        """Gives ↑ a new instance of a frame."""
        if frame not in self._captures:
            pred = d.Path(d.Meta.UP, (self.pred,))
            self._captures[frame] = self.goal(d.Equation(pred, self.frames[frame].form, origin))
        return self._captures[frame]

    def has_pred_if_realised(self, cursor: Cursor) -> Term:
        base, route = cursor
        pred = Test(Ask.FILLED, True, ((base, route.then((self.pred,))),))
        return Junction(False, (pred, Test(Ask.REALISED, False, (cursor,))))

    def _compiled(self, description: d.Description) -> tuple[Goal, frozenset[str]]:
        if description not in self._goals:
            outer, self._mentioned = self._mentioned, set()
            self._goals[description] = self._goal(description), frozenset(self._mentioned)
            self._mentioned = outer
        return self._goals[description]

    def _goal(self, description: d.Description) -> Goal:
        relaxed = self._relaxation
        match description:
            case d.And(parts):
                return g.Sequence(tuple(self._goal(part) for part in parts))
            case d.Or(parts, origin) if parts:
                return g.Choice(tuple(self._goal(part) for part in parts), origin)
            case d.IfPresent(labels, inner):
                needs = tuple(sister(label) for label in labels)
                self._mentioned.update(needs)
                return g.Sequence((self._goal(inner),), needs)
            case d.Mark(name, origin):
                return g.Assign(name, origin)
            case d.Equation() if relaxed.constraining or not description.constraining:
                return self._equation(description)
            case d.Membership(element, collection, origin, constraining) if (
                relaxed.constraining or not constraining
            ):
                self.traits.coordination |= not isinstance(collection, d.Path)
                cursors = self._cursor(element, origin), self._collection(collection, origin)
                return Define(Effect.INCLUDE, cursors, origin, None, self._scope(cursors, origin))
            case d.Subsumption(general, specific, origin):
                return self._restricted(Effect.SUBSUME, general, specific, origin)
            case d.Completeness(designator, origin):
                self.traits.completeness = True
                return self._define(Effect.COMPLETE, (designator,), origin)
            case d.Concatenation(parts, result, origin):
                return self._define(Effect.CONCATENATE, (*parts, result), origin)
            case d.Capture(target, source, origin):
                self.traits.frames = True
                base, route = self._cursor(source, origin)
                frame = (base, route.then((self.pred, g.FRAME), existing=True))
                return Define(Effect.CAPTURE, (self._cursor(target, origin), frame), origin)
            case d.Existence() | d.Not(d.Existence()) if relaxed.existential:
                return g.NOTHING
            case _:
                term = self._term(description, True)
                return g.Require(term, description.origin, selects=_selected(term))

    def _equation(self, equation: d.Equation) -> Goal:
        left, right, origin = equation.left, equation.right, equation.origin
        if isinstance(left, d.Restriction) or isinstance(right, d.Restriction):
            self.traits.late_government = True
            return self._restricted(Effect.SHARE, left, right, origin)
        if isinstance(left, d.SemanticForm):
            left, right = right, left
        if not isinstance(right, d.SemanticForm):
            return self._define(Effect.EQUATE, (left, right), origin)
        place = self._cursor(left, origin)
        labels = place[1].labels
        holder = (place[0], labels[:-1]) if labels and labels[-1] == self.pred else None
        cursors = (place, (self._frame(right, holder, origin), END))
        return Define(Effect.EQUATE, cursors, origin, None, self._scope(cursors, origin))

    def _restricted(
        self, effect: Effect, first: d.Designator, second: d.Designator, origin: Origin
    ) -> Goal:
        excluded: set[str] = set()
        sides = []
        for side in (first, second):
            while isinstance(side, d.Restriction):
                excluded |= side.attributes
                side = side.base
            sides.append(side)
        return self._define(effect, sides, origin, frozenset(excluded))

    def _define(
        self, effect: Effect, sides: Iterable[d.Designator], origin: Origin, payload: object = None
    ) -> Goal:
        cursors = tuple(self._cursor(side, origin) for side in sides)
        return Define(effect, cursors, origin, payload, self._scope(cursors, origin))

    def _cursor(self, designator: d.Designator, origin: Origin) -> Cursor:
        match designator:
            case d.Path(base, steps):
                start, route = self._cursor(base, origin)
                return start, self._noted(route.then(steps))
            case d.InsideOut(steps, base):
                start, route = self._cursor(base, origin)
                return start, self._noted(route.then_outwards(steps))
            case d.Atom() | d.AtomSet():
                return designator, END
            case d.SemanticForm():
                return self._frame(designator, None, origin), END
            case d.Restriction():
                message = "restriction is supported only on a side of a defining = or <<"
                raise GrammarError([Diagnostic("error", message, origin.span)])
        name = variable(designator)
        self.traits.nodes |= name in (g.NODE, g.MOTHER_NODE)
        self._mentioned.add(name)
        return name, END

    def _collection(self, designator: d.Designator, origin: Origin) -> Cursor:
        """The set in a membership equation, whose last step does not count as going into it."""
        if not isinstance(designator, d.Path) or not isinstance(designator.steps[-1], str):
            return self._cursor(designator, origin)
        *steps, label = designator.steps
        base, route = self._cursor(d.Path(designator.base, tuple(steps)), origin)
        assert isinstance(label, str)
        if not any(_may_cross(step, label) for step in self._steps):
            self.traits.closed_sets.add(label)
        return base, route.then((label,))

    def _noted(self, route: Route) -> Route:
        for move in route.moves():
            step = d.AnyAttribute() if move.inverse and move.step == d.MEMBER else move.step
            if step not in self._steps:
                self._steps.add(step)
                closed = self.traits.closed_sets
                closed -= {label for label in closed if _may_cross(step, label)}
            if isinstance(move.step, str):
                self.traits.argument_links |= bool(_ARGUMENT_STEP.fullmatch(move.step))
                if move.inverse:
                    self.traits.inside_out.add(move.step)
            else:
                self.traits.any_inside_out |= move.inverse
                self.traits.any_attribute |= isinstance(move.step, d.AnyAttribute)
        return route

    def _scope(self, cursors: Iterable[Cursor], origin: Origin) -> tuple[str, ...]:
        """The variables that a route needs along the way."""
        names: set[str] = set()
        for _, route in cursors:
            for move in () if route.labels is not None else route.moves():
                if move.off_path is not None:
                    names |= self.variables(move.off_path.description)
                if isinstance(move.step, d.Computed):
                    base, inner = self._cursor(move.step.value, origin)
                    if inner.labels is None or isinstance(base, g.Frame):
                        message = "a computed attribute must be the value of a plain path"
                        raise GrammarError([Diagnostic("error", message, origin.span)])
                    if isinstance(base, str):
                        names.add(base)
        self._mentioned |= names
        return tuple(sorted(names - {g.HOLDER, g.VALUE}))

    def _term(self, description: d.Description, positive: bool) -> Term:
        match description:
            case d.Not(inner):
                return self._term(inner, not positive)
            case d.And(parts) | d.Or(parts):
                conjunctive = isinstance(description, d.And) == positive
                return Junction(conjunctive, tuple(self._term(part, positive) for part in parts))
            case d.IfPresent(_, inner):
                return self._term(inner, positive)
            case d.Mark() | d.Completeness():
                return Junction(positive, ())
            case d.Existence(designator, origin):
                return self._test(Ask.EXISTS, positive, [designator], origin)
            case d.Equation(left, right, origin):
                return self._equality(left, right, positive, origin)
            case d.Membership(element, collection, origin):
                return self._equality(d.Path(collection, (d.MEMBER,)), element, positive, origin)
            case d.Precedence(first, second, origin):
                self.traits.positions = True
                heads = [d.Path(side, (self.pred, g.POSITION)) for side in (first, second)]
                return self._test(Ask.BEFORE, positive, heads, origin)
            case d.CategoryTest(designator, categories, origin):
                self.traits.categories |= categories
                marks = [d.Path(designator, (g.CATEGORY + name,)) for name in sorted(categories)]
                tests = (self._test(Ask.EXISTS, positive, [mark], origin) for mark in marks)
                return Junction(not positive, tuple(tests))
        message = f"{type(description).__name__.lower()} cannot be negated or used off-path"
        raise GrammarError([Diagnostic("error", message, description.origin.span)])

    def _equality(
        self, left: d.Designator, right: d.Designator, positive: bool, origin: Origin
    ) -> Term:
        if isinstance(left, d.Atom | d.AtomSet | d.SemanticForm):
            left, right = right, left
        if isinstance(right, d.SemanticForm):
            left, right = d.Path(left, ("FN",)), right.spelling or d.Atom(right.name)
        if isinstance(right, d.Atom):
            right = d.AtomSet(frozenset([right.name]))
        if isinstance(right, d.AtomSet):
            return self._test(Ask.IS, positive, [left], origin, right.names)
        return self._test(Ask.SAME, positive, [left, right], origin)

    def _test(
        self,
        ask: Ask,
        positive: bool,
        sides: Iterable[d.Designator],
        origin: Origin,
        payload: object = None,
    ) -> Test:
        cursors = tuple(self._cursor(side, origin) for side in sides)
        scope = tuple((name, name) for name in self._scope(cursors, origin))
        return Test(ask, positive, cursors, payload, scope)

    def _frame(
        self, form: d.SemanticForm, holder: tuple[str, tuple[str, ...]] | None, origin: Origin
    ) -> g.Frame:
        """`holder` is the variable and path of the structure whose PRED this is, if plain."""
        goals: list[Goal] = []
        links: list[Goal] = []
        dependencies: list[Goal] = []
        owner = holder and (holder[0], END.then(holder[1]))
        if form.spelling:
            name = (g.FORM, END.then(("FN",))), self._cursor(form.spelling, origin)
            goals.append(Define(Effect.EQUATE, name, origin))
        for number, argument in enumerate(form.arguments, 1):
            places = [self._cursor(choice, origin) for choice in argument.choices]
            functions = [place for place in places if place[1] is not END]
            if len(places) == 1 and argument.thematic and not argument.optional:
                slot = (g.FORM, END.then((f"ARG{number}",)))
                if places[0][1].labels is not None:
                    link = Define(Effect.EQUATE, (slot, places[0]), origin)
                    (links if functions else goals).append(link)
            for place in functions:
                goals += self._government(place, holder, origin)
                if argument.thematic and place[1].labels:
                    cursors = ((g.FORM, END), (place[0], place[1].then((self.pred,))))
                    test = Test(Ask.DEPENDS, True, cursors, (place[1].labels[-1], True))
                    dependencies.append(g.Require(test, origin, "dependency"))
            goals += [
                g.Require(term, origin, kind, argument, owner)
                for kind, term in self._subcategorisation(argument, functions)
            ]
        parts = (g.Sequence(tuple(part)) for part in (goals, links, dependencies))
        self.frames.append(g.Frame(form, len(self.frames), *parts))
        return self.frames[-1]

    def _government(
        self, place: Cursor, holder: tuple[str, tuple[str, ...]] | None, origin: Origin
    ) -> list[Goal]:
        base, route = place
        goals: list[Goal] = []
        for labels in (option.labels for option in route.options if option.labels):
            local = holder is not None and (base, labels[: len(holder[1])]) == holder
            first = len(holder[1]) if holder and local else 0
            self.traits.late_government |= not local or len(labels) > first + 1
            goals += [
                Define(Effect.GOVERN, ((base, END.then(labels[:at])),), origin, labels[at])
                for at in range(first, len(labels))
            ]
        return goals

    def _subcategorisation(
        self, argument: d.Argument, places: list[Cursor]
    ) -> Iterable[tuple[g.DemandKind, Term]]:
        """An argument that may be absent is absent until a constituent or a PRED fills it."""
        settled = len(places) == 1 and not argument.optional

        def present(place: Cursor, positive: bool) -> Term:
            base, route = place
            if argument.thematic:
                return Test(Ask.FILLED, positive, ((base, route.then((self.pred,))),))
            return Test(Ask.EXISTS if settled else Ask.REALISED, positive, (place,))

        if places and not argument.optional:
            tests = tuple(present(place, True) for place in places)
            yield "incomplete", tests[0] if settled else Junction(False, tests)
        if argument.thematic and not settled:
            yield from (("incomplete", self.has_pred_if_realised(place)) for place in places)
        for pair in combinations(places, 2):
            yield "incoherent", Junction(False, tuple(present(place, False) for place in pair))


def _may_cross(step: _Crossing, label: str) -> bool:
    if isinstance(step, d.Computed):
        return label.startswith(step.prefix) and label.endswith(step.suffix)
    return isinstance(step, d.AnyAttribute) or step == label


def _selected(term: Term) -> str | None:
    if isinstance(term, Test) and term.ask is Ask.IS and term.positive:
        labels = term.cursors[0][1].labels or ()
        return labels[-1] if len(labels) > 1 else None
    return None


def variable(designator: d.Meta | d.Local | d.Sister) -> str:
    if isinstance(designator, d.Meta):
        return str(designator.value)
    return sister(designator.label) if isinstance(designator, d.Sister) else f"%{designator.name}"
