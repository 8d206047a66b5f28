"""Functional descriptions, with templates and lexical rules already expanded.

Designators compare by value. Descriptions compare by identity, because each one written in a
grammar is a choice of its own and the solvers memoise on them.
"""

from __future__ import annotations

from enum import Enum
from typing import TypeAlias

from engine.grammar.source import Origin
from engine.values import by_identity, by_value

MEMBER = "$"  # as a path step: some member of the set
PROJECTION = "::"  # the step "s::" leads to the s-structure
MOTHER, LEFT_SISTER, RIGHT_SISTER = "MOTHER", "LEFT_SISTER", "RIGHT_SISTER"  # steps from a node


class Meta(Enum):
    """Metavariables. In a lexical entry DOWN is the word's own, otherwise unused, structure."""

    UP = "↑"
    DOWN = "↓"
    NODE = "*"  # the c-structure node, from which projections such as m:: start
    MOTHER_NODE = "M*"
    HOLDER = "←"  # off-path: the structure that has the attribute
    VALUE = "→"  # off-path: the attribute's value


@by_value
class Local:
    """XLE's `%name`, whose scope is one daughter's annotation or one entry."""

    name: str


@by_value
class Sister:
    """The f-structure of the earlier daughter with this `Daughter.label`."""

    label: int


@by_value
class Atom:
    name: str
    instantiated: bool = False  # XLE's `sym_`: two of them never unify


@by_value
class AtomSet:
    """Atoms that unify by intersection."""

    names: frozenset[str]


@by_value
class Argument:
    """One slot of a semantic form, filled by exactly one of `choices`; none is XLE's NULL."""

    choices: tuple[Designator, ...]  # usually Path(Meta.UP, (function,))
    optional: bool = False
    thematic: bool = True


@by_value
class SemanticForm:
    """Each use is a new instance. The steps FN and ARG1, ARG2... lead into one."""

    name: str
    arguments: tuple[Argument, ...] = ()
    spelling: Local | None = None  # its value is the predicate, and `name` is only how it reads


@by_value
class Computed:
    """An attribute named by a value: `($3 pcas)-obj` has the suffix `-obj`."""

    value: Designator
    prefix: str = ""
    suffix: str = ""


@by_value
class AnyAttribute:
    """Any existing attribute but the excluded ones."""

    excluded: frozenset[str] = frozenset()


@by_value
class OffPath:
    step: str | AnyAttribute
    description: Description


@by_value
class Alternatives:
    """One of several subpaths; an empty one makes the rest optional."""

    paths: tuple[tuple[Step, ...], ...]


@by_value
class Star:
    """A subpath any number of times. It follows attributes that exist and creates none."""

    steps: tuple[Step, ...]


Step: TypeAlias = str | Computed | AnyAttribute | OffPath | Alternatives | Star


@by_value
class Path:
    base: Designator
    steps: tuple[Step, ...]


@by_value
class InsideOut:
    """The structure from which `steps`, in written order, lead to `base`."""

    steps: tuple[Step, ...]
    base: Designator


@by_value
class Restriction:
    """A structure without some attributes; only as a whole side of an equation or subsumption."""

    base: Designator
    attributes: frozenset[str]


Designator: TypeAlias = (
    Meta | Local | Sister | Atom | AtomSet | SemanticForm | Path | InsideOut | Restriction
)


@by_identity
class Equation:
    left: Designator
    right: Designator
    origin: Origin
    constraining: bool = False


@by_identity
class Membership:
    element: Designator
    collection: Designator
    origin: Origin
    constraining: bool = False


@by_identity
class Existence:
    designator: Designator
    origin: Origin


@by_identity
class Subsumption:
    """Whatever holds of `general` is made to hold of `specific`."""

    general: Designator
    specific: Designator
    origin: Origin


@by_identity
class Precedence:
    """The word that gives `first` its PRED comes before the one that gives `second` its own."""

    first: Designator
    second: Designator
    origin: Origin


@by_identity
class CategoryTest:
    """XLE's `@CAT`: some node with one of these categories maps to the structure."""

    designator: Designator
    categories: frozenset[str]
    origin: Origin


@by_identity
class Completeness:
    """XLE's `@COMPLETE`: the structure has all its arguments once this node is built."""

    designator: Designator
    origin: Origin


@by_identity
class Concatenation:
    """XLE's `@CONCAT`: `result` is the atom spelt by the values of `parts`."""

    parts: tuple[Designator, ...]
    result: Designator
    origin: Origin


@by_identity
class Capture:
    """Lexical capture: `target` gets a fresh copy of the PRED of `source`, frame included."""

    target: Designator
    source: Designator
    origin: Origin


@by_identity
class Mark:
    """An optimality mark."""

    name: str
    origin: Origin


@by_identity
class Not:
    """Nothing under a negation defines or multiplies solutions, so `~~d` only tests `d`."""

    description: Description
    origin: Origin


@by_identity
class And:
    parts: tuple[Description, ...]


@by_identity
class Or:
    """Each disjunct that holds is a solution of its own; with no disjuncts, false."""

    parts: tuple[Description, ...]
    origin: Origin


@by_identity
class IfPresent:
    """Skipped unless all these optional sisters are there."""

    labels: frozenset[int]
    description: Description


Description: TypeAlias = (
    Equation
    | Membership
    | Existence
    | Subsumption
    | Precedence
    | CategoryTest
    | Completeness
    | Concatenation
    | Capture
    | Mark
    | Not
    | And
    | Or
    | IfPresent
)

TRUE = And(())
