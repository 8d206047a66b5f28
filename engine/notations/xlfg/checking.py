"""Expansion that is only after faults and governed functions, and so can share its work."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, cast

from engine.grammar.descriptions import Description
from engine.notations.xlfg.expansion import (
    SUSPECT,
    Compilation,
    Definitions,
    Expander,
    Scope,
    compile_once,
    placeholders,
)
from engine.notations.xlfg.statements import Statement
from engine.notations.xlfg.syntax import Name


class _Expanded(NamedTuple):
    conjuncts: list[Description]
    cost: int


def check_once(
    statement: Statement[Any], definitions: Definitions, check: Callable[[Expander], None]
) -> Compilation[None]:
    """What had no fault has none after its templates have merely moved to other lines."""
    last = cast("Compilation[None] | None", statement.compiled.get(""))
    if last and not last.faults and last.reads_alike(definitions):
        return last
    return compile_once(statement, "", definitions, check, Checker)


class Checker(Expander):
    """Expands a faultless call once for all who make it, so its origins may be another's."""

    def __init__(self, definitions: Definitions) -> None:
        super().__init__(definitions)
        self.word = placeholders()

    def _template_body(
        self, template: Statement[Any], scope: Scope, conjuncts: list[Description]
    ) -> None:
        key = self._key(scope)
        known = cast("Compilation[_Expanded] | None", template.compiled.get(key))
        if (
            known
            and known.value
            and self._spent + known.value.cost <= SUSPECT  # the limits are far off
            and known.holds_for(self.definitions)
        ):
            conjuncts += known.value.conjuncts
            self._spent += known.value.cost
            self.functions |= known.functions
            self.uses |= known.uses
        elif shareable := self._expand(template, scope, conjuncts):
            template.keep(key, shareable)

    def _key(self, scope: Scope) -> Hashable:
        arguments = tuple(
            tuple((x.text, x.quoted, x.frame) if isinstance(x, Name) else x for x in argument)
            for argument in scope.bindings.values()
        )
        return arguments, scope.up, scope.depth, self.daughters

    def _expand(
        self, template: Statement[Any], scope: Scope, conjuncts: list[Description]
    ) -> Compilation[_Expanded] | None:
        """None after a fault, or a lexical rule, which also changes what came before the call."""
        start, spent, state = len(conjuncts), self._spent, (len(self.faults), self._rewritten)
        outer_functions, outer_uses = self.functions, self.uses
        self.functions, self.uses = set(), {}
        functions, uses = self.functions, self.uses
        try:
            super()._template_body(template, scope, conjuncts)
        finally:
            self.functions, self.uses = outer_functions | functions, outer_uses | uses
        if state != (len(self.faults), self._rewritten):
            return None
        return Compilation(_Expanded(conjuncts[start:], self._spent - spent), [], functions, uses)
