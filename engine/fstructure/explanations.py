"""One plain sentence for each fault, in the theory's terms, citing the words and the lines."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from engine.fstructure import goals as g
from engine.fstructure import provenance as p
from engine.fstructure.constraints import Witness
from engine.fstructure.evidence import Evidence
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
)
from engine.fstructure.wording import Wording, cite, listed, with_article
from engine.grammar.descriptions import MEMBER
from engine.grammar.suggestions import closest
from engine.results import Problem, ProblemKind

_KINDS = ("inconsistent", "incoherent", "incomplete", "constraint")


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


class _Explainer:
    def __init__(self, readout: Readout) -> None:
        self._readout = readout
        self._solver = readout.solver
        self._say, self._evidence = Wording(readout), Evidence(readout)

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
        message = f"{self._say.who(fault.said)} assigns the mark {fault.mark}, which is NOGOOD."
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
        node = node or (holder and readout.top.get(holder)) or self._evidence.lowest_over(involved)
        return Problem(
            kind,
            (*path, label) if label else path,
            message,
            origins(involved),
            None if holder is None else readout.id_of(holder),
            label,
            node=node.id,
            words=tuple(dict.fromkeys(self._say.word(one) for one in involved if one.node.lexeme)),
        )

    def _inconsistent(self, fault: p.Clashed) -> Problem:
        say, evidence = self._say, self._evidence
        holder, label = fault.site[:2] if fault.site else (None, None)
        place = say.place(holder, label) if holder else "one f-structure"
        first = say.value(fault.first) + say.givers(fault.first_said)
        second = say.value(fault.second) + say.givers(fault.second_said)
        givers = [*fault.first_said, *fault.second_said]
        others = [one for one in evidence.joins(fault) if one not in givers]
        written = [one for one in others if not one.origin.implicit]
        telling = [one for one in written if not evidence.is_head(one)] or written[:1]
        two_heads = find(fault.first).kind == FORM and evidence.heads_of(fault.node)
        if two_heads and len({one.daughter for one in two_heads}) > 1:
            telling, others = two_heads, [*two_heads, *others]
        if say.value(fault.first) == say.value(fault.second) or find(fault.first).kind <= FORM:
            message = f"{place} cannot be both {first} and {second}"
        else:
            message = f"{place} is {first} but {second}"
        joined = listed(one.origin.span.place for one in telling)
        message += f", joined by {joined}." if joined else "."
        return self._problem("inconsistent", holder, label, message, [*givers, *others], fault.node)

    def _ungoverned(self, holder: Node, function: str) -> Problem:
        say, evidence = self._say, self._evidence
        value = find(holder.arcs[function])
        given = sorted(holder.trace.arcs.get(function, []), key=lambda one: bool(one.node.lexeme))
        given = given or evidence.attachments(value)
        place = say.place(holder, function)
        if given and value in self._readout.top:
            place += f" is {say.phrase(value)} ({cite(given[0].origin)})"
        else:
            place += f" comes{say.givers(given)}" if given else " is there"
        form, loose = self._solver.form_of(holder), evidence.unattached(holder)
        if form is None:
            reason = f"{say.phrase(holder)} has no {self._solver.pred} to govern it"
            said = [*given, *loose, *evidence.attachments(holder), *evidence.entries(holder)]
        else:
            reason = f"{say.governor(form)} governs no {function}"
            said = [*form.trace.said, *given, *evidence.namers(function, value), *loose]
        filler = self._readout.top.get(value)
        node = evidence.above(
            holder, next((x.node for x in given if x.daughter is filler), None), form
        )
        message = f"{place}, but {reason}{self._stray(loose)}."
        return self._problem("incoherent", holder, function, message, said, node)

    def _stray(self, said: Sequence[Said]) -> str:
        """Names a constituent that may be the missing one, in the wrong place."""
        for one in said:
            own = self._solver.structure_of(one.daughter) if one.daughter else None
            if own is not None and self._solver.is_unique(own):
                path = self._readout.path_to(own)
                if path == ():
                    continue
                where = f"is {' '.join(path)} instead" if path else "is attached nowhere"
                return f"; {self._say.phrase(own)} {where} ({cite(one.origin)})"
        return ""

    def _incomplete(self, fault: p.Unmet) -> Problem:
        say, evidence, pred = self._say, self._evidence, self._solver.pred
        asked = fault.asked
        argument = asked.goal.argument if isinstance(asked.goal, g.Require) else None
        headless = _headless(fault.witness, pred, bool(argument and len(argument.choices) > 1))
        if argument is None or asked.form is None:
            place = say.place(headless, None) if headless else "a function"
            message = f"{place} ({cite(asked.said.origin)}) must have a {pred}, but has none."
            said = [asked.said, *(evidence.entries(headless) if headless else ())]
            return self._without_pred(headless, message, said, None)
        owner = asked.owner and find(asked.owner)
        function = listed(slot_name(argument).split("/"), "or")
        needs = f"{say.governor(asked.form)} needs {with_article(function)}"
        if headless is not None and headless in self._readout.top:
            loose = [*evidence.unattached(headless), *evidence.loose_daughters(headless)]
            message = f"{needs} with a {pred}, but {say.phrase(headless)} has none"
            said = [
                *evidence.entries(headless),
                *loose,
                asked.said,
                *evidence.attachments(headless),
            ]
        else:
            loose = [*evidence.unattached(owner), *evidence.loose_daughters(owner)]
            message = f"{needs}, but nothing in the sentence supplies one"
            said = [asked.said, *loose, *evidence.controllers(owner)]
        message += f"{self._stray(loose)}."
        if headless is None:
            holder = owner or (fault.witness and fault.witness.holder)
            return self._problem(
                "incomplete", holder, slot_name(argument), message, said, fault.node
            )
        top = self._readout.top
        node = fault.node or top.get(headless) or (top.get(owner) if owner else None)
        return self._without_pred(headless, message, said, node)

    def _without_pred(
        self, holder: Node | None, message: str, said: Sequence[Said], node: Draft | None
    ) -> Problem:
        label = self._solver.pred if holder else None
        problem = self._problem("incomplete", holder, label, message, said, node)
        return replace(problem, path=problem.path[:-1])

    def _rival_arguments(self, fault: p.Unmet) -> Problem:
        asked = fault.asked
        assert isinstance(asked.term, g.Junction)
        assert asked.form is not None
        tests = [part for part in asked.term.parts if isinstance(part, g.Test)]
        pred = self._solver.pred
        names = [[x for x in test.cursors[0][1].labels or "?" if x != pred][-1] for test in tests]
        owner = asked.owner and find(asked.owner)
        given = [one for name in names for one in (owner.trace.arcs.get(name, []) if owner else [])]
        either = " or ".join(map(with_article, names))
        message = f"{self._say.governor(asked.form)} takes either {either}, not both."
        return self._problem(
            "incoherent", owner, names[-1], message, [asked.said, *given], fault.node
        )

    def _constraint(self, fault: p.Unmet) -> Problem:
        said, witness = fault.asked.said, fault.witness
        message = f"{self._say.who(said)} requires {said.origin.text or 'a constraint'}"
        if witness is None:
            message += ", which does not hold."
            return self._problem("constraint", None, None, message, [said], fault.node)
        reason, involved = self._why_false(witness)
        holder = witness.holder or witness.value
        about = self._readout.top.get(find(holder)) if holder else None
        problem = self._problem(
            "constraint",
            holder,
            witness.label,
            f"{message}, but {reason}.",
            [said, *involved],
            self._evidence.joining(said.node, fault.node or about),
        )
        return replace(problem, required=_requirement(witness.test))

    def _undefined(self, holder: Node, label: str, test: g.Test) -> tuple[str, list[Said]]:
        """Points out an attribute that may have been meant."""
        say, evidence = self._say, self._evidence
        wanted = test.payload if test.ask is Ask.IS else ()
        names = [name for name in holder.arcs if holder.trace.arcs.get(name)]
        names = [name for name in names if not name.startswith((g.PRIVATE, INVERSE))]
        near = closest(label, [name for name in names if label not in name and name not in label])
        same = [x for x in names if (value := say.value(holder.arcs[x])) in wanted and value[1:]]
        reason, loose = f"nothing defines {say.place(holder, label)}", evidence.unattached(holder)
        said = [*loose, *evidence.entries(holder), *evidence.embeddings(holder)]
        if (name := near or next(iter(same), None)) is None:
            return reason + self._stray(loose), said
        giver = holder.trace.arcs[name][:1]
        instead = f"{name} is {say.value(holder.arcs[name])}{say.givers(giver)}"
        return f"{reason}, though {instead}", [*giver, *said]

    def _why_false(self, witness: Witness) -> tuple[str, list[Said]]:
        test, holder, label, value = witness
        if holder is None:
            return (f"it is {self._say.value(value)}" if value else "it does not hold"), []
        holder = find(holder)
        if label is None:
            return "no path like that exists" if test.positive else "such a path exists", []
        if label.startswith(g.CATEGORY):
            top = self._readout.top.get(holder)
            kind = with_article(top.category) if top else "no node"
            return f"{self._say.phrase(holder)} is {kind}", []
        if test.ask is Ask.BEFORE:
            return "the heads do not stand in that order", []
        if holder.kind == FORM:
            return f"the {self._solver.pred} is {self._say.governor(holder)}", holder.trace.said
        if holder.kind != STRUCTURE:
            return f"{self._say.value(holder)} is an atom, which has no {label}", holder.trace.said
        if value is None:
            return self._undefined(holder, label, test)
        place, attached = self._say.place(holder, label), self._evidence.embeddings(holder)
        value = find(value)
        form = self._solver.form_of(value)
        givers = (form or value).trace.said or holder.trace.arcs.get(label, [])
        shown = self._say.phrase(value) if value.status == REALISED else self._say.value(value)
        return f"{place} is {shown}{self._say.givers(givers)}", [
            *givers,
            *attached,
            *self._evidence.head_word(holder),
        ]

    def _stranded(self, fault: p.Stranded) -> Problem:
        task = fault.task
        assert task.blocker is not None
        holder, label = find(task.blocker[0]), task.blocker[1]
        if label.startswith(INVERSE):
            role = "a member of a set" if label[1:] == MEMBER else f"the {label[1:]} of anything"
            reason = f"{self._say.phrase(holder)} is not {role}"
        elif label == EVERYTHING or holder.kind != STRUCTURE:
            reason = "nothing gives its path the value that it needs"
        else:
            reason = f"{self._say.phrase(holder)} has no {label}"
        text = task.source.origin.text or "an equation"
        message = f"{self._say.who(task.source)} says {text}, but {reason}."
        said = [task.source, *self._evidence.entries(holder)]
        return replace(
            self._problem("incomplete", holder, label, message, said), required="must exist"
        )


def _headless(witness: Witness | None, pred: str, has_alternatives: bool) -> Node | None:
    """The structure that is there but lacks a PRED, if that is what went wrong."""
    if witness is None:
        return None
    if witness.test.ask is Ask.REALISED and not witness.test.positive:
        return witness.value and find(witness.value)
    lacks_pred = witness.label == pred and not has_alternatives
    return find(witness.holder) if witness.holder and lacks_pred else None


def _requirement(test: g.Test) -> str:
    if test.ask is Ask.IS:
        return f"{'=c' if test.positive else '≠'} {'/'.join(sorted(test.payload))}"
    if test.ask is Ask.SAME:
        return "must be the same" if test.positive else "must differ"
    if test.ask is Ask.BEFORE:
        return "must precede" if test.positive else "must not precede"
    return "must exist" if test.positive else "must not exist"
