"""Keeps the interpreter from stalling the window while the engine's thread is busy.

Qt takes the GIL for every call into Python, and by default waits 5 ms each time. A full garbage
collection holds the GIL for as long as the forest is large, and one that ran in the engine's
thread could destroy Qt objects there. So the switch interval is short, and the window's thread
does all collecting: young objects often, everything only when the engine is at rest. Freeing a
large forest holds the GIL too, so that is done piecemeal.
"""

from __future__ import annotations

import gc
import sys
import time
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

SWITCH_SECONDS = 0.0002
BUSY_TICK_MS = 20
IDLE_TICK_MS = 500
REST_SECONDS = 3.0  # how long the engine rests before a full collection
YOUNG_OBJECTS = 2_000
MANY_OBJECTS = 100_000  # fewer survivors than this are not worth a full collection
OVERDUE_OBJECTS = 10_000_000  # with more, any moment's rest will do
SLICE_OBJECTS = 5_000


def free_some(garbage: list[object]) -> None:
    """Let go of a slice of `garbage`; call again until it is empty.

    Before an object loses its last reference, its parts are put on the list, so that freeing it
    does not cascade. Nothing is altered, and whatever is still used elsewhere is left alone.
    """
    item = object()
    unshared = sys.getrefcount(item)
    for _ in range(SLICE_OBJECTS):
        if not garbage:
            return
        item = garbage.pop()
        if sys.getrefcount(item) == unshared:
            garbage += gc.get_referents(item)


class Housekeeping(QObject):
    def __init__(self, working: Callable[[], bool], parent: QObject) -> None:
        super().__init__(parent)
        self._working = working
        self._found = (sys.getswitchinterval(), gc.isenabled())
        # Survivors since the last full collection, from before and since the engine last rested.
        self._older = self._fresh = 0
        self._last_work = time.monotonic()
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._tick)
        self._timer.start(IDLE_TICK_MS)
        sys.setswitchinterval(SWITCH_SECONDS)
        gc.disable()

    def wake(self) -> None:
        """The engine is about to allocate."""
        self._last_work = time.monotonic()
        self._pace(BUSY_TICK_MS)

    def close(self) -> None:
        if self._timer.isActive():
            self._timer.stop()
            sys.setswitchinterval(self._found[0])
            if self._found[1]:
                gc.enable()

    def _tick(self) -> None:
        if (young := gc.get_count()[0]) > YOUNG_OBJECTS:
            self._fresh += young - gc.collect(1)
        if self._working():
            self.wake()
        elif self._older + self._fresh > OVERDUE_OBJECTS:
            self._collect_all()
        elif self._timer.interval() == BUSY_TICK_MS and (
            time.monotonic() - self._last_work > REST_SECONDS
        ):
            self._rest()

    def _rest(self) -> None:
        """A large forest just built is still in use: walking it would stall, and free nothing."""
        self._pace(IDLE_TICK_MS)
        if self._fresh < MANY_OBJECTS < self._older + self._fresh:
            self._collect_all()
        self._older, self._fresh = self._older + self._fresh, 0

    def _collect_all(self) -> None:
        gc.collect()
        self._older = self._fresh = 0

    def _pace(self, milliseconds: int) -> None:
        if self._timer.interval() != milliseconds:
            self._timer.setInterval(milliseconds)
