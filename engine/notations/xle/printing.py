"""The model's descriptions written in XLE's notation, for explanations and tooltips."""

from __future__ import annotations

from engine.grammar import descriptions as d

_METAVARIABLES = {d.Meta.UP: "^", d.Meta.DOWN: "!", d.Meta.HOLDER: "<-", d.Meta.VALUE: "->"}
_LONGEST = 400  # for the text of a negation or disjunction, which repeats that of its parts


def show(designator: d.Designator) -> str:
    match designator:
        case d.Path(base, steps):
            return _applied(show(base), steps)
        case d.Atom(name, instantiated):
            return name + "_" * instantiated
        case d.Meta():
            return _METAVARIABLES.get(designator) or designator.value
        case d.Local(name):
            return "%" + name
        case d.InsideOut(steps, base):
            return f"({_path(steps)} {show(base)})"
        case d.Restriction(base, attributes):
            return "\\".join([show(base), *sorted(attributes)])
        case d.SemanticForm(name, arguments):
            frame = f"<{_slots(arguments, True)}>{_slots(arguments, False)}" if arguments else ""
            return f"'{name}{frame}'"
    raise AssertionError(f"XLE's notation has no {designator}")


def _applied(base: str, steps: tuple[d.Step, ...]) -> str:
    """A projection is written before the structure that it starts from: `s::(^ OBJ)`."""
    names = [step for step in steps if isinstance(step, str) and not step.endswith(d.PROJECTION)]
    if names and len(names) == len(steps):
        return f"({base} {' '.join(names)})"
    start = 0
    for index, step in enumerate((*steps, d.PROJECTION)):
        if isinstance(step, str) and step.endswith(d.PROJECTION):
            base = f"({base} {_path(steps[start:index])})" if index > start else base
            base, start = (step if index < len(steps) else "") + base, index + 1
    return base


def _slots(arguments: tuple[d.Argument, ...], thematic: bool) -> str:
    fillers = (a.choices for a in arguments if a.thematic == thematic)
    return " ".join(show(choices[0]) if choices else "NULL" for choices in fillers)


def _path(steps: tuple[d.Step, ...]) -> str:
    return " ".join(map(_step, steps))


def _step(step: d.Step) -> str:
    match step:
        case d.Alternatives((path, ())):
            return f"({_path(path)})"
        case d.Alternatives(paths):
            return "{" + "|".join(map(_path, paths)) + "}"
        case d.Star((str() | d.Alternatives() as only,)):
            return _step(only) + "*"
        case d.Star(steps):
            return f"[{_path(steps)}]*"
        case d.OffPath(inner, description):
            return f"{_step(inner)}: {text_of(description)};"
        case d.AnyAttribute(excluded):
            return "\\{" + "|".join(sorted(excluded)) + "}" if excluded else "?"
        case d.Computed(value):
            return show(value)
    return step


def text_of(description: d.Description) -> str:
    """On one line, from the texts of its parts."""
    match description:
        case d.And(parts):
            return " ".join(map(text_of, parts))
        case d.IfPresent(_, inner):
            return text_of(inner)
    return description.origin.text


def negation_text(negated: d.Description) -> str:
    if isinstance(negated, d.Equation) and not negated.constraining:
        return f"{show(negated.left)} ~= {show(negated.right)}"
    text = text_of(negated)
    return _shorten(f"~[{text}]" if isinstance(negated, d.And) else "~" + text)


def disjunction_text(parts: tuple[d.Description, ...]) -> str:
    return _shorten("{ " + " | ".join(map(text_of, parts)) + " }")


def _shorten(text: str) -> str:
    return text if len(text) <= _LONGEST else text[:_LONGEST] + "…"


def layout(description: d.Description) -> list[str]:
    """One constraint a line, with the disjuncts indented."""
    match description:
        case d.And(parts):
            return [line for part in parts for line in layout(part)]
        case d.Or(parts) if parts:
            lines = []
            for number, part in enumerate(parts):
                first, *rest = layout(part) or [""]
                lines += [("| " if number else "{ ") + first, *("  " + line for line in rest)]
            return [*lines[:-1], lines[-1] + " }"]
    return [text_of(description)]
