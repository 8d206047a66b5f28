"""The command line and JSON results as sets of lines, which a later release may only add to."""

import click

from workbench.cli import lfg

# The keys of these objects come from the grammar or the sentences.
_OPEN = ("structures", "attributes", "projections", "suggestions", "statuses", "statuses_no_rank")


def command_lines(command=lfg, name="lfg"):
    """One line for each command, flag and choice of a flag."""
    context = click.Context(command)
    yield name
    arguments = [each for each in command.params if isinstance(each, click.Argument)]
    for number, argument in enumerate(arguments, 1):
        yield f"{name} <{number}>" + "..." * (argument.nargs < 0)
    for option in (each for each in command.params if isinstance(each, click.Option)):
        values = getattr(option.type, "choices", None) or ["" if option.is_flag else "VALUE"]
        for flag in (*option.opts, *option.secondary_opts):
            yield from (f"{name} {flag} {value}".rstrip() for value in values)
    for inner in command.list_commands(context) if isinstance(command, click.Group) else ():
        yield from command_lines(command.get_command(context, inner), f"{name} {inner}")


def json_fields(value, path=""):
    """The path and type of each value."""
    yield f"{path}: {type(value).__name__}"
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from json_fields(inner, f"{path}.{'*' if path.endswith(_OPEN) else key}")
    elif isinstance(value, list):
        for inner in value:
            yield from json_fields(inner, f"{path}[]")
