"""`lfg serve-lexicon`: a lexicon for a class, read-only over HTTP."""

from __future__ import annotations

import socket
from contextlib import suppress
from dataclasses import replace
from ipaddress import ip_address
from pathlib import Path

import click

from engine.grammar.model import Grammar
from engine.grammar.source import GrammarError
from engine.notations.lefff import is_lefff
from engine.notations.loading import GrammarLoader
from engine.notations.sources import absolute
from workbench.cli import runs, shared

PORT = 8750


@click.command("serve-lexicon", short_help="Offer a lexicon to other grammars over HTTP.")
@click.argument("source")
@shared.lexicon_files
@click.option(
    "--host",
    default="127.0.0.1",
    metavar="ADDRESS",
    help="Listen on this address; 0.0.0.0 is all of them.  [default: this machine only]",
)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=PORT,
    metavar="N",
    help=f"0 is any free port.  [default: {PORT}]",
)
def command(source: str, lexicons: tuple[str, ...], host: str, port: int) -> None:
    """Serve the words of SOURCE, a grammar or a Lefff file, until Ctrl+C."""
    from workbench.lexicon_server import LexiconServer

    if not host.strip():  # to a socket that means every address, and it is likelier a slip
        raise click.BadParameter("give an address", param_hint="--host")
    grammar = _load(source, lexicons)
    with LexiconServer(grammar, host, port) as server, suppress(KeyboardInterrupt):
        address, listening = server.address, ip_address(server.address.host)
        if listening.is_unspecified:
            address = replace(address, host=socket.gethostname())
        who = "this machine only" if listening.is_loopback else "anyone who can reach this machine"
        runs.say(f"Serving the lexicon of {grammar.name} to {who}. Ctrl+C stops.")
        runs.say("To use it, add this line at the top of grammar.toml:")
        runs.say(f'lexicon_server = "{address}"')
        server.serve_forever()


def _load(source: str, lexicons: tuple[str, ...]) -> Grammar:
    from workbench.lexicon_server import lefff_alone

    with shared.indexing_progress() as progress:
        if is_lefff(Path(source)):
            return lefff_alone([absolute(name) for name in (source, *lexicons)], progress)
        grammar = GrammarLoader(source, lexicons, progress, once=True).load()
    if grammar.errors:
        raise GrammarError(grammar.diagnostics)
    return grammar
