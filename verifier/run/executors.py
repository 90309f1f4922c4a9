"""Where jobs run: on this machine's cores, or on a Dask cluster. The jobs and their workers are the same."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from typing import Any

from verifier.errors import InputError, SchedulerLost
from verifier.run.pool import Job, Workers, available_cores
from verifier.run.result import Progress


@dataclass(frozen=True)
class Executor:
    """On a cluster, each of these may raise `SchedulerLost`."""

    submit: Callable[[Job[Any]], Future[Any]]
    capacity: Callable[[], int]
    """How many jobs can run at once, which on a cluster may change."""
    progress: Callable[[], list[Progress]]


def failure_of(future: Future[Any]) -> BaseException | None:
    """What befell a job that is done. Only a scheduler cancels one that is still awaited."""
    if future.cancelled():
        raise SchedulerLost("the Dask scheduler went away, or cancelled the work")
    return future.exception()


@contextmanager
def open_executor(jobs: int | None, scheduler: str | None = None) -> Iterator[Executor]:
    with _cluster(scheduler) if scheduler else _local(jobs or available_cores()) as executor:
        yield executor


@contextmanager
def _local(jobs: int) -> Iterator[Executor]:
    workers, threads = Workers(), ThreadPoolExecutor(jobs)
    try:
        yield Executor(lambda job: threads.submit(workers.run, job), lambda: jobs, workers.progress)
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        workers.stop()


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from verifier.run.cluster import Cluster
    except ImportError:
        raise InputError("--scheduler needs Dask: install this project with its `cluster` extra") from None
    with closing(Cluster(address)) as cluster:
        yield Executor(cluster.submit, cluster.capacity, cluster.progress)
