"""The `lfg` command. Each subcommand is the `command` of a module, imported only when used."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import NoReturn

import click

from engine.collector import collect_rarely
from engine.errors import LFGError

COMMANDS = (
    "open",
    "check",
    "parse",
    "test",
    "compare",
    "replay",
    "evaluate",
    "train",
    "experiment",
    "lesson",
    "serve-lexicon",
)

_FAILED, _INTERRUPTED, _BROKEN_PIPE = 2, 130, 141


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"{__name__}.{cmd_name.replace('-', '_')}").command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name = args[0]
        if name not in COMMANDS and not name.startswith("-") and not ctx.resilient_parsing:
            from engine.grammar.suggestions import did_you_mean

            hint = did_you_mean(name, COMMANDS) or f"; to open a grammar, use 'lfg open {name}'"
            ctx.fail(f"there is no command {name!r}{hint}")
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> object:
        """Click would exit with 1 on a broken pipe, which here means an ungrammatical sentence."""
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            _drop_output()
            ctx.exit(_BROKEN_PIPE)


def _show_version(ctx: click.Context, parameter: click.Parameter, wanted: bool) -> None:
    if wanted:
        from importlib.metadata import distributions

        installed = next(iter(distributions(name="lfg-workbench")), None)
        click.echo(f"LFG Workbench {installed.version if installed else '(not installed)'}")
        ctx.exit()


@click.group(
    cls=_LazyGroup,
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version and exit.",
)
@click.pass_context
def lfg(ctx: click.Context) -> None:
    """Write and debug Lexical-Functional Grammars. With no command, open the workbench."""
    if ctx.invoked_subcommand is None:
        ctx.invoke(import_module(f"{__name__}.open").command)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # closed by the caller, or there is no console
            setattr(sys, name, Path(os.devnull).open(mode))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    collect_rarely()
    sys.exit(_run(arguments))


def _run(arguments: Sequence[str] | None) -> int:
    try:
        # Expanding arguments as a shell would, as click does on Windows, would rewrite sentences.
        code = lfg.main(arguments, "lfg", standalone_mode=False, windows_expand_args=False)
    except click.ClickException as error:
        error.show()
        return _FAILED
    except (click.Abort, KeyboardInterrupt):
        return _INTERRUPTED
    except LFGError as error:
        click.echo(error, err=True)
        return _FAILED
    except OSError as error:
        click.echo(f"{error.filename or 'lfg'}: error: {error.strerror or error}", err=True)
        _drop_output()
        return _FAILED
    return code if isinstance(code, int) else 0


def _drop_output() -> None:
    """Keep Python from complaining, as it exits, about output that cannot be written."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
