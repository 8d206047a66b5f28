"""Destructive graph unification, with sets, distribution, subsumption and restriction.

A node thawed from a packed state may be masked: only its `visible` attributes were kept. Every
read or write of another attribute is recorded as a touch, which tells the forest solver that it
packed too much.
"""

from __future__ import annotations

from typing import Any, Final, NamedTuple, TypeAlias

from engine.fstructure.compiler import Compiler
from engine.fstructure.routes import INVERSE
from engine.grammar.descriptions import MEMBER

# Kinds of node. A structure without content is a variable; FORM is a semantic form.
STRUCTURE, FORM, ATOM, ATOMS, INSTANCE = range(5)
# How a structure came to be: on the way along a path, as a side of an equation, or by φ.
IMPLIED, NAMED, REALISED = range(3)
EVERYTHING: Final = "*"  # as a label: all of a node's attributes
NEW: Final = -1  # as a source: not from either operand


class Failure(Exception):
    """This choice of disjuncts has no solution."""


class Link(NamedTuple):
    """How a node's attributes flow to another node."""

    mode: str
    excluded: frozenset[str] = frozenset()


TO_MEMBER = Link("member")
# A set's (↑ A B) says something of each member's A without making those one structure.
TO_COPY = Link("copy")
SUBSUMES, SHARES = "subsumes", "shares"
_NO_LABELS: frozenset[str] = frozenset()
_NO_LINKS: frozenset[Link] = frozenset()


class Node:
    __slots__ = (
        "arcs",
        "forward",
        "governs",
        "kept",
        "kind",
        "links",
        "lost",
        "number",
        "origins",
        "parents",
        "source",
        "status",
        "trace",
        "value",
        "visible",
    )

    def __init__(self, kind: int = STRUCTURE, value: Any = None) -> None:
        self.forward: Node | None = None
        self.kind = kind
        self.value = value
        self.arcs: dict[str, Node] = {}
        self.status = IMPLIED
        self.governs = _NO_LABELS
        self.links: tuple[tuple[Link, Node], ...] = ()
        self.parents: tuple[tuple[str, Node], ...] = ()  # only arcs that are walked backwards
        self.visible: frozenset[str] | None = None  # None: nothing is hidden
        self.lost = _NO_LINKS  # kinds of link whose targets are hidden
        self.origins: tuple[int, ...] = ()  # the operands' masked nodes that this one stands for
        self.source = NEW  # which of the operands' nodes a semantic form is
        self.number = NEW  # in the state being packed
        self.kept: frozenset[str] | None = None  # what that state leaves visible
        self.trace: Any = None  # the tree solver's provenance


# Where a value sits: its holder, the attribute, and where the holder sits.
Site: TypeAlias = "tuple[Node, str, Site] | None"


def find(node: Node) -> Node:
    while node.forward is not None:
        node = node.forward
    return node


def is_set(node: Node) -> bool:
    return TO_MEMBER in node.lost or any(link is TO_MEMBER for link, _ in node.links)


def has_copies(node: Node) -> bool:
    return TO_COPY in node.lost or any(link is TO_COPY for link, _ in node.links)


def is_variable(node: Node) -> bool:
    return node.kind == STRUCTURE and not node.arcs and not is_set(node)


