"""Writing a file so that a crash or a full disk leaves either the old text or the new."""

from __future__ import annotations

import contextlib
import errno
import os
import secrets
import shutil
import stat
import sys
import time
from pathlib import Path

# Windows will not replace a file while a virus scanner, or one of our threads, is reading it.
_WAITS = (0.02, 0.1, 0.4) if sys.platform == "win32" else ()


def write_atomically(path: Path, data: bytes) -> None:
    """Replace the file that `path` leads to, keeping links, owner and permissions."""
    target = Path(os.path.realpath(path))
    old = target.stat() if target.exists() else None
    # Renaming over a write-protected file would succeed, against its owner's wish.
    if old and not (old.st_mode & 0o222 and os.access(target, os.W_OK)):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(target))
    target.parent.mkdir(parents=True, exist_ok=True)
    temporary = target.with_name(f".{secrets.token_hex(6)}.saving")
    try:
        with temporary.open("xb") as file:
            if old:
                _take_permissions(temporary, old)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        _replace(temporary, target)
    except BaseException:
        with contextlib.suppress(OSError):
            temporary.unlink()
        raise


def _replace(temporary: Path, target: Path) -> None:
    for seconds in _WAITS:
        with contextlib.suppress(PermissionError):
            temporary.replace(target)
            return
        time.sleep(seconds)
    temporary.replace(target)


def _take_permissions(path: Path, old: os.stat_result) -> None:
    # Memory sticks and network shares refuse these, which is no reason not to save.
    if sys.platform != "win32":
        with contextlib.suppress(OSError):
            shutil.chown(path, group=old.st_gid)
            shutil.chown(path, user=old.st_uid)
    with contextlib.suppress(OSError):
        path.chmod(stat.S_IMODE(old.st_mode))


def explain(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return "the disk is full"
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        return "the file or its folder is read-only"
    return error.strerror or str(error)
