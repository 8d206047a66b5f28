"""The syntax tree of the XLFG notation. Positions are offsets into a chunk of text."""

from __future__ import annotations

from typing import Literal, NamedTuple, TypeAlias

MOTHER = 0  # the number of `$$`
ONLY_DAUGHTER = -1  # the number of a bare `↓`


class Name(NamedTuple):
    text: str
    start: int = 0
    end: int = 0
    quoted: bool = False
    frame: str = ""  # of a string whose variables are filled in: its end, from the `<`


class Variable(NamedTuple):
    name: str  # with its `%`


class Node(NamedTuple):
    number: int


class Choice(NamedTuple):
    """`a/b`: a set of atoms, or either of two attributes."""

    items: Term


class Group(NamedTuple):
    """Parentheses in a path, with any text stuck to them: `(a|b)`, `($3 pcas)-obj`."""

    alternatives: tuple[Term, ...]
    prefix: str = ""
    suffix: str = ""


class Iterated(NamedTuple):
    item: Item
    operator: str  # one of * + ?


Item: TypeAlias = Name | Variable | Node | Choice | Group | Iterated
# Whether a term is a path, a value or some steps is known once its variables are filled in.
Term: TypeAlias = tuple[Item, ...]


def subterms(item: Item) -> tuple[Term, ...]:
    if isinstance(item, Group):
        return item.alternatives
    if isinstance(item, Iterated):
        return ((item.item,),)
    return (item.items,) if isinstance(item, Choice) else ()


class Relation(NamedTuple):
    """The operators `+` and `-` have no right side; `&lex` copies a pred from right to left."""

    operator: Literal["=", "=c", "~=", "<", "<c", "+", "-", "&lex"]
    left: Term
    right: Term
    start: int
    end: int


class Bundle(NamedTuple):
    """`holder = [...]` or `holder = @T`: descriptions whose `$$` is the holder."""

    holder: Term
    body: Body
    start: int
    end: int
    member: bool = False  # `holder = {[...]}`: they describe a new member of the holder


class TemplateCall(NamedTuple):
    name: Name
    arguments: tuple[Term, ...]
    start: int
    end: int


class Negation(NamedTuple):
    body: Body
    start: int
    end: int


class Disjunction(NamedTuple):
    alternatives: tuple[Body, ...]
    start: int
    end: int


Clause: TypeAlias = Relation | Bundle | TemplateCall | Negation | Disjunction
Body: TypeAlias = tuple[Clause, ...]


class Slot(NamedTuple):
    """One numbered daughter, which has any one of these categories."""

    number: int
    categories: tuple[Name, ...]


class Annotation(NamedTuple):
    """Features in a right side: they hold of the mother when the parse passes this way."""

    body: Body
    start: int
    end: int


class Branches(NamedTuple):
    """One of several sequences of daughters."""

    alternatives: tuple[tuple[Part, ...], ...]
    optional: bool = False
    repeated: bool = False


Part: TypeAlias = Slot | Annotation | Branches


class RuleSyntax(NamedTuple):
    name: Name
    parts: tuple[Part, ...]
    slots: tuple[Slot, ...] | None  # None: the right side could not be read
    body: Body


class TemplateSyntax(NamedTuple):
    name: Name
    parameters: tuple[str, ...]
    body: Body


class Rewrite(NamedTuple):
    """`source -> targets`; NULL is no name at all."""

    source: Name | None
    targets: tuple[Name, ...]
    optional: bool
    nonthematic: bool


class LexicalRuleSyntax(NamedTuple):
    name: Name
    rewrites: tuple[Rewrite, ...]
    body: Body


class Row(NamedTuple):
    """An ending, or with `table` a longer stem to which that table's endings are added."""

    ending: Name
    category: Name | None
    table: Name | None
    body: Body


class TableSyntax(NamedTuple):
    name: Name
    ending: str  # what a lemma loses to give its stem
    rows: tuple[Row, ...]


class EntrySyntax(NamedTuple):
    """For a guess, `name` is the kind of form and `ending` what the form must end in."""

    name: Name
    weight: int
    category: Name
    table: Name | None
    body: Body
    guess: bool = False
    ending: str = ""


class AmalgamSyntax(NamedTuple):
    name: Name
    parts: tuple[Name, ...]


class AttributeSyntax(NamedTuple):
    name: Name
    governable: bool
    values: tuple[Name, ...]


class DeclarationSyntax(NamedTuple):
    name: Name
    keyword: str  # TERMINAL, COMPLETE or NONDISTRIBUTIVE


Syntax: TypeAlias = (
    RuleSyntax
    | TemplateSyntax
    | LexicalRuleSyntax
    | TableSyntax
    | EntrySyntax
    | AmalgamSyntax
    | AttributeSyntax
    | DeclarationSyntax
)
