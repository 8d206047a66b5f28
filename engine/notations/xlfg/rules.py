"""Rules with numbered daughters become rules with annotated daughters.

An equation goes on the last daughter that it names, which is DOWN there; the earlier ones are
sisters. An equation that names none goes on the head, or else on a daughter with no category.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import TypeAlias

from engine.grammar.descriptions import (
    And,
    Description,
    Designator,
    Equation,
    IfPresent,
    Meta,
    Sister,
)
from engine.grammar.rules import Concat, Daughter, Repeat, RightSide, Rule, Union
from engine.notations.xlfg.expansion import Expander, Fault, Scope
from engine.notations.xlfg.rewriting import conjoin, map_bases, map_description
from engine.notations.xlfg.statements import Statement
from engine.notations.xlfg.syntax import Annotation, Branches, Part, RuleSyntax, Slot

# The brackets around a daughter, outermost first, each with the alternative that it is in.
Place: TypeAlias = tuple[tuple[Branches, int], ...]


def compile_rule(statement: Statement[RuleSyntax], expander: Expander) -> Rule:
    syntax = statement.syntax
    expander.daughters = None if syntax.slots is None else len(syntax.slots)
    return _RuleCompiler(statement, expander).rule()


def _leaves(parts: tuple[Part, ...], place: Place) -> Iterator[tuple[Slot | Annotation, Place]]:
    for part in parts:
        if isinstance(part, Branches):
            for index, alternative in enumerate(part.alternatives):
                yield from _leaves(alternative, (*place, (part, index)))
        else:
            yield part, place


def _daughters_named(description: Description) -> set[int]:
    numbers = set()

    def note(base: Designator) -> Designator:
        if isinstance(base, Sister):
            numbers.add(base.label)
        return base

    map_description(description, lambda designator: map_bases(designator, note))
    return numbers


def _seen_from(host: int, description: Description) -> Description:
    def down(base: Designator) -> Designator:
        return Meta.DOWN if base == Sister(host) else base

    return map_description(description, lambda designator: map_bases(designator, down))


class _RuleCompiler:
    def __init__(self, statement: Statement[RuleSyntax], expander: Expander) -> None:
        self._statement, self._expander = statement, expander
        self._scope = Scope(statement.chunk)
        self._places: dict[int, Place] = {}
        self._labels: set[int] = set()
        self._hosted: dict[int, list[Description]] = defaultdict(list)  # 0: on no daughter
        self._annotations: dict[int, Description] = {}  # by offset

    def rule(self) -> Rule:
        syntax, extent = self._statement.syntax, self._statement.extent
        for leaf, place in _leaves(syntax.parts, ()):
            if isinstance(leaf, Slot):
                self._places[leaf.number] = place
            else:
                conjuncts = self._expander.describe(leaf.body, self._scope)
                guarded = (self._guard(each, _daughters_named(each), place) for each in conjuncts)
                self._annotations[leaf.start] = conjoin(guarded)
        conjuncts = self._expander.describe(syntax.body, self._scope)
        if syntax.slots is not None:
            self._distribute(conjuncts)
        parts = [self._part(part) for part in syntax.parts]
        if homeless := self._hosted[0]:
            parts.append(Daughter(None, conjoin(homeless), self._statement.name_span))
        return Rule(syntax.name.text, Concat(tuple(parts)), extent)

    def _distribute(self, conjuncts: list[Description]) -> None:
        head = min(filter(None, map(self._head, conjuncts)), default=0)
        for conjunct in conjuncts:
            if named := _daughters_named(conjunct):
                host = max(named)
                seen = _seen_from(host, conjunct)
                self._hosted[host].append(self._guard(seen, named - {host}, self._places[host]))
            else:
                self._hosted[head].append(conjunct)

    def _head(self, description: Description) -> int:
        """The obligatory daughter that this equates with the mother, or 0."""
        match description:
            case Equation(Meta.UP, Sister(n), _, False) | Equation(Sister(n), Meta.UP, _, False):
                return 0 if self._places[n] else n
        return 0

    def _guard(self, description: Description, sisters: set[int], place: Place) -> Description:
        """Label the sisters, and skip the description when an optional one is absent."""
        optional = set()
        for number in sorted(sisters):
            if number not in self._places:
                return self._refuse(description, f"${number} comes after these features")
            shared, own = _split(self._places[number], place)
            absent = any(group.optional or len(group.alternatives) > 1 for group, _ in own)
            if any(group.repeated for group, _ in (shared + own if absent else own)):
                reason = f"${number} is repeated, so it cannot be named with a later daughter"
                return self._refuse(description, f"{reason}; relate each of them to $$")
            if own and len(place) > len(shared) and place[len(shared)][0] is own[0][0]:
                reason = f"${number} and a later daughter named here are never both present"
                return self._refuse(description, reason)
            if absent:
                optional.add(number)
        self._labels |= sisters
        return IfPresent(frozenset(optional), description) if optional else description

    def _refuse(self, description: Description, message: str) -> Description:
        if not isinstance(description, And | IfPresent):
            origin = description.origin
            self._expander.faults.append(Fault(message, origin.span, origin.calls))
        return And(())

    def _part(self, part: Part) -> RightSide:
        chunk = self._statement.chunk
        if isinstance(part, Annotation):
            return Daughter(None, self._annotations[part.start], chunk.span(part.start, part.end))
        if isinstance(part, Slot):
            description = conjoin(self._hosted[part.number])
            label = part.number if part.number in self._labels else None
            names = {name.text: chunk.span_of(name) for name in part.categories}
            return _union(
                [Daughter(name, description, span, label) for name, span in names.items()]
            )
        inner = _union([self._sequence(alternative) for alternative in part.alternatives])
        if part.optional or part.repeated:
            return Repeat(inner, 0 if part.optional else 1, None if part.repeated else 1)
        return inner

    def _sequence(self, parts: tuple[Part, ...]) -> RightSide:
        return self._part(parts[0]) if len(parts) == 1 else Concat(tuple(map(self._part, parts)))


def _union(parts: list[RightSide]) -> RightSide:
    return parts[0] if len(parts) == 1 else Union(tuple(parts))


def _split(place: Place, other: Place) -> tuple[Place, Place]:
    """The brackets that `place` shares with `other`, and those that are its own."""
    shared = 0
    for (group, branch), (other_group, other_branch) in zip(place, other, strict=False):
        if group is not other_group or branch != other_branch:
            break
        shared += 1
    return place[:shared], place[shared:]
