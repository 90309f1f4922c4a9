"""Where jobs run: on this machine's cores, or on a Dask cluster. The jobs and their workers are the same."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any

from verifier.errors import InputError
from verifier.run.pool import Job, Workers, available_cores
from verifier.run.result import Progress

_CONNECTION_SECONDS = 15


@dataclass(frozen=True)
class Executor:
    submit: Callable[[Job[Any]], Future[Any]]
    capacity: Callable[[], int]
    """How many jobs can run at once, which on a cluster may change."""
    progress: Callable[[], list[Progress]]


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
    """Dask reruns the jobs of a worker that it loses."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install this project with its `cluster` extra") from None
    try:
        client = Client(address, timeout=_CONNECTION_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        remote = client.get_executor(pure=False)
        yield Executor(lambda job: remote.submit(_run_here, job), lambda: sum(client.nthreads().values()) or 1, list)


@cache
def _resident_workers() -> Workers:
    """Those of a Dask worker process. They end when it does."""
    return Workers()


def _run_here(job: Job[Any]) -> Any:
    return _resident_workers().run(job)
