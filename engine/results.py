"""What a parse returns: plain immutable values, safe to pass between threads and processes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Literal, TypeAlias

from engine.grammar.source import Origin, Span

Status = Literal["ok", "ill-formed", "repaired", "partial", "segmented", "none", "timeout"]
ProblemKind = Literal["inconsistent", "incomplete", "incoherent", "constraint"]


@dataclass(frozen=True, slots=True)
class Token:
    """`sentence[start:end]`, or a token named in lattice input."""

    text: str
    start: int
    end: int


@dataclass(frozen=True, slots=True, eq=False)
class Tree:
    """A c-structure node over `tokens[first:last]`.

    A preterminal has a `word` and no children. A word analysed by the morphology has both: its
    children are the morphemes. Skipped words are leaves without a category. The `pieces` node
    holds partial analyses or segments side by side and is no category of the grammar.

    A tree may be as deep as its sentence is long, so it is compared and copied without recursion.
    """

    id: int  # unique within the analysis
    category: str
    first: int
    last: int
    children: tuple[Tree, ...] = field(default=(), repr=False)
    word: str | None = None
    kind: Literal["plain", "inserted", "skipped", "absorbed", "pieces"] = "plain"
    structure: int | None = None  # the φ mapping
    equations: tuple[Origin, ...] = ()  # its annotation in its mother's rule, as chosen
    lexical: tuple[Origin, ...] = ()  # on a preterminal, the entry's equations, as chosen
    source: Span | None = None  # the rule or entry that built it

    def walk(self) -> Iterator[Tree]:
        """This node and all below it, mothers first, left to right."""
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            stack.extend(reversed(node.children))

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Tree) and _rows(self) == _rows(other))

    def __hash__(self) -> int:
        return hash((self.id, self.category, self.first, self.last))

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_rows, (_rows(self),)


def _rows(tree: Tree) -> list[dict[str, Any]]:
    """The fields of each node, mothers first, with a count in place of the children."""
    names = [each.name for each in fields(Tree)]
    return [
        {name: getattr(node, name) for name in names} | {"children": len(node.children)}
        for node in tree.walk()
    ]


def _from_rows(rows: list[dict[str, Any]]) -> Tree:
    built: list[Tree] = []
    for row in reversed(rows):
        children = tuple(built.pop() for _ in range(row["children"]))
        built.append(Tree(**row | {"children": children}))
    return built[0]


@dataclass(frozen=True, slots=True)
class Symbol:
    """An atom, or atoms that are all still possible, joined by `/`."""

    text: str
    sources: tuple[Origin, ...] = ()


@dataclass(frozen=True, slots=True)
class Predicate:
    """A semantic form. A slot names its function, or its alternatives as written, or NULL."""

    name: str
    thematic: tuple[str, ...] = ()
    nonthematic: tuple[str, ...] = ()
    token: int | None = None  # the first token of the word that gave it
    sources: tuple[Origin, ...] = ()

    @property
    def text(self) -> str:
        if not (self.thematic or self.nonthematic):
            return self.name
        return f"{self.name}<{','.join(self.thematic)}>{','.join(self.nonthematic)}"


@dataclass(frozen=True, slots=True)
class Ref:
    """The structure with this id. Re-entrancy and cycles are ids met twice."""

    id: int


@dataclass(frozen=True, slots=True)
class Clash:
    """Values that failed to unify."""

    values: tuple[Symbol | Predicate | Ref, ...]


Value: TypeAlias = Symbol | Predicate | Ref | Clash


@dataclass(frozen=True, slots=True)
class Structure:
    """An AVM, a set, or both, as a coordination is. PRED comes first, then what it governs."""

    id: int
    attributes: Mapping[str, Value] = field(default_factory=dict)
    members: tuple[Value, ...] = ()  # in the order of their words
    projections: Mapping[str, Value] = field(default_factory=dict)  # `s` for `s::`


@dataclass(frozen=True, slots=True)
class FStructure:
    """`structures` also holds what the root does not reach but a node or a problem names."""

    root: int
    structures: Mapping[int, Structure]

    def get(self, *path: str) -> Value | None:
        """The value at the end of a path of attributes, if there is one."""
        value: Value | None = Ref(self.root)
        for attribute in path:
            if not isinstance(value, Ref):
                return None
            value = self.structures[value.id].attributes.get(attribute)
        return value


@dataclass(frozen=True, slots=True)
class Problem:
    """Something wrong at `attribute` of `structure`, or with all of it if there is none.

    When a function is missing, or a constraint wants one, the structure lacks that attribute.
    """

    kind: ProblemKind
    path: tuple[str, ...]  # from the root, the attribute included
    message: str  # one sentence, which cites lines as `name:line` with the file's base name
    sources: tuple[Origin, ...]  # every equation involved, the likeliest culprit first
    structure: int | None = None
    attribute: str | None = None
    required: str = ""  # for a constraint, what it asked of the attribute: `=c il`, `≠ pl`
    node: int | None = None  # the lowest tree node at which it went wrong
    words: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Repair:
    """What recovery did at `tokens[first:last]`; an insertion or a cut has `first == last`."""

    kind: Literal["inserted", "skipped", "absorbed", "cut"]
    what: str  # the category, the words, or the kind of boundary
    first: int
    last: int
    message: str


@dataclass(frozen=True, slots=True)
class Score:
    """What one rule of the cascade charges an analysis; less is better."""

    rule: str
    cost: float


@dataclass(frozen=True, slots=True)
class Analysis:
    tree: Tree
    fstructure: FStructure
    tokens: tuple[Token, ...]
    problems: tuple[Problem, ...] = ()
    repairs: tuple[Repair, ...] = ()
    marks: tuple[str, ...] = ()  # optimality marks
    optimal: bool = True
    scores: tuple[Score, ...] = ()
    ranked_below: str = ""  # which rule put it below the best analysis, and on what scores
    method: str = "grammar"  # the stage that made it
    pruned: bool = False  # chosen among the trees that pruning left

    def _repr_svg_(self) -> str:
        """Jupyter shows the tree and the f-structure."""
        from engine.export.svg import svg

        return svg(self)


@dataclass(frozen=True, slots=True)
class ParseResult:
    sentence: str
    status: Status
    trees: int = 0
    solutions: int = 0
    unoptimal: int = 0
    exact: bool = True
    timed_out: bool = False
    seconds: float = 0.0
    unknown_words: tuple[str, ...] = ()
    suggestions: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # by unknown word
    analyses: tuple[Analysis, ...] = ()  # the best few
    available: int = 0  # how many analyses can be asked for, well-formed or not
    tokens: tuple[Token, ...] = ()
    stage: str = ""  # which stage answered, in a few words
    notes: tuple[str, ...] = ()  # sentences for the user: a limit that was hit, why no tree
    error: str = ""  # in a corpus run, why this sentence could not be parsed at all

    def _repr_svg_(self) -> str | None:
        """Jupyter shows the best analysis, if there is one."""
        return self.analyses[0]._repr_svg_() if self.analyses else None
