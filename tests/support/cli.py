"""Runs the `lfg` command in this process."""

import pytest

from workbench.cli import main


def lfg(capsys, *arguments):
    """The exit code, standard output and standard error."""
    with pytest.raises(SystemExit) as stop:
        main([str(argument) for argument in arguments])
    return stop.value.code, *capsys.readouterr()
