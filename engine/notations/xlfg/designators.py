"""What a term means once its variables are filled in: a path, a value or a semantic form."""

from __future__ import annotations

import re
from collections.abc import Iterator

from engine.grammar.descriptions import (
    Alternatives,
    Argument,
    Atom,
    AtomSet,
    Computed,
    Designator,
    InsideOut,
    Local,
    Meta,
    Path,
    SemanticForm,
    Sister,
    Star,
    Step,
)
from engine.notations.xlfg.scanner import LETTER
from engine.notations.xlfg.syntax import (
    MOTHER,
    Choice,
    Group,
    Item,
    Iterated,
    Name,
    Node,
    Term,
    Variable,
)

PRED = "pred"
LONGEST_PATH = 100
FUNCTION = re.compile(rf"(?:{LETTER}|[-%])+")

_FRAME = re.compile(r"<([^<>]*)>([^<>]*)")


class Meaningless(Exception):
    """A description that is well spelt but cannot be compiled."""


def extend(base: Designator, steps: tuple[Step, ...]) -> Designator:
    if isinstance(base, Path):
        steps, base = base.steps + steps, base.base
    if len(steps) > LONGEST_PATH:
        raise Meaningless(f"a path has more than {LONGEST_PATH} steps, which is the limit")
    return Path(base, steps) if steps else base


def designator(term: Term, up: Designator) -> Designator:
    """A path or a value; `up` is what `$$` stands for, and `$n` is always a Sister."""
    first = term[0]
    if len(term) == 1 and isinstance(first, Name | Choice):
        names = frozenset(atoms(first))
        return AtomSet(names) if len(names) > 1 else Atom(min(names))
    if len(term) == 1 and isinstance(first, Group) and not any(map(_rooted, first.alternatives)):
        return designator((Choice(sum(first.alternatives, ())),), up)
    return structure(term, up)


def structure(term: Term, up: Designator) -> Designator:
    first, last = term[0], term[-1]
    if _is_base(first):
        return extend(_base(first, up), _steps(term[1:], up))
    if len(term) > 1 and _is_base(last):
        return InsideOut(_steps(term[:-1], up), _base(last, up))
    raise Meaningless("a path starts with '$$' or a daughter such as '$1'")


def atoms(item: Item) -> Iterator[str]:
    if isinstance(item, Choice):
        for alternative in item.items:
            yield from atoms(alternative)
    elif isinstance(item, Name | Variable):
        yield item[0]
    else:
        raise Meaningless("only plain names can be joined by '/' or '|' in a value")


def _rooted(term: Term) -> bool:
    return any(map(_is_base, term))


def _is_base(item: Item) -> bool:
    if isinstance(item, Group):
        plain = len(item.alternatives) == 1 and not item.prefix and not item.suffix
        return plain and _rooted(item.alternatives[0])
    return isinstance(item, Node | Variable)


def _base(item: Item, up: Designator) -> Designator:
    if isinstance(item, Node):
        return up if item.number == MOTHER else Sister(item.number)
    if isinstance(item, Group):
        return structure(item.alternatives[0], up)
    return Local(*atoms(item))  # the parameter of a template that is compiled alone


def _steps(term: Term, up: Designator) -> tuple[Step, ...]:
    return tuple(step for item in term for step in _item_steps(item, up))


def _item_steps(item: Item, up: Designator) -> tuple[Step, ...]:
    match item:
        case Name(text) | Variable(text):
            return (text,)
        case Choice(items):
            return (Alternatives(tuple(_item_steps(each, up) for each in items)),)
        case Iterated(inner, "?"):
            return (Alternatives((_item_steps(inner, up), ())),)
        case Iterated(inner, operator):
            steps = _item_steps(inner, up)
            if operator == "+" and _has_iteration(steps):
                raise Meaningless("'+' cannot repeat a path that has a '*' or '+' of its own")
            return (*steps, Star(steps)) if operator == "+" else (Star(steps),)
        case Group((only,), prefix, suffix):
            if len(only) == 1 and isinstance(only[0], Name | Variable):
                return (prefix + only[0][0] + suffix,)
            if prefix or suffix or any(isinstance(each, Node) for each in only):
                return (Computed(structure(only, up), prefix, suffix),)
            return _steps(only, up)
        case Group(alternatives, "", ""):
            return (Alternatives(tuple(_steps(path, up) for path in alternatives)),)
        case Group():
            raise Meaningless("an attribute is computed from one path, as in ($2 pcas)-obj")
    raise Meaningless("'$$' or a daughter can only start a path; is an '=' missing?")


def _has_iteration(steps: tuple[Step, ...]) -> bool:
    return any(
        isinstance(step, Star)
        or (isinstance(step, Alternatives) and any(map(_has_iteration, step.paths)))
        for step in steps
    )


def holder_of_pred(path: Designator) -> Designator | None:
    """The structure whose pred this path names, if it names one."""
    if isinstance(path, Path) and path.steps[-1] == PRED:
        return extend(path.base, path.steps[:-1])
    return None


def semantic_form(name: str, frame: str, holder: Designator = Meta.UP) -> SemanticForm:
    """`frame` is empty or like `<subj,(obj/comp)>obl`."""
    if not name.strip():
        raise Meaningless('a pred needs a name, as in "aboyer<subj>"')
    if not frame:
        return SemanticForm(name.strip())
    parts = _FRAME.fullmatch(frame)
    if not parts:
        raise Meaningless(f"the functions of a pred go between one '<' and one '>': {frame}")
    arguments = [
        _argument(slot.strip(), holder, thematic)
        for slots, thematic in ((parts[1], True), (parts[2], False))
        if slots.strip()
        for slot in slots.split(",")
    ]
    return SemanticForm(name.strip(), tuple(arguments))


def _argument(slot: str, holder: Designator, thematic: bool) -> Argument:
    if slot == "NULL":
        return Argument((), thematic=thematic)
    optional = slot.startswith("(") and slot.endswith(")")
    names = [name.strip() for name in re.split("[/|]", slot[1:-1] if optional else slot)]
    if not all(map(FUNCTION.fullmatch, names)):
        found = f"'{slot}'" if slot else "nothing"
        raise Meaningless(f"expected a function such as obj, (obj) or obj/comp, found {found}")
    choices = tuple(extend(holder, (name,)) for name in dict.fromkeys(names))
    return Argument(choices, optional, thematic)
