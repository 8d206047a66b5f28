"""Keeps the interpreter from stalling the window while the engine's thread is busy.

Qt takes the GIL for every call into Python, and by default waits 5 ms each time. A full garbage
collection holds the GIL for as long as the forest is large, and one that ran in the engine's
thread could destroy Qt objects there. So the switch interval is short, and the window's thread
does all collecting: young objects often, everything only when the engine is at rest.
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
OVERDUE_SECONDS = 60.0  # after this long without one, any moment's rest will do
YOUNG_OBJECTS = 2_000
PROMOTED_OBJECTS = 100_000  # fewer survivors than this are not worth a full collection


class Housekeeping(QObject):
    def __init__(self, working: Callable[[], bool], parent: QObject) -> None:
        super().__init__(parent)
        self._working = working
        self._found = (sys.getswitchinterval(), gc.isenabled())
        self._promoted = 0
        self._last_work = self._last_full = time.monotonic()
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
            self._promoted += young - gc.collect(1)
        if self._working():
            self.wake()
            return
        now = time.monotonic()
        rested = now - self._last_work > REST_SECONDS
        if rested:
            self._pace(IDLE_TICK_MS)
        if self._promoted > PROMOTED_OBJECTS and (
            rested or now - self._last_full > OVERDUE_SECONDS
        ):
            gc.collect()
            self._promoted, self._last_full = 0, now

    def _pace(self, milliseconds: int) -> None:
        if self._timer.interval() != milliseconds:
            self._timer.setInterval(milliseconds)
