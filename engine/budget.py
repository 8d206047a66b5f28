"""The limits that every loop in the engine polls: cancellation, a deadline and memory."""

from __future__ import annotations

import math
import threading
import time

from engine.errors import LFGError

DEFAULT_MEMORY = 2 * 1024**3


class Cancelled(LFGError):
    """The caller no longer wants the answer."""


class Exhausted(LFGError):
    """A stage ran out of time or memory; a cheaper stage may still answer."""


class OutOfTime(Exhausted):
    """The deadline passed."""


class OutOfMemory(Exhausted):
    """A stage's tables outgrew the memory limit."""


class Budget:
    """Shares made from a budget are cancelled with it and never outlast it."""

    __slots__ = ("_cancelled", "_deadline", "_memory", "_used")

    def __init__(self, seconds: float | None = None, memory: int = DEFAULT_MEMORY) -> None:
        self._deadline = math.inf if seconds is None else time.monotonic() + seconds
        self._memory = memory
        self._used = 0
        self._cancelled = threading.Event()

    def cancel(self) -> None:
        """Safe to call from any thread."""
        self._cancelled.set()

    @property
    def remaining(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    def within(self, seconds: float | None, memory: int | None = None) -> Budget:
        """A budget for one stage, with its own count of memory."""
        share = Budget(seconds, self._memory if memory is None else min(memory, self._memory))
        share._deadline = min(share._deadline, self._deadline)
        share._cancelled = self._cancelled
        return share

    def share(self, fraction: float) -> Budget:
        return self.within(self.remaining * fraction)

    def poll(self, allocated: int = 0) -> None:
        """Raise if work must stop; `allocated` estimates the bytes kept since the last poll.

        Memory is estimated rather than asked of the system, so that the limit is the same on
        every platform and is not spent by the window or by other sentences.
        """
        if self._cancelled.is_set():
            raise Cancelled("stopped")
        if time.monotonic() > self._deadline:
            raise OutOfTime("out of time")
        self._used += allocated
        if self._used > self._memory:
            raise OutOfMemory("out of memory")
