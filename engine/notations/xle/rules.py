"""The grammar's rules, each passed through METARULEMACRO; complex categories made on demand."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from engine.budget import Budget
from engine.grammar.rules import Daughter, Rule, leaves
from engine.grammar.source import Call, Diagnostic
from engine.notations.xle.cache import Cache, Compiled
from engine.notations.xle.cursor import Fragment, Word
from engine.notations.xle.definitions import Definition, Library
from engine.notations.xle.expansion import Expansion, Passage
from engine.notations.xle.right_sides import NOTHING, RightSideReader
from engine.notations.xle.scanner import NotationError

METARULE = "METARULEMACRO"
MOST_INSTANCES = 5000  # of complex categories


def compile_rules(
    definitions: Iterable[Definition],
    roots: Iterable[str],
    library: Library,
    cache: Cache,
    diagnostics: list[Diagnostic],
    budget: Budget,
) -> Iterator[Rule]:
    """`definitions` come in rising priority, so the last that fits a complex category serves."""
    patterns: dict[str, list[Definition]] = defaultdict(list)
    waiting: dict[str, Definition] = {}
    for definition in definitions:
        if any(slot.variable for slot in definition.slots):
            patterns[definition.name].insert(0, definition)
        else:
            waiting[definition.key] = definition
    queue = list(waiting.items())
    limit = len(queue) + MOST_INSTANCES

    def demand(category: str) -> None:
        name, values = _split(category)
        fitting = (p for p in patterns.get(name, ()) if _fits(p, values))
        if category not in waiting and (pattern := next(fitting, None)):
            waiting[category] = pattern
            queue.append((category, pattern))

    for root in roots:
        demand(root)
    for category, definition in queue:
        if len(queue) > limit:
            message = f"complex categories have more instances than the limit of {MOST_INSTANCES}"
            diagnostics.append(Diagnostic("error", message, definition.tokens.span(0)))
            return
        budget.poll()
        compiled = _compile(category, definition, library, cache, budget)
        diagnostics += compiled.diagnostics
        yield compiled.value
        for leaf in leaves(compiled.value.right_side) if patterns else ():
            if isinstance(leaf, Daughter) and leaf.category:
                demand(leaf.category)


def _split(category: str) -> tuple[str, list[str]]:
    name, bracket, values = category.partition("[")
    return name, values[:-1].split(",") if bracket else []


def _fits(pattern: Definition, values: list[str]) -> bool:
    pairs = zip(pattern.slots, values, strict=False)
    allowed = all(not slot.values or value in slot.values for slot, value in pairs)
    return allowed and len(values) == len(pattern.slots)


def _compile(
    category: str, definition: Definition, library: Library, cache: Cache, budget: Budget
) -> Compiled[Rule]:
    def expand(expansion: Expansion, earlier: Sequence[Passage]) -> Rule:
        if not cache.once:
            expansion.keep_passages(definition, earlier)
        try:
            reader = RightSideReader(expansion, _body(category, definition, expansion))
            right_side = reader.reusable(reader.whole)()
        except NotationError as error:
            expansion.diagnostics.append(error.diagnostic)
            right_side = NOTHING
        return Rule(category, right_side, definition.tokens.statement.span())

    return cache.compile(("rule", category, definition.key), library, expand, budget)


def _body(category: str, definition: Definition, expansion: Expansion) -> Fragment:
    tokens = definition.tokens
    pairs = zip(definition.slots, _split(category)[1], strict=False)
    bindings = {slot.variable: Word(value) for slot, value in pairs if slot.variable}
    own = Fragment(tokens, definition.body, len(tokens), bindings)
    metarule = expansion.find(METARULE, macro=True)
    if metarule is None:
        return own
    arguments: list[Word | Fragment] = [Word(category), Word(definition.name), own]
    if len(metarule.parameters) != len(arguments):
        message = f"{METARULE} takes three parameters: (_CAT _BASECAT _RHS)"
        raise NotationError(message, metarule.tokens.span(0))
    given = dict(zip(metarule.parameters, arguments, strict=True))
    calls = (Call(METARULE, tokens.span(0)),)
    return Fragment(metarule.tokens, metarule.body, len(metarule.tokens), given, calls)
