"""XLE's Prolog format: one `fstructure/6` term for one analysis, with every fact in context 1."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import accumulate, count

from engine.export.scripts import printable, sentence_of, touches
from engine.results import Analysis, FStructure, Predicate, Ref, Structure, Symbol, Tree
from engine.walks import alternatives, words_of


def prolog(analysis: Analysis) -> str:
    sentence = _atom(sentence_of(analysis.tokens))
    properties = {
        "markup_free_sentence": sentence,
        "word_count": _atom(str(len(analysis.tokens))),
        "rootcategory": _atom(_category(analysis.tree)),
    }
    writer = _Writer(analysis)
    sections = {
        "Properties": [f"'{name}'({value})" for name, value in properties.items()],
        "Choices": [],
        "Equivalences": [],
        "Constraints": [f"cf(1,{fact})" for fact in writer.constraints()],
        "C-Structure": [f"cf(1,{fact})" for fact in writer.cstructure()],
    }
    lists = (
        f"\t% {name}:\n\t[\n\t" + ",\n\t".join(facts) + "\n\t]" for name, facts in sections.items()
    )
    return f"% -*- coding: utf-8 -*-\n\nfstructure({sentence},\n" + ",\n".join(lists) + ").\n"


def _atom(text: str) -> str:
    return "'" + printable(text).replace("\\", "\\\\").replace("'", "\\'") + "'"


def _category(node: Tree) -> str:
    return {"pieces": "FRAGMENTS", "skipped": "TOKEN"}.get(node.kind, node.category)


class _Writer:
    """The root is var(0). Positions count bytes of UTF-8 from 1, as XLE's do."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        fstructure = analysis.fstructure
        order = dict.fromkeys([fstructure.root, *fstructure.structures])
        self._variables = {key: f"var({number})" for number, key in enumerate(order)}
        self._semforms: dict[tuple[str, int | None, int], int] = {}
        tokens = analysis.tokens
        sizes = [len(printable(token.text).encode()) for token in tokens]
        steps = (
            size + (not touches(a, b))
            for size, a, b in zip(sizes, tokens, tokens[1:], strict=False)
        )
        self._starts = list(accumulate(steps, initial=1))
        self._ends = [start + size for start, size in zip(self._starts, sizes, strict=False)]

    def constraints(self) -> Iterator[str]:
        for key, variable in self._variables.items():
            structure = self._analysis.fstructure.structures[key]
            for attribute, value in structure.attributes.items():
                for term in self._terms(alternatives(value), structure):
                    yield f"eq(attr({variable},{_atom(attribute)}),{term})"
            for member in structure.members:
                for term in self._terms(alternatives(member), structure):
                    yield f"in_set({term},{variable})"
            for name, value in structure.projections.items():
                for term in self._terms(alternatives(value), structure):
                    yield f"eq(proj({variable},{_atom(name + '::')}),{term})"
        if self._analysis.marks:
            node, marks = len(self._variables), len(self._variables) + 1
            yield f"eq(proj(var({node}),'o::'),var({marks}))"
            yield from (f"in_set({_atom(mark)},var({marks}))" for mark in self._analysis.marks)

    def cstructure(self) -> Iterator[str]:
        """Call after `constraints`, which numbers the semantic forms."""
        tree, tokens = self._analysis.tree, self._analysis.tokens
        fresh = count(len(tokens) + 1)  # the tokens are 1 to n
        numbers = {node.id: next(fresh) for node in tree.walk()}
        for node in tree.walk():
            yield from self._subtrees(node, numbers, fresh)
        if self._analysis.marks:
            yield f"cproj({numbers[tree.id]},var({len(self._variables)}))"
        words = {index: word for word in words_of(tree) for index in range(word.first, word.last)}
        for (_, token, _), number in self._semforms.items():
            if token is not None and (word := words.get(token)):
                yield f"semform_data({number},{numbers[word.id]},{self._span(word)})"
        yield from self._spans()
        for index, token_ in enumerate(tokens):
            span = f"{self._starts[index]},{self._ends[index]}"
            yield f"surfaceform({index + 1},{_atom(token_.text)},{span})"

    def _terms(self, values: Iterable[Symbol | Predicate | Ref], owner: Structure) -> Iterator[str]:
        for value in values:
            if isinstance(value, Ref):
                yield self._variables[value.id]
            elif isinstance(value, Symbol):
                yield _atom(value.text)
            else:
                yield self._semform(value, owner)

    def _semform(self, predicate: Predicate, owner: Structure) -> str:
        number = self._semforms.setdefault(
            (predicate.name, predicate.token, owner.id), len(self._semforms)
        )
        thematic, nonthematic = (
            ",".join(self._argument(slot, owner) for slot in slots)
            for slots in (predicate.thematic, predicate.nonthematic)
        )
        return f"semform({_atom(predicate.name)},{number},[{thematic}],[{nonthematic}])"

    def _argument(self, slot: str, owner: Structure) -> str:
        """A slot may list alternatives, or be a path such as `OBL OBJ`."""
        for path in re.split("[/|]", slot.strip("()")):
            start = FStructure(owner.id, self._analysis.fstructure.structures)
            value = start.get(*path.split())
            if path and isinstance(value, Ref):
                return self._variables[value.id]
        return "'NULL'"

    def _subtrees(self, node: Tree, numbers: dict[int, int], fresh: Iterator[int]) -> Iterator[str]:
        """A node is a chain of binary subtrees, each of which adds one daughter to the last."""
        phi = self._variables.get(node.structure) if node.structure is not None else None
        daughters = [str(numbers[child.id]) for child in node.children]
        facts = []
        if not daughters:
            terminal = next(fresh)
            daughters = [str(terminal)]
            covered = ",".join(str(index + 1) for index in range(node.first, node.last))
            word = node.word or sentence_of(self._analysis.tokens[node.first : node.last])
            facts.append((terminal, f"terminal({terminal},{_atom(word)},[{covered}])"))
        left = "-"
        for position, daughter in enumerate(daughters, 1):
            number = numbers[node.id] if position == len(daughters) else next(fresh)
            facts.append((number, f"subtree({number},{_atom(_category(node))},{left},{daughter})"))
            left = str(number)
        for number, fact in reversed(facts):
            yield fact
            if phi:
                yield f"phi({number},{phi})"

    def _spans(self) -> Iterator[str]:
        """The words of each structure, from the highest nodes that map to it."""
        reached: dict[int, int] = {}
        for node in self._analysis.tree.walk():
            key = node.structure
            if (
                key is not None
                and key in self._variables
                and reached.get(key, 0) <= node.first < node.last
            ):
                reached[key] = node.last
                yield f"fspan({self._variables[key]},{self._span(node)})"

    def _span(self, node: Tree) -> str:
        return f"{self._starts[node.first]},{self._ends[node.last - 1]}"
