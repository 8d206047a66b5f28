"""One GET request, bounded in time and size, to one host: no redirect and no proxy."""

from __future__ import annotations

import socket
import threading
import time
from concurrent.futures import Future, wait
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException, HTTPSConnection

from engine.budget import Budget
from engine.errors import LFGError
from engine.notations.remote.address import Address
from engine.notations.remote.protocol import MOST_BYTES, VERSION

TIMEOUT = 8.0  # seconds for a whole answer
_POLL = 0.02


class ServerError(LFGError):
    """A lexicon server gives no usable answer."""

    @classmethod
    def at(cls, address: Address, what: str) -> ServerError:
        return cls(f"the lexicon server {address} {what}")


class Silence(ServerError):
    """It neither answers nor refuses."""


def get(address: Address, request: str, budget: Budget) -> bytes:
    """Waits for another thread, so that Stop works even while a name is being resolved."""
    kind = HTTPSConnection if address.scheme == "https" else HTTPConnection
    connection = kind(address.host, address.port, timeout=2 * TIMEOUT)
    answer: Future[bytes] = Future()
    sockets: list[socket.socket] = []

    def exchange() -> None:
        try:
            with closing(connection):
                connection.connect()
                sockets.append(connection.sock)
                answer.set_result(_exchange(connection, address, request))
        except Exception as error:
            answer.set_exception(error)

    threading.Thread(target=exchange, name="lexicon request", daemon=True).start()
    deadline = time.monotonic() + TIMEOUT
    try:
        while not wait([answer], _POLL).done:
            budget.poll()
            if time.monotonic() > deadline:
                raise Silence.at(address, f"did not answer within {TIMEOUT:g} seconds")
        return answer.result()
    except OSError as error:
        reason = error.strerror or "the connection failed"
        advice = "check the address, and that the server is running"
        raise ServerError.at(address, f"cannot be reached ({reason}); {advice}") from None
    except (HTTPException, ValueError):
        raise ServerError.at(address, "does not answer in HTTP") from None
    finally:
        for each in sockets:
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)


def _exchange(connection: HTTPConnection, address: Address, request: str) -> bytes:
    connection.request("GET", f"{address.path}/v{VERSION}/{request}")
    with connection.getresponse() as response:
        if 300 <= response.status < 400:
            raise ServerError.at(
                address, "redirects elsewhere, which is not followed; name its new address instead"
            )
        if response.status != 200:
            unknown = f": it offers no lexicon there in version {VERSION} of the protocol"
            raise ServerError.at(
                address,
                f"answers with HTTP error {response.status}{unknown * (response.status == 404)}",
            )
        body = response.read(MOST_BYTES + 1)
    if len(body) > MOST_BYTES:
        raise ServerError.at(address, f"sends an answer over the limit of {MOST_BYTES >> 20} MB")
    return body
