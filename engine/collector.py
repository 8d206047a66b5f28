"""Keeps Python's memory management from stalling on the engine's large tables."""

from __future__ import annotations

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_garbage: ContextVar[list[object] | None] = ContextVar("garbage", default=None)


@contextmanager
def paused_collector() -> Iterator[None]:
    """Only the block that paused the collector resumes it, so blocks nest."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


@contextmanager
def long_lived() -> Iterator[None]:
    """What exists after the block joins the oldest generation, without being walked on the way."""
    with paused_collector():
        yield
        gc.freeze()
        gc.unfreeze()


def collect_rarely() -> None:
    """For a process of our own: the solvers' tables live long, and walking them frees nothing."""
    gc.set_threshold(50_000, 100, 100)


def exit_quickly() -> None:
    """For a process that has closed its files: freeing cycles as it ends would be wasted work."""
    atexit.register(gc.freeze)


def discard(*large: object) -> None:
    """Marks objects that are about to be dropped. Freeing them at once would hold the GIL."""
    garbage = _garbage.get()
    if garbage is not None:
        garbage.extend(large)


@contextmanager
def keeping_garbage(garbage: list[object]) -> Iterator[None]:
    """What this thread discards goes on the list, for a window to free a little at a time."""
    token = _garbage.set(garbage)
    try:
        yield
    finally:
        _garbage.reset(token)
