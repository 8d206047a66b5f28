"""Turns the tree solver's graph and drafts into the immutable values that users see."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

from engine.fstructure import goals as g
from engine.fstructure.provenance import Clashed, Draft, Said
from engine.fstructure.tree_solver import TreeSolver
from engine.fstructure.unification import (
    ATOM,
    FORM,
    INSTANCE,
    REALISED,
    STRUCTURE,
    TO_MEMBER,
    Node,
    atom_names,
    find,
    is_set,
)
from engine.grammar import descriptions as d
from engine.grammar.source import Origin
from engine.results import Clash, FStructure, Predicate, Ref, Structure, Symbol, Tree, Value


def origins(said: Iterable[Said | None]) -> tuple[Origin, ...]:
    return tuple(dict.fromkeys(one.origin for one in said if one is not None))


def function_name(designator: d.Designator) -> str:
    """An argument as a semantic form shows it."""
    match designator:
        case d.Path(_, steps):
            return " ".join(step if isinstance(step, str) else "…" for step in steps)
        case d.Local(name):
            return f"%{name}"
        case d.Atom(name) | d.SemanticForm(name):
            return name
    return "…"


def slot_name(argument: d.Argument) -> str:
    return "/".join(map(function_name, argument.choices)) or "NULL"


def _drafts(root: Draft) -> list[Draft]:
    found, stack = [], [root]
    while stack:
        found.append(stack.pop())
        stack += reversed(found[-1].children)
    return found


class Readout:
    """Ids count from `first_id`, so that the pieces of a sentence can stand side by side."""

    def __init__(self, solver: TreeSolver, root: Draft, first_id: int = 1) -> None:
        self.solver = solver
        self.drafts = _drafts(root)
        self.top: dict[Node, Draft] = {}  # the highest node that maps to each structure
        for number, draft in enumerate(self.drafts, first_id):
            draft.id = number
            node = solver.structure_of(draft)
            if node is not None:
                self.top.setdefault(node, draft)
        self._first_id = first_id
        self._ids: dict[Node, int] = {}
        self._pending: list[Node] = []
        self._clashes: dict[tuple[Node, str], list[Node]] = defaultdict(list)
        for fault in solver.faults:
            if isinstance(fault, Clashed) and fault.site is not None:
                self._clashes[find(fault.site[0]), fault.site[1]] += [fault.first, fault.second]
        self._root = solver.structure_of(root) or solver.new()
        self._paths = self._shortest_paths()
        for node in self._paths:
            self.id_of(node)

    def id_of(self, node: Node) -> int:
        node = find(node)
        if node not in self._ids:
            self._ids[node] = self._first_id + len(self._ids)
            self._pending.append(node)
        return self._ids[node]

    def path_to(self, node: Node) -> tuple[str, ...] | None:
        """The attributes from the root; a member has the path of its set."""
        return self._paths.get(find(node))

    def _shortest_paths(self) -> dict[Node, tuple[str, ...]]:
        paths: dict[Node, tuple[str, ...]] = {self._root: ()}
        queue = [self._root]
        for node in queue:
            steps: list[tuple[tuple[str, ...], Node]]
            steps = [((label,), value) for label, value in self._shown(node)]
            steps += [((), member) for member in self._members(node)]
            steps += [
                ((label,), v) for label in node.arcs for v in self._clashes.get((node, label), ())
            ]
            for step, value in steps:
                value = find(value)
                if value.kind == STRUCTURE and value not in paths:
                    paths[value] = paths[node] + step
                    queue.append(value)
        return paths

    def _members(self, node: Node) -> list[Node]:
        members = self.solver.targets(node, TO_MEMBER)
        return sorted(members, key=lambda m: self.top[m].first if m in self.top else -1)

    def _shown(self, node: Node) -> list[tuple[str, Node]]:
        """PRED, then its functions in their order, then other structures, then atoms."""
        solver = self.solver
        form = solver.form_of(node)
        arguments = form.trace.frame.form.arguments if form and form.trace.frame else ()
        order = [solver.pred]
        unsettled = set()
        for argument in arguments:
            names = [function_name(choice).split(" ")[0] for choice in argument.choices]
            order += names
            if argument.optional or len(names) > 1:
                unsettled.update(names)
        shown = []
        for label, value in node.arcs.items():
            value = find(value)
            absent = label in unsettled and value.status < REALISED and not solver.is_unique(value)
            on_members = is_set(node) and solver.passes(TO_MEMBER, label)
            if (node, label) in self._clashes or not (
                label.startswith(g.PRIVATE) or on_members or (absent and value.kind < ATOM)
            ):
                rank = order.index(label) if label in order else len(order) + (value.kind >= ATOM)
                shown.append((rank, label, value))
        return [(label, value) for _, label, value in sorted(shown, key=lambda row: row[:2])]

    def value(self, node: Node) -> Symbol | Predicate | Ref:
        node = find(node)
        if node.kind == STRUCTURE:
            return Ref(self.id_of(node))
        if node.kind == FORM:
            return self.predicate(node)
        text = "/".join(sorted(atom_names(node))) + "_" * (node.kind == INSTANCE)
        return Symbol(text, origins(node.trace.said))

    def predicate(self, node: Node, inside: tuple[Node, ...] = ()) -> Predicate:
        form: d.SemanticForm = node.trace.frame.form
        slots: dict[bool, list[str]] = {True: [], False: []}
        for number, argument in enumerate(form.arguments, 1):
            name = slot_name(argument)
            filler = node.arcs.get(f"ARG{number}")
            if filler is not None and find(filler).kind == FORM and find(filler) not in inside:
                name = f"'{self.predicate(find(filler), (*inside, node)).text}'"
            slots[argument.thematic].append(f"({name})" if argument.optional else name)
        words = [said.node.first for said in node.trace.said if said.node.lexeme]
        token = words[0] if words else None
        spelt = find(node.arcs["FN"]) if form.spelling else None
        lemma = min(atom_names(spelt)) if spelt and spelt.kind > FORM else form.name
        return Predicate(
            lemma, tuple(slots[True]), tuple(slots[False]), token, origins(node.trace.said)
        )

    def _attribute(self, node: Node, label: str, value: Node) -> Value:
        rivals = self._clashes.get((node, label))
        if not rivals:
            return self.value(value)
        values: dict[Any, Symbol | Predicate | Ref] = {}
        for rival in map(find, (*rivals, value)):
            values.setdefault(rival.value if rival.kind == ATOM else rival, self.value(rival))
        return Clash(tuple(values.values()))

    def fstructure(self) -> FStructure:
        """Every structure that has been given an id, and all that those lead to."""
        structures = {}
        while self._pending:
            batch, self._pending = self._pending, []
            for node in batch:
                values = {label: self._attribute(node, label, v) for label, v in self._shown(node)}
                projections = {k: values.pop(k) for k in list(values) if k.endswith(d.PROJECTION)}
                structures[self._ids[node]] = Structure(
                    self._ids[node],
                    values,
                    tuple(self.value(member) for member in self._members(node)),
                    {k.removesuffix(d.PROJECTION): v for k, v in projections.items()},
                )
        return FStructure(self._ids[self._root], structures)

    def tree(self) -> Tree:
        self._name_analysed_words()
        built: dict[Draft, Tree] = {}
        for draft in reversed(self.drafts):
            node = self.solver.structure_of(draft)
            built[draft] = Tree(
                draft.id,
                draft.category,
                draft.first,
                draft.last,
                tuple(built[child] for child in draft.children),
                draft.word,
                draft.kind,  # type: ignore[arg-type]
                None if node is None else self.id_of(node),
                tuple(draft.equations),
                tuple(draft.lexical),
                draft.source,
            )
        return built[self.drafts[0]]

    def _name_analysed_words(self) -> None:
        """The lowest node over all the morphemes of a word, and over nothing else, is that word."""
        total = Counter(x.lexeme.word for x in self.drafts if x.lexeme and x.lexeme.morpheme)
        if not total:
            return
        unfinished: dict[Draft, list[Any]] = {}
        for draft in reversed(self.drafts):
            if draft.lexeme is not None:
                unfinished[draft] = [draft.lexeme.word if draft.lexeme.morpheme else None]
                continue
            words = [word for child in draft.children for word in unfinished.get(child, [None])]
            if words and words[0] is not None and words == [words[0]] * total[words[0]]:
                draft.word = self.solver.spelling(words[0])
            elif None not in words:
                unfinished[draft] = words
