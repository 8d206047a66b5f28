"""The servers that the user lets grammars contact. Every process reads the same file."""

from __future__ import annotations

import json
import os
from pathlib import Path

from engine.errors import LFGError
from engine.notations.remote.address import Address
from engine.storage import explain, write_atomically
from engine.versions import wrong_format

FORMAT = 1
WHAT_IS_SENT = "The server will see the words of the sentences that you parse."

_for_this_process: set[str] = set()


def consent_file() -> Path:
    """Beside the window's settings."""
    from platformdirs import user_config_path

    folder = os.environ.get("LFG_CONFIG_DIR") or user_config_path(roaming=True)
    return Path(folder) / "lfg-workbench" / "lexicon-servers.json"


def is_allowed(address: Address) -> bool:
    return address.origin in _for_this_process or address.origin in _remembered()


def allow(url: str, remember: bool = True) -> None:
    """Record that the user agrees: for good, or until this process ends."""
    origin = Address.parse(url).origin
    if not remember:
        _for_this_process.add(origin)
        return
    file = consent_file()
    record = {"format": FORMAT, "allowed": sorted({origin, *_remembered()})}
    try:
        write_atomically(file, f"{json.dumps(record, indent=2)}\n".encode())
    except OSError as error:
        raise LFGError(f"cannot record your answer in {file}: {explain(error)}") from None


def _remembered() -> list[str]:
    """A file that is damaged, or from a later version, allows nothing."""
    try:
        record = json.loads(consent_file().read_bytes())
    except (OSError, ValueError, RecursionError):
        return []
    match record:
        case {"format": version, "allowed": [*origins]} if not wrong_format(version, FORMAT):
            return [origin for origin in origins if isinstance(origin, str)]
    return []