class Unifier:
    """Subclasses say what a clash costs, and may record provenance in the `note_` methods."""

    tracing = False

    def __init__(self, compiler: Compiler) -> None:
        self.compiler = compiler
        self.traits = compiler.traits
        self.pred = compiler.pred
        self.nodes: list[Node] = []
        self.linked: list[Node] = []
        self.touches: set[tuple[int, str]] = set()
        self.changed = False

    def atom(self, name: str) -> Node:
        raise NotImplementedError

    def clash(self, first: Node, second: Node, site: Site) -> None:
        raise NotImplementedError

    def can_never_have(self, node: Node, function: str) -> bool:
        """Whether the attribute would make the node ill-formed, whatever comes later."""
        return False

    def note_arc(self, node: Node, label: str) -> None:
        """The current equation goes through this arc."""

    def note_merge(self, kept: Node, merged: Node) -> None:
        """`merged` is about to be forwarded to `kept`."""

    def new(self, kind: int = STRUCTURE, value: Any = None) -> Node:
        node = Node(kind, value)
        self.nodes.append(node)
        return node

    def touch(self, node: Node, label: str) -> None:
        # A PRED that arrives late changes what coherence says of every other attribute.
        label = EVERYTHING if label == self.pred else label
        self.touches.update([(origin, label) for origin in node.origins])

    def reach(self, node: Node, label: str) -> None:
        if node.visible is not None and label not in node.visible:
            self.touch(node, label)

    def form_of(self, node: Node) -> Node | None:
        pred = node.arcs.get(self.pred)
        if pred is None:
            return None
        pred = find(pred)
        return pred if pred.kind == FORM else None

    def is_unique(self, node: Node) -> bool:
        """Whether the node can unify with no other of its kind."""
        return node.kind == FORM or self.form_of(node) is not None

    def targets(self, node: Node, kind: Link) -> list[Node]:
        if kind in node.lost:
            self.touch(node, MEMBER)
        return list(dict.fromkeys([find(target) for link, target in node.links if link is kind]))

    def make(self, node: Node, label: str, site: Site = None) -> Node:
        """The value of an attribute, created if need be."""
        node = find(node)
        if node.kind >= ATOM:
            holder = self.new()
            value = self.make(holder, label)
            self.clash(node, holder, site)
            return value
        if node.visible is not None and label not in node.visible:
            self.touch(node, label)
        if self.tracing:
            self.note_arc(node, label)
        found = node.arcs.get(label)
        if found is not None:
            return find(found)
        value = node.arcs[label] = self.new()
        self.changed = True
        self._adopt(node, label, value)
        return value

    def _adopt(self, parent: Node, label: str, child: Node) -> None:
        if (label in self.traits.inside_out or self.traits.any_inside_out) and child.kind < ATOM:
            self.reach(child, INVERSE + label)
            child.parents += ((label, parent),)

    def link(self, node: Node, link: Link, target: Node, site: Site = None) -> None:
        node, target = find(node), find(target)
        if node.kind >= ATOM:
            if link is TO_MEMBER:
                self.clash(node, target, site)
            else:
                self.unify(target, node, site)
        elif not any(old == link and find(end) is target for old, end in node.links):
            if node.visible is not None:
                self.touch(node, EVERYTHING)
            node.links += ((link, target),)
            self.linked.append(node)
            self.changed = True
            if link is TO_MEMBER:
                self._adopt(node, MEMBER, target)

    def govern(self, node: Node, function: str) -> None:
        if node.kind < ATOM and function not in node.governs:
            self.reach(node, function)
            node.governs |= {function}
            self.changed = True

    def unify(self, first: Node, second: Node, site: Site = None) -> None:
        stack = [(first, second, site)]
        while stack:
            a, b, site = stack.pop()
            while a.forward is not None:
                a = a.forward
            while b.forward is not None:
                b = b.forward
            if a is b:
                continue
            if a.kind >= ATOM or b.kind >= ATOM:
                self._unify_values(a, b, site, stack)
            elif a.kind == b.kind == FORM:
                self.clash(a, b, site)
            else:
                self._unify_structures(a, b, site, stack)

    def _unify_structures(
        self, a: Node, b: Node, site: Site, stack: list[tuple[Node, Node, Site]]
    ) -> None:
        form, other = self.form_of(a), self.form_of(b)
        if form is not None and other is not None and form is not other:
            if site is not None:  # two fillers of one function: merging them explains nothing
                self.clash(a, b, site)
                return
            self.clash(form, other, (a, self.pred, None))
            b.arcs[self.pred] = form
        else:
            if a.visible is not None:
                self._expose(a, b)
            if b.visible is not None:
                self._expose(b, a)
        if self.tracing:
            self.note_merge(a, b)
        b.forward = a
        self.changed = True
        if b.kind == FORM:
            a.kind, a.source = FORM, b.source
        if b.status > a.status:
            a.status = b.status
        if b.visible is not None:
            a.visible = b.visible if a.visible is None else a.visible & b.visible
        if b.governs:
            a.governs |= b.governs
        if b.links or b.lost or b.parents:
            a.links += b.links
            a.lost |= b.lost
            a.parents += b.parents
        a.origins += b.origins
        arcs = a.arcs
        # Sorted, so that both solvers merge in the same order and meet choices in the same order.
        for label, value in sorted(b.arcs.items()):
            own = arcs.get(label)
            if own is None:
                arcs[label] = value
            elif own is not value:
                stack.append((own, value, (a, label, site)))

    def _expose(self, masked: Node, other: Node) -> None:
        """Touch whatever hidden part of `masked` a merge with `other` could meet."""
        unique = self.is_unique(masked)
        named = unique or max(masked.status, other.status) >= NAMED
        kinds = {link for link, _ in other.links} | other.lost
        if (
            (other.visible is not None and (not unique or self.is_unique(other)))
            or (not unique and other.status == REALISED > masked.status)
            or (kinds and (not named or kinds != {TO_COPY}))
        ):
            self.touch(masked, EVERYTHING)
            return
        visible = masked.visible
        assert visible is not None
        for label in (*other.arcs, *other.governs, *[INVERSE + x for x, _ in other.parents]):
            if label not in visible:
                self.touch(masked, label)

    def _unify_values(
        self, a: Node, b: Node, site: Site, stack: list[tuple[Node, Node, Site]]
    ) -> None:
        if a.kind < ATOM or b.kind < ATOM:
            structure, value = (a, b) if a.kind < ATOM else (b, a)
            if not is_variable(structure):
                self.clash(a, b, site)
                return
            if structure.visible is not None:
                self.touch(structure, EVERYTHING)
            if structure.lost:
                self.touch(structure, MEMBER)
            stack += [(target, value, site) for _, target in structure.links]
            self._forward(structure, value)
            return
        common = atom_names(a) & atom_names(b)
        if not common or a.kind == b.kind == INSTANCE:
            self.clash(a, b, site)
        elif a.kind == b.kind == ATOMS:
            self._forward(b, a)
            a.value = common
            if len(common) == 1:
                self._forward(a, self.atom(min(common)))
        elif a.kind == ATOMS:
            self._forward(a, b)
        elif b.kind in (ATOMS, a.kind):
            self._forward(b, a)
        elif site is not None:
            # Plain atoms are shared and cannot be forwarded, so the instance takes the arc.
            find(site[0]).arcs[site[1]] = a if a.kind == INSTANCE else b

    def _forward(self, merged: Node, kept: Node) -> None:
        if self.tracing:
            self.note_merge(kept, merged)
        merged.forward = kept
        self.changed = True

    def passes(self, link: Link, label: str) -> bool:
        if link is TO_MEMBER and self.compiler.nondistributive[label]:
            return False
        return label not in link.excluded and not self.compiler.unshared[label]

    def distribute(self) -> None:
        """Send attributes along every link, once."""
        self.linked = list(dict.fromkeys([find(node) for node in self.linked]))
        for node in self.linked[:]:
            if node.forward is not None or node.kind >= ATOM:
                continue
            if node.status >= NAMED or self.is_unique(node):
                self._identify_copies(node)
            for link in node.lost:
                if (link is not TO_MEMBER and is_set(node)) or any(
                    self.passes(link, label) for label in (*node.arcs, *node.governs)
                ):
                    self.touch(node, MEMBER)
            if node.arcs or node.governs or any(link is not TO_MEMBER for link, _ in node.links):
                for link, target in node.links:
                    self._send(find(node), link, target)

    def _identify_copies(self, node: Node) -> None:
        """A value with an identity of its own is shared by the members, not copied to them."""
        copies = self.targets(node, TO_COPY)
        if copies:
            node.links = tuple([pair for pair in node.links if pair[0] is not TO_COPY])
            for copy in copies:
                self.unify(node, copy)

    def _send(self, node: Node, link: Link, target: Node) -> None:
        for function in node.governs:
            if self.passes(link, function):
                self.govern(find(target), function)
        if link is not TO_MEMBER:
            for member in self.targets(node, TO_MEMBER):
                self.link(target, TO_MEMBER, member)
        for label, value in sorted(node.arcs.items()):
            if not self.passes(link, label):
                continue
            value, own = find(value), self.make(target, label)
            if own is value:
                continue
            site = (find(target), label, (node, MEMBER, None))
            if link.mode == SUBSUMES and value.kind == STRUCTURE:
                self.link(value, Link(SUBSUMES), own, site)
            elif link.mode != SHARES and value.status == IMPLIED and self._is_path(value):
                self.link(value, TO_COPY, own, site)
            elif not (own.kind == value.kind == ATOM and own.value == value.value):
                self.unify(own, value, site)
                if find(own) is not find(value) and find(target).kind < ATOM:
                    self._overrule(find(target), label, find(value))

    def _is_path(self, node: Node) -> bool:
        return node.kind == STRUCTURE and self.form_of(node) is None

    def _overrule(self, holder: Node, label: str, value: Node) -> None:
        """After a tolerated clash, so that the next round does not meet it again."""
        own = find(holder.arcs[label])
        if not (own.kind >= ATOM <= value.kind and atom_names(own) & atom_names(value)) or (
            own.kind == value.kind
        ):
            holder.arcs[label] = value


def atom_names(node: Node) -> frozenset[str]:
    names: frozenset[str] = node.value if node.kind == ATOMS else frozenset([node.value])
    return names
