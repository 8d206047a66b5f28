"""Lexical rules: renaming the functions of a pred, and of the equations that go with it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from engine.grammar.descriptions import (
    TRUE,
    Alternatives,
    And,
    Argument,
    Description,
    Designator,
    Equation,
    IfPresent,
    Meta,
    Or,
    Path,
    SemanticForm,
)
from engine.grammar.source import Origin
from engine.notations.xlfg.designators import FUNCTION
from engine.notations.xlfg.printing import show
from engine.notations.xlfg.rewriting import conjoin, map_description
from engine.notations.xlfg.syntax import Rewrite

_MENTION = re.compile(rf"(?<=\$\$ ){FUNCTION.pattern}")


def is_false(description: Description) -> bool:
    parts = description.parts if isinstance(description, And) else (description,)
    return any(isinstance(part, Or) and not part.parts for part in parts)


def own_preds(description: Description) -> Iterator[SemanticForm]:
    if isinstance(description, And | Or):
        for part in description.parts:
            yield from own_preds(part)
    elif form := _own_pred(description):
        yield form


def _own_pred(description: Description) -> SemanticForm | None:
    match description:
        case Equation(Path(Meta.UP, (_,)), SemanticForm() as form):
            return form
    return None


def _function(designator: Designator) -> str | None:
    match designator:
        case Path(Meta.UP, (str(function), *_)):
            return function
    return None


def _functions(form: SemanticForm) -> set[str | None]:
    return {_function(choice) for argument in form.arguments for choice in argument.choices}


class LexicalRule:
    """All rewrites apply at once. A pred that lacks one of their sources becomes false."""

    def __init__(self, rewrites: tuple[Rewrite, ...], origin: Origin, spend: Callable[[], None]):
        self._rewrites = {r.source.text: r for r in rewrites if r.source}
        self._additions = [r for r in rewrites if not r.source]
        self._false = Or((), origin)
        self._spend = spend
        self._gone: set[str | None] = set()

    def apply(self, description: Description) -> Description:
        forms = [form for form in own_preds(description) if self._fits(form)]
        before = {function for form in forms for function in _functions(form)}
        after = {function for form in forms for function in _functions(self._form(form))}
        self._gone = before - after - self._rewrites.keys()
        self._gone |= {source for source, rewrite in self._rewrites.items() if not rewrite.targets}
        return self._description(description)

    def _fits(self, form: SemanticForm) -> bool:
        return self._rewrites.keys() <= _functions(form)

    def _description(self, description: Description) -> Description:
        self._spend()
        if isinstance(description, And):
            return conjoin(map(self._description, description.parts))
        if isinstance(description, Or):
            parts = [
                part for part in map(self._description, description.parts) if not is_false(part)
            ]
            return parts[0] if len(parts) == 1 else Or(tuple(parts), description.origin)
        if isinstance(description, Equation) and (form := _own_pred(description)):
            if not self._fits(form):
                return self._false
            form = self._form(form)
            origin = replace(description.origin, text=f"{show(description.left)} = {show(form)}")
            return Equation(description.left, form, origin)
        return self._equation(description)

    def _equation(self, description: Description) -> Description:
        """An equation about a function that the pred has lost goes with it."""
        mentioned: set[str | None] = set()

        def rename(designator: Designator) -> Designator:
            self._spend()
            mentioned.add(function := _function(designator))
            if not (isinstance(designator, Path) and (targets := self._targets(function))):
                return designator
            step = targets[0] if len(targets) == 1 else Alternatives(tuple(zip(targets)))
            return Path(Meta.UP, (step, *designator.steps[1:]))

        renamed = map_description(description, rename)
        if mentioned & self._gone or isinstance(renamed, And | IfPresent):
            return TRUE
        origin = renamed.origin
        text = _MENTION.sub(lambda name: "/".join(self._targets(name[0])) or name[0], origin.text)
        return replace(renamed, origin=replace(origin, text=text))

    def _targets(self, function: str | None) -> list[str]:
        rewrite = self._rewrites.get(function or "")
        return [target.text for target in rewrite.targets] if rewrite else []

    def _form(self, form: SemanticForm) -> SemanticForm:
        arguments = [self._argument(argument) for argument in form.arguments]
        arguments += [_new_argument(rewrite, thematic=True) for rewrite in self._additions]
        return SemanticForm(form.name, tuple(sorted(arguments, key=lambda a: not a.thematic)))

    def _argument(self, argument: Argument) -> Argument:
        for choice in argument.choices:
            if rewrite := self._rewrites.get(_function(choice) or ""):
                return _new_argument(rewrite, argument.thematic)
        return argument


def _new_argument(rewrite: Rewrite, thematic: bool) -> Argument:
    choices = tuple(Path(Meta.UP, (target.text,)) for target in rewrite.targets)
    return Argument(choices, rewrite.optional, thematic and not rewrite.nonthematic)
