"""What the tree solver remembers about where each value came from, and what went wrong."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from engine.fstructure import goals as g
from engine.fstructure.constraints import Witness
from engine.fstructure.equations import Task
from engine.fstructure.unification import Node, Site
from engine.grammar.source import Origin, Span
from engine.lexing.lattice import Lexeme


@dataclass(slots=True, eq=False)
class Draft:
    """A tree node while its derivation is being solved."""

    category: str = ""
    first: int = 0
    last: int = 0
    children: list[Draft] = field(default_factory=list)
    lexeme: Lexeme | None = None
    word: str | None = None
    kind: str = "plain"
    structure: Node | None = None
    equations: list[Origin] = field(default_factory=list)
    lexical: list[Origin] = field(default_factory=list)
    source: Span | None = None
    id: int = 0


class Said(NamedTuple):
    """One use of an equation: in the entry of a word, or in the rule that builds `node`."""

    origin: Origin
    node: Draft
    daughter: Draft | None = None  # the one that it annotates


@dataclass(slots=True)
class Trace:
    serial: int  # nodes are numbered as they are made, and a merged node keeps the lower number
    said: list[Said] = field(default_factory=list)  # what gave it as a value
    joins: list[Said] = field(default_factory=list)  # what unified it with other structures
    arcs: dict[str, list[Said]] = field(default_factory=dict)  # what went through each attribute
    frame: g.Frame | None = None


class Clashed(NamedTuple):
    first: Node
    second: Node
    site: Site
    said: Said | None
    node: Draft
    # As they stood at the time, since later equations may add to either side.
    first_said: tuple[Said, ...]
    second_said: tuple[Said, ...]


class Asked(NamedTuple):
    """A demand as it was first made."""

    term: g.Term
    goal: g.Goal
    said: Said
    form: Node | None  # the semantic form whose argument it is about
    owner: Node | None  # the structure that has that form


class Unmet(NamedTuple):
    asked: Asked
    kind: g.DemandKind
    witness: Witness | None
    node: Draft | None  # where it became certain, unless that was only at the end


class Ungoverned(NamedTuple):
    holder: Node
    function: str


class Stranded(NamedTuple):
    task: Task


class Rejected(NamedTuple):
    mark: str
    said: Said


Fault = Clashed | Unmet | Ungoverned | Stranded | Rejected
