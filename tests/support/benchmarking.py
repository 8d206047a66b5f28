"""What the benchmarks share: figures with targets, and interleaved timing."""

import gc
import math
import os
import statistics
import time
from dataclasses import dataclass

from tests.support.files import SHARED_DATA


class Unavailable(Exception):
    """A benchmark lacks its data or its rival, and is skipped."""


@dataclass(frozen=True)
class Figure:
    """Give targets to ratios and shares only: times depend on the machine."""

    name: str
    value: float
    unit: str = ""
    at_least: float = -math.inf
    at_most: float = math.inf

    @property
    def met(self):
        return self.at_least <= self.value <= self.at_most

    def __str__(self):
        bounds = {"at least": self.at_least, "at most": self.at_most}
        target = ", ".join(f"{k} {v:g}" for k, v in bounds.items() if math.isfinite(v))
        verdict = f"{'ok' if self.met else 'MISSED'} ({target})" if target else ""
        value = self.value if isinstance(self.value, int) else f"{self.value:.4g}"
        return f"{self.name:<62}{value:>9} {self.unit:<3} {verdict}".rstrip()


def shared_data(*parts):
    """A path among other people's grammars and test sets, which the project does not ship."""
    path = SHARED_DATA.joinpath(*parts)
    if not path.exists():
        raise Unavailable(f"{path} is absent")
    return path


def cpu_seconds(job):
    """Processor time, with that of the processes that the job waits for; on Windows, real time."""

    def clock():
        if os.name == "nt":
            return time.perf_counter()
        times = os.times()
        return time.process_time() + times.children_user + times.children_system

    gc.collect()
    start = clock()
    job()
    return clock() - start


def interleaved(*jobs, rounds=3):
    """The median time of each job. They take turns, so that a busy machine slows all alike."""
    times = [[cpu_seconds(job) for job in jobs] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]
