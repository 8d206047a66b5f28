"""What descriptions compile to: goals that build structure, and terms that only test it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, Literal, NamedTuple, TypeAlias

from engine.fstructure.routes import Route
from engine.grammar.descriptions import Argument, Meta, SemanticForm
from engine.grammar.source import Origin
from engine.values import by_identity

# Variables are named by strings: these, `%local` and `$label`.
UP, DOWN, NODE, MOTHER_NODE = (m.value for m in (Meta.UP, Meta.DOWN, Meta.NODE, Meta.MOTHER_NODE))
HOLDER, VALUE = Meta.HOLDER.value, Meta.VALUE.value
FORM = "'"  # the semantic form being instantiated

# Attributes of our own, which no grammar can spell and no drawing shows.
PRIVATE = " "
CATEGORY = PRIVATE + "category "  # followed by a category that maps to the structure
POSITION = PRIVATE + "position"  # on a semantic form
FRAME = PRIVATE + "frame"  # on a semantic form: which one it is an instance of

# A base and a route from it. The base is a variable or a constant in compiled terms, a node in
# running ones, and a node's number in packed ones.
Cursor: TypeAlias = tuple[Any, Route]


class Ask(Enum):
    """What a test wants to know of the values that its cursors lead to."""

    EXISTS = auto()
    FILLED = auto()  # more than a variable
    REALISED = auto()  # the φ-image of a node
    IS = auto()  # one of the atoms in the payload
    SAME = auto()
    BEFORE = auto()
    NOT_A_SET = auto()
    DEPENDS = auto()  # no test: reports a dependency between two semantic forms

    __hash__ = object.__hash__  # Enum's own is slow, and every solver state hashes these


class Test(NamedTuple):
    ask: Ask
    positive: bool
    cursors: tuple[Cursor, ...]
    payload: Any = None
    scope: tuple[tuple[str, Any], ...] = ()  # variables that off-path and computed steps use


class Junction(NamedTuple):
    conjunctive: bool
    parts: tuple[Term, ...]


Term: TypeAlias = Test | Junction
# A dependency is only reported, an assumption is a guess by the solver, and a deadline says that
# its owner must be complete when the node being built is.
DemandKind = Literal[
    "constraint", "incomplete", "incoherent", "dependency", "assumption", "deadline"
]


# Builds a NamedTuple without its constructor, which is Python code and shows in every profile.
quickly: Callable[[Any, tuple[Any, ...]], Any] = tuple.__new__


def rebind(term: Term, bind: Callable[[Any], Any]) -> Term:
    """The same term over other bases."""
    if isinstance(term, Junction):
        parts = tuple([rebind(part, bind) for part in term.parts])
        junction: Junction = quickly(Junction, (term.conjunctive, parts))
        return junction
    ask, positive, cursors, payload, scope = term
    if len(cursors) == 1:
        cursors = ((bind(cursors[0][0]), cursors[0][1]),)
    else:
        cursors = tuple([(bind(base), route) for base, route in cursors])
    if scope:
        scope = tuple([(name, bind(base)) for name, base in scope])
    test: Test = quickly(Test, (ask, positive, cursors, payload, scope))
    return test


def bases(terms: Iterable[Term]) -> list[Any]:
    """Everything that some terms are about."""
    found = []
    queue = list(terms)
    for term in queue:
        if isinstance(term, Junction):
            queue += term.parts
        else:
            for base, _ in term.cursors:
                found.append(base)
            for _, base in term.scope:
                found.append(base)
    return found


class Effect(Enum):
    EQUATE = auto()
    INCLUDE = auto()  # element, set
    SUBSUME = auto()  # payload: the attributes left out
    SHARE = auto()  # equality under restriction; payload as for SUBSUME
    GOVERN = auto()  # payload: the function
    CONCATENATE = auto()  # parts..., result
    CAPTURE = auto()  # target, frame
    COMPLETE = auto()


@by_identity
class Define:
    effect: Effect
    cursors: tuple[Cursor, ...]
    origin: Origin
    payload: Any = None
    scope: tuple[str, ...] = ()


@by_identity
class Require:
    term: Term
    origin: Origin
    kind: DemandKind = "constraint"
    argument: Argument | None = None  # the slot of a semantic form that asks for it
    owner: Cursor | None = None  # the structure that has that semantic form
    selects: str | None = None  # the attribute of a dependent whose value it names


@by_identity
class Assign:
    """An optimality mark."""

    mark: str
    origin: Origin


@by_identity
class Sequence:
    goals: tuple[Goal, ...]
    needs: tuple[str, ...] = ()  # skipped unless these variables are bound


@by_identity
class Choice:
    goals: tuple[Goal, ...]
    origin: Origin


Goal: TypeAlias = Define | Require | Assign | Sequence | Choice
NOTHING = Sequence(())


@by_identity
class Frame:
    """A semantic form, with the goals that each instance of it brings."""

    form: SemanticForm
    number: int
    goal: Goal
    argument_links: Goal  # ARG1, ARG2...: needed only if some path leads into them
    dependencies: Goal


@dataclass(slots=True)
class Traits:
    """Costly bookkeeping that the solvers skip until some description has a use for it."""

    inside_out: set[str] = field(default_factory=set)  # attributes walked backwards
    any_inside_out: bool = False
    any_attribute: bool = False  # some path takes whatever attribute it finds
    categories: set[str] = field(default_factory=set)  # named by @CAT
    closed_sets: set[str] = field(default_factory=set)  # attributes only ever given members
    nodes: bool = False
    positions: bool = False
    frames: bool = False
    argument_links: bool = False
    coordination: bool = False  # a node's own f-structure may be a set
    late_government: bool = False  # a function may be governed by other than its local PRED
    completeness: bool = False  # some structure must be complete before the root
