"""The Python API that each release offered: a later one may only add to it."""

import dataclasses
import inspect
from pathlib import Path

import pytest

import engine

# Of these classes only some members are public; see docs/python.md.
MEMBERS = {
    "Budget": ("__init__", "cancel"),
    "Grammar": ("name", "notation", "start", "diagnostics", "samples"),
    "Parse": ("analysis",),
    "Parser": ("__init__", "parse", "open"),
}


def arguments(name, function):
    for at, each in enumerate(inspect.signature(function).parameters.values()):
        place = "*" if each.kind is each.KEYWORD_ONLY else at
        if each.name != "self":
            yield f"{name}({place}: {each.name}{'' if each.default is each.empty else '='})"


def members(name, value):
    fields = [x.name for x in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
    names = {*fields, *vars(value)}
    public = [
        x for x in names if x in MEMBERS.get(name, names) and (x[0] != "_" or name in MEMBERS)
    ]
    for member in sorted(public):
        yield f"{name}.{member}"
        if inspect.isfunction(function := getattr(value, member, None)):
            yield from arguments(f"{name}.{member}", function)


def python_lines():
    for name in engine.__all__:
        value = getattr(engine, name)
        yield name
        yield from members(name, value) if inspect.isclass(value) else arguments(name, value)


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).parent.glob("*/python.txt")), ids=lambda x: x.parent.name
)
def test_names_and_arguments(path):
    released = set(path.read_text(encoding="utf-8").splitlines())
    now = set(python_lines())
    assert released - now == set()
    functions = {line.split("(")[0] for line in released if "(" in line}
    required = {
        x for x in now - released if x.split("(")[0] in functions and "(" in x and "=" not in x
    }
    assert required == set()
