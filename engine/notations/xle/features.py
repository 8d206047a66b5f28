"""FEATURES declarations, and the check of descriptions against them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from engine.grammar import descriptions as d
from engine.grammar.model import Functions
from engine.grammar.source import Diagnostic, Occurrence
from engine.notations.xle import logic
from engine.notations.xle.scanner import END, SYMBOL, NotationError, Statement, Tokens, unescape
from engine.notations.xle.sections import Section
from engine.values import by_value

_ALWAYS_DECLARED = re.compile(r"PRED|FN|(NOT)?ARG\d+|\$|MOTHER|(LEFT|RIGHT)_SISTER|[of]::")


@by_value
class Declaration:
    """What an attribute's value may be; with neither field, anything."""

    values: frozenset[str] | None = None
    attributes: frozenset[str] | None = None

    @property
    def restricted(self) -> bool:
        return self.values is not None or self.attributes is not None


class FeatureTable:
    def __init__(self, sections: Iterable[Section], functions: Functions) -> None:
        self.diagnostics: list[Diagnostic] = []
        self.occurrences: list[Occurrence] = []
        self._declared: dict[str, Declaration] = {}
        self._functions = re.compile("|".join(functions.governable + functions.semantic))
        for section in sections:
            for statement in section.statements:
                try:
                    self._declare(*_read_declaration(statement, self.occurrences))
                except NotationError as error:
                    # Declarations only give warnings, so a broken one stops nothing.
                    self.diagnostics.append(replace(error.diagnostic, severity="warning"))

    def __bool__(self) -> bool:
        return bool(self._declared)

    def _declare(self, operator: str, name: str, new: Declaration) -> None:
        old = self._declared.get(name)
        if operator == "-" or (operator == "!" and new == Declaration(frozenset())):
            self._declared.pop(name, None)
        elif old and operator in ("+", "&"):
            self._declared[name] = Declaration(
                _merge(operator, old.values, new.values),
                _merge(operator, old.attributes, new.attributes),
            )
        else:
            self._declared[name] = new

    def check(self, description: d.Description) -> Iterator[Diagnostic]:
        """Each warning is placed at the outermost call, where the offending value was chosen."""
        for constraint in logic.constraints(description):
            assert not isinstance(constraint, d.And | d.IfPresent)
            origin = constraint.origin
            calls = [call for call in origin.calls if call.name != "METARULEMACRO"]
            for fault in self._faults(constraint):
                message = f"{fault}, in {origin.text}"
                yield Diagnostic("warning", message, calls[0].span if calls else origin.span)

    def _faults(self, constraint: d.Description) -> Iterator[str]:
        for designator in logic.operands(constraint):
            if isinstance(designator, d.Path | d.InsideOut):
                yield from self._path_faults(designator.steps)
        match constraint:
            case d.Equation(d.Path(_, (*_, str(name))), d.Atom(value)) | d.Membership(
                d.Atom(value), d.Path(_, (*_, str(name)))
            ):
                declared = self._declared.get(name, Declaration())
                if declared.restricted and value not in (declared.values or ()):
                    yield f"FEATURES does not allow the value {value} for {name}"

    def _path_faults(self, steps: tuple[d.Step, ...]) -> Iterator[str]:
        for step in steps:
            if isinstance(step, d.Alternatives | d.Star):
                for path in step.paths if isinstance(step, d.Alternatives) else [step.steps]:
                    yield from self._path_faults(path)
            elif isinstance(step, str) and not self._knows(step):
                yield f"FEATURES does not declare {step}"
        for outer, inner in pairwise(steps):
            if isinstance(outer, str) and isinstance(inner, str) and inner != d.MEMBER:
                declared = self._declared.get(outer, Declaration())
                if declared.restricted and inner not in (declared.attributes or ()):
                    yield f"FEATURES does not allow {inner} inside {outer}"

    def _knows(self, name: str) -> bool:
        implied = _ALWAYS_DECLARED.fullmatch(name) or self._functions.fullmatch(name)
        return name in self._declared or bool(implied)


def _merge(
    operator: str, old: frozenset[str] | None, new: frozenset[str] | None
) -> frozenset[str] | None:
    if old is None or new is None:
        return (old or new) if operator == "+" else new
    return old | new if operator == "+" else old & new


def _read_declaration(
    statement: Statement, mentions: list[Occurrence]
) -> tuple[str, str, Declaration]:
    operator = statement.text[0] if statement.text[:1] in ("+", "-", "&", "!", "=") else ""
    tokens = Tokens(statement, len(operator))
    if tokens.kinds[0] != SYMBOL or tokens.kinds[1] not in (":", "::", END):
        raise NotationError("expected a declaration such as NUM: -> $ {sg pl}", tokens.span(0))
    name = unescape(tokens.texts[0]) + "::" * (tokens.kinds[1] == "::")
    mentions.append(Occurrence("attribute", name, tokens.span(0)))
    values = attributes = None
    for index, kind in enumerate(tokens.kinds):
        if kind in ("$", "<<", "=") and tokens.kinds[index + 1] != "->":
            last = tokens.closers.get(index + 1, index + 1)
            if tokens.kinds[last] not in ("}", "]", SYMBOL):
                raise NotationError(f"expected a list after `{kind}`", tokens.span(index))
            listed = (i for i in range(index + 1, last + 1) if tokens.kinds[i] in (SYMBOL, "+"))
            names = {unescape(tokens.texts[i]): tokens.span(i) for i in listed}
            if kind == "<<":
                mentions += (Occurrence("attribute", *named) for named in names.items())
                attributes = frozenset(names) | (attributes or frozenset())
            else:
                mentions += (Occurrence("value", *named, attribute=name) for named in names.items())
                values = frozenset(n.removesuffix("_") for n in names) | (values or frozenset())
    return operator, name, Declaration(values, attributes)
