"""Where in a solved tree to look for the cause of a fault."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property

from engine.fstructure.provenance import Clashed, Draft, Said
from engine.fstructure.readout import Readout
from engine.fstructure.routes import INVERSE
from engine.fstructure.unification import ATOM, STRUCTURE, TO_MEMBER, Node, find
from engine.grammar.source import Origin

MOST_LINES = 4  # of one word's entry and templates


class Evidence:
    def __init__(self, readout: Readout) -> None:
        self._readout = readout
        self._solver = readout.solver

    def lowest_over(self, said: Sequence[Said]) -> Draft:
        """The top of the first equation's projection: nothing above it adds to that structure."""
        structure = self._solver.structure_of(said[0].node) if said else None
        return (structure and self._readout.top.get(structure)) or self._readout.drafts[0]

    def attachments(self, node: Node) -> list[Said]:
        """The rule equations that put a structure where it is, those that say more first."""
        said = [one for one in find(node).trace.joins if not one.origin.implicit]
        return sorted(said, key=lambda one: self.is_head(one))

    def is_head(self, said: Said) -> bool:
        structure_of = self._solver.structure_of
        return said.daughter is not None and structure_of(said.daughter) is structure_of(said.node)

    def above(self, holder: Node, node: Draft | None, form: Node | None) -> Draft | None:
        """The lowest node of a projection that holds both a given node and the head word."""
        if node is None or form is None or not form.trace.said:
            return node
        head = form.trace.said[0].node
        first, last = min(node.first, head.first), max(node.last, head.last)
        projection = self._projection(holder)
        return next((x for x in reversed(projection) if x.first <= first and last <= x.last), None)

    def embeddings(self, node: Node) -> list[Said]:
        return [one for one in self.attachments(node) if not self.is_head(one)]

    def joins(self, fault: Clashed) -> list[Said]:
        """The equations that brought two values together, head equations last."""
        found = [fault.said] if fault.said else []
        found += [*self.attachments(fault.first), *self.attachments(fault.second)]
        site = fault.site
        while site is not None:
            found += self.embeddings(site[0])
            site = site[2]
        return sorted(found, key=self.is_head)

    def heads_of(self, mother: Draft) -> list[Said]:
        """The equations that make daughters share their mother's f-structure."""
        structure = self._solver.structure_of(mother)
        return (
            [one for one in structure.trace.joins if one.node is mother and self.is_head(one)]
            if structure
            else []
        )

    def entries(self, holder: Node) -> list[Said]:
        """The words of a structure, any line of which might have been meant to say more."""
        found = []
        for draft in self._projection(holder):
            if draft.lexeme and draft.source:
                lines = {origin.span.place: origin for origin in reversed(draft.lexical)}
                written = [*reversed(lines.values())][:MOST_LINES] or [Origin(draft.source)]
                found += [Said(origin, draft) for origin in written]
        return found

    def head_word(self, holder: Node) -> list[Said]:
        """The entry that gives the PRED: it might have satisfied another disjunct."""
        form = self._solver.form_of(holder)
        return form.trace.said[:1] if form else []

    def namers(self, function: str, value: Node) -> list[Said]:
        """For a function named after a value of its own, as `de-obj` is, what gave that value."""
        parts = {function, *re.split(r"[-_]", function)}
        atoms = (find(x) for x in value.arcs.values() if find(x).kind == ATOM)
        return [one for atom in atoms if atom.value in parts for one in atom.trace.said]

    def unattached(self, holder: Node | None) -> list[Said]:
        """Daughters of a projection that nothing links to it, then their sisters' annotations.

        Those are suspect too, since an equation meant for one daughter may name another.
        """
        found = []
        for draft in self._projection(holder):
            loose = [child for child in draft.children if self._is_adrift(child, holder)]
            found += [one for child in loose for one in self._annotation(draft, child)]
            sisters = [child for child in draft.children if loose and child not in loose]
            found += [Said(origin, draft) for child in sisters for origin in child.equations]
        return found

    def _is_adrift(self, draft: Draft, holder: Node | None) -> bool:
        own = self._solver.structure_of(draft)
        if draft.kind != "plain" or own is None or own is holder:
            return False
        return bool(own.arcs) and own not in self._held

    @cached_property
    def _held(self) -> set[Node]:
        """Structures that are a value or a member of something."""
        solver, held = self._solver, set[Node]()
        for node in solver.nodes:
            if node.forward is None:
                held.update(find(x) for label, x in node.arcs.items() if label[:1] != INVERSE)
                held.update(map(find, solver.targets(node, TO_MEMBER)))
        return held

    def _projection(self, holder: Node | None) -> list[Draft]:
        structure_of = self._solver.structure_of
        return [x for x in self._readout.drafts if holder and structure_of(x) is holder]

    def _annotation(self, mother: Draft, daughter: Draft) -> list[Said]:
        written = daughter.equations[:1] or ([Origin(mother.source)] if mother.source else [])
        return [Said(origin, mother, daughter) for origin in written]

    def loose_daughters(self, holder: Node | None) -> list[Said]:
        """Daughters of a projection that its f-structure does not reach or does not govern."""
        found = []
        for draft in self._projection(holder):
            for child in draft.children:
                own = self._solver.structure_of(child)
                if own is None or holder is None or own is holder or child.kind != "plain":
                    continue
                labels = {x for x, value in holder.arcs.items() if find(value) is own}
                if self._readout.path_to(own) is None or not labels & holder.governs:
                    found += self._annotation(draft, child)
        return found

    def controllers(self, owner: Node | None) -> list[Said]:
        """For an embedded clause, its governor, whose entry is where control would be stated."""
        for node in self._readout.top:
            form = self._solver.form_of(node)
            values = [find(node.arcs[x]) for x in node.governs if x in node.arcs]
            if form and owner and owner in values:
                words = {one.node for one in form.trace.said}
                structures = (find(x) for x in node.arcs.values() if find(x).kind == STRUCTURE)
                control = [one for x in structures for one in x.trace.joins if one.node in words]
                return [*control, *form.trace.said, *self.attachments(owner)]
        return []

    def joining(self, one: Draft, other: Draft | None) -> Draft | None:
        """The lowest node over both: a constraint fails where its word meets what it is about."""
        if other is None:
            return None
        mothers = {child: draft for draft in self._readout.drafts for child in draft.children}
        above = {one}
        while one in mothers:
            above.add(one := mothers[one])
        while other not in above and other in mothers:
            other = mothers[other]
        return other
