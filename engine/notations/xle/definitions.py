"""Templates, macros and rules by name, and how they differ from one load to another."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

from engine.grammar.relocation import Relocation
from engine.notations.xle.scanner import SYMBOL, NotationError, Statement, Tokens, unescape


class Slot(NamedTuple):
    """A parameter of a complex category: a constant, or a variable and the values it allows."""

    variable: str | None
    values: tuple[str, ...]  # none: any


class Definition(NamedTuple):
    """A rule, macro or template, whose body is read anew for each use."""

    name: str
    tokens: Tokens
    body: int  # the index of its first token
    is_rule: bool = False
    parameters: tuple[str, ...] = ()
    slots: tuple[Slot, ...] = ()

    @property
    def key(self) -> str:
        """What a later definition must share with this one to replace it."""
        if not self.slots:
            return self.name
        return f"{self.name}[{','.join('|'.join(slot.values) or '_' for slot in self.slots)}]"

    def at(self, statement: Statement) -> Definition:
        """The same definition, where `statement` repeats its text."""
        if statement == self.tokens.statement:
            return self
        return self._replace(tokens=self.tokens.at(statement))


def read_definition(statement: Statement, kind: str) -> Definition:
    """The head of a statement in a RULES or TEMPLATES section."""
    tokens = Tokens(statement)
    if tokens.kinds[0] != SYMBOL:
        raise NotationError(f"expected a name, found `{tokens.texts[0]}`", tokens.span(0))
    name = unescape(tokens.texts[0])
    bracket = tokens.kinds[1]
    sign = tokens.closers.get(1, 0) + 1 if bracket in "([" else 1
    if kind == "RULES" and tokens.kinds[sign] in ("-->", "->") and bracket != "(":
        return Definition(name, tokens, sign + 1, True, slots=_slots(tokens, sign - 1))
    if tokens.kinds[sign] not in ("=", "=c") or bracket == "[":
        wanted = "`-->` or `=`" if kind == "RULES" else "`=`"
        raise NotationError(f"expected {wanted} after {name}", tokens.span(sign))
    for index in range(2, sign - 1):
        if tokens.kinds[index] not in (SYMBOL, ","):
            raise NotationError("expected the name of a parameter", tokens.span(index))
    parameters = tuple(text for text in tokens.texts[2 : max(2, sign - 1)] if text != ",")
    for index in reversed(range(sign, len(tokens))):
        if tokens.kinds[index] == "=c" and (index == sign or tokens.texts[index][1] in parameters):
            tokens.split_constraint(index)  # `(^ CASE)=C` assigns the parameter C
    return Definition(name, tokens, sign + 1, parameters=parameters)


def _slots(tokens: Tokens, end: int) -> tuple[Slot, ...]:
    slots = []
    index = 2
    while index < end:
        kind, text = tokens.kinds[index], tokens.texts[index]
        if kind == SYMBOL and tokens.kinds[index + 1] == "$" and index + 2 in tokens.closers:
            first, index = index + 3, tokens.closers[index + 2]
            values = (unescape(value) for value in tokens.texts[first:index] if value != ",")
            slots.append(Slot(text, tuple(values)))
        elif kind == SYMBOL:
            slots.append(Slot(text, ()) if text[0] == "_" else Slot(None, (unescape(text),)))
        elif kind != ",":
            raise NotationError("expected a parameter of the category", tokens.span(index))
        index += 1
    return tuple(slots)


Name = tuple[str, Literal["template", "macro", "rule"]]


class Changes(NamedTuple):
    """From one set of definitions to another."""

    edited: set[Name]  # or added, or removed
    moved: set[Name]  # to other lines
    relocation: Relocation


class Library:
    """The definitions in force. Rules are under their keys."""

    def __init__(self, definitions: Mapping[Name, Definition], epsilon: str) -> None:
        self.definitions, self.epsilon = definitions, epsilon
        self.has_oversized = False  # some statement has expanded beyond the limit
        self._changes: WeakKeyDictionary[Library, Changes] = WeakKeyDictionary()

    def since(self, earlier: Library) -> Changes:
        if (changes := self._changes.get(earlier)) is None:
            changes = self._changes[earlier] = self._compare(earlier.definitions)
        return changes

    def _compare(self, earlier: Mapping[Name, Definition]) -> Changes:
        edited, moved, statements = earlier.keys() ^ self.definitions.keys(), set(), []
        for name in earlier.keys() - edited:
            old, new = earlier[name].tokens.statement, self.definitions[name].tokens.statement
            if (old.text, old.column, old.path) != (new.text, new.column, new.path):
                edited.add(name)
            elif old.line != new.line:
                moved.add(name)
            statements.append((old.path, old.line, old.column, new.line - old.line))
        return Changes(edited, moved, Relocation(statements))
