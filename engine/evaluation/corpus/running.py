"""Runs a job over a stream of sentences: here, on local processes or on a cluster."""

from __future__ import annotations

from collections.abc import Generator, Iterable

from engine.evaluation.corpus.job import Item, Job, T
from engine.pipeline import Parser
from engine.values import by_value


@by_value
class Workers:
    """Other processes to parse on, which load `grammar` and `lexicons` for themselves."""

    grammar: str = ""
    lexicons: tuple[str, ...] = ()
    jobs: int = 1
    cluster: str | None = None


HERE = Workers()


def run_job(
    job: Job[T],
    parser: Parser,
    sentences: Iterable[str | Item],
    jobs: int = 1,
    cluster: str | None = None,
) -> Generator[T, None, None]:
    """One digest for each sentence, in order and in constant memory.

    `parser` has the job's grammar: loading it first reports its errors once, and builds the
    index of a large lexicon before the workers want it. Closing the generator stops them.
    """
    items = (Item(s) if isinstance(s, str) else s for s in sentences)
    if cluster:
        from engine.evaluation.corpus.cluster import run_on_cluster

        return run_on_cluster(job, parser.grammar, items, cluster)
    if jobs > 1:
        from engine.evaluation.corpus.pool import run_on_processes

        return run_on_processes(job, items, jobs)
    return (job.work(parser, item) for item in items)
