"""Keeps the interpreter from stalling the window while the engine's thread is busy.

Qt takes the GIL for every call into Python, and by default waits 5 ms each time, so the switch
interval is short. A garbage collection holds the GIL for as long as it has objects to walk, and
one that ran in the engine's thread could destroy Qt objects there. So the window's thread does all
collecting: young objects often, everything only when the engine is at rest and the walk is worth
its time. Forests and tables have no cycles and need no collector, but freeing them holds the GIL
too, so that is done piecemeal.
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
MIDDLE_OBJECTS = 20_000  # survivors get a second chance to die, since an analysis outlasts a tick
MOST_STRANDED = 5_000  # objects that one request leaves in cycles, however large its forest
WORTH_COLLECTING = 0.15  # the share of the heap that may be stranded
OVERDUE = 0.4  # with more, any moment's rest will do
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
        self._middle = 0  # objects that have survived one collection
        self._stranded = 0  # those that have survived two, and may be in cycles
        self._allowance = 0  # how many more of them the latest request can account for
        self._last_work = time.monotonic()
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._tick)
        self._timer.start(IDLE_TICK_MS)
        sys.setswitchinterval(SWITCH_SECONDS)
        gc.disable()
        gc.freeze()  # modules and classes, which a full collection need not walk

    def wake(self) -> None:
        """A request is about to allocate."""
        self._allowance = MOST_STRANDED
        self._stay_awake()

    def close(self) -> None:
        if self._timer.isActive():
            self._timer.stop()
            sys.setswitchinterval(self._found[0])
            gc.unfreeze()
            if self._found[1]:
                gc.enable()

    def _tick(self) -> None:
        if (young := gc.get_count()[0]) > YOUNG_OBJECTS:
            self._collect_young(young)
            self._stay_awake()  # the editor and the drawings have threads of their own
        elif self._working():
            self._stay_awake()
        elif time.monotonic() - self._last_work < REST_SECONDS:
            self._collect_all(OVERDUE)
        elif self._timer.interval() == BUSY_TICK_MS:
            self._pace(IDLE_TICK_MS)
            self._collect_all(WORTH_COLLECTING)

    def _collect_young(self, young: int) -> None:
        if self._middle < MIDDLE_OBJECTS:
            self._middle += young - gc.collect(0)
            return
        found = gc.collect(1)
        self._allowance += found  # a request that has made many cycles is making more
        stranded = min(max(self._middle + young - found, 0), self._allowance)
        self._stranded += stranded
        self._allowance -= stranded
        self._middle = 0

    def _collect_all(self, share: float) -> None:
        """While a large forest is in use, this would stall the window and free next to nothing."""
        if self._stranded > share * sys.getallocatedblocks():
            gc.collect()
            self._middle = self._stranded = 0

    def _stay_awake(self) -> None:
        self._last_work = time.monotonic()
        self._pace(BUSY_TICK_MS)

    def _pace(self, milliseconds: int) -> None:
        if self._timer.interval() != milliseconds:
            self._timer.setInterval(milliseconds)
