"""Lexicon servers on this machine, real and misbehaving, and a grammar of rules to use them."""

import socket
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from tests.support.files import write_files
from tests.support.toy import FILES
from workbench.lexicon_server import LexiconServer


class RecordingServer(LexiconServer):
    def __init__(self, grammar, port=0):
        super().__init__(grammar, "127.0.0.1", port)
        self.url, self.requests = str(self.address), []

    def answer(self, target):
        self.requests.append(target)
        return super().answer(target)


@contextmanager
def running(server):
    thread = threading.Thread(target=server.serve_forever, args=(0.01,))
    thread.start()
    try:
        yield server
    finally:
        server.shutdown()
        server.server_close()
        thread.join()


def serving(grammar, port=0):
    return running(RecordingServer(grammar, port))


@contextmanager
def answering(write):
    """The URL of a server that answers by calling `write(request path, output stream)`."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            write(self.path, self.wfile)

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.handle_error = lambda *_: None  # the client is expected to hang up
    with running(server):
        yield f"http://127.0.0.1:{server.server_port}"


def closed_url():
    """A port that was ours a moment ago."""
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return f"http://127.0.0.1:{listener.getsockname()[1]}"


def write_student(folder, url, rules=FILES["toy.rules"], lexicon=""):
    manifest = f'samples = ["the owl hoots"]\nlexicon_server = "{url}"\n'
    return write_files(folder, {"grammar.toml": manifest, "s.rules": rules, "s.lexicon": lexicon})
