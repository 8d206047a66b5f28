"""Offers a grammar's lexicon over HTTP. It answers three kinds of GET, and nothing else."""

from __future__ import annotations

import hashlib
import json
import re
import socket
import sys
import threading
from dataclasses import asdict, replace
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from socketserver import ThreadingTCPServer
from typing import Any
from urllib.parse import parse_qs

from engine.budget import Budget
from engine.errors import LFGError
from engine.grammar.lint.names import Names
from engine.grammar.model import Grammar
from engine.lexing.spelling import suggest
from engine.notations.lefff.defaults import default_table
from engine.notations.lefff.lexicon import Progress, with_lefff
from engine.notations.remote.address import Address
from engine.notations.remote.protocol import MOST_FORMS, VERSION, About, Json, Word, is_form
from engine.notations.sources import Sources
from engine.notations.xlfg.reader import read_xlfg

LEFFF_CATEGORIES = frozenset({"n", "pn", "adj", "adv", "v"})
MOST_CONNECTIONS = 200


def lefff_alone(paths: list[Path], progress: Progress | None = None) -> Grammar:
    """A grammar without rules, whose words are Lefff's open classes as usually mapped."""
    empty = read_xlfg([], None, Sources())
    assert empty.read_entries is not None
    table = default_table(LEFFF_CATEGORIES)
    governable = tuple(map(re.escape, sorted(set(table["functions"].values()))))
    return replace(
        empty,
        name=paths[0].name,
        lexicon=with_lefff(empty.lexicon, paths, table, empty.read_entries, (), progress),
        functions=replace(empty.functions, governable=governable),
        terminals=LEFFF_CATEGORIES,
        resources=tuple(map(str, paths)),
    )


def _about(grammar: Grammar) -> About:
    digest = hashlib.sha256()
    for name in (*(file.path for file in grammar.files), *grammar.resources):
        if Path(name).is_file():
            with Path(name).open("rb") as file:
                digest.update(hashlib.file_digest(file, "sha256").digest())
    categories = {*Names(grammar, Budget()).lexical_categories, *grammar.terminals}
    # XLE grammars list their own functions; XLFG's come from the preds, which stay here.
    patterns = grammar.functions.governable if grammar.notation == "xlfg" else ()
    governable = (re.sub(r"\\(.)|\.(\*)", r"\1\2", pattern) for pattern in patterns)
    return About(
        digest.hexdigest()[:32],
        grammar.notation,
        tuple(sorted(filter(is_form, categories))),
        tuple(filter(is_form, governable)),
        grammar.morphology is not None,
    )


class LexiconServer(ThreadingTCPServer):
    """Listens at once; port 0 is any free one. Raises LFGError if it cannot."""

    daemon_threads = True
    allow_reuse_address = sys.platform != "win32"  # there it would share a port that is in use
    request_queue_size = 64  # a class presses Parse together

    def __init__(self, grammar: Grammar, host: str, port: int) -> None:
        if grammar.server or grammar.awaited_server or grammar.notation == "cfg":
            raise LFGError("only an XLFG or XLE grammar that has its own words can be served")
        self._grammar, self.about = grammar, _about(grammar)
        self._places = threading.BoundedSemaphore(MOST_CONNECTIONS)
        self.address_family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            super().__init__((host, port), _Handler)
        except (OSError, ValueError, TypeError) as error:
            reason = getattr(error, "strerror", None) or "no such address"
            raise LFGError(f"cannot listen on {host}, port {port}: {reason}") from None
        self.address = Address("http", *self.socket.getsockname()[:2])

    def answer(self, target: str) -> tuple[HTTPStatus, Json]:
        path, _, query = target.partition("?")
        request = path.removeprefix(f"/v{VERSION}/")
        if path == "/" or request == "about":
            return HTTPStatus.OK, asdict(self.about)
        if request not in ("words", "near"):
            return HTTPStatus.NOT_FOUND, {"error": f"ask for /v{VERSION}/about, words or near"}
        forms = parse_qs(query).get("form", [])
        most = MOST_FORMS if request == "words" else 1
        if not 0 < len(forms) <= most or not all(map(is_form, forms)):
            return HTTPStatus.BAD_REQUEST, {"error": f"give form=WORD, at most {most} of them"}
        try:
            if request == "near":
                near = suggest(forms[0], self._grammar.lexicon)
                return HTTPStatus.OK, {"forms": list(filter(is_form, near))}
            return HTTPStatus.OK, {"words": {form: self._word(form).written() for form in forms}}
        except LFGError as error:
            print(error, file=sys.stderr)  # it may name files, which are not the client's business
            return HTTPStatus.INTERNAL_SERVER_ERROR, {"error": "the lexicon has a fault"}

    def process_request(self, request: Any, client_address: Any) -> None:
        if self._places.acquire(blocking=False):
            super().process_request(request, client_address)
        else:
            self.shutdown_request(request)

    def process_request_thread(self, request: Any, client_address: Any) -> None:
        try:
            super().process_request_thread(request, client_address)
        finally:
            self._places.release()

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), OSError):  # a client that leaves is no news
            super().handle_error(request, client_address)

    def _word(self, form: str) -> Word:
        lexicon, morphology = self._grammar.lexicon, self._grammar.morphology
        return Word(
            lexicon.lookup(form),
            lexicon.amalgams(form),
            list(lexicon.multiwords(form)),
            morphology.analyse(form) if morphology else (),
            lexicon.morpheme(form) if morphology else (),
        )


class _Handler(BaseHTTPRequestHandler):
    server: LexiconServer
    server_version, sys_version = "lfg-lexicon", ""
    timeout = 10

    def do_GET(self) -> None:
        status, content = self.server.answer(self.path)
        message = {"protocol": VERSION, "revision": self.server.about.revision, **content}
        body = json.dumps(message, ensure_ascii=False, separators=(",", ":")).encode()
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *arguments: Any) -> None:
        """What students parse is not recorded."""
