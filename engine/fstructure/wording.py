"""How explanations name words, structures, values and lines."""

from __future__ import annotations

import re
from collections.abc import Iterable

from engine.fstructure.provenance import Said
from engine.fstructure.readout import Readout
from engine.fstructure.unification import FORM, STRUCTURE, Node, find, is_set, is_variable
from engine.grammar.source import Origin
from engine.results import Symbol

MOST_NAMED = 3  # words or lines in one list
_VOWEL_SOUND = re.compile(r"(?i)[aàeéioux]|[fhlmnrs][^aeiouy]*$")


def cite(origin: Origin) -> str:
    """Where the equation is called from, then the template that it is written in."""
    if not origin.calls:
        return origin.span.place
    name = origin.calls[-1].name.removeprefix("@")
    return f"{origin.calls[0].span.place}, @{name} at {origin.span.place}"


def listed(items: Iterable[str], word: str = "and") -> str:
    names = list(dict.fromkeys(items))[:MOST_NAMED]
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if len(names) > 1 else "".join(names)


def with_article(name: str) -> str:
    """`an OBJ`, `an XCOMP`, `an NP`, but `a SUBJ`."""
    return f"{'an' if _VOWEL_SOUND.match(name) else 'a'} {name}"


class Wording:
    def __init__(self, readout: Readout) -> None:
        self._readout = readout
        self._solver = readout.solver

    def word(self, said: Said) -> str:
        assert said.node.lexeme is not None
        return self._solver.spelling(said.node.lexeme.word)

    def who(self, said: Said, *, brief: bool = False) -> str:
        giver = f'"{self.word(said)}"' if said.node.lexeme else f"the rule for {said.node.category}"
        calls = said.origin.calls
        return f"{giver} ({calls[0].span.place if brief and calls else cite(said.origin)})"

    def givers(self, said: Iterable[Said]) -> str:
        """Templates are named only for a lone giver, or the sentence would be mostly lines."""
        ordered = sorted(said, key=lambda one: one.node.first)
        brief = len({self.who(one) for one in ordered}) > 1
        givers = listed(self.who(one, brief=brief) for one in ordered)
        return f" from {givers}" if givers else ""

    def phrase(self, node: Node) -> str:
        """A structure by its words, or else by its PRED or its place."""
        node = find(node)
        top = self._readout.top.get(node)
        if top is not None and top.kind == "inserted":
            return f"the inserted {top.category}"
        if top is not None and top.first < top.last:
            return f'"{self._solver.text(top.first, top.last)}"'
        form = self._solver.form_of(node)
        return (
            self.value(form) if form else " ".join(self._readout.path_to(node) or ["a structure"])
        )

    def place(self, holder: Node, label: str | None) -> str:
        path = self._readout.path_to(holder)
        if path is not None and (path or label):
            return " ".join((*path, label) if label else path)
        return f"the {label} of {self.phrase(holder)}" if label else self.phrase(holder)

    def value(self, node: Node) -> str:
        node = find(node)
        if node.kind == FORM:
            return f"'{self._readout.predicate(node).text}'"
        if node.kind != STRUCTURE:
            value = self._readout.value(node)
            assert isinstance(value, Symbol)
            return value.text
        form = self._solver.form_of(node)
        if form is not None:
            return self.value(form)
        return "a set" if is_set(node) else "empty" if is_variable(node) else "a structure"

    def governor(self, form: Node) -> str:
        return self.value(form) + self.givers(find(form).trace.said)
