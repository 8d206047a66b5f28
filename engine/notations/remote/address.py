"""The URL of a lexicon server, checked and spelt in one way."""

from __future__ import annotations

import re
from dataclasses import dataclass
from urllib.parse import urlsplit

from engine.errors import LFGError

_PORTS = {"http": 80, "https": 443}
_HOST = re.compile(r"[a-z0-9_.:-]{1,253}")
_PATH = re.compile(r"[A-Za-z0-9_.~%/-]{0,200}")


@dataclass(frozen=True, slots=True)
class Address:
    scheme: str
    host: str  # in ASCII, so that what the user is asked about cannot pass for another name
    port: int
    path: str = ""

    @staticmethod
    def parse(url: str) -> Address:
        try:
            parts = urlsplit(url.strip())
            host, port = (parts.hostname or "").encode("idna").decode(), parts.port
        except ValueError:
            pass
        else:
            plain = not ("@" in parts.netloc or parts.query or parts.fragment or port == 0)
            known = parts.scheme in _PORTS and _HOST.fullmatch(host)
            if plain and known and _PATH.fullmatch(parts.path):
                port = port or _PORTS[parts.scheme]
                return Address(parts.scheme, host, port, parts.path.rstrip("/"))
        raise LFGError(
            "a lexicon server's address is http://HOST:PORT or https://HOST:PORT, "
            "perhaps with a path, and without a password or a query"
        )

    @property
    def origin(self) -> str:
        """The server, whichever of its paths is meant: what the user allows."""
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{self.scheme}://{host}" + f":{self.port}" * (self.port != _PORTS[self.scheme])

    def __str__(self) -> str:
        return self.origin + self.path
