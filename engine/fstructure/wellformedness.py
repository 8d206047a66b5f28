"""The conditions that both solvers apply to a structure once it can no longer change."""

from __future__ import annotations

from engine.fstructure.constraints import Demand
from engine.fstructure.equations import Machine
from engine.fstructure.unification import (
    REALISED,
    STRUCTURE,
    TO_MEMBER,
    Node,
    find,
    has_copies,
    is_set,
)


def is_ungoverned(machine: Machine, node: Node, function: str) -> bool:
    """Whether a governable function that the node has makes it incoherent.

    A set answers through its members. In XLFG a structure that only a path implies, like the
    vcomp of a control equation when there is no vcomp, is left to completeness.
    """
    if function in node.governs or node.kind != STRUCTURE:
        return False
    if is_set(node) and machine.passes(TO_MEMBER, function):
        return False
    if node.status == REALISED or machine.form_of(node) is not None:
        return True
    return not (machine.compiler.implies_nothing or has_copies(node))


def owed_now(machine: Machine, demand: Demand) -> bool:
    """Whether a demand belongs to a structure that has to be complete at this node."""
    return (
        demand.kind == "incomplete"
        and demand.owner is not None
        and any(find(node) is find(demand.owner) for node in machine.must_be_complete)
    )


def never_open(node: Node, label: str | None) -> bool:
    return False
