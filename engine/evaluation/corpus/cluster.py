"""Runs a job on the workers of a Dask scheduler, which need this package but not the grammar."""

from __future__ import annotations

import asyncio
import threading
import uuid
from collections import deque
from collections.abc import Generator, Iterable
from concurrent.futures import CancelledError
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from engine.errors import LFGError
from engine.evaluation.corpus.job import Item, Job, T
from engine.evaluation.corpus.shipping import Shipment, pack
from engine.grammar.model import Grammar
from engine.pipeline import Parser

_MOST_AHEAD = 1000  # sentences sent whose results are not yet given out
_CONNECT_SECONDS = 10

_thread = threading.local()


class _Station:
    """One run's grammar, unpacked and loaded by one thread of a worker."""

    def __init__(self, run: str, shipment: Shipment) -> None:
        self.run = run
        self.directory = TemporaryDirectory(prefix="lfg-")
        self.parser = Parser(shipment.unpack(Path(self.directory.name)))


def _deliver(shipment: Shipment) -> Shipment:
    """As a task, rather than scattered data, it survives the loss of the worker that holds it."""
    return shipment


def _work(item: Item, job: Job[T], run: str, shipment: Shipment) -> T:
    station: _Station | None = getattr(_thread, "station", None)
    if station is None or station.run != run:
        if station is not None:
            station.directory.cleanup()
        _thread.station = None
        station = _thread.station = _Station(run, shipment)
    folder = Path(station.directory.name)
    here = replace(
        job,
        digest=lambda result: job.digest(shipment.at_home(result, folder)),
        options=shipment.abroad(job.options, folder),
    )
    return here.work(station.parser, item)


def run_on_cluster(
    job: Job[T], grammar: Grammar, items: Iterable[Item], address: str
) -> Generator[T, None, None]:
    """Dask gives a lost worker's sentences to another; one that keeps killing them is reported."""
    run = uuid.uuid4().hex
    with _connect(address) as client:
        shipment = client.submit(_deliver, pack(grammar, job), pure=False)
        pending: deque[tuple[Item, Any]] = deque()
        for index, item in enumerate(items):
            future = client.submit(_work, item, job, run, shipment, pure=False, priority=-index)
            pending.append((item, future))
            while pending and (len(pending) >= _MOST_AHEAD or pending[0][1].done()):
                yield _result(job, *pending.popleft())
        while pending:
            yield _result(job, *pending.popleft())


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise LFGError("--cluster needs Dask: pip install 'lfg-workbench[cluster]'") from None
    connect: Any = distributed.Client
    try:
        # A Client that fails to connect hangs, and complains, when it is collected.
        asyncio.run(_knock(address))
        client = connect(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError, TypeError) as error:
        raise LFGError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    return client


async def _knock(address: str) -> None:
    from distributed.comm.core import connect
    from distributed.security import Security

    security: Any = Security
    opening: Any = connect
    settings = security().get_connection_args("client")
    await (await opening(address, timeout=_CONNECT_SECONDS, **settings)).close()


def _result(job: Job[T], item: Item, future: Any) -> T:
    from distributed import KilledWorker

    try:
        digest: T = future.result()
    except KilledWorker:
        return job.failure(item, "every worker that tried it died, perhaps out of memory")
    except (CancelledError, OSError) as error:
        raise LFGError(f"the cluster was lost: {error}") from None
    except Exception as error:
        raise LFGError(f"a worker of the cluster cannot run the job: {error}") from None
    return digest
