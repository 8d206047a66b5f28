"""The steps of a derivation: each takes up to two f-structures and gives one."""

from __future__ import annotations

from engine.fstructure import goals as g
from engine.fstructure.equations import Machine, Scope
from engine.fstructure.unification import ATOM, REALISED, Node, find
from engine.grammar.descriptions import LEFT_SISTER, MOTHER, RIGHT_SISTER
from engine.values import by_identity

Context = tuple[object, ...]  # a category, or a state of its rule
LAST_DAUGHTER = "last"
ROOTS = (g.UP, g.MOTHER_NODE)


@by_identity
class Operation:
    """Runs `goal` with the left operand as ↑ (a new one if there is none), the right as ↓."""

    context: Context  # where its results go, which decides what they keep
    goal: g.Goal = g.NOTHING
    keeps: tuple[str, ...] = ROOTS  # the variables that outlive it; none at the root
    label: str | None = None  # the name by which later sisters know ↓
    category: str | None = None  # set when it finishes a node
    complete: bool = False
    position: int | None = None
    key: int = 0  # tells it from others in a way that is the same from run to run
    strict: bool = False  # it fails at a clash even in the relaxed pass


def perform(
    machine: Machine, operation: Operation, left: Scope | None, right: Scope | None
) -> Scope:
    """The variables that the result keeps."""
    if left is None:
        scope = {g.UP: machine.new()}
        scope[g.UP].status = REALISED
    else:
        scope = dict(left)
    if machine.traits.nodes:
        machine.bind(g.MOTHER_NODE, scope)
    if right is not None:
        scope[g.DOWN] = right[g.UP]
        if machine.traits.nodes:
            _attach(machine, scope, right[g.MOTHER_NODE])
    machine.position = operation.position
    machine.run(operation.goal, scope)
    machine.position = None
    up = find(scope[g.UP])
    if operation.category in machine.traits.categories and up.kind < ATOM:
        machine.unify(machine.make(up, f"{g.CATEGORY}{operation.category}"), machine.atom("+"))
    if operation.complete:
        machine.must_be_complete.append(up)
    machine.settle()
    if operation.category is not None and machine.traits.completeness:
        machine.must_be_complete += [d.owner for d in machine.demands if d.kind == "deadline"]
        machine.demands = [demand for demand in machine.demands if demand.kind != "deadline"]
    if right is not None and find(right[g.UP]) is not find(up):
        machine.events.append(("embedded",))
    if operation.label is not None:
        scope[operation.label] = machine.bind(g.DOWN, scope)
    return {name: scope[name] for name in operation.keeps if name in scope}


def _attach(machine: Machine, scope: Scope, node: Node) -> None:
    machine.unify(machine.make(node, MOTHER), scope[g.MOTHER_NODE])
    previous = scope.get(LAST_DAUGHTER)
    if previous is not None:
        machine.unify(machine.make(node, LEFT_SISTER), previous)
        machine.unify(machine.make(previous, RIGHT_SISTER), node)
    scope[g.NODE] = scope[LAST_DAUGHTER] = node
