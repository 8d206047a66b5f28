"""One plain sentence for each fault, in the theory's terms, citing the words and the lines."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import PurePath

from engine.fstructure import goals as g
from engine.fstructure import provenance as p
from engine.fstructure.constraints import Witness
from engine.fstructure.goals import Ask
from engine.fstructure.provenance import Draft, Said
from engine.fstructure.readout import Readout, origins, slot_name
from engine.fstructure.routes import INVERSE
from engine.fstructure.unification import (
    EVERYTHING,
    FORM,
    REALISED,
    STRUCTURE,
    Node,
    find,
    is_set,
    is_variable,
)
from engine.grammar.descriptions import MEMBER
from engine.grammar.source import Origin, Span
from engine.results import Problem, ProblemKind, Symbol

_KINDS = ("inconsistent", "incoherent", "incomplete", "constraint")
MOST_NAMED = 3  # words or lines in one list


def explain(readout: Readout) -> tuple[Problem, ...]:
    """The problems of a solved tree, clashes first since they often cause the others."""
    explainer = _Explainer(readout)
    problems: dict[object, Problem] = {}
    for fault in readout.solver.faults:
        problem = explainer.problem(fault)
        detail = problem.message if problem.kind == "constraint" else None
        problems.setdefault((problem.kind, problem.structure, problem.attribute, detail), problem)
    pred = readout.solver.pred
    headless = {
        x.structure for x in problems.values() if (x.kind, x.attribute) == ("incomplete", pred)
    }
    # What lacks a PRED governs nothing: that is the one problem, not one for each function.
    kept = [x for x in problems.values() if x.kind != "incoherent" or x.structure not in headless]
    return tuple(sorted(kept, key=lambda problem: _KINDS.index(problem.kind)))


def _line(span: Span) -> str:
    return f"{PurePath(span.file).name}:{span.line}"


def _cite(origin: Origin) -> str:
    """Where the equation is called from, then the template that it is written in."""
    if not origin.calls:
        return _line(origin.span)
    name = origin.calls[-1].name.removeprefix("@")
    return f"{_line(origin.calls[0].span)}, @{name} at {_line(origin.span)}"


def _listed(items: Iterable[str], word: str = "and") -> str:
    names = list(dict.fromkeys(items))[:MOST_NAMED]
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if len(names) > 1 else "".join(names)


def _a(name: str) -> str:
    return f"{'an' if name[:1].lower() in 'aeiou' else 'a'} {name}"


class _Explainer:
    def __init__(self, readout: Readout) -> None:
        self._readout = readout
        self._solver = readout.solver

    def problem(self, fault: p.Fault) -> Problem:
        match fault:
            case p.Clashed():
                return self._inconsistent(fault)
            case p.Ungoverned(holder, function):
                return self._ungoverned(find(holder), function)
            case p.Unmet(kind="incomplete"):
                return self._incomplete(fault)
            case p.Unmet(kind="incoherent"):
                return self._rival_arguments(fault)
            case p.Unmet():
                return self._constraint(fault)
            case p.Stranded():
                return self._stranded(fault)
        message = f"{self._who(fault.said)} assigns the mark {fault.mark}, which is NOGOOD."
        return self._problem("constraint", None, None, message, [fault.said], fault.said.node)

    def _problem(
        self,
        kind: ProblemKind,
        holder: Node | None,
        label: str | None,
        message: str,
        said: Sequence[Said | None],
        node: Draft | None = None,
    ) -> Problem:
        readout = self._readout
        if holder is not None and (holder := find(holder)).kind != STRUCTURE:
            holder = label = None
        if label is not None and (
            label.startswith((g.PRIVATE, INVERSE)) or label in (EVERYTHING, MEMBER)
        ):
            label = None
        path = () if holder is None else readout.path_to(holder) or ()
        involved = [one for one in said if one is not None]
        node = node or (holder and readout.top.get(holder)) or self._lowest_over(involved)
        return Problem(
            kind,
            (*path, label) if label else path,
            message,
            origins(involved),
            None if holder is None else readout.id_of(holder),
            label,
            node=node.id,
            words=tuple(dict.fromkeys(self._word(one) for one in involved if one.node.lexeme)),
        )

    def _lowest_over(self, said: Sequence[Said]) -> Draft:
        """The top of the first equation's projection: nothing above it adds to that structure."""
        structure = self._solver.structure_of(said[0].node) if said else None
        return (structure and self._readout.top.get(structure)) or self._readout.drafts[0]

    def _word(self, said: Said) -> str:
        assert said.node.lexeme is not None
        return self._solver.spelling(said.node.lexeme.word)

    def _who(self, said: Said) -> str:
        giver = (
            f'"{self._word(said)}"' if said.node.lexeme else f"the rule for {said.node.category}"
        )
        return f"{giver} ({_cite(said.origin)})"

    def _from(self, said: Iterable[Said]) -> str:
        givers = _listed(self._who(one) for one in sorted(said, key=lambda one: one.node.first))
        return f" from {givers}" if givers else ""

    def _phrase(self, node: Node) -> str:
        """A structure by its words, or else by its PRED or its place."""
        node = find(node)
        top = self._readout.top.get(node)
        if top is not None and top.kind == "inserted":
            return f"the inserted {top.category}"
        if top is not None and top.first < top.last:
            return f'"{self._solver.text(top.first, top.last)}"'
        form = self._solver.form_of(node)
        return (
            self._value(form) if form else " ".join(self._readout.path_to(node) or ["a structure"])
        )

    def _place(self, holder: Node, label: str | None) -> str:
        path = self._readout.path_to(holder)
        if path is not None and (path or label):
            return " ".join((*path, label) if label else path)
        return f"the {label} of {self._phrase(holder)}" if label else self._phrase(holder)

    def _value(self, node: Node) -> str:
        node = find(node)
        if node.kind == FORM:
            return f"'{self._readout.predicate(node).text}'"
        if node.kind != STRUCTURE:
            value = self._readout.value(node)
            assert isinstance(value, Symbol)
            return value.text
        form = self._solver.form_of(node)
        if form is not None:
            return self._value(form)
        return "a set" if is_set(node) else "empty" if is_variable(node) else "a structure"

    def _attachments(self, node: Node) -> list[Said]:
        """The rule equations that put a structure where it is, those that say more first."""
        said = [one for one in find(node).trace.joins if not one.origin.implicit]
        return sorted(said, key=lambda one: self._is_head(one))

    def _is_head(self, said: Said) -> bool:
        structure_of = self._solver.structure_of
        return said.daughter is not None and structure_of(said.daughter) is structure_of(said.node)

    def _inconsistent(self, fault: p.Clashed) -> Problem:
        holder, label = fault.site[:2] if fault.site else (None, None)
        place = self._place(holder, label) if holder else "one f-structure"
        first, second = (
            self._value(node) + self._from(said)
            for node, said in ((fault.first, fault.first_said), (fault.second, fault.second_said))
        )
        givers = [*fault.first_said, *fault.second_said]
        joins = [fault.said, *self._attachments(fault.first), *self._attachments(fault.second)]
        site = fault.site
        while site is not None:
            joins += [one for one in self._attachments(site[0]) if not self._is_head(one)]
            site = site[2]
        others = [one for one in joins if one is not None and one not in givers]
        others.sort(key=self._is_head)
        joined = _listed(_line(one.origin.span) for one in others if not one.origin.implicit)
        if self._value(fault.first) == self._value(fault.second) or find(fault.first).kind <= FORM:
            message = f"{place} cannot be both {first} and {second}"
        else:
            message = f"{place} is {first} but {second}"
        message += f", joined by {joined}." if joined else "."
        return self._problem("inconsistent", holder, label, message, [*givers, *others], fault.node)

    def _governor(self, form: Node) -> str:
        return self._value(form) + self._from(find(form).trace.said)

    def _ungoverned(self, holder: Node, function: str) -> Problem:
        value = find(holder.arcs[function])
        given = sorted(holder.trace.arcs.get(function, []), key=lambda one: bool(one.node.lexeme))
        given = given or self._attachments(value)
        place = self._place(holder, function)
        if given and value in self._readout.top:
            place += f" is {self._phrase(value)} ({_cite(given[0].origin)})"
        else:
            place += f" comes{self._from(given)}" if given else " is there"
        form = self._solver.form_of(holder)
        if form is None:
            message = (
                f"{place}, but {self._phrase(holder)} has no {self._solver.pred} to govern it."
            )
            said = [*given, *self._attachments(holder), *self._entries(holder)]
        else:
            message = f"{place}, but {self._governor(form)} governs no {function}."
            said = [*form.trace.said, *given]
        filler = self._readout.top.get(value)
        node = next((one.node for one in given if one.daughter is filler), None)
        return self._problem(
            "incoherent", holder, function, message, said, self._above(holder, node, form)
        )

    def _above(self, holder: Node, node: Draft | None, form: Node | None) -> Draft | None:
        """The lowest node of a projection that holds both a given node and the head word."""
        if node is None or form is None or not form.trace.said:
            return node
        head = form.trace.said[0].node
        first, last = min(node.first, head.first), max(node.last, head.last)
        projection = [x for x in self._readout.drafts if self._solver.structure_of(x) is holder]
        return next((x for x in reversed(projection) if x.first <= first and last <= x.last), None)

    def _entries(self, holder: Node) -> list[Said]:
        """The words of a structure, any of which might have been meant to say more."""
        return [
            Said(draft.lexical[0] if draft.lexical else Origin(draft.source), draft)
            for draft in self._readout.drafts
            if draft.lexeme and draft.source and self._solver.structure_of(draft) is holder
        ]

    def _loose_daughters(self, holder: Node | None) -> list[Said]:
        """Daughters of a projection that its f-structure does not reach or does not govern."""
        found = []
        for draft in self._readout.drafts:
            if holder is None or self._solver.structure_of(draft) is not holder:
                continue
            for child in draft.children:
                own = self._solver.structure_of(child)
                if own is None or own is holder or child.kind != "plain":
                    continue
                labels = {x for x, value in holder.arcs.items() if find(value) is own}
                if self._readout.path_to(own) is None or not labels & holder.governs:
                    written = child.equations or [Origin(draft.source)] if draft.source else []
                    found += [Said(origin, draft, child) for origin in written[:1]]
        return found

    def _stray(self, said: Sequence[Said]) -> str:
        """Names a constituent that may be the missing one, in the wrong place."""
        for one in said:
            own = one.daughter and self._solver.structure_of(one.daughter)
            if own is not None and self._solver.is_unique(own):
                path = self._readout.path_to(own)
                where = f"is {' '.join(path)} instead" if path else "is attached nowhere"
                return f"; {self._phrase(own)} {where} ({_cite(one.origin)})"
        return ""

    def _incomplete(self, fault: p.Unmet) -> Problem:
        asked, witness, pred = fault.asked, fault.witness, self._solver.pred
        argument = asked.goal.argument if isinstance(asked.goal, g.Require) else None
        assert witness is not None
        headless = witness.holder if witness.label == pred else None
        if witness.test.ask is Ask.REALISED and not witness.test.positive:
            headless = witness.value
        elif argument is not None and len(argument.choices) > 1:
            headless = None
        if argument is None or asked.form is None:
            assert headless is not None
            message = (
                f"{self._place(headless, None)} ({_cite(asked.said.origin)}) must have a {pred}"
            )
            said = [asked.said, *self._entries(find(headless))]
            problem = self._problem("incomplete", headless, pred, f"{message}, but has none.", said)
            return replace(problem, path=problem.path[:-1])
        owner = asked.owner and find(asked.owner)
        function = _listed(slot_name(argument).split("/"), "or")
        needs = f"{self._governor(asked.form)} needs {_a(function)}"
        if headless is not None and find(headless) in self._readout.top:
            headless = find(headless)
            loose = self._loose_daughters(headless)
            message = (
                f"{needs} with a {pred}, but {self._phrase(headless)} has none{self._stray(loose)}."
            )
            said = [*self._entries(headless), *loose, asked.said, *self._attachments(headless)]
        else:
            loose = self._loose_daughters(owner)
            message = f"{needs}, but nothing in the sentence supplies one{self._stray(loose)}."
            said = [asked.said, *loose, *self._controllers(owner)]
        if headless is None:
            return self._problem(
                "incomplete",
                owner or witness.holder,
                slot_name(argument),
                message,
                said,
                fault.node,
            )
        node = (
            fault.node
            or self._readout.top.get(find(headless))
            or (owner and self._readout.top.get(owner))
        )
        problem = self._problem("incomplete", headless, pred, message, said, node)
        return replace(problem, path=problem.path[:-1])

    def _controllers(self, owner: Node | None) -> list[Said]:
        """For an embedded clause, its governor, whose entry is where control would be stated."""
        for node in self._readout.top:
            form = self._solver.form_of(node)
            if form and any(find(node.arcs[x]) is owner for x in node.governs if x in node.arcs):
                return [*form.trace.said, *self._attachments(owner)] if owner else []
        return []

    def _rival_arguments(self, fault: p.Unmet) -> Problem:
        asked = fault.asked
        assert isinstance(asked.term, g.Junction)
        assert asked.form is not None
        tests = [part for part in asked.term.parts if isinstance(part, g.Test)]
        pred = self._solver.pred
        names = [[x for x in test.cursors[0][1].labels or "?" if x != pred][-1] for test in tests]
        owner = asked.owner and find(asked.owner)
        given = [one for name in names for one in (owner.trace.arcs.get(name, []) if owner else [])]
        message = (
            f"{self._governor(asked.form)} takes either {' or '.join(map(_a, names))}, not both."
        )
        return self._problem(
            "incoherent", owner, names[-1], message, [asked.said, *given], fault.node
        )

    def _constraint(self, fault: p.Unmet) -> Problem:
        said, witness = fault.asked.said, fault.witness
        message = f"{self._who(said)} requires {said.origin.text or 'a constraint'}"
        if witness is None:
            message += ", which does not hold."
            return self._problem("constraint", None, None, message, [said], fault.node)
        reason, involved = self._why_false(witness)
        holder = witness.holder or witness.value
        problem = self._problem(
            "constraint",
            holder,
            witness.label,
            f"{message}, but {reason}.",
            [said, *involved],
            fault.node,
        )
        return replace(problem, required=_requirement(witness.test))

    def _why_false(self, witness: Witness) -> tuple[str, list[Said]]:
        test, holder, label, value = witness
        if holder is None:
            return (f"it is {self._value(value)}" if value else "it does not hold"), []
        holder = find(holder)
        if label is None:
            return "no path like that exists" if test.positive else "such a path exists", []
        if label.startswith(g.CATEGORY):
            top = self._readout.top.get(holder)
            return f"{self._phrase(holder)} is {_a(top.category) if top else 'no node'}", []
        if test.ask is Ask.BEFORE:
            return "the heads do not stand in that order", []
        if holder.kind == FORM:
            return f"the {self._solver.pred} is {self._governor(holder)}", holder.trace.said
        if holder.kind != STRUCTURE:
            return f"{self._value(holder)} is an atom, which has no {label}", holder.trace.said
        attached = [one for one in self._attachments(holder) if not self._is_head(one)]
        place = self._place(holder, label)
        if value is None:
            return f"nothing defines {place}", [*self._entries(holder), *attached]
        value = find(value)
        form = self._solver.form_of(value)
        givers = (form or value).trace.said or holder.trace.arcs.get(label, [])
        shown = self._phrase(value) if value.status == REALISED else self._value(value)
        return f"{place} is {shown}{self._from(givers)}", [*givers, *attached]

    def _stranded(self, fault: p.Stranded) -> Problem:
        task = fault.task
        assert task.blocker is not None
        holder, label = find(task.blocker[0]), task.blocker[1]
        if label.startswith(INVERSE):
            role = "a member of a set" if label[1:] == MEMBER else f"the {label[1:]} of anything"
            reason = f"{self._phrase(holder)} is not {role}"
        elif label == EVERYTHING or holder.kind != STRUCTURE:
            reason = "nothing gives its path the value that it needs"
        else:
            reason = f"{self._phrase(holder)} has no {label}"
        text = task.source.origin.text or "an equation"
        message = f"{self._who(task.source)} says {text}, but {reason}."
        said = [task.source, *self._entries(holder)]
        return replace(
            self._problem("incomplete", holder, label, message, said), required="must exist"
        )


def _requirement(test: g.Test) -> str:
    if test.ask is Ask.IS:
        return f"{'=c' if test.positive else '≠'} {'/'.join(sorted(test.payload))}"
    if test.ask is Ask.SAME:
        return "must be the same" if test.positive else "must differ"
    if test.ask is Ask.BEFORE:
        return "must precede" if test.positive else "must not precede"
    return "must exist" if test.positive else "must not exist"
